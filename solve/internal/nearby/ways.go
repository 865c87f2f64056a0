package nearby

import (
	"cmp"
	"slices"
)

type placedLabel struct {
	place int // or anywhere
	label Label
}

const (
	anywhere = -1
	// manyOrders is the number from which it may take too long to decide the freed orders one by one.
	manyOrders = 10_000 / forced
)

// moveTo indexes the parts of a new model.
func (p *Picker) moveTo(m *Model) {
	p.model, p.held, p.active, p.byTime, p.with = m, p.held[:0], p.active[:0], p.byTime[:0], map[placedLabel][]int32{}
	isActive := make([]bool, len(p.parts))
	clear(p.labels)
	for _, c := range p.choices {
		if m.has(c.Lit) {
			labels := &p.labels[c.Parts[0]]
			labels[valuePlace], labels[groupPlace] = cmp.Or(c.Value, labels[valuePlace]), cmp.Or(c.Group, labels[groupPlace])
			p.held, isActive[c.Parts[0]], isActive[c.Parts[1]] = append(p.held, c), true, true
		}
	}
	for i, part := range p.parts {
		if !isActive[i] && part.Numbers == nil {
			continue
		}
		if p.active = append(p.active, int32(i)); part.Numbers != nil {
			p.byTime = append(p.byTime, int32(i))
		}
		copy(p.labels[i][:], part.Arguments[:])
		for place, label := range p.labels[i] {
			if label == 0 {
				continue
			}
			for _, key := range []placedLabel{{place, label}, {anywhere, label}} {
				p.with[key] = append(p.with[key], int32(i))
			}
		}
	}
	slices.SortStableFunc(p.byTime, func(a, b int32) int {
		return cmp.Compare(m.Values[p.parts[a].Numbers[0]/2], m.Values[p.parts[b].Numbers[0]/2])
	})
}

// usefulWays leaves out the ways that the labels of the model give no meaning.
func (p *Picker) usefulWays() (ways []way) {
	var frees []func(*Picker)
	if len(p.byTime) > 1 {
		frees = append(frees, func(p *Picker) { p.freeStretch(p.byTime, p.quota) }, func(p *Picker) {
			p.freeStretch(p.byTime, p.quota/2)
			p.freeStretch(p.byTime, p.quota)
		})
	}
	frees = append(frees, (*Picker).freeAtRandom, func(p *Picker) { p.freeStretch(p.active, p.quota) })
	var isShared [places + 1]bool
	for key, parts := range p.with {
		isShared[key.place+1] = isShared[key.place+1] || 1 < len(parts) && len(parts) < len(p.active)
	}
	for place := range places {
		if isShared[place+1] {
			frees = append(frees, func(p *Picker) { p.freeAlike(place) })
		}
	}
	hasTasks := slices.ContainsFunc(p.parts, func(part Part) bool { return part.IsTask })
	if isShared[anywhere+1] && !hasTasks {
		frees = append(frees, (*Picker).freeConnected)
	}
	canPin := slices.ContainsFunc(p.parts, func(part Part) bool { return part.Numbers != nil && !part.IsTask })
	for _, free := range frees {
		share := min(0.3, 30/float64(1+len(p.active)))
		if len(p.held) > 0 || !canPin || hasTasks {
			ways = append(ways, way{free: free, share: share})
		}
		if len(p.held) > manyOrders && hasTasks {
			ways = append(ways, way{free: free, share: share, manner: Dispatching})
		}
		if canPin && !hasTasks {
			ways = append(ways, way{free: free, share: share, pinsNumbers: true})
		}
	}
	return ways
}

// free reports whether it has freed the part.
func (p *Picker) free(part int32) bool {
	if p.isFree[part] || p.quota == 0 {
		return false
	}
	p.isFree[part], p.quota = true, p.quota-1
	return true
}

func (p *Picker) anyPart() int32 { return p.active[p.random.IntN(len(p.active))] }

func (p *Picker) freeAtRandom() {
	for p.quota > 0 {
		p.free(p.anyPart())
	}
}

// freeStretch frees n parts that follow each other. A stretch may hang over an end, which would else seldom be freed.
func (p *Picker) freeStretch(parts []int32, n int) {
	n = min(n, len(parts))
	first := min(max(0, p.random.IntN(len(parts)+1)-n/2), len(parts)-n)
	for _, part := range parts[first : first+n] {
		p.free(part)
	}
}

// freeAlike frees whole classes of parts, such as jobs or machines.
func (p *Picker) freeAlike(place int) {
	for p.quota > 0 {
		part := p.anyPart()
		if p.free(part) {
			p.freeStretch(p.with[placedLabel{place, p.labels[part][place]}], p.quota)
		}
	}
}

// freeConnected spreads from one part to those that name the same things, as along the edges of a graph.
func (p *Picker) freeConnected() {
	for p.quota > 0 {
		for reached := []int32{p.anyPart()}; len(reached) > 0 && p.quota > 0; {
			i := p.random.IntN(len(reached))
			part := reached[i]
			if reached[i], reached = reached[len(reached)-1], reached[:len(reached)-1]; !p.free(part) {
				continue
			}
			for _, label := range p.labels[part] {
				alike := p.with[placedLabel{anywhere, label}]
				for range min(2*len(alike), 8) {
					reached = append(reached, alike[p.random.IntN(len(alike))])
				}
			}
		}
	}
}
