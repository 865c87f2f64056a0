package encode

import "github.com/fasp-solver/fasp/ground/program"

// A Spread adds up the absolute weights of an objective.
type Spread struct{ sum wideSum }

// Add reports whether the costs still fit in 64 bits.
func (s *Spread) Add(weight int64) bool {
	s.sum.add(max(weight, -weight))
	spread, fits := s.sum.narrow()
	return fits && spread >= 0 && max(weight, -weight) >= 0
}

// Costs returns the sum of the weights of members, in the form that suits an objective. It reorders them.
func (e *Encoder) Costs(members []Member) (l Linear) {
	l.Tally, l.Constant = e.weigh(groupByTuple(members, func(m Member) int64 {
		weight, _ := e.Symbols.Int(m.Weight)
		return weight
	}))
	return l
}

// AddObjective adds an objective below those so far.
func (e *Encoder) AddObjective(priority int64, l Linear) {
	if l.Constant != 0 || l.Len() == 0 {
		l.Tally = append(l.Tally, program.Weighted{Lit: True, Weight: l.Constant})
	}
	e.Objectives = append(e.Objectives, program.Objective{Priority: priority, Terms: l.Tally, Cells: l.Terms})
}
