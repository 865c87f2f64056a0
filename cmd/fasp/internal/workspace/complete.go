package workspace

import (
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A Completion is all that could replace the word before a cursor.
type Completion struct {
	Word      Span
	Keywords  []string
	Variables []string
	Symbols   []Symbol
}

// Complete offers directives after "#", and otherwise the program's symbols and the statement's variables.
func (p *Program) Complete(f *File, offset int) Completion {
	start := len(strings.TrimRightFunc(f.Text[:offset], isInWord))
	c := Completion{Word: Span{f, start, offset}}
	if f.isInProse(offset) {
		return c
	}
	if strings.HasSuffix(f.Text[:start], "#") {
		c.Word.Start--
		c.Keywords = flp.Keywords()
		return c
	}
	c.Keywords = []string{"not"}
	if statement := f.statementAt(offset); statement != nil && !endsBefore(statement, start) {
		if statement[0].Text == "#formula" {
			c.Keywords = append(c.Keywords, "and", "or", "forall", "exists")
		}
		for _, t := range statement {
			if t.Role == flp.RoleVariable && t.Text != "_" && t.Offset != start {
				c.Variables = append(c.Variables, t.Text)
			}
		}
		slices.Sort(c.Variables)
		c.Variables = slices.Compact(c.Variables)
	}
	c.Symbols = p.allSymbols()
	if t, ok := f.nameAt(offset); ok && t.Offset == start && p.count(t.Text) == 1 { // it is known only from being typed
		c.Symbols = slices.DeleteFunc(c.Symbols, func(s Symbol) bool { return s.Name == t.Text })
	}
	return c
}

func isInWord(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' || r == '\''
}

func endsBefore(statement []flp.Token, offset int) bool {
	last := statement[len(statement)-1]
	return last.Text == "." && last.Offset < offset
}

// isInProse reports whether a cursor is in a comment, a string or a script.
func (f *File) isInProse(offset int) bool {
	next := f.tokensFrom(offset - 1)
	if len(next) == 0 || next[0].Offset >= offset {
		return false
	}
	t := next[0]
	if t.Role == flp.RoleComment && !strings.HasPrefix(t.Text, "%*") {
		return true
	}
	return offset < f.spanOf(t).End && (t.Role == flp.RoleComment || t.Role == flp.RoleString || t.Role == flp.RoleVerbatim)
}

func (p *Program) count(word string) (n int) {
	for _, f := range p.files {
		for _, t := range f.Tokens() {
			if t.Text == word {
				n++
			}
		}
	}
	return n
}
