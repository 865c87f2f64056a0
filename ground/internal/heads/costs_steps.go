package heads

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// weighed is what earlier steps have made of an objective.
type weighed struct {
	// While no cost has a cell, tally has those of the first so many members, and paid says when each of their tuples counts.
	tally   []program.Weighted
	counted int
	paid    map[table.Row]lit

	// With cells, sum has the costs of the first so many members of both kinds.
	sum              encode.Linear
	ground, symbolic int
	magnitude        int64
	cells            map[int]bool
	tags             map[uint64]bool // the hashes of their tuples without the weight
	hasVagueTag      bool            // a cell stands in one, so a later tuple may equal it
	isTangled        bool            // two steps may count one tuple or one cell
}

// UpdateObjectives is [Writer.AddObjectives] for the end of a step. It adds the new costs to those so far.
func (w *Writer) UpdateObjectives() {
	if !w.hasNewCosts {
		return
	}
	w.hasNewCosts, w.enc.Objectives = false, nil
	for _, o := range w.objectives {
		if o.symbolic != nil {
			w.updateWithCells()
			return
		}
	}
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(w.objectives))) {
		o := w.objectives[priority]
		if o.steps.counted < len(o.ground) {
			costs := w.enc.Costs(w.unpaid(o))
			o.steps.tally = append(append(o.steps.tally, costs.Tally...), program.Weighted{Lit: program.True, Weight: costs.Constant})
		}
		w.enc.AddObjective(priority, encode.Linear{Tally: slices.Clip(o.steps.tally)})
	}
}

// unpaid returns the new members of an objective, each for where no earlier step counts its tuple.
func (w *Writer) unpaid(o *objective) (members []encode.Member) {
	fresh := o.ground[o.steps.counted:]
	for _, m := range fresh {
		if paid, known := o.steps.paid[m.Tuple]; known {
			m.Lit = w.enc.And(m.Lit, -paid)
		}
		if m.Lit != program.False {
			members = append(members, m)
		}
	}
	if o.steps.paid == nil {
		o.steps.paid = map[table.Row]lit{}
	}
	for _, m := range fresh {
		if paid, known := o.steps.paid[m.Tuple]; known {
			m.Lit = w.enc.Or(m.Lit, paid)
		}
		o.steps.paid[m.Tuple] = m.Lit
	}
	o.steps.counted = len(o.ground)
	return members
}

// updateWithCells weighs all costs anew only if it must.
func (w *Writer) updateWithCells() {
	for _, priority := range slices.Backward(slices.Sorted(maps.Keys(w.objectives))) {
		o := w.objectives[priority]
		if !w.extend(o) {
			w.enc.Objectives = nil
			w.AddObjectives()
			return
		}
		w.enc.AddObjective(priority, encode.Linear{Terms: slices.Clip(o.steps.sum.Terms), Tally: slices.Clip(o.steps.sum.Tally)})
	}
}

// extend adds the new members of an objective to its sum. It reports false if they cannot be weighed apart from the others.
func (w *Writer) extend(o *objective) bool {
	s := &o.steps
	fresh := &objective{ground: o.ground[s.ground:], pos: o.pos}
	if len(o.symbolic) > s.symbolic {
		fresh.symbolic = o.symbolic[s.symbolic:]
	}
	if s.isTangled || len(fresh.ground)+len(fresh.symbolic) == 0 {
		return !s.isTangled
	}
	tags, isVague := w.tagsOf(fresh)
	if s.tags == nil {
		s.tags, s.cells = map[uint64]bool{}, map[int]bool{}
	} else if s.isTangled = isVague || s.hasVagueTag || slices.ContainsFunc(tags, func(tag uint64) bool { return s.tags[tag] }); s.isTangled {
		return false
	}
	w.report.SetRule(o.pos)
	costs := w.costsOf(fresh)
	s.isTangled = !w.enc.Normalize(&costs) || w.enc.IsClamped(costs)
	s.magnitude += w.enc.Magnitude(costs)
	for _, t := range costs.Terms {
		s.isTangled, s.cells[t.Cell] = s.isTangled || s.cells[t.Cell], true
	}
	for _, tag := range tags {
		s.tags[tag] = true
	}
	s.ground, s.symbolic, s.hasVagueTag = len(o.ground), len(o.symbolic), isVague
	s.sum.Terms = append(s.sum.Terms, costs.Terms...)
	s.sum.Tally = append(append(s.sum.Tally, costs.Tally...), program.Weighted{Lit: program.True, Weight: costs.Constant})
	s.isTangled = s.isTangled || s.magnitude >= program.MaxMagnitude
	return !s.isTangled
}

func (w *Writer) tagsOf(o *objective) (tags []uint64, isVague bool) {
	for _, m := range o.ground {
		tag := slices.DeleteFunc(slices.Clone(w.costTuples.At(m.Tuple)[1:]), func(s symbol) bool { return s == program.None })
		tags = append(tags, program.Hash(0, tag))
	}
	for _, m := range o.symbolic {
		var tag []symbol
		for _, term := range m.Tuple[1:] {
			tag = append(tag, w.terms.Symbol(term))
		}
		tags, isVague = append(tags, program.Hash(0, tag)), isVague || slices.Contains(tag, program.None)
	}
	return tags, isVague
}
