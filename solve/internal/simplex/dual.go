package simplex

import (
	"math"
	"slices"
)

// A Status is how a solve has ended.
type Status uint8

// The statuses.
const (
	Unfinished Status = iota // out of work
	Optimal
	Infeasible
	TooDear // the objective has passed the cutoff
)

// The tolerances, for scaled numbers.
const (
	tiny            = 1e-13
	primalTolerance = 1e-9
	dualTolerance   = 1e-10
	pivotTolerance  = 1e-8
)

// An iteration is the scratch space of one exchange.
type iteration struct {
	direction  float64   // 1 if the leaving variable is too low, else -1
	inverseRow []float64 // by row
	pivotRow   []float64 // by variable, and zero but for touched
	touched    []int32
	candidates []candidate
	flips      []int32

	byRow, byPlace, entering []float64
}

// A candidate may enter the basis. Its reduced cost changes sign after a step of ratio.
type candidate struct {
	v           int32
	size, ratio float64
}

// Solve goes on from the last basis, until the objective passes cutoff or [Problem.Work] passes limit.
func (p *Problem) Solve(cutoff float64, limit int64) Status {
	p.refuted = false
	for p.restart(); ; {
		if p.objective*p.costScale > cutoff {
			return TooDear
		}
		leaving, excess := p.chooseLeaving()
		if leaving < 0 {
			return Optimal
		}
		if p.Work > limit {
			return Unfinished
		}
		p.computeInverseRow(leaving)
		p.computePivotRow()
		entering := p.chooseEntering(excess)
		if p.refuted = entering < 0; p.refuted {
			return Infeasible
		}
		if !p.exchange(leaving, entering) || p.isWorn() {
			p.stale = true
			p.restart()
		}
	}
}

// restart puts each variable outside the basis at its cheaper bound, and solves for the others.
func (p *Problem) restart() {
	if p.stale {
		p.refactor()
	}
	clear(p.byRow)
	p.objective = 0
	for v, at := range p.place {
		if at >= 0 {
			continue
		}
		x, d := p.low[v], p.reduced[v]
		if d < -dualTolerance || d <= dualTolerance && p.value[v] >= p.high[v] {
			x = p.high[v]
		}
		if p.value[v] = x; x != 0 {
			p.objective += d * x
			p.addColumn(p.byRow, int32(v), -x)
		}
	}
	p.solve(p.byRow, p.byPlace)
	for at, v := range p.basis {
		p.value[v] = p.byPlace[at]
	}
	p.Work += int64(2*len(p.place) + p.size())
}

// refactor also computes the reduced costs anew, which sheds the errors of their updates.
func (p *Problem) refactor() {
	m := len(p.rows)
	for _, list := range [...]*[]float64{&p.inverseRow, &p.byRow, &p.byPlace, &p.entering} {
		*list = slices.Grow((*list)[:0], m)[:m]
	}
	p.pivotRow, p.touched = append(p.pivotRow[:0], make([]float64, len(p.place))...), p.touched[:0]
	for !p.factorize() {
		p.repairBasis()
	}
	for at, v := range p.basis {
		p.byPlace[at] = p.cost[v]
	}
	p.solveTransposed(p.byPlace, p.inverseRow)
	p.computePivotRow()
	for v, at := range p.place {
		if p.reduced[v] = 0; at < 0 {
			p.reduced[v] = p.cost[v] - p.pivotRow[v]
		}
	}
	p.stale = false
}

func (p *Problem) addColumn(byRow []float64, v int32, times float64) {
	if n := int32(len(p.columns)); v >= n {
		byRow[v-n] -= times
		return
	}
	addTo(byRow, p.columns[v], times)
	p.Work += int64(len(p.columns[v]))
}

// chooseLeaving returns the place with the steepest edge and how far its variable is out of bounds, or -1.
func (p *Problem) chooseLeaving() (leaving int32, excess float64) {
	leaving, best := -1, 0.0
	for at, v := range p.basis {
		x := p.value[v]
		off, direction := p.low[v]-x, 1.0
		if off < 0 {
			off, direction = x-p.high[v], -1
		}
		if off > primalTolerance && off*off > best*p.weights[at] && off > tiny*math.Abs(x) {
			leaving, excess, best, p.direction = int32(at), off, off*off/p.weights[at], direction
		}
	}
	p.Work += int64(2 * len(p.basis))
	return leaving, excess
}

func (p *Problem) computeInverseRow(at int32) {
	clear(p.byPlace)
	p.byPlace[at] = 1
	p.solveTransposed(p.byPlace, p.inverseRow)
	p.Work += int64(p.size())
}

