package explain

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// An Item is one thing that a model shows, as models print it: an atom or a term, or a cell with its Value.
type Item struct{ Term, Value string }

func (i Item) String() string {
	if i.Value == "" {
		return i.Term
	}
	return i.Term + "=" + i.Value
}

// A modelReader reads the text of one model.
type modelReader struct {
	name, text string
	symbols    *program.Symbols
	items      []Item
}

// ReadModel reads a line as fasp solve prints it, facts, or the last model in the
// text or JSON output of fasp or clingo. An error is a [flp.Diagnostics] that uses the name.
func ReadModel(name, raw string) ([]Item, error) {
	text, err := flp.Decode(raw)
	if err != nil {
		return nil, flp.Diagnostics{{File: name, Message: "this is a binary file, not the text of a model"}}
	}
	r := &modelReader{name: name, text: text, symbols: program.NewSymbols()}
	switch {
	case jsonStart.MatchString(text):
		err = r.readJSON()
	case answerLine.MatchString(text) || resultLine.MatchString(text):
		err = r.readOutput()
	case hasFullStop(text):
		err = r.readFacts()
	default:
		err = r.readLine(0, len(text))
	}
	return r.items, err
}

var (
	jsonStart  = regexp.MustCompile(`\A\s*(\[|\{\s*["}])`)
	answerLine = regexp.MustCompile(`(?m)^Answer: *\d+.*$`)
	resultLine = regexp.MustCompile(`(?m)^(SATISFIABLE|UNSATISFIABLE|UNKNOWN|OPTIMUM FOUND) *$`)
	costsLine  = regexp.MustCompile(`(?m)^Optimization:.*\n\z`)
)

const (
	noModelMessage = "this output has no model"
	noModelHint    = "give the output of a run that printed one, without --quiet"
	itemHint       = "list atoms and values without variables, with spaces between them, as in: p(1) f(a)=2"
)

// readOutput takes the line after the last "Answer:" or, from clingo -V0, the last before the result.
func (r *modelReader) readOutput() error {
	if answers := answerLine.FindAllStringIndex(r.text, -1); answers != nil {
		last := answers[len(answers)-1]
		if last[1]+1 >= len(r.text) {
			return r.fail(last[0], "the output ends before the model of this answer", "give the whole output")
		}
		line, _, _ := strings.Cut(r.text[last[1]+1:], "\n")
		return r.readLine(last[1]+1, last[1]+1+len(line))
	}
	result := resultLine.FindStringIndex(r.text)[0]
	before := costsLine.ReplaceAllString(r.text[:result], "")
	if before == "" || strings.HasPrefix(r.text[result:], "UN") || strings.Contains(before, "\nSolving...\n") {
		return r.fail(result, noModelMessage, noModelHint)
	}
	return r.readLine(strings.LastIndexByte(before[:len(before)-1], '\n')+1, len(before))
}

// skipUnit returns the end of the string, comment or character at an offset.
func skipUnit(text string, at int) int {
	closer := "\n"
	switch {
	case text[at] == '"':
		for at++; at < len(text) && text[at] != '"' && text[at] != '\n'; at++ {
			if text[at] == '\\' {
				at++
			}
		}
		return min(at+1, len(text))
	case strings.HasPrefix(text[at:], "%*"):
		closer = "*%"
	case text[at] != '%':
		_, size := utf8.DecodeRuneInString(text[at:])
		return at + size
	}
	if i := strings.Index(text[at+1:], closer); i >= 0 {
		return at + 1 + i + len(closer)
	}
	return len(text)
}

func hasFullStop(text string) bool {
	for at := 0; at < len(text); at = skipUnit(text, at) {
		if text[at] == '.' {
			return true
		}
	}
	return false
}

func isBlank(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return first == '%' || unicode.IsSpace(first)
}

// readLine reads the items between two offsets.
func (r *modelReader) readLine(at, end int) error {
	text := r.text[:end]
	for at = skipBlanks(text, at); at < end; {
		item, next, ok := r.scanItem(text, at)
		if !ok {
			return r.fail(at, notAnItem(text[at:next]), itemHint)
		}
		r.items, at = append(r.items, item), skipBlanks(text, next)
	}
	return nil
}

func notAnItem(text string) string {
	const longest = 60
	if runes := []rune(strings.TrimSpace(text)); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return fmt.Sprintf("%q is not an atom, a value or a shown term", strings.TrimSpace(text))
}

func skipBlanks(text string, at int) int {
	for at < len(text) && isBlank(text[at:]) {
		at = skipUnit(text, at)
	}
	return at
}

// scanItem returns the item at an offset, and where it ends.
func (r *modelReader) scanItem(text string, at int) (item Item, end int, ok bool) {
	term, end := r.scanTerm(text, at)
	if term == program.None {
		return item, max(end, min(at+1, len(text))), false
	}
	item.Term = r.symbols.Format(term)
	sign := skipBlanks(text, end)
	if !strings.HasPrefix(text[sign:], "=") {
		return item, end, true
	}
	value, end := r.scanTerm(text, skipBlanks(text, sign+1))
	if value == program.None || !isNamed(r.symbols, term) || r.symbols.Negated(term) {
		return item, end, false
	}
	item.Value = r.symbols.Format(value)
	return item, end, true
}

// isNamed reports whether a term has the form of an atom.
func isNamed(symbols *program.Symbols, s program.Symbol) bool {
	return symbols.Kind(s) != program.KindString && symbols.Name(s) != ""
}

func (r *modelReader) scanTerm(text string, at int) (term program.Symbol, end int) {
	depth := 0
	for end = at; end < len(text) && text[end] != '\n' && (depth > 0 || text[end] != '=' && !isBlank(text[end:])); end = skipUnit(text, end) {
		switch text[end] {
		case '(':
			depth++
		case ')':
			depth--
		}
	}
	return r.symbols.Parse(text[at:end]), end
}

// excerptRadius keeps the quote from a model, which is one long line, to a screen's width.
const excerptRadius = 50

func (r *modelReader) fail(offset int, message, hint string) error {
	start := strings.LastIndexByte(r.text[:offset], '\n') + 1
	rest, _, _ := strings.Cut(r.text[offset:], "\n")
	before, after := []rune(r.text[start:offset]), []rune(rest)
	d := &flp.Diagnostic{File: r.name, Line: strings.Count(r.text[:start], "\n") + 1, Column: len(before) + 1, Message: message, Hint: hint}
	if len(before) > excerptRadius {
		before = append([]rune{'…'}, before[len(before)-excerptRadius:]...)
	}
	if len(after) > excerptRadius {
		after = append(after[:excerptRadius], '…')
	}
	d.Source, d.Caret = flp.Printable(string(before)+string(after)), len(before)
	return flp.Diagnostics{d}
}
