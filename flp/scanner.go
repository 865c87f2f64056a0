package flp

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A scanner holds the current token, text[start:end]. Copying one saves its state.
type scanner struct {
	text          string
	tok           token
	start, end    int
	previousEnd   int
	problem, hint string
}

func (s *scanner) lexeme() string { return s.text[s.start:s.end] }

func (s *scanner) at(i int) byte {
	if i < len(s.text) {
		return s.text[i]
	}
	return 0
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
func isLower(c byte) bool { return 'a' <= c && c <= 'z' }
func isUpper(c byte) bool { return 'A' <= c && c <= 'Z' }

func isWordByte(c byte) bool {
	return isLower(c) || isDigit(c) || isUpper(c) || c == '_' || c == '\''
}

func (s *scanner) wordEnd(i int) int {
	for isWordByte(s.at(i)) {
		i++
	}
	return i
}

func (s *scanner) emit(tok token, end int) { s.tok, s.end = tok, end }

func (s *scanner) illegal(end int, problem, hint string) {
	s.emit(tokIllegal, end)
	s.problem, s.hint = problem, hint
}

func (s *scanner) next() {
	s.previousEnd = s.end
	if !s.skipSpace() {
		s.illegal(len(s.text), "this comment is never closed", "end it with *%")
		return
	}
	switch c := s.at(s.start); {
	case s.start == len(s.text):
		s.emit(tokEOF, s.start)
	case isDigit(c):
		s.number()
	case isWordByte(c):
		s.word()
	case c == '"':
		s.quoted()
	case c == '#':
		s.keyword()
	case c >= utf8.RuneSelf:
		s.foreign()
	default:
		for _, sign := range punctuation[c] {
			if len(sign.text) == 1 || strings.HasPrefix(s.text[s.start:], sign.text) {
				s.emit(sign.tok, s.start+len(sign.text))
				return
			}
		}
		s.foreign()
	}
}

// skipSpace moves start to the next token, or reports a block comment with no end.
func (s *scanner) skipSpace() bool {
	for s.start = s.end; s.start < len(s.text); {
		switch c := s.text[s.start]; {
		case c == ' ', '\t' <= c && c <= '\r':
			s.start++
		case c == '%' && s.at(s.start+1) == '*':
			end := s.blockCommentEnd(s.start)
			if end < 0 {
				return false
			}
			s.start = end
		case c == '%', c == '#' && s.at(s.start+1) == '!':
			s.start = s.lineEnd(s.start)
		case c >= utf8.RuneSelf:
			r, size := utf8.DecodeRuneInString(s.text[s.start:])
			if !unicode.IsSpace(r) && r != '\uFEFF' && r != '\u200B' {
				return true
			}
			s.start += size
		default:
			return true
		}
	}
	return true
}

func (s *scanner) lineEnd(i int) int {
	if n := strings.IndexByte(s.text[i:], '\n'); n >= 0 {
		return i + n
	}
	return len(s.text)
}

// blockCommentEnd follows clingo: block comments nest, and a line comment inside one hides its end.
func (s *scanner) blockCommentEnd(i int) int {
	for depth := 0; i < len(s.text); {
		switch {
		case s.text[i] == '%' && s.at(i+1) == '*':
			depth, i = depth+1, i+2
		case s.text[i] == '*' && s.at(i+1) == '%':
			if depth, i = depth-1, i+2; depth == 0 {
				return i
			}
		case s.text[i] == '%':
			i = s.lineEnd(i)
		default:
			i++
		}
	}
	return -1
}

func (s *scanner) number() {
	end := s.start
	if s.text[end] == '0' {
		radix := ""
		switch s.at(end + 1) {
		case 'x':
			radix = "0123456789abcdefABCDEF"
		case 'o':
			radix = "01234567"
		case 'b':
			radix = "01"
		}
		if strings.IndexByte(radix, s.at(end+2)) >= 0 {
			for end += 2; strings.IndexByte(radix, s.at(end)) >= 0; end++ {
			}
			s.emit(tokNumber, end)
			return
		}
	}
	for isDigit(s.at(end)) {
		end++
	}
	s.emit(tokNumber, end)
}

func (s *scanner) word() {
	end, first := s.wordEnd(s.start), s.start
	for c := s.at(first); c == '_' || c == '\''; c = s.at(first) {
		first++
	}
	switch word := s.text[s.start:end]; {
	case s.at(end) >= utf8.RuneSelf && isForeignLetter(s.text[end:]):
		s.accentedName()
	case word == "not":
		s.emit(tokNot, end)
	case isLower(s.at(first)):
		s.emit(tokName, end)
	case isUpper(s.at(first)), word == "_":
		s.emit(tokVariable, end)
	default:
		s.illegal(end, word+" is neither a name nor a variable", "after any _ or ', a name starts with a small letter and a variable with a capital")
	}
}

func isForeignLetter(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return unicode.IsLetter(r) || unicode.IsMark(r)
}

func (s *scanner) accentedName() {
	end := s.start
	for isWordByte(s.at(end)) || isForeignLetter(s.text[end:]) {
		_, size := utf8.DecodeRuneInString(s.text[end:])
		end += size
	}
	name := s.text[s.start:end]
	s.illegal(end, "the name "+name+" has an accented or other non-ASCII letter",
		`use the letters a to z, or write it as a string: "`+name+`"`)
}

func (s *scanner) quoted() {
	bad := ""
	for i := s.start + 1; i < len(s.text) && s.text[i] != '\n'; i++ {
		switch c := s.text[i]; {
		case c == '"' && bad != "":
			s.illegal(i+1, "unknown escape "+bad+" in a string", `the escapes are \", \\ and \n; write \\ for a backslash`)
			return
		case c == '"':
			s.emit(tokString, i+1)
			return
		case c == '\\' && strings.IndexByte(`"\n`, s.at(i+1)) >= 0:
			i++
		case c == '\\' && bad == "":
			r, _ := utf8.DecodeRuneInString(s.text[i+1:])
			bad = `\` + string(r)
		}
	}
	s.illegal(s.start+1, "this string is never closed", `end it with a straight quote (") on the same line`)
}

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\n`, "\n")

func unquote(lexeme string) string { return unescaper.Replace(lexeme[1 : len(lexeme)-1]) }

// keyword scans a directive's word, or else the sign of apartness.
func (s *scanner) keyword() {
	end := s.start + 1
	for isLower(s.at(end)) {
		end++
	}
	// clingo reads "#show1." and "#minimize_" by the longest keyword, but a#count_of(x) is apartness.
	word := s.text[s.start:end]
	_, known := slices.BinarySearch(keywords, word)
	switch {
	case !known || s.at(end) == '_' || isUpper(s.at(end)):
		s.emit(tokHash, s.start+1)
	case word == "#false":
		s.emit(tokFalse, end)
	case word == "#sum" && s.at(end) == '+':
		s.emit(tokKeyword, end+1)
	default:
		s.emit(tokKeyword, end)
	}
}

// foreign scans one of the paper's signs, or explains a character that the language lacks.
func (s *scanner) foreign() {
	r, size := utf8.DecodeRuneInString(s.text[s.start:])
	end := s.start + size
	switch {
	case paperSigns[r] != tokEOF:
		s.emit(paperSigns[r], end)
	case strings.ContainsRune("“”„‟«»", r):
		s.illegal(end, fmt.Sprintf("%c is a curly quote, as word processors make them", r), `write a straight quote: "`)
	case strings.ContainsRune("‘’‚′´`", r):
		s.illegal(end, fmt.Sprintf("%c is a curly quote, as word processors make them", r), `write " around a string, or ' for a prime`)
	case unicode.Is(unicode.Pd, r):
		s.illegal(end, fmt.Sprintf("%c is a long dash, as word processors make them", r), "write a plain minus: -")
	case r == '…':
		s.illegal(end, "… is an ellipsis, as word processors make them", "write an interval with two full stops: 1..9")
	case strings.ContainsRune("×·⋅∗÷", r):
		s.illegal(end, fmt.Sprintf("%c is a typeset operator", r), "write * for a product and / for a quotient")
	case unicode.IsLetter(r):
		s.accentedName()
	case r == '$':
		s.illegal(end, "constraint variables written with $ are not supported", "use an evaluable function, as in x in 1..9.")
	default:
		s.illegal(end, fmt.Sprintf("unexpected character %#U", r), "remove it, or put it in a string or a comment")
	}
}
