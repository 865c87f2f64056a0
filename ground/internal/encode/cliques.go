package encode

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// An edge says that the value of cell a is not that of cell b plus difference.
type edge struct {
	a, b       int32
	difference int64
}

// A shifted cell stands for its value plus offset. In a clique, all of those differ.
type shifted struct {
	cell   int32
	offset int64
}

func between(x, y shifted) edge {
	if x.cell > y.cell {
		x, y = y, x
	}
	return edge{x.cell, y.cell, y.offset - x.offset}
}

// cliqueEffort is the number of look-ups for each edge after which edges are taken one by one.
const cliqueEffort = 200

// coverWithCliques grows each edge that is not yet covered into a maximal clique, greedily.
func (e *Encoder) coverWithCliques(edges []edge) {
	covered := make(map[edge]bool, len(edges))
	neighbours := map[int32][]shifted{}
	for i, d := range slices.Concat(edges, e.edgesOfFamilies(edges)) {
		if _, known := covered[d]; !known {
			neighbours[d.a] = append(neighbours[d.a], shifted{d.b, d.difference})
			neighbours[d.b] = append(neighbours[d.b], shifted{d.a, -d.difference})
		}
		covered[d] = i >= len(edges)
	}
	budget := cliqueEffort * len(edges)
	for _, d := range edges {
		if covered[d] {
			continue
		}
		clique := []shifted{{d.a, 0}, {d.b, d.difference}}
		for _, wantCovered := range []bool{false, true} {
			for _, candidate := range neighbours[d.a] {
				if budget--; budget < 0 {
					break
				}
				if covered[between(clique[0], candidate)] == wantCovered && !slices.ContainsFunc(clique[1:], func(member shifted) bool {
					budget--
					_, adjacent := covered[between(member, candidate)]
					return !adjacent
				}) {
					clique = append(clique, candidate)
				}
			}
		}
		e.addClique(clique, covered)
	}
}

// edgesOfFamilies returns what the groups so far say of the cells that some edges
// keep from being equal. Then a clique that several constraints make up is found whole.
func (e *Encoder) edgesOfFamilies(edges []edge) (implied []edge) {
	var members []pigeon
	seen := map[int32]bool{}
	for _, d := range edges {
		for _, c := range []int32{d.a, d.b} {
			if d.difference == 0 && !seen[c] {
				seen[c], members = true, append(members, pigeon{cells: []int{int(c)}, rivals: e.Cells[c].Atoms})
			}
		}
	}
	for i := 0; i < len(e.families) && members != nil; i++ {
		for _, f := range e.flocksOf(e.families[i], members) {
			cells := e.allDifferent(f)
			for j := 1; j < len(cells) && len(implied) < cliqueEffort*len(edges); j++ {
				for _, other := range cells[:j] {
					implied = append(implied, between(shifted{cell: other}, shifted{cell: cells[j]}))
				}
			}
		}
	}
	return implied
}

// allDifferent returns the cells of a flock that have each atom in the first group with its value.
func (e *Encoder) allDifferent(f *flock) (cells []int32) {
	valueOf, home, housed := map[Lit]Symbol{}, map[Symbol]int{}, map[Lit]bool{}
	for _, p := range f.pigeons {
		for i, atom := range p.rivals {
			valueOf[atom] = e.Cells[p.cells[0]].Values[i]
		}
	}
	for i, group := range f.groups {
		for _, atom := range group {
			if home[valueOf[atom]] == 0 {
				home[valueOf[atom]] = i + 1
			}
			housed[atom] = housed[atom] || home[valueOf[atom]] == i+1
		}
	}
	for _, p := range f.pigeons {
		if !slices.ContainsFunc(p.rivals, func(atom Lit) bool { return !housed[atom] }) {
			cells = append(cells, int32(p.cells[0]))
		}
	}
	return cells
}

func (e *Encoder) addClique(clique []shifted, covered map[edge]bool) {
	var fresh [][]shifted
	pairs := 0
	for i, x := range clique {
		for _, y := range clique[:i] {
			if d := between(x, y); !covered[d] {
				if covered[d], pairs = true, pairs+1; pairs < len(clique) {
					fresh = append(fresh, []shifted{x, y})
				}
			}
		}
	}
	if pairs >= len(clique) {
		fresh = [][]shifted{clique}
	}
	for _, members := range fresh {
		for _, group := range e.groupByValue(members) {
			e.addAtMostOne(group)
		}
	}
	if len(clique) > 2 && 2*len(clique) >= len(e.Cells[clique[0].cell].Values) {
		e.families = append(e.families, e.groupByValue(clique))
	}
}

// groupByValue returns, for each shifted value, the atoms that give it.
func (e *Encoder) groupByValue(clique []shifted) (groups [][]Lit) {
	first := e.Cells[clique[0].cell].Values
	aligned := !slices.ContainsFunc(clique, func(x shifted) bool {
		return x.offset != clique[0].offset || !slices.Equal(e.Cells[x.cell].Values, first)
	})
	type key struct {
		other Symbol
		n     int64
	}
	index := map[key]int{}
	lits := make([]Lit, len(first)*len(clique))
	for i := range first {
		groups = append(groups, lits[i*len(clique):i*len(clique):(i+1)*len(clique)])
	}
	for _, x := range clique {
		c := &e.Cells[x.cell]
		for i, value := range c.Values {
			if !aligned {
				k := key{other: value}
				if n, ok := e.Symbols.Int(value); ok {
					k = key{program.None, n + x.offset}
				}
				if _, known := index[k]; !known {
					index[k] = len(index)
				}
				if index[k] == len(groups) {
					groups = append(groups, nil)
				}
				groups[index[k]] = append(groups[index[k]], c.Atoms[i])
				continue
			}
			groups[i] = append(groups[i], c.Atoms[i])
		}
	}
	return groups
}

// Exclusive says that no two literals of any one group hold.
func (e *Encoder) Exclusive(groups [][]Lit) {
	var open family
	for _, group := range groups {
		if i := slices.Index(group, True); i >= 0 {
			for _, other := range slices.Delete(group, i, i+1) {
				e.Forbid(other)
			}
			continue
		}
		e.addAtMostOne(group)
		open = append(open, group)
	}
	if len(e.Cells) > 0 {
		e.families = append(e.families, open)
	}
}

func (e *Encoder) addAtMostOne(group []Lit) {
	if len(group) == 2 {
		e.Forbid(group...)
	} else if len(group) > 2 {
		e.AtMostOne = append(e.AtMostOne, group)
	}
}
