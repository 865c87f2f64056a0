package encode

import "slices"

// A flock is cells that compete for the same at-most-one groups.
type flock struct {
	cells  []int
	groups [][]Lit
}

// addPigeonholes finds, in a family of at-most-one groups, cells that can take
// their values only in as many groups as there are cells. If all are defined,
// each group is taken: the at-least-one that a permutation implies.
func (e *Encoder) addPigeonholes(family [][]Lit) {
	grouped := map[Lit]bool{}
	for _, f := range e.flocks(family) {
		if len(f.groups) > len(f.cells) {
			continue
		}
		for _, group := range f.groups {
			for _, atom := range group {
				grouped[atom] = true
			}
		}
		escapes := func(atom Lit) bool { return !grouped[atom] && !e.refuted[atom] }
		if slices.ContainsFunc(f.cells, func(c int) bool { return slices.ContainsFunc(e.Cells[c].Atoms, escapes) }) {
			continue
		}
		var defined []Lit
		for _, c := range f.cells {
			defined = append(defined, e.Defined(c))
		}
		allDefined := e.And(defined...)
		if len(f.groups) < len(f.cells) {
			e.Forbid(allDefined)
			continue
		}
		for _, group := range f.groups {
			e.Forbid(append(notAny(group), allDefined)...)
		}
	}
}

// flocks keeps the value atoms of the groups that are still possible, and splits them into connected parts.
func (e *Encoder) flocks(family [][]Lit) (flocks []*flock) {
	parent := map[int]int{}
	var cells []int
	root := func(atom Lit) int {
		c, _ := e.cellOf(atom)
		if _, known := parent[c]; !known {
			parent[c], cells = c, append(cells, c)
		}
		for parent[c] != c {
			parent[c] = parent[parent[c]]
			c = parent[c]
		}
		return c
	}
	var groups [][]Lit
	for _, group := range family {
		group = slices.DeleteFunc(slices.Clone(group), func(l Lit) bool {
			_, isValue := e.cellOf(l)
			return !isValue || e.refuted[l]
		})
		if len(group) == 0 {
			continue
		}
		groups = append(groups, group)
		first := root(group[0])
		for _, atom := range group[1:] {
			parent[root(atom)] = first
		}
	}
	byRoot := map[int]*flock{}
	for _, group := range groups {
		r := root(group[0])
		if byRoot[r] == nil {
			byRoot[r] = &flock{}
			flocks = append(flocks, byRoot[r])
		}
		byRoot[r].groups = append(byRoot[r].groups, group)
	}
	for _, c := range cells {
		f := byRoot[root(e.Cells[c].Atoms[0])]
		f.cells = append(f.cells, c)
	}
	return flocks
}
