package layout

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fasp-solver/fasp/flp"
)

// A word is a token that is no comment, with all that its place on the page depends on.
type word struct {
	flp.Token
	gap
	spaced bool  // a space comes before it
	joint  joint // how readily a line ends after it
	closer int   // of an opening bracket that may be broken: the index of its partner
	next   int   // the index after it, or after its partner
	fills  bool  // of an opening bracket: it lists terms, of which a line takes many
	// from and to are its columns if the whole statement were one line.
	from, to int
}

// A gap is what stands before a word.
type gap struct {
	above    []comment // up to the last line end
	newlines int       // after those
	inline   []comment // on the line of the word
}

type comment struct {
	text     string
	newlines int // before it
}

// is reports whether w is one of these signs of punctuation.
func (w *word) is(signs ...string) bool {
	return w.Role == flp.RolePunctuation && slices.Contains(signs, w.Text)
}

// A reader attaches comments to words.
type reader struct {
	text string
	end  int // of the last token
}

// read appends to words. Only at the end of the text are comments left over.
func (r *reader) read(tokens []flp.Token, words []word) (_ []word, rest gap) {
	var comments []comment
	for _, t := range tokens {
		newlines := strings.Count(r.text[r.end:t.Offset], "\n")
		r.end = t.Offset + len(t.Text)
		if t.Role == flp.RoleComment {
			comments = append(comments, comment{strings.TrimRight(t.Text, " \t"), newlines})
			continue
		}
		g := gap{above: comments, newlines: newlines}
		for g.newlines == 0 && len(g.above) > 0 {
			last := len(g.above) - 1
			g = gap{comments[:last], comments[last].newlines, comments[last:]}
		}
		words, comments = append(words, word{Token: t, gap: g}), nil
	}
	return words, gap{above: comments}
}

// measure moves comments behind the sign that ends their line, and finds the columns.
func measure(words []word) {
	column := 0
	for i := range words {
		w := &words[i]
		if i > 0 && w.joint != rigid && len(w.above) > 0 && w.inline == nil && i+1 < len(words) {
			next := &words[i+1]
			if len(next.above) > 0 {
				next.above[0].newlines = 1
			}
			next.above, w.above = slices.Concat(w.above, next.above), nil
		}
		if len(w.above) > 0 {
			column += tooWide
		}
		if w.spaced || w.inline != nil {
			column++
		}
		for _, c := range w.inline {
			column += widthOf(c.text) + 1
		}
		w.from, w.to = column, column+widthOf(w.Text)
		column = w.to
	}
}

// tooWide is the width of what cannot stand on one line.
const tooWide = lineWidth + 1

func widthOf(text string) int {
	if strings.Contains(text, "\n") {
		return tooWide
	}
	return utf8.RuneCountInString(text)
}
