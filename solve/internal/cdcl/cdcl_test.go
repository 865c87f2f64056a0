package cdcl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomClauses(r *rand.Rand, vars, count int) (clauses [][]Lit) {
	for range count {
		clause := make([]Lit, 2+min(r.IntN(8), 1+r.IntN(2)))
		for i := range clause {
			clause[i] = Lit(2 + r.IntN(2*vars))
		}
		clauses = append(clauses, clause)
	}
	return clauses
}

func load(vars int, clauses [][]Lit, freeze bool) *Solver {
	s := New(Config{})
	for range vars {
		if v := s.NewVar(false); freeze {
			s.Freeze(v)
		}
	}
	for _, clause := range clauses {
		s.AddClause(clause...)
	}
	return s
}

// count is the plain splitting method, as a reference.
func count(clauses [][]Lit, v, vars Var) (n int) {
	if len(clauses) == 0 {
		return 1 << (vars + 1 - v)
	}
	for _, p := range []Lit{v.Lit(), v.Lit().Not()} {
		var rest [][]Lit
		for _, clause := range clauses {
			if !slices.Contains(clause, p) {
				rest = append(rest, slices.DeleteFunc(slices.Clone(clause), func(l Lit) bool { return l == p.Not() }))
			}
		}
		if !slices.ContainsFunc(rest, func(clause []Lit) bool { return len(clause) == 0 }) {
			n += count(rest, v+1, vars)
		}
	}
	return n
}

func TestCountsAndModelsOfRandomFormulas(t *testing.T) {
	for seed := range uint64(150) {
		const vars = 22
		clauses := randomClauses(rand.New(rand.NewPCG(seed, 0)), vars, 80+int(seed%40))
		want, got := count(clauses, 1, vars), 0
		for s, more := load(vars, clauses, true), true; more; {
			if s.Solve(math.MaxInt64) == Satisfiable {
				got, more = got+1, s.ExcludeModel()
			} else {
				more = s.ExcludeRefuted()
			}
		}
		s := load(vars, clauses, false)
		if s.Settle() {
			s.eliminate()
		}
		found := s.Solve(math.MaxInt64) == Satisfiable
		s.Extend()
		violated := func(clause []Lit) bool {
			return !slices.ContainsFunc(clause, func(l Lit) bool { return s.Value(l) == IsTrue })
		}
		if got != want || found != (want > 0) || found && slices.ContainsFunc(clauses, violated) {
			t.Fatalf("seed %d: %d models, want %d; after elimination one is found: %v", seed, got, want, found)
		}
	}
}

func TestClausesMayComeAfterElimination(t *testing.T) {
	restored := int64(0)
	for seed := range uint64(60) {
		const vars = 18
		clauses := randomClauses(rand.New(rand.NewPCG(seed, 1)), vars, 60+int(seed%30))
		s := load(vars, clauses[:40], false)
		s.config.Restorable = true
		for i := 40; i < len(clauses); i++ {
			if s.Settle() && i%4 == 0 {
				s.eliminate()
				s.Settle()
			}
			before := s.Eliminated
			s.Restore(clauses[i])
			restored += before - s.Eliminated
			s.AddClause(clauses[i]...)
			found := s.Solve(math.MaxInt64) == Satisfiable
			s.Extend()
			violated := func(clause []Lit) bool {
				return !slices.ContainsFunc(clause, func(l Lit) bool { return s.Value(l) == IsTrue })
			}
			if found && slices.ContainsFunc(clauses[:i+1], violated) || !found && count(clauses[:i+1], 1, vars) > 0 {
				t.Fatalf("seed %d, clause %d: a model is found: %v", seed, i, found)
			}
		}
		for v := range Var(vars) {
			s.Restore([]Lit{(v + 1).Lit()})
			s.Freeze(v + 1)
		}
		got := 0
		for more := true; more; {
			if s.Solve(math.MaxInt64) == Satisfiable {
				got, more = got+1, s.ExcludeModel()
			} else {
				more = s.ExcludeRefuted()
			}
		}
		if want := count(clauses, 1, vars); got != want {
			t.Fatalf("seed %d: %d models, want %d", seed, got, want)
		}
	}
	if restored == 0 {
		t.Error("no variable was restored")
	}
}

func TestEveryTechniqueFires(t *testing.T) {
	const holes = 5 + (8-5)/forced // when forced, the search forgets too much for more
	s := New(Config{})
	var in [holes + 1][holes]Lit
	for pigeon := range in {
		for hole := range holes {
			in[pigeon][hole] = s.NewVar(false).Lit()
			for _, other := range in[:pigeon] {
				s.AddClause(in[pigeon][hole].Not(), other[hole].Not())
			}
		}
		s.AddClause(in[pigeon][:]...)
	}
	failing, implied := s.NewVar(false), s.NewVar(false)
	s.Freeze(failing)
	s.Freeze(implied)
	s.AddClause(failing.Lit().Not(), implied.Lit())
	s.AddClause(failing.Lit().Not(), implied.Lit().Not())
	s.Settle()
	s.probe(math.MaxInt32)
	if result := s.Solve(math.MaxInt64); result != Unsatisfiable {
		t.Fatalf("got %v", result)
	}
	if min(s.Restarts, s.Reductions, s.Vivified, s.Eliminated, s.FailedLiterals, s.switches, s.rephasings) == 0 {
		t.Errorf("a technique never ran: %+v, %d switches, %d rephasings", s.Stats, s.switches, s.rephasings)
	}
}

func BenchmarkPropagate(b *testing.B) {
	const vars = 400
	clauses := slices.DeleteFunc(randomClauses(rand.New(rand.NewPCG(1, 0)), vars, 4200), func(c []Lit) bool { return len(c) < 3 })
	propagations := int64(0)
	for b.Loop() {
		s := load(vars, clauses, true)
		s.Solve(20_000_000)
		propagations += s.Propagations
	}
	b.ReportMetric(float64(propagations)/b.Elapsed().Seconds(), "propagations/s")
}
