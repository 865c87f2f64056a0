package flp

import (
	"fmt"
	"sort"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A Diagnostic is an error or a warning about a place in the user's text.
type Diagnostic struct {
	File string
	// Line and Column count from 1, the column in characters. Both are 0 for a whole file.
	Line, Column int
	Warning      bool
	Message      string
	Hint         string
	// Source is the line of text, shortened if long, and Caret the number of its characters before the place.
	Source string
	Caret  int
}

// Error returns the first line of the diagnostic: "file:line:column: error: message".
func (d *Diagnostic) Error() string {
	place, severity := d.File, "error"
	if d.Line > 0 {
		place = fmt.Sprintf("%s:%d:%d", d.File, d.Line, d.Column)
	}
	if d.Warning {
		severity = "warning"
	}
	if place == "" {
		return Printable(severity + ": " + d.Message)
	}
	return Printable(place + ": " + severity + ": " + d.Message)
}

// Diagnostics is the error that the stages return for bad input.
type Diagnostics []*Diagnostic

// Error returns the first line of each diagnostic.
func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

func (ds Diagnostics) orNil() error {
	if len(ds) == 0 {
		return nil
	}
	return ds
}

// Printable replaces each character that could steer a terminal by one that cannot.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == '\u2028', r == '\u2029':
			return utf8.RuneError
		}
		return r
	}, text)
}

type source struct {
	name, text string
	base       Pos
	indexOnce  sync.Once
	lineStarts []int
	countOnce  sync.Once
	characters []int // before each block of the text
}

// blockSize keeps many messages about one long line from each counting its way from the start.
const blockSize = 1024

func (s *source) charactersBefore(offset int) int {
	s.countOnce.Do(func() {
		s.characters = []int{0}
		for at := 0; at+blockSize <= len(s.text); at += blockSize {
			s.characters = append(s.characters, s.characters[at/blockSize]+countCharacters(s.text[at:at+blockSize]))
		}
	})
	return s.characters[offset/blockSize] + countCharacters(s.text[offset-offset%blockSize:offset])
}

// countCharacters counts first bytes, so text may start or end inside a character.
func countCharacters(text string) (n int) {
	for i := range len(text) {
		if utf8.RuneStart(text[i]) {
			n++
		}
	}
	return n
}

func (s *source) line(offset int) (number, start int) {
	s.indexOnce.Do(func() {
		for at := 0; ; {
			s.lineStarts = append(s.lineStarts, at)
			i := strings.IndexByte(s.text[at:], '\n')
			if i < 0 {
				return
			}
			at += i + 1
		}
	})
	number = sort.SearchInts(s.lineStarts, offset+1)
	return number, s.lineStarts[number-1]
}

func (p *Program) sourceOf(pos Pos) *source {
	i := sort.Search(len(p.sources), func(i int) bool { return p.sources[i].base > pos })
	if i == 0 || int(pos-p.sources[i-1].base) > len(p.sources[i-1].text) {
		return nil
	}
	return p.sources[i-1]
}

// excerptRadius keeps a quoted line, which may be megabytes long, to a screen's width or two.
const excerptRadius = 100

// Diagnose returns an error diagnostic for pos.
func (p *Program) Diagnose(pos Pos, message, hint string) *Diagnostic {
	d := &Diagnostic{Message: message, Hint: hint}
	src := p.sourceOf(pos)
	if src == nil {
		return d
	}
	offset := int(pos - src.base)
	line, start := src.line(offset)
	before := src.text[start:offset]
	after, _, _ := strings.Cut(src.text[offset:min(len(src.text), offset+excerptRadius+1)], "\n")
	d.File, d.Line, d.Column = src.name, line, src.charactersBefore(offset)-src.charactersBefore(start)+1
	if len(before) > excerptRadius {
		before = "…" + strings.ToValidUTF8(before[len(before)-excerptRadius:], "")
	}
	if len(after) > excerptRadius {
		after = strings.ToValidUTF8(after[:excerptRadius], "") + "…"
	}
	d.Source, d.Caret = Printable(before+after), utf8.RuneCountInString(before)
	return d
}

// Place returns pos as "file:line".
func (p *Program) Place(pos Pos) string {
	src := p.sourceOf(pos)
	if src == nil {
		return "<added>"
	}
	line, _ := src.line(int(pos - src.base))
	return fmt.Sprintf("%s:%d", src.name, line)
}

// Text returns a statement as the user wrote it, on one line and without comments.
func (p *Program) Text(s *Statement) string {
	src := p.sourceOf(s.Pos)
	if src == nil || s.End <= s.Pos {
		return s.Format(ASP)
	}
	var out strings.Builder
	sc := scanner{text: src.text[s.Pos-src.base : s.End-src.base]}
	for sc.next(); sc.tok != tokEOF; sc.next() {
		if sc.start > sc.previousEnd {
			out.WriteByte(' ')
		}
		out.WriteString(sc.lexeme())
	}
	return out.String()
}
