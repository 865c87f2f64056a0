package simplex

import "math"

// factors hold the basis as a lower and an upper triangle, and each exchange since as one more column.
type factors struct {
	pivots  []pivot // in the order of elimination
	lower   []step  // by row
	updates []step  // by place
	entries []Entry
	fresh   int // the entries of the triangles
	elimination
}

// A pivot is one row of the upper triangle. Its entries are by place.
type pivot struct {
	row, place, start, end int32
	inverse                float64
}

// A step scales one number, and subtracts multiples of it from others.
type step struct {
	at, start, end int32
	inverse        float64
}

func (f *factors) size() int { return len(f.entries) + 2*len(f.pivots) }

// isWorn reports whether the updates cost more than new triangles would.
func (f *factors) isWorn() bool {
	const maxUpdates = 64
	return len(f.updates) >= maxUpdates || len(f.entries) > 4*(f.fresh+2*len(f.pivots))
}

func addTo(dense []float64, entries []Entry, times float64) {
	for _, e := range entries {
		dense[e.Index] += times * e.Value
	}
}

func dot(dense []float64, entries []Entry) (sum float64) {
	for _, e := range entries {
		sum += dense[e.Index] * e.Value
	}
	return sum
}

func (f *factors) forwards(steps []step, x []float64) {
	for _, s := range steps {
		if math.Abs(x[s.at]) > tiny {
			x[s.at] *= s.inverse
			addTo(x, f.entries[s.start:s.end], -x[s.at])
		} else {
			x[s.at] = 0
		}
	}
}

func (f *factors) backwards(steps []step, x []float64) {
	for i := len(steps) - 1; i >= 0; i-- {
		s := &steps[i]
		x[s.at] = (x[s.at] - dot(x, f.entries[s.start:s.end])) * s.inverse
	}
}

// solve finds the multiples of the basic columns that add up to byRow, which it destroys.
func (f *factors) solve(byRow, byPlace []float64) {
	f.forwards(f.lower, byRow)
	for i := len(f.pivots) - 1; i >= 0; i-- {
		u := &f.pivots[i]
		byPlace[u.place] = (byRow[u.row] - dot(byPlace, f.entries[u.start:u.end])) * u.inverse
	}
	f.forwards(f.updates, byPlace)
}

// solveTransposed finds the multiples of the rows that add up, on the basis, to byPlace, which it destroys.
func (f *factors) solveTransposed(byPlace, byRow []float64) {
	f.backwards(f.updates, byPlace)
	for i := range f.pivots {
		u := &f.pivots[i]
		if byRow[u.row] = 0; math.Abs(byPlace[u.place]) > tiny {
			byRow[u.row] = byPlace[u.place] * u.inverse
			addTo(byPlace, f.entries[u.start:u.end], -byRow[u.row])
		}
	}
	f.backwards(f.lower, byRow)
}

// update replaces the column at a place by one that solve has expressed in the old basis.
func (f *factors) update(at int32, column []float64) {
	start := int32(len(f.entries))
	for i, x := range column {
		if math.Abs(x) > tiny && int32(i) != at {
			f.entries = append(f.entries, Entry{int32(i), x})
		}
	}
	f.updates = append(f.updates, step{at, start, int32(len(f.entries)), 1 / column[at]})
}
