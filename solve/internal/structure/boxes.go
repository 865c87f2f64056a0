package structure

import (
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/schedule"
)

// Boxes that do not overlap are a resource along each axis. A box demands its size across that axis,
// and the capacity is the room that there is across.

// A box is its variables along an axis and across it. Each box comes up twice, once for each axis.
type box struct{ along, across variable }

// A clearance is how far a box is ahead of another, along and across, if that is what keeps them apart.
type clearance [2]int64

func (s *findings) axes(machines *machineGraph) (axes []schedule.Resource) {
	votes := map[box]int{}
	for _, b := range s.boxes {
		for _, x := range []variable{b.along.from, b.along.to} {
			votes[box{x, b.across.from}]++
			votes[box{x, b.across.to}]++
		}
	}
	var g graph[box]
	clearances := map[[2]box]clearance{}
	for _, b := range s.boxes {
		x, y := b.along, b.across
		if votes[box{x.from, y.to}]+votes[box{x.to, y.from}] > votes[box{x.from, y.from}]+votes[box{x.to, y.to}] {
			y = opposition{y.reversed(), y.back, y.there}
		}
		first, second := box{x.from, y.from}, box{x.to, y.to}
		clearances[[2]box{first, second}] = clearance{s.gapOf(x.there, cdcl.True), s.gapOf(y.there, cdcl.True)}
		clearances[[2]box{second, first}] = clearance{s.gapOf(x.back, cdcl.True), s.gapOf(y.back, cdcl.True)}
		g.connect(first, second)
	}
	clearanceOf := func(a, b box) (clearance, bool) {
		if c, known := clearances[[2]box{a, b}]; known {
			return c, true
		}
		return s.clearanceOnOneAxis(machines, a, b)
	}
	for _, clique := range g.cliques(func(a, b box) bool { _, isApart := clearanceOf(a, b); return isApart }) {
		var sides [2][]extent
		for side := range sides {
			sides[side] = extents(square(len(clique), func(i, j int) int64 { c, _ := clearanceOf(clique[i], clique[j]); return c[side] }))
		}
		if r := s.axisOf(clique, sides[0], sides[1]); len(r.Tasks) >= minClique {
			axes = append(axes, r)
		}
	}
	return axes
}

// clearanceOnOneAxis is for boxes that are too large to be apart in all four ways.
func (s *findings) clearanceOnOneAxis(machines *machineGraph, a, b box) (clearance, bool) {
	if l, known := machines.leads[[2]task{{a.along, cdcl.True}, {b.along, cdcl.True}}]; known {
		return clearance{l.gap, endless}, true
	}
	l, known := machines.leads[[2]task{{a.across, cdcl.True}, {b.across, cdcl.True}}]
	return clearance{endless, l.gap}, known
}

func (s *findings) axisOf(boxes []box, along, across []extent) (r schedule.Resource) {
	var sides []schedule.Task
	for i, b := range boxes {
		if along[i].size > 0 && across[i].size > 0 {
			r.Tasks = append(r.Tasks, schedule.Task{Start: b.along, Offset: along[i].offset, Size: along[i].size, Demand: across[i].size, Present: s.isDefined(b.across)})
			sides = append(sides, schedule.Task{Start: b.across, Offset: across[i].offset, Size: across[i].size})
		}
	}
	p := s.Bounds
	r.Capacity = func() int64 {
		low, high := int64(endless), int64(-endless)
		for _, t := range sides {
			low, high = min(low, p.Root(t.Start)+t.Offset), max(high, t.Offset+t.Size-p.Root(t.Start.Neg()))
		}
		return high - low
	}
	return r
}
