package heads

import (
	"fmt"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/aggregate"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// An objective is the costs of one priority.
type objective struct {
	ground   []encode.Member
	spread   encode.Spread
	symbolic []aggregate.Member
	pos      flp.Pos // of its last rule

	steps weighed
}

// AllowCosts makes room for the tuples of a weak constraint.
func (w *Writer) AllowCosts(s *flp.Statement) {
	narrow := w.costTuples
	if len(s.Terms) <= narrow.Width {
		return
	}
	w.costTuples = table.Set{Width: len(s.Terms)}
	padded := make([]symbol, len(s.Terms))
	for row := range narrow.Len() {
		copy(padded, narrow.At(row))
		w.costTuples.Add(padded)
	}
}

func (w *Writer) objectiveAt(priority int64, pos flp.Pos) *objective {
	o := w.objectives[priority]
	if o == nil {
		if o = (&objective{}); w.objectives == nil {
			w.objectives = map[int64]*objective{}
		}
		w.objectives[priority] = o
	}
	o.pos, w.hasNewCosts = pos, true
	return o
}

func (w *Writer) addCost(pos flp.Pos, tuple []symbol, condition lit) {
	weight, priority, ok := w.integers(tuple, "weight", "priority")
	if !ok {
		return
	}
	o, padded := w.objectiveAt(priority, pos), append(tuple, make([]symbol, w.costTuples.Width-len(tuple))...)
	row, fresh := w.costTuples.Add(padded)
	if o.ground = append(o.ground, encode.Member{Tuple: row, Weight: padded[0], Lit: condition}); fresh && !o.spread.Add(weight) {
		w.report.Overflow(pos, fmt.Sprint("the sum of the weights at priority ", priority))
	}
}

func (w *Writer) addSymbolicCost(pos flp.Pos, tuple []symbolic.Term, condition lit) {
	priority, _, ok := w.integers([]symbol{w.terms.Symbol(tuple[1])}, "priority")
	if !ok {
		return
	}
	weight := w.terms.Eval(tuple[0])
	for _, o := range weight.Outcomes {
		w.integers([]symbol{o.Value}, "weight")
	}
	if w.terms.Integers(0, 0, weight).When != program.False {
		o := w.objectiveAt(priority, pos)
		o.symbolic = append(o.symbolic, aggregate.Member{Tuple: tuple, Lit: condition})
	}
}

// AddObjectives adds the costs to the program, once all are known.
func (w *Writer) AddObjectives() {
	var hasCells bool
	var tooLarge *objective
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(w.objectives))) {
		o := w.objectives[priority]
		w.report.SetRule(o.pos)
		costs := w.costsOf(o)
		if hasCells = hasCells || len(costs.Terms) > 0; !w.enc.Normalize(&costs) {
			tooLarge = o
		}
		w.enc.AddObjective(priority, costs)
	}
	if hasCells && tooLarge != nil {
		w.report.RangeOverflow(tooLarge.pos, "the sum of these costs")
	}
}

func (w *Writer) costsOf(o *objective) encode.Linear {
	if o.symbolic == nil {
		return w.enc.Costs(o.ground)
	}
	members := slices.Clip(o.symbolic)
	for _, m := range o.ground {
		member := aggregate.Member{Lit: m.Lit}
		for _, s := range w.costTuples.At(m.Tuple) {
			if s != program.None {
				member.Tuple = append(member.Tuple, w.terms.Constant(s))
			}
		}
		members = append(members, member)
	}
	return aggregate.Costs(w.terms, o.pos, members)
}
