package report

import (
	"iter"

	"github.com/fasp-solver/fasp/solve"
)

// A Wording gives the texts of what a model shows. Nil is the model's own.
type Wording func(*solve.Model) iter.Seq[string]

// Reword implements [Format].
func (w *Wording) Reword(other Wording) { *w = other }

func (w Wording) shown(m *solve.Model) iter.Seq[string] {
	if w == nil {
		return m.Shown()
	}
	return w(m)
}
