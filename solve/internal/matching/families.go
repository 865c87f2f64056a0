// Package matching refutes assignments that leave some cells with fewer values than they
// are many (Hall, 1935), which clauses do only after trying every way to share them out.
package matching

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// minCells is the size of a family below which learning copes.
const minCells = 6 / forced

// An option is a literal of a cell, with the value that it takes from the others.
type option struct {
	lit   cdcl.Lit
	value int32
}

// A family is cells of which each needs one of its options, and no two get the same value.
type family struct {
	cells  [][]option
	values int32
}

// findFamilies takes cells, of whose literals one holds, and groups, of whose literals at most one does. Groups
// that share cells but no literal become the values of one family. Any such choice is sound.
func findFamilies(cells, groups [][]cdcl.Lit) (families []family) {
	var cellsOf, groupsOf cdcl.Occurrences[int32]
	for i, cell := range cells {
		for _, l := range cell {
			cellsOf.Add(l, int32(i))
		}
	}
	for i, group := range groups {
		for _, l := range group {
			groupsOf.Add(l, int32(i))
		}
	}
	g := gatherer{cells: cells, groups: groups, cellsOf: &cellsOf, groupsOf: &groupsOf, isTaken: make([]bool, len(groups))}
	for first := range groups {
		if !g.isTaken[first] && len(groups[first]) >= minCells/2 {
			if f := g.gather(int32(first)); len(f.cells) >= max(3, minCells) && int(f.values) < 2*len(f.cells) {
				families = append(families, f)
			}
		}
	}
	return families
}

type gatherer struct {
	cells, groups     [][]cdcl.Lit
	cellsOf, groupsOf *cdcl.Occurrences[int32]
	isTaken           []bool

	members  []int32
	isMember map[int32]bool
	valueOf  map[cdcl.Lit]int32
}

func (g *gatherer) gather(first int32) (f family) {
	g.members, g.isMember, g.valueOf = nil, map[int32]bool{}, map[cdcl.Lit]int32{}
	g.take(first, &f)
	for i := 0; i < len(g.members); i++ {
		for _, l := range g.cells[g.members[i]] {
			if _, has := g.valueOf[l]; !has {
				g.takeBestGroup(l, &f)
			}
		}
	}
	for _, cell := range g.members {
		options := make([]option, len(g.cells[cell]))
		for i, l := range g.cells[cell] {
			value, has := g.valueOf[l]
			if !has {
				value, f.values = f.values, f.values+1
			}
			options[i] = option{l, value}
		}
		f.cells = append(f.cells, options)
	}
	return f
}

// takeBestGroup takes the group of l with the most members, if that is at least half of it and none of its literals has a value yet.
func (g *gatherer) takeBestGroup(l cdcl.Lit, f *family) {
	best, most := int32(-1), 1
candidates:
	for _, i := range g.groupsOf.Of(l) {
		members := 0
		for j := 0; j < len(g.groups[i]) && !g.isTaken[i]; j++ {
			other := g.groups[i][j]
			if _, has := g.valueOf[other]; has {
				continue candidates
			}
			if cells := g.cellsOf.Of(other); len(cells) > 0 && g.isMember[cells[0]] {
				members++
			}
		}
		if members > most && 2*members >= len(g.groups[i]) {
			best, most = i, members
		}
	}
	if best >= 0 {
		g.take(best, f)
	}
}

func (g *gatherer) take(group int32, f *family) {
	g.isTaken[group] = true
	for _, l := range g.groups[group] {
		// A literal of two cells would seem to take its value twice.
		if cells := g.cellsOf.Of(l); len(cells) == 1 && !g.isMember[cells[0]] {
			g.isMember[cells[0]], g.members = true, append(g.members, cells[0])
		}
		if len(g.cellsOf.Of(l)) == 1 {
			g.valueOf[l] = f.values
		}
	}
	f.values++
}
