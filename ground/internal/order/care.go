package order

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
)

// spreadCare finds the statements that must not take for possible what the plain
// translation would drop: a recursion that may not end, a rule that may
// overflow or break a rank, and all that those depend on.
func (s *Schedule) spreadCare() {
	for _, st := range s.Last {
		s.takeCare(st, ownCare(st.Statement))
	}
	for i, c := range slices.Backward(s.Components) {
		care, rules := 0, make([]*flp.Statement, len(c.Statements))
		for _, r := range c.Relations {
			if care = max(care, s.Use(r).care); s.Use(r).ranked && !r.Function {
				care = max(care, rewrite.Wary)
			}
		}
		for j, st := range c.Statements {
			care, rules[j] = max(care, ownCare(st.Statement)), st.Statement
		}
		if c.Recursive && rewrite.MayGrow(rules, func(l *flp.Literal) bool { return int(s.useOf(l).component) == i }) {
			care = rewrite.Careful
		}
		for _, st := range c.Statements {
			s.takeCare(st, care)
		}
	}
}

func (s *Schedule) takeCare(st *Statement, care int) {
	if st.Care = care; care > 0 {
		rewrite.EachReadOf(st.Statement, func(l *flp.Literal, _ bool) { s.useOf(l).care = max(s.useOf(l).care, care) })
	}
}

// ownCare is for a power, which overflows on small operands.
func ownCare(s *flp.Statement) (care int) {
	note := func(t *flp.Term) {
		if t.Op == flp.Power {
			care = rewrite.Wary
		}
	}
	for _, t := range s.Terms {
		t.Walk(note)
	}
	for _, l := range append(slices.Clip(s.Body), s.Head) {
		if l != nil {
			l.WalkAllTerms(note)
		}
	}
	return care
}
