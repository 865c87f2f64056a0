package simplex

import (
	"math"
	"slices"
)

// An elimination is the part of the basis that has no pivots yet. Singletons go
// first, and then the shortest row of the shortest column, so that little fills in.
type elimination struct {
	open       [][]Entry // by row: its entries by place
	holders    [][]int32 // by place: the rows that have had an entry there
	counts     []int32   // by place: the open rows with an entry there, or -1 once it has its pivot
	rowDone    []bool
	singletons []int32 // places
	remaining  []int32 // places
	spread     []float64
}

// stability is the least size of a pivot, relative to the largest of its column.
const stability = 0.05

func resized[T any](list []T, n int) []T {
	if n > cap(list) {
		return append(list[:cap(list)], make([]T, n-cap(list))...)
	}
	return list[:n]
}

// factorize reports false if the basis is singular. Then some places and rows have no pivot.
func (p *Problem) factorize() bool {
	p.load()
	for {
		place := p.nextPlace()
		if place < 0 {
			break
		}
		if row := p.pivotIn(place); row >= 0 {
			p.eliminate(row, place)
		} else {
			p.counts[place] = 0
		}
	}
	p.fresh = len(p.entries)
	p.Work += int64(8 * p.size())
	return len(p.pivots) == len(p.rows)
}

// load gives each loose row its own variable as the pivot, and opens the others.
func (p *Problem) load() {
	m := len(p.rows)
	p.pivots, p.lower, p.updates, p.entries = p.pivots[:0], p.lower[:0], p.updates[:0], p.entries[:0]
	p.open, p.holders, p.counts = resized(p.open, m), resized(p.holders, m), resized(p.counts, m)
	p.rowDone, p.spread, p.singletons, p.remaining = resized(p.rowDone, m), resized(p.spread, m), p.singletons[:0], p.remaining[:0]
	for i := range m {
		p.open[i], p.holders[i], p.counts[i], p.rowDone[i] = p.open[i][:0], p.holders[i][:0], -1, p.IsLoose(i)
	}
	for at, v := range p.basis {
		if int(v) >= len(p.columns) {
			continue
		}
		for _, e := range p.columns[v] {
			if p.open[e.Index] = append(p.open[e.Index], Entry{int32(at), e.Value}); !p.rowDone[e.Index] {
				p.holders[at] = append(p.holders[at], e.Index)
			}
		}
		p.counts[at], p.remaining = int32(len(p.holders[at])), append(p.remaining, int32(at))
		if p.counts[at] == 1 {
			p.singletons = append(p.singletons, int32(at))
		}
	}
	for i, isLoose := range p.rowDone {
		if isLoose {
			p.addPivot(int32(i), p.place[len(p.columns)+i], -1)
		}
	}
}

func (f *factors) addPivot(row, place int32, value float64) {
	start := int32(len(f.entries))
	f.entries = append(f.entries, f.open[row]...)
	f.pivots = append(f.pivots, pivot{row, place, start, int32(len(f.entries)), 1 / value})
	f.rowDone[row], f.counts[place] = true, -1
}

func (p *Problem) nextPlace() int32 {
	for last := len(p.singletons) - 1; last >= 0; last-- {
		place := p.singletons[last]
		if p.singletons = p.singletons[:last]; p.counts[place] > 0 {
			return place
		}
	}
	best := int32(-1)
	for i := 0; i < len(p.remaining) && (best < 0 || p.counts[best] > 2); p.Work++ {
		place := p.remaining[i]
		if last := len(p.remaining) - 1; p.counts[place] <= 0 {
			p.remaining[i], p.remaining = p.remaining[last], p.remaining[:last]
			continue
		}
		if i++; best < 0 || p.counts[place] < p.counts[best] {
			best = place
		}
	}
	return best
}

func indexOf(entries []Entry, index int32) int {
	return slices.IndexFunc(entries, func(e Entry) bool { return e.Index == index })
}

// pivotIn returns the shortest row with a large entry at a place, or -1.
func (e *elimination) pivotIn(place int32) int32 {
	e.holders[place] = slices.DeleteFunc(e.holders[place], func(row int32) bool { return e.rowDone[row] })
	size := func(row int32) float64 { return math.Abs(e.open[row][indexOf(e.open[row], place)].Value) }
	best, least := int32(-1), 100*tiny
	for _, row := range e.holders[place] {
		least = max(least, stability*size(row))
	}
	for _, row := range e.holders[place] {
		if (best < 0 || len(e.open[row]) < len(e.open[best])) && size(row) >= least {
			best = row
		}
	}
	return best
}

// take removes the entry of a row at a place, and returns its value.
func (e *elimination) take(row, place int32) float64 {
	entries := e.open[row]
	i, last := indexOf(entries, place), len(entries)-1
	value := entries[i].Value
	entries[i], e.open[row] = entries[last], entries[:last]
	return value
}

func (p *Problem) eliminate(row, place int32) {
	value := p.take(row, place)
	p.addPivot(row, place, value)
	start := int32(len(p.entries))
	for _, other := range p.holders[place] {
		if other == row {
			continue
		}
		if times := p.take(other, place) / value; math.Abs(times) > tiny {
			p.entries = append(p.entries, Entry{other, times})
			p.subtract(other, row, times)
		}
	}
	if end := int32(len(p.entries)); end > start {
		p.lower = append(p.lower, step{row, start, end, 1})
	}
	for _, e := range p.open[row] {
		if p.counts[e.Index] > 0 {
			if p.counts[e.Index]--; p.counts[e.Index] == 1 {
				p.singletons = append(p.singletons, e.Index)
			}
		}
	}
}

func (p *Problem) subtract(from, row int32, times float64) {
	addTo(p.spread, p.open[row], -times)
	for i, e := range p.open[from] {
		p.open[from][i].Value, p.spread[e.Index] = e.Value+p.spread[e.Index], 0
	}
	for _, e := range p.open[row] {
		if x := p.spread[e.Index]; x != 0 && p.counts[e.Index] > 0 {
			p.open[from], p.holders[e.Index] = append(p.open[from], Entry{e.Index, x}), append(p.holders[e.Index], from)
			p.counts[e.Index]++
		}
		p.spread[e.Index] = 0
	}
	p.Work += int64(3 * (len(p.open[from]) + len(p.open[row])))
}

// repairBasis replaces the columns that have got no pivot by the variables of the rows that have none.
func (p *Problem) repairBasis() {
	row := 0
	for at, count := range p.counts {
		if count < 0 {
			continue
		}
		for p.rowDone[row] {
			row++
		}
		slack := int32(len(p.columns) + row)
		p.place[p.basis[at]], p.place[slack], p.basis[at], p.weights[at] = -1, int32(at), slack, 1
		row++
	}
}
