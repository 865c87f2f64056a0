package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// A chain is cells that constraints put in rising order, as when they list the members of a set.
type chain []int

// minChain is the number of cells from which their order is worth following.
const minChain = 3

// chainOf returns the paired cells, other than the results of tables, if they are one chain.
func (r *rivalry) chainOf(paired []int, tables []sumTable) chain {
	isResult := resultsOf(tables)
	cells := slices.DeleteFunc(slices.Clone(paired), func(c int) bool { return isResult[c] })
	if len(cells) < minChain || slices.ContainsFunc(cells, func(c int) bool { return r.node[c] == 0 }) {
		return nil
	}
	below := map[int]int{}
	for _, a := range cells {
		for _, b := range cells {
			if r.most[r.node[b]][r.node[a]] < 0 {
				below[a]++
			}
		}
	}
	slices.SortFunc(cells, func(a, b int) int { return below[a] - below[b] })
	for i, c := range cells {
		if below[c] != i {
			return nil
		}
	}
	return cells
}

func resultsOf(tables []sumTable) map[int]bool {
	cells := map[int]bool{}
	for _, t := range tables {
		cells[t.z.Cell] = true
	}
	return cells
}

// A step has, for each distance between two neighbours in a chain, the atom that follows from it.
type step map[int64]Lit

// strides returns a step for each cell, or nil if a table is missing. The first is from a base just below its values.
func (r *rivalry) strides(cells chain, tables []sumTable) (steps []step, base int64) {
	base, first := -r.most[0][r.node[cells[0]]]-1, step{}
	for _, i := range r.liveValues(cells[0]) {
		first[r.intValue(cells[0], i)-base] = r.Cells[cells[0]].Atoms[i]
	}
	steps = []step{first}
	for i, upper := range cells[1:] {
		at := slices.IndexFunc(tables, func(t sumTable) bool {
			return t.x.Factor == -t.y.Factor && min(t.x.Cell, t.y.Cell) == min(cells[i], upper) && max(t.x.Cell, t.y.Cell) == max(cells[i], upper)
		})
		if at < 0 {
			return nil, 0
		}
		t, s := tables[at], step{}
		for a, b := range r.livePairs(t.x.Cell, t.y.Cell) {
			d := r.intValue(t.x.Cell, a) - r.intValue(t.y.Cell, b)
			s[max(d, -d)] = r.result(t, a, b)
		}
		steps = append(steps, s)
	}
	return steps, base
}

// A seat is the place of a rival in a group.
type seat struct {
	group int
	rival Lit
}

// seats returns those that each literal takes, by itself or as the one cause of a rival.
func (r *rivalry) seats() map[Lit][]seat {
	seats := map[Lit][]seat{}
	for i, group := range slices.Concat(r.families...) {
		for _, l := range group {
			seats[l] = append(seats[l], seat{i, l})
			for _, body := range r.causes[l] {
				if _, values, ok := r.asValues(body); ok && values[0] == values[1] {
					seats[values[0]] = append(seats[values[0]], seat{i, l})
				}
			}
		}
	}
	return seats
}

func (s step) differs(other step, seats map[Lit][]seat) bool {
	for distance, atom := range s {
		clashes := func(a seat) bool {
			return slices.ContainsFunc(seats[other[distance]], func(b seat) bool { return a.group == b.group && a.rival != b.rival })
		}
		if atom != False && other[distance] > 0 && !slices.ContainsFunc(seats[atom], clashes) {
			return false
		}
	}
	return true
}

// spread adds that k steps in a row which all differ come to at least 1 + … + k. It reports whether there were any.
func (r *rivalry) spread(cells chain, tables []sumTable) (added bool) {
	steps, base := r.strides(cells, tables)
	seats, from := r.seats(), 0
	for last := range steps {
		for i := from; i < last; i++ {
			if !steps[i].differs(steps[last], seats) {
				from = i + 1
			}
		}
		for first := from; first < last; first++ {
			k, length := int64(last-first+1), OfCell(cells[last])
			if length.Constant = -k * (k + 1) / 2; first == 0 {
				length.Constant -= base
			} else {
				length.Add(-1, OfCell(cells[first-1]))
			}
			r.Normalize(&length)
			r.Forbid(r.Compare(length, flp.Less, nil))
			added = true
		}
	}
	return added
}

// decideInOrder has the search take a chain from its least cell up, if little else is chosen. Each decision then
// bounds all later cells, and settles its pairs with all earlier ones. That halves a proof, but finds models
// later than activity does where there is room for many. So it is for a chain that is crowded, or that costs squeeze.
func (r *rivalry) decideInOrder(cells chain, tables []sumTable) {
	settled, values := resultsOf(tables), 0
	for _, c := range cells {
		settled[c], values = true, values+len(r.Cells[c].Atoms)
	}
	n := int64(len(cells))
	room := r.most[r.node[cells[n-1]]][r.node[cells[0]]] + 1
	isCrowded := 4*(n*(n+1)/2) >= 3*room
	if !isCrowded && len(r.Objectives) == 0 || len(r.Heuristics) > 0 || r.steps != nil || 4*r.choicesBeside(settled) > values {
		return
	}
	for i, c := range cells {
		for _, at := range r.liveValues(c) {
			atom := r.NewAtom() // in text, a #heuristic cannot name a value
			r.Rule(atom, r.Cells[c].Atoms[at])
			// The condition holds, but keeps an enumeration by recorded heuristics from taking this for the user's wish.
			r.Heuristics = append(r.Heuristics, program.Heuristic{Atom: atom, Condition: r.Cells[c].Defined, Modifier: program.PreferTrue, Bias: n - int64(i)})
		}
	}
}

// choicesBeside counts what can be chosen outside some cells.
func (e *Encoder) choicesBeside(cells map[int]bool) (count int) {
	e.closeChoice()
	for i := range e.Cells {
		if c := &e.Cells[i]; c.Ranges != nil && c.Operation == program.Chosen && !cells[i] {
			count += int(min(e.Size(i), maxTableRows))
		}
	}
	own := map[Lit]bool{}
	for c := range cells {
		own[e.Cells[c].Defined] = true
	}
	for r := range e.Rules.All() {
		for i := 0; i < len(r.Head) && (r.Choice || len(r.Head) > 1); i++ {
			if c, isValue := e.cellOf(r.Head[i]); !own[r.Head[i]] && (!isValue || !cells[c]) {
				count++
			}
		}
	}
	return count
}
