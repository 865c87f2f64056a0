package encode

import (
	"cmp"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// weigh returns terms and an offset that add up as items do. Weights on the
// values of one cell become a staircase: the cheapest is paid at once, and each
// dearer one by its difference. Then ruling out a value already raises the sum.
func (e *Encoder) weigh(items []item) (terms []program.Weighted, offset int64) {
	add := func(l Lit, weight int64) {
		if l == True {
			offset += weight
		} else if l != False {
			terms = append(terms, program.Weighted{Lit: l, Weight: weight})
		}
	}
	addEach := func(items []item) {
		for _, it := range items {
			add(e.Or(it.lits...), it.weight)
		}
	}
	loose, cells := e.byCell(items)
	addEach(loose)
	for _, c := range cells {
		if len(c.items) > 1 && len(e.Cells[c.cell].Atoms) <= sparseWeights*len(c.items) {
			e.staircase(c.cell, c.items, add)
		} else {
			addEach(c.items)
		}
	}
	return terms, offset
}

type cellItems struct {
	cell  int
	items []item
}

// byCell sets apart the items that depend on the value of one finished cell alone.
func (e *Encoder) byCell(items []item) (loose []item, cells []cellItems) {
	grouped := map[int][]item{}
	for _, it := range items {
		if c, ok := e.commonCell(it.lits); ok && !e.isHeld(it.lits[0]) {
			grouped[c] = append(grouped[c], it)
		} else {
			loose = append(loose, it)
		}
	}
	for _, c := range slices.Sorted(maps.Keys(grouped)) {
		cells = append(cells, cellItems{c, grouped[c]})
	}
	return loose, cells
}

func weightsByAtom(items []item) map[Lit]int64 {
	weights := map[Lit]int64{}
	for _, it := range items {
		for _, l := range slices.Compact(slices.Sorted(slices.Values(it.lits))) {
			weights[l] += it.weight
		}
	}
	return weights
}

// sparseWeights leaves alone a cell of which few values have a weight: its staircase would be mostly flat.
const sparseWeights = 8

func (e *Encoder) staircase(cell int, items []item, add func(Lit, int64)) {
	weights := weightsByAtom(items)
	var outcomes []program.Weighted
	for _, atom := range e.Cells[cell].Atoms {
		outcomes = append(outcomes, program.Weighted{Lit: atom, Weight: weights[atom]})
	}
	if defined := e.Defined(cell); defined != True {
		outcomes = append(outcomes, program.Weighted{Lit: -defined})
	}
	slices.SortStableFunc(outcomes, func(a, b program.Weighted) int { return cmp.Compare(b.Weight, a.Weight) })
	dearer, start := False, 0
	for i, o := range outcomes {
		if i+1 < len(outcomes) && outcomes[i+1].Weight == o.Weight {
			continue
		}
		step := []Lit{dearer}
		for _, same := range outcomes[start : i+1] {
			step = append(step, same.Lit)
			e.Forbid(same.Lit, dearer)
		}
		if i+1 == len(outcomes) {
			e.Forbid(notAny(step)...)
			add(True, o.Weight)
			return
		}
		dearer, start = e.Or(step...), i+1
		add(dearer, o.Weight-outcomes[i+1].Weight)
	}
}

func notAny(lits []Lit) []Lit {
	negated := make([]Lit, len(lits))
	for i, l := range lits {
		negated[i] = -l
	}
	return negated
}
