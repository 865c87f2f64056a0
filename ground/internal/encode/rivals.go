package encode

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// A family is the at-most-one groups of one constraint, or of one clique. Their literals are rivals.
type family [][]Lit

// rivalry is what the families of a program are made of.
type rivalry struct {
	*pairFacts
	// causes has, for a rival, the short bodies that derive it, also by way of one auxiliary atom.
	causes  map[Lit][][]Lit
	settled map[Lit]Lit
	// demanded has the rivals that some group must take, and the literals of their causes. It is nil if there is no table.
	demanded map[Lit]bool
}

// maxCause is the number of literals in the body of a cause, some of which may turn out to be true.
const maxCause = 4

// strengthenFamilies adds what lets the solver reason on the values that cells compete for.
func (e *Encoder) strengthenFamilies() {
	if len(e.families) == 0 {
		return
	}
	r := &rivalry{causes: e.causesOfRivals()}
	tables := e.tablesOfRivals(r.causes)
	paired := e.pairedCells(tables, r.causes)
	r.pairFacts = e.pairFactsOf(paired)
	tables = r.affordable(tables)
	rising := r.chainOf(paired, tables)
	if rising != nil && len(tables) > 0 && r.spread(rising, tables) {
		r.pairFacts = e.pairFactsOf(paired)
		tables = r.affordable(tables)
	}
	if len(tables) > 0 {
		r.settled, r.demanded = r.settleTests(), map[Lit]bool{}
	}
	for _, t := range tables {
		r.dropImpossibleResults(t)
	}
	e.times = append(e.times, make([]int32, e.Atoms+1-len(e.times))...)
	for _, f := range e.families {
		r.addPigeonholes(f)
	}
	for _, t := range tables {
		r.addTable(t)
	}
	if rising != nil && r.node[rising[0]] != 0 {
		r.decideInOrder(rising, tables)
	}
	e.families = nil
}

// pairedCells returns the cells whose values make a rival true two at a time.
func (e *Encoder) pairedCells(tables []sumTable, causes map[Lit][][]Lit) []int {
	paired := map[int]bool{}
	for _, t := range tables {
		paired[t.x.Cell], paired[t.y.Cell] = true, true
	}
	var cells []int
	for _, bodies := range causes {
		for _, body := range bodies {
			cells = cells[:0]
			for _, l := range body {
				if c, ok := e.cellOf(l); ok {
					cells = append(cells, c)
				}
			}
			if len(cells) == 2 {
				paired[cells[0]], paired[cells[1]] = true, true
			}
		}
	}
	return slices.Sorted(maps.Keys(paired))
}

func (e *Encoder) eachRival(visit func(Lit)) {
	for _, f := range e.families {
		for _, group := range f {
			for _, l := range group {
				visit(l)
			}
		}
	}
}

func (e *Encoder) causesOfRivals() map[Lit][][]Lit {
	rules, first := e.recent().Rules, Lit(e.completed.Atoms+1)
	gives := make([]Lit, e.Atoms+1-int(first)) // by recent atom: the rival that it is, or that it derives alone
	e.eachRival(func(l Lit) {
		if l >= first {
			gives[l-first] = l
		}
	})
	rivalOf := func(r program.Rule) Lit {
		if r.Choice || len(r.Head) != 1 || r.Head[0] < first {
			return 0
		}
		return gives[r.Head[0]-first]
	}
	isValue := func(l Lit) bool {
		_, ok := e.cellOf(l)
		return ok
	}
	for r := range rules.All() {
		if rival := rivalOf(r); rival != 0 && rival == r.Head[0] && len(r.Body) == 1 && r.Body[0] >= first && gives[r.Body[0]-first] == 0 && !isValue(r.Body[0]) {
			gives[r.Body[0]-first] = rival
		}
	}
	causes := map[Lit][][]Lit{}
	for r := range rules.All() {
		if rival := rivalOf(r); rival != 0 && len(r.Body) <= maxCause && slices.ContainsFunc(r.Body, isValue) {
			causes[rival] = append(causes[rival], r.Body)
		}
	}
	return causes
}
