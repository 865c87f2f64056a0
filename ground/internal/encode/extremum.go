package encode

import (
	"slices"
	"sort"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// An extremum is a #min or #max. It is spoken of as a maximum, in an order that may be reversed.
type extremum struct {
	*Encoder
	direction int
	sure      Symbol   // the best weight that is surely there
	open      []Member // the better ones that may be, best first
	chain     []Lit    // if not nil, chain[i] says that one of open[:i] holds
}

func (e *Encoder) extremum(function flp.Op, members []Member) *extremum {
	x := &extremum{Encoder: e, direction: 1, sure: program.Infimum}
	if function == flp.Min {
		x.direction, x.sure = -1, program.Supremum
	}
	for _, m := range members {
		if m.Lit == True && m.Weight != program.None && x.compare(m.Weight, x.sure) > 0 {
			x.sure = m.Weight
		}
	}
	for _, m := range members {
		if m.Lit != True && m.Weight != program.None && x.compare(m.Weight, x.sure) > 0 {
			x.open = append(x.open, m)
		}
	}
	slices.SortStableFunc(x.open, func(a, b Member) int { return x.compare(b.Weight, a.Weight) })
	return x
}

// NoteExtremum takes the value that a #min or #max has if no open member holds. With doubtful,
// there are cells, whose values may see to it that one always does, though no single member is sure.
func (e *Encoder) NoteExtremum(fallback Symbol, doubtful bool) {
	if fallback != program.Infimum && fallback != program.Supremum {
		return
	}
	if known, noted := e.doubtful[fallback]; known || !noted {
		e.doubtful[fallback] = doubtful
	}
}

// IsDoubtful reports whether s is #inf or #sup, and has come about only in that way. It then deserves no warning.
func (e *Encoder) IsDoubtful(s Symbol) bool { return e.doubtful[s] }

func (x *extremum) compare(a, b Symbol) int { return x.direction * x.Symbols.Compare(a, b) }

func (x *extremum) Values(func()) []Symbol {
	x.NoteExtremum(x.sure, len(x.open) > 0 && len(x.Cells) > 0)
	values := []Symbol{x.sure}
	for _, m := range slices.Backward(x.open) {
		values = append(values, m.Weight)
	}
	x.chain = []Lit{False} // each value will be asked for, and they can share their disjunctions
	return slices.Compact(values)
}

// passes says that the extremum compares with term as at least least, which is 0 or 1.
func (x *extremum) passes(term Symbol, least int) Lit {
	if x.compare(x.sure, term) >= least {
		return True
	}
	n := sort.Search(len(x.open), func(i int) bool { return x.compare(x.open[i].Weight, term) < least })
	if x.chain == nil {
		lits := make([]Lit, n)
		for i := range lits {
			lits[i] = x.open[i].Lit
		}
		return x.Or(lits...)
	}
	for i := len(x.chain) - 1; i < n; i++ {
		x.chain = append(x.chain, x.Or(x.chain[i], x.open[i].Lit))
	}
	return x.chain[n]
}

func (x *extremum) Satisfies(bounds []Bound) Lit {
	var conditions []Lit
	for i := 0; x.tracksDefinitions() && i < len(x.open); i++ {
		conditions = append(conditions, x.open[i].Lit)
	}
	ops := make([]flp.Op, len(bounds))
	for i, b := range bounds {
		ops[i] = b.Op
	}
	return x.BoundExtremum(x.direction, conditions, ops, func(i, least int) Lit { return x.passes(bounds[i].Term, least) })
}

// BoundExtremum returns a literal for the comparisons of a maximum, or with direction -1 a minimum, of members
// with the given conditions. passes says that it lies beyond the i-th bound, or with least 0 at it or beyond.
func (e *Encoder) BoundExtremum(direction int, conditions []Lit, ops []flp.Op, passes func(i, least int) Lit) Lit {
	within := func(complement func(Lit) Lit) Lit {
		var parts []Lit
		for i, op := range ops {
			if direction < 0 {
				op = op.Mirror()
			}
			switch op {
			case flp.GreaterEqual:
				parts = append(parts, passes(i, 0))
			case flp.Greater:
				parts = append(parts, passes(i, 1))
			case flp.LessEqual:
				parts = append(parts, complement(passes(i, 1)))
			case flp.Less:
				parts = append(parts, complement(passes(i, 0)))
			case flp.Equal:
				parts = append(parts, passes(i, 0), complement(passes(i, 1)))
			default:
				parts = append(parts, e.Or(passes(i, 1), complement(passes(i, 0))))
			}
		}
		return e.And(parts...)
	}
	onLoop, convex := false, !slices.Contains(ops, flp.Apart)
	for _, l := range conditions {
		if e.onLoop(l) {
			onLoop, convex = true, convex && e.isMonotone(l)
		}
	}
	if !onLoop || convex {
		return within(e.Not)
	}
	t := e.saturate()
	e.Rule(t.atom, within(t.complement))
	return t.atom
}
