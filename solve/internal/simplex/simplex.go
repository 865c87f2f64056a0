// Package simplex solves linear programs in floating point, by the dual simplex
// method (Koberstein, 2005). Every column and every row has two finite bounds, so
// any basis is dual feasible, and each solve starts from the last one. Its answers
// are proposals: a caller that needs the truth adds up the rows exactly, with the multipliers.
package simplex

import (
	"math"
	"slices"
)

// A Column is a variable with its widest bounds, and its cost.
type Column struct{ Low, High, Cost float64 }

// An Entry is a factor of the column, or the row, at Index.
type Entry struct {
	Index int32
	Value float64
}

// A Problem asks for the least cost of columns and rows within their bounds.
// Row i is a variable too, with the number len(columns)+i, which its terms must equal.
type Problem struct {
	// Work counts the steps of all inner loops so far.
	Work int64

	rows, columns [][]Entry // scaled
	costScale     float64

	// These are by variable, and in multiples of its scale.
	scale, low, high, cost []float64
	value, reduced         []float64
	place                  []int32 // in basis, or -1

	basis   []int32
	weights []float64 // by place: the squared norm of that row of the inverse
	factors
	stale     bool // the factors are not those of the basis
	objective float64
	refuted   bool
	iteration
}

// New returns a problem with no rows.
func New(columns []Column) *Problem {
	p := &Problem{columns: make([][]Entry, len(columns)), stale: true}
	for _, c := range columns {
		const span = 1024 // a wide range is often loose, so it is not squeezed into one unit
		width := max(1, c.High-c.Low)
		p.addVariable(powerOfTwo(min(width, max(span, width/span))), c.Low, c.High, -1)
	}
	p.SetCosts(func(j int) float64 { return columns[j].Cost })
	return p
}

func powerOfTwo(x float64) float64 { return math.Ldexp(1, math.Ilogb(x)) }

func (p *Problem) addVariable(scale, low, high float64, place int32) {
	p.scale, p.low, p.high = append(p.scale, scale), append(p.low, low/scale), append(p.high, high/scale)
	p.cost, p.value, p.reduced, p.place = append(p.cost, 0), append(p.value, low/scale), append(p.reduced, 0), append(p.place, place)
}

// SetCosts replaces the cost of each column.
func (p *Problem) SetCosts(cost func(column int) float64) {
	largest := math.SmallestNonzeroFloat32
	for j := range p.columns {
		p.cost[j] = cost(j) * p.scale[j]
		largest = max(largest, math.Abs(p.cost[j]))
	}
	p.costScale, p.stale = powerOfTwo(largest), true
	for j := range p.columns {
		p.cost[j] /= p.costScale
	}
}

// AddRow adds that terms, which name different columns and are not all zero, come to between low and high.
func (p *Problem) AddRow(terms []Entry, low, high float64) {
	row, largest := slices.Clone(terms), 0.0
	for _, t := range row {
		largest = max(largest, math.Abs(t.Value*p.scale[t.Index]))
	}
	scale := powerOfTwo(largest)
	for k, t := range row {
		row[k].Value *= p.scale[t.Index] / scale
		p.columns[t.Index] = append(p.columns[t.Index], Entry{int32(len(p.rows)), row[k].Value})
	}
	p.basis, p.weights = append(p.basis, int32(len(p.scale))), append(p.weights, 1)
	p.addVariable(scale, low, high, int32(len(p.rows)))
	p.rows, p.stale = append(p.rows, row), true
	p.Work += int64(4 * len(row))
}

// IsLoose reports whether a row could be dropped without changing the solution.
func (p *Problem) IsLoose(row int) bool { return p.place[len(p.columns)+row] >= 0 }

// DropRows removes the rows for which drop is true, which must be loose. The others keep their order.
func (p *Problem) DropRows(drop func(row int) bool) {
	n, kept := len(p.columns), 0
	for j := range p.columns {
		p.columns[j] = p.columns[j][:0]
	}
	for i, row := range p.rows {
		if drop(i) {
			continue
		}
		for _, t := range row {
			p.columns[t.Index] = append(p.columns[t.Index], Entry{int32(kept), t.Value})
		}
		for _, list := range [...][]float64{p.scale, p.low, p.high, p.value, p.reduced} {
			list[n+kept] = list[n+i]
		}
		p.rows[kept], p.place[n+kept] = row, p.place[n+i]
		p.Work += int64(len(row))
		kept++
	}
	for _, list := range [...]*[]float64{&p.scale, &p.low, &p.high, &p.value, &p.cost, &p.reduced} {
		*list = (*list)[:n+kept]
	}
	weights := slices.Clone(p.weights)
	p.rows, p.place, p.basis, p.weights, p.stale = p.rows[:kept], p.place[:n+kept], p.basis[:0], p.weights[:0], true
	for v, at := range p.place {
		if at >= 0 {
			p.place[v], p.basis, p.weights = int32(len(p.basis)), append(p.basis, int32(v)), append(p.weights, weights[at])
		}
	}
}

// SetBounds changes the bounds of a column.
func (p *Problem) SetBounds(column int, low, high float64) {
	p.low[column], p.high[column] = low/p.scale[column], high/p.scale[column]
}

// Value returns that of a column in the last solution.
func (p *Problem) Value(column int) float64 { return p.value[column] * p.scale[column] }

// Objective returns the cost of the last solution, which is a lower bound even if the solve was cut short.
func (p *Problem) Objective() float64 { return p.objective * p.costScale }

// ReducedCost returns how much a unit of a column adds to the objective, at least.
func (p *Problem) ReducedCost(column int) float64 {
	return p.reduced[column] * p.costScale / p.scale[column]
}

// Multipliers appends a factor for each row that takes part in the proof of the last solve. A positive
// one is for "at most high". Their sum, with the costs unless the problem was infeasible, gives the bound.
func (p *Problem) Multipliers(factors []Entry) []Entry {
	if p.refuted {
		return p.unscaled(factors, p.inverseRow, p.direction)
	}
	return p.unscaled(factors, p.reduced[len(p.columns):], -p.costScale)
}

// Isolate appends multipliers with which the rows add up to a column of the basis, and none of the
// others in it. It appends none for a column outside the basis. It must follow an optimal solve.
func (p *Problem) Isolate(column int, factors []Entry) []Entry {
	if p.stale {
		p.restart()
	}
	if p.place[column] < 0 {
		return factors
	}
	p.computeInverseRow(p.place[column])
	return p.unscaled(factors, p.inverseRow, p.scale[column])
}

func (p *Problem) unscaled(factors []Entry, byRow []float64, by float64) []Entry {
	for i, y := range byRow {
		if math.Abs(y) > tiny {
			factors = append(factors, Entry{int32(i), y * by / p.scale[len(p.columns)+i]})
		}
	}
	return factors
}
