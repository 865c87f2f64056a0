package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type testRow struct {
	terms     []Entry
	low, high float64
}

// A subject keeps a problem in plain form beside the solver's, so that each answer can be checked by its proof.
type subject struct {
	*Problem
	columns []Column
	rows    []testRow
}

// provenBound returns the least value that the multipliers leave for the costs times weight.
func (s *subject) provenBound(weight float64) (bound float64) {
	sum := make([]float64, len(s.columns))
	for _, y := range s.Multipliers(nil) {
		r := s.rows[y.Index]
		addTo(sum, r.terms, y.Value)
		bound -= max(y.Value*r.low, y.Value*r.high)
	}
	for j, c := range s.columns {
		d := sum[j] + weight*c.Cost
		bound += min(d*c.Low, d*c.High)
	}
	return bound
}

func (s *subject) checkOptimum(t *testing.T) {
	t.Helper()
	values, cost := make([]float64, len(s.columns)), 0.0
	for j, c := range s.columns {
		if values[j] = s.Value(j); values[j] < c.Low-1e-5 || values[j] > c.High+1e-5 {
			t.Fatalf("column %d is %g, outside %+v", j, values[j], c)
		}
		cost += c.Cost * values[j]
	}
	for i, r := range s.rows {
		if x := dot(values, r.terms); x < r.low-1e-4 || x > r.high+1e-4 {
			t.Fatalf("row %d is %g, outside %g..%g", i, x, r.low, r.high)
		}
	}
	if bound := s.provenBound(1); math.Abs(bound-cost) > 1e-3 || math.Abs(s.Objective()-cost) > 1e-3 {
		t.Fatalf("the solution costs %g, the objective is %g, and the multipliers prove %g", cost, s.Objective(), bound)
	}
}

func (s *subject) addRandomRow(random *rand.Rand, point []float64) {
	var r testRow
	for _, j := range random.Perm(len(point))[:1+random.IntN(min(len(point), 8))] {
		r.terms = append(r.terms, Entry{int32(j), float64((1 + random.IntN(1+8*random.IntN(2))) * (1 - 2*random.IntN(2)))})
	}
	r.low = dot(point, r.terms) - float64(random.IntN(2)*random.IntN(50))
	r.high = dot(point, r.terms) + float64(random.IntN(2)*random.IntN(5))
	s.rows = append(s.rows, r)
	s.AddRow(r.terms, r.low, r.high)
}

func TestEachAnswerHasItsProof(t *testing.T) {
	seen := map[Status]int{}
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		s, point := &subject{}, []float64(nil)
		for range 1 + random.IntN(60) {
			low, width := float64(random.IntN(5)-2), []int{1, 1, 7, 3000}[random.IntN(4)]
			s.columns = append(s.columns, Column{low, low + float64(width), float64(random.IntN(3) * (random.IntN(21) - 10))})
			point = append(point, low+float64(random.IntN(width+1)))
		}
		widest := slices.Clone(s.columns)
		s.Problem = New(s.columns)
		for range 30 {
			for range random.IntN(5) {
				s.addRandomRow(random, point)
			}
			for j := range s.columns {
				if c := &s.columns[j]; random.IntN(20) == 0 {
					c.High = c.Low
				} else if random.IntN(2) == 0 {
					*c = widest[j]
				}
				s.SetBounds(j, s.columns[j].Low, s.columns[j].High)
			}
			cutoff := []float64{math.Inf(1), 0}[random.IntN(2)]
			status := s.Solve(cutoff, s.Work+1e8)
			switch seen[status]++; {
			case status == Optimal:
				s.checkOptimum(t)
			case status == Infeasible && s.provenBound(0) > 0, status == TooDear && s.provenBound(1) > cutoff-1e-6:
			default:
				t.Fatalf("seed %d: status %d has no proof", seed, status)
			}
			var kept []testRow
			s.DropRows(func(i int) bool {
				drop := s.IsLoose(i) && random.IntN(8) == 0
				if !drop {
					kept = append(kept, s.rows[i])
				}
				return drop
			})
			s.rows = kept
		}
	}
	if min(seen[Optimal], seen[Infeasible], seen[TooDear]) < 500 {
		t.Errorf("some status is too rare to be tested: %v", seen)
	}
}

func TestIsolateLeavesOneColumnOfTheBasis(t *testing.T) {
	p := New([]Column{{0, 10, -1}, {0, 4000, -1}})
	p.AddRow([]Entry{{0, 2}, {1, 1}}, 0, 4)
	p.AddRow([]Entry{{0, 1}, {1, 3}}, 0, 6)
	if status := p.Solve(math.Inf(1), 1e6); status != Optimal {
		t.Fatalf("status %d", status)
	}
	got := p.Isolate(1, nil)
	if len(got) != 2 || math.Abs(got[0].Value+0.2) > 1e-9 || math.Abs(got[1].Value-0.4) > 1e-9 {
		t.Errorf("got %v, want -0.2 and 0.4", got)
	}
}

func TestASingularBasisIsRepaired(t *testing.T) {
	s := &subject{columns: []Column{{0, 5, -1}, {0, 5, -2}}, rows: []testRow{{[]Entry{{0, 1}, {1, 1}}, 0, 4}, {[]Entry{{0, 2}, {1, 2}}, 0, 6}}}
	s.Problem = New(s.columns)
	for _, r := range s.rows {
		s.AddRow(r.terms, r.low, r.high)
	}
	s.basis, s.place = []int32{0, 1}, []int32{0, 1, -1, -1}
	if status := s.Solve(math.Inf(1), 1e6); status != Optimal {
		t.Fatalf("status %d", status)
	}
	s.checkOptimum(t)
}