func (p *Problem) computePivotRow() {
	row, touched := p.pivotRow, p.touched
	for _, v := range touched {
		row[v] = 0
	}
	touched = touched[:0]
	for i, y := range p.inverseRow {
		if math.Abs(y) <= tiny {
			continue
		}
		for _, t := range p.rows[i] {
			old := row[t.Index]
			if old == 0 {
				touched = append(touched, t.Index)
			}
			if old += y * t.Value; old == 0 {
				old = math.SmallestNonzeroFloat32 // it stays touched
			}
			row[t.Index] = old
		}
		slack := int32(len(p.columns) + i)
		row[slack], touched = -y, append(touched, slack)
		p.Work += int64(2 * len(p.rows[i]))
	}
	p.touched = touched
}

// chooseEntering takes a long step: it flips candidates to their other bound for as long as some excess
// remains. Among nearly equal ratios it takes the largest pivot (Harris, 1973). It returns -1 if all flips do not suffice.
func (p *Problem) chooseEntering(excess float64) int32 {
	open := p.candidates[:0]
	for _, v := range p.touched {
		size, slack := -p.direction*p.pivotRow[v], p.reduced[v]
		if p.place[v] >= 0 || p.low[v] == p.high[v] {
			continue
		}
		if p.value[v] != p.low[v] {
			size, slack = -size, -slack
		}
		if size > pivotTolerance {
			open = append(open, candidate{v, size, max(0, slack) / size})
		}
	}
	p.candidates, p.flips = open, p.flips[:0]
	p.Work += int64(3 * len(p.touched))
	for len(open) > 0 {
		step := math.Inf(1)
		for _, c := range open {
			if c.ratio < step {
				step = min(step, c.ratio+dualTolerance/c.size)
			}
		}
		p.Work += int64(2 * len(open))
		best, later, flipped := candidate{}, open[:0], len(p.flips)
		for _, c := range open {
			if c.ratio > step {
				later = append(later, c)
				continue
			}
			if p.flips, excess = append(p.flips, c.v), excess-c.size*(p.high[c.v]-p.low[c.v]); c.size > best.size {
				best = c
			}
		}
		if open = later; excess <= primalTolerance {
			p.flips = p.flips[:flipped]
			return best.v
		}
	}
	return -1
}

// exchange reports false, and changes nothing, if the factors have drifted too far to agree on the pivot.
func (p *Problem) exchange(at, entering int32) bool {
	clear(p.byRow)
	p.addColumn(p.byRow, entering, 1)
	p.solve(p.byRow, p.entering)
	pivot := p.entering[at]
	if math.Abs(pivot-p.pivotRow[entering]) > 1e-6*math.Abs(pivot) && len(p.updates) > 0 {
		return false
	}
	pivot = p.pivotRow[entering]
	p.flip()
	p.updateWeights(at, pivot)
	leaving := p.basis[at]
	bound := p.low[leaving]
	if p.direction < 0 {
		bound = p.high[leaving]
	}
	move, step := (p.value[leaving]-bound)/pivot, p.reduced[entering]/pivot
	p.shiftBasis(p.entering, move)
	p.value[leaving], p.value[entering], p.objective = bound, p.value[entering]+move, p.objective+move*p.reduced[entering]
	for _, v := range p.touched {
		if p.place[v] < 0 {
			p.reduced[v] -= step * p.pivotRow[v]
		}
	}
	p.reduced[entering], p.reduced[leaving] = 0, -step
	p.basis[at], p.place[entering], p.place[leaving], p.entering[at] = entering, at, -1, pivot
	p.update(at, p.entering)
	p.Work += int64(2*p.size() + len(p.touched) + 4*len(p.basis))
	return true
}

func (p *Problem) shiftBasis(column []float64, move float64) {
	for at, x := range column {
		p.value[p.basis[at]] -= x * move
	}
}

func (p *Problem) flip() {
	if len(p.flips) == 0 {
		return
	}
	clear(p.byRow)
	for _, v := range p.flips {
		other := p.low[v]
		if p.value[v] == other {
			other = p.high[v]
		}
		p.addColumn(p.byRow, v, other-p.value[v])
		p.objective, p.value[v] = p.objective+p.reduced[v]*(other-p.value[v]), other
	}
	p.solve(p.byRow, p.byPlace)
	p.shiftBasis(p.byPlace, 1)
	p.Work += int64(p.size())
}

// updateWeights follows Forrest and Goldfarb (1992).
func (p *Problem) updateWeights(leaving int32, pivot float64) {
	const least = 1e-4
	norm := 0.0
	for i, y := range p.inverseRow {
		p.byRow[i], norm = y, norm+y*y
	}
	p.solve(p.byRow, p.byPlace)
	for at, x := range p.entering {
		if x != 0 {
			x /= pivot
			p.weights[at] = max(least, p.weights[at]+x*(x*norm-2*p.byPlace[at]))
		}
	}
	p.weights[leaving] = max(least, norm/(pivot*pivot))
}
