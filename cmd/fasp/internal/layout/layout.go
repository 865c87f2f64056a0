// Package layout is the formatter. It changes only the space between tokens, so the syntax
// tree, the comments and the user's spelling stay, and a second run changes nothing.
package layout

import (
	"hash/maphash"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// File lays out the content of a file, and keeps its encoding and line ends. The name chooses
// the dialect as for [flp.Program.Parse]. A non-nil error is a [flp.Diagnostics].
func File(name, content string, dialect flp.Dialect) (string, error) {
	text, err := flp.Decode(content)
	if err != nil {
		return "", flp.Diagnostics{{File: name, Message: err.Error()}}
	}
	laidOut, err := layOut(name, text, dialect)
	if err != nil {
		return "", err
	}
	if content, err = flp.Encode(laidOut, content); err != nil {
		return "", flp.Diagnostics{{File: name, Message: err.Error(), Hint: "save it as UTF-8"}}
	}
	return content, nil
}

func layOut(name, text string, dialect flp.Dialect) (string, error) {
	w := writer{reader: reader{text: text}}
	var before, after fingerprint
	before.SetSeed(after.Seed())
	err := flp.Scan(name, text, dialect, func(tokens []flp.Token) {
		before.add(tokens)
		w.statement(tokens)
	})
	if err != nil {
		return "", err
	}
	result := w.page.String()
	// A few forms depend on line ends, and the result may replace the user's only copy.
	if result != text && (flp.Scan(name, result, dialect, after.add) != nil || before.Sum64() != after.Sum64()) {
		return "", flp.Diagnostics{{File: name, Message: "a new layout would change how this file is read, so it is left as it is"}}
	}
	return result, nil
}

// A fingerprint sums up the statements of a text, as the parser reads them.
type fingerprint struct{ maphash.Hash }

func (f *fingerprint) add(tokens []flp.Token) {
	for _, t := range tokens {
		if t.Role != flp.RoleComment {
			maphash.WriteComparable(&f.Hash, t.Role)
			maphash.WriteComparable(&f.Hash, t.Text)
		}
	}
}

// A writer places statements on a page.
type writer struct {
	reader
	page   page
	words  []word // of the current statement
	opened int    // the number of words whose gap is written
	// brokenCloser is the last bracket that has started a line. A short body may follow it there.
	brokenCloser int
	inRun        bool // the line ends with a fact, which another may follow
}

func (w *writer) statement(tokens []flp.Token) {
	var rest gap
	if w.words, rest = w.read(tokens, w.words[:0]); len(w.words) == 0 {
		w.comments(rest.above, 0, true)
		return
	}
	classify(w.words)
	measure(w.words)
	first, n := &w.words[0], len(w.words)
	isShortFact := isFact(w.words) && w.width(0, n) <= lineWidth && first.inline == nil
	w.opened, w.brokenCloser = 1, 0
	if w.inRun && isShortFact && first.newlines == 0 {
		w.page.write(" ")
		w.flat(0, n, 0)
		return
	}
	w.comments(first.above, 0, true)
	w.page.newline(0, first.newlines > 1)
	w.inlineComments(first)
	w.lay(0, n, 0)
	w.inRun = isShortFact
}

func isFact(words []word) bool {
	for _, w := range words {
		if w.joint == neck || w.is("?") {
			return false
		}
	}
	return !strings.HasPrefix(words[0].Text, "#")
}

// comments writes those that end their lines. Blank lines stay only between statements.
func (w *writer) comments(list []comment, indent int, keepBlank bool) {
	for i, c := range list {
		switch {
		case c.newlines > 0 || w.page.isEmpty():
			w.page.newline(indent, keepBlank && c.newlines > 1)
		case i == 0:
			w.page.tab()
		default:
			w.page.write(" ")
		}
		w.page.write(c.text)
	}
}

func (w *writer) inlineComments(next *word) {
	for _, c := range next.inline {
		w.page.write(c.text)
		w.page.write(" ")
	}
}
