package encode

import "slices"

// A pigeon is one cell or two. If they are defined, they make some of its rivals true, which then fill so many groups.
type pigeon struct {
	cells  []int
	rivals []Lit
	fills  int
}

// A flock is pigeons that compete for the same groups.
type flock struct {
	pigeons []pigeon
	groups  [][]Lit
}

// addPigeonholes finds pigeons that fill as many groups of a family as they can
// reach. Then each of those is taken: the at-least-one that a permutation implies.
func (r *rivalry) addPigeonholes(f family) {
	count := func(step int32) {
		for _, group := range f {
			for _, l := range group {
				if l > 0 {
					r.times[l] += step
				}
			}
		}
	}
	count(1)
	flocks := r.flocksOf(f, r.pigeons(f))
	count(-1)
	for _, flock := range flocks {
		var defined []Lit
		filled := 0
		for _, p := range flock.pigeons {
			for _, c := range p.cells {
				defined = append(defined, r.Defined(c))
			}
			filled += p.fills
		}
		switch {
		case filled > len(flock.groups):
			r.Forbid(defined...)
		case filled == len(flock.groups):
			allDefined := r.And(defined...)
			for _, group := range flock.groups {
				r.Forbid(append(notAny(group), allDefined)...)
				r.demand(group)
			}
		}
	}
}

func (r *rivalry) demand(group []Lit) {
	for i := 0; i < len(group) && r.demanded != nil; i++ {
		r.demanded[group[i]] = true
		for _, body := range r.causes[group[i]] {
			for _, l := range body {
				r.demanded[l] = true
			}
		}
	}
}

// pigeons may share rivals. Those come first of which it is known that they are defined.
func (r *rivalry) pigeons(f family) (pigeons []pigeon) {
	var own []int
	var sources [][2]int
	isSure, effects := map[int]bool{}, map[[2]int]map[[2]Lit][]Lit{}
	for _, group := range f {
		for _, l := range group {
			c, isValue := r.cellOf(l)
			sure, seen := isSure[c]
			if isValue && !seen {
				sure = r.Defined(c) == True
				isSure[c], own = sure, append(own, c)
			}
			if isValue && sure {
				continue
			}
			for _, body := range r.causes[l] {
				cells, values, ok := r.asValues(body)
				if !ok {
					continue
				}
				if effects[cells] == nil {
					effects[cells], sources = map[[2]Lit][]Lit{}, append(sources, cells)
				}
				if !slices.Contains(effects[cells][values], l) {
					effects[cells][values] = append(effects[cells][values], l)
				}
			}
		}
	}
	var unsure []pigeon
	for _, c := range own {
		p := pigeon{cells: []int{c}}
		for _, i := range r.liveValues(c) {
			r.addOutcome(&p, r.Cells[c].Atoms[i:i+1])
		}
		if isSure[c] {
			pigeons = append(pigeons, p)
		} else {
			unsure = append(unsure, p)
		}
	}
	for _, cells := range sources {
		pigeons = append(pigeons, r.derivedPigeon(cells[0], cells[1], effects[cells]))
	}
	return slices.DeleteFunc(append(pigeons, unsure...), func(p pigeon) bool { return p.fills <= 0 })
}

// asValues reads a body as the values of two cells, or twice that of one.
func (r *rivalry) asValues(body []Lit) (cells [2]int, values [2]Lit, ok bool) {
	n := 0
	for _, l := range body {
		if r.settled[l] == True || r.Sure(l) == True {
			continue
		}
		c, isValue := r.cellOf(l)
		if !isValue || n == 2 || n == 1 && c == cells[0] {
			return cells, values, false
		}
		cells[n], values[n], n = c, l, n+1
	}
	if n == 1 {
		cells[1], values[1] = cells[0], values[0]
	} else if cells[0] > cells[1] {
		cells, values = [2]int{cells[1], cells[0]}, [2]Lit{values[1], values[0]}
	}
	return cells, values, n > 0
}

func (r *rivalry) derivedPigeon(x, y int, effects map[[2]Lit][]Lit) pigeon {
	p, ofX, ofY := pigeon{cells: []int{x, y}}, r.Cells[x].Atoms, r.Cells[y].Atoms
	if x == y {
		for _, i := range r.liveValues(x) {
			r.addOutcome(&p, effects[[2]Lit{ofX[i], ofX[i]}])
		}
		return p
	}
	for i, j := range r.livePairs(x, y) {
		if r.addOutcome(&p, effects[[2]Lit{ofX[i], ofY[j]}]); p.fills < 0 {
			break
		}
	}
	return p
}

// addOutcome takes the literals that one way to give values makes true. If that fills no group, fills becomes -1.
func (r *rivalry) addOutcome(p *pigeon, lits []Lit) {
	fills := 0
	for _, l := range lits {
		fills += int(r.times[l])
	}
	if fills == 0 {
		fills = -1
	}
	if p.fills == 0 || fills < p.fills {
		p.fills = fills
	}
	if p.fills > 0 {
		p.rivals = append(p.rivals, lits...)
	}
}

// flocksOf gives each rival to one pigeon at most, and splits those into the parts that groups connect.
func (e *Encoder) flocksOf(f family, candidates []pigeon) (flocks []*flock) {
	var pigeons []pigeon
	var parent []int32
	e.claims = append(e.claims, make([]int32, e.Atoms+1-len(e.claims))...)
	isOwned := func(l Lit) bool { return l > 0 && e.claims[l] != 0 }
	for _, p := range candidates {
		if !slices.ContainsFunc(p.rivals, isOwned) {
			for _, l := range p.rivals {
				e.claims[l] = int32(len(pigeons)) + 1
			}
			parent, pigeons = append(parent, int32(len(pigeons))), append(pigeons, p)
		}
	}
	root := func(p int32) int32 {
		for parent[p] != p {
			parent[p] = parent[parent[p]]
			p = parent[p]
		}
		return p
	}
	var groups [][]Lit
	for i := 0; i < len(f) && len(pigeons) > 0; i++ {
		group := slices.DeleteFunc(slices.Clone(f[i]), func(l Lit) bool { return !isOwned(l) })
		if len(group) == 0 {
			continue
		}
		groups = append(groups, group)
		first := root(e.claims[group[0]] - 1)
		for _, l := range group[1:] {
			parent[root(e.claims[l]-1)] = first
		}
	}
	byRoot := make([]*flock, len(pigeons))
	for _, group := range groups {
		r := root(e.claims[group[0]] - 1)
		if byRoot[r] == nil {
			byRoot[r] = &flock{}
			flocks = append(flocks, byRoot[r])
		}
		byRoot[r].groups = append(byRoot[r].groups, group)
	}
	for i, p := range pigeons {
		if flock := byRoot[root(int32(i))]; flock != nil {
			flock.pigeons = append(flock.pigeons, p)
		}
		for _, l := range p.rivals {
			e.claims[l] = 0
		}
	}
	return flocks
}
