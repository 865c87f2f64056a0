package control_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

func newControl(t testing.TB, text string) *control.Control {
	t.Helper()
	c := control.New(control.Options{})
	if err := c.Add(text); err != nil {
		t.Fatal(err)
	}
	return c
}

func models(t testing.TB, c *control.Control, options solve.Options) (all []string) {
	t.Helper()
	for m, err := range c.Solve(ctx, options) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, m.String())
	}
	slices.Sort(all)
	return all
}

func TestABreachNamesItsAtomAndBothPlaces(t *testing.T) {
	tests := []struct{ name, base, later, want string }{
		{"an atom", "{a}.", "a.", "redefinition of the atom a"},
		{"a cell", "f(1) in 1..2.", "f(1) := 3.", "redefinition of the cell f(1)"},
		{"a loop", "#external b. a :- b.", "b :- a.", "this rule for b closes a positive loop"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			c := newControl(t, tt.base+"\n#program later.\n"+tt.later)
			models(t, c, solve.Options{})
			got := fmt.Sprint(c.Ground(ctx, control.Part{Name: "later"}))
			if !strings.HasPrefix(got, "<block>:3:") || !strings.Contains(got, tt.want) || !strings.Contains(got, "at <block>:1") {
				t.Errorf("got %s\nwant %q, with the lines 3 and 1", got, tt.want)
			}
		})
	}
}

func TestMisuseIsAnErrorAndTheControlLivesOn(t *testing.T) {
	c := newControl(t, "#external e. {a}.")
	if c.Add("b. c(") == nil {
		t.Error("a syntax error is accepted")
	}
	if c.AddFact("p", 1.5) == nil {
		t.Error("a float is accepted as a term")
	}
	for _, err := range c.Solve(ctx, solve.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		if c.Ground(ctx) == nil || c.Assign("e", program.ExternalTrue) == nil {
			t.Error("the program changes during a search")
		}
	}
	if err := c.Assign("a", program.ExternalTrue); !errors.Is(err, solve.ErrNotExternal) {
		t.Errorf("assigning an ordinary atom gives %v", err)
	}
	if err := c.Release("e"); err != nil || c.Assign("e", program.ExternalTrue) == nil {
		t.Errorf("releasing gives %v, or does not last", err)
	}
	if got := models(t, c, solve.Options{}); !slices.Equal(got, []string{"", "a"}) {
		t.Errorf("the models are %q", got)
	}
}

const pigeons = "#external crowd. { in(P,1..6) } = 1 :- P = 1..7, crowd. :- H = 1..6, #count{ P : in(P,H) } > 1."

func TestTheSolverKeepsWhatItHasLearnt(t *testing.T) {
	c := newControl(t, pigeons+"#program more. {b}.")
	var conflicts []int64
	for _, part := range []string{"base", "more"} {
		var monitor solve.Monitor
		if err := c.Ground(ctx, control.Part{Name: part}); err != nil {
			t.Fatal(err)
		}
		if got := models(t, c, solve.Options{Externals: map[string]bool{"crowd": true}, Monitor: &monitor}); got != nil {
			t.Fatalf("the pigeons fit: %q", got)
		}
		conflicts = append(conflicts, monitor.Summary().Conflicts)
	}
	if conflicts[0] < 100 || 10*conflicts[1] > conflicts[0] {
		t.Errorf("the two proofs take %d conflicts", conflicts)
	}
}

func TestACancelledSearchLeavesTheControlUsable(t *testing.T) {
	c := newControl(t, "{ p(1..40) }.")
	stoppable, cancel := context.WithCancel(ctx)
	defer cancel()
	var last error
	for _, last = range c.Solve(stoppable, solve.Options{}) {
		cancel()
	}
	if !errors.Is(last, context.Canceled) {
		t.Errorf("the search ends with %v", last)
	}
	if got := models(t, c, solve.Options{Limit: 3}); len(slices.Compact(got)) != 3 {
		t.Errorf("the next search gives %q", got)
	}
}

// planners have no model before the step n.
var planners = []struct{ name, source string }{
	{"atoms", `at(0,0). #program step(t). { go(t) }. lit(t) :- go(t), not lit(t-1).
		at(t,t) :- at(t-1,t-1). #program check(t). :- query(t), not at(t,n).`},
	{"cells", `lamp(0) := off. #program step(t). press(t) in {yes, no}. lamp(t) ^= lamp(t-1).
		lamp(t) := on :- press(t) = yes, lamp(t-1) = off. #program check(t). :- query(t), t < n.`},
	{"large numbers", `stock(0) := 0. #program step(t). buy(t) in 0..1000000. stock(t) in 0..1000000000000.
		:- stock(t) != stock(t-1) + buy(t). #program check(t). :- query(t), stock(t) < 1000000*n.`},
	{"costs", `#program step(t). { go(t) }. #minimize{ 1,t : not go(t) }. #program check(t). :- query(t), t < n.`},
	{"costs of cells", `#program step(t). buy(t) in 1..1000000. #minimize{ buy(t),t }. #program check(t). :- query(t), t < n.`},
}

func plan(t testing.TB, source string, steps int) {
	t.Helper()
	c, last := newControl(t, fmt.Sprintf("#include <incmode>. #const n = %d. %s", steps, source)), 0
	err := c.Incmode(ctx, func(step int) (solve.Summary, error) {
		var monitor solve.Monitor
		models(t, c, solve.Options{Limit: 1, CountOnly: true, Monitor: &monitor})
		last = step
		return monitor.Summary(), nil
	})
	if err != nil || last != steps {
		t.Fatalf("it ends at step %d of %d with the error %v", last, steps, err)
	}
}

func TestAStepAllocatesForWhatItAdds(t *testing.T) {
	for _, p := range planners {
		allocated := func(steps int) uint64 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			plan(t, p.source, steps)
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		if few, many := allocated(100), allocated(1000); many > 15*few {
			t.Errorf("%s: 100 steps allocate %d bytes, and 1,000 allocate %d", p.name, few, many)
		}
	}
}

func BenchmarkSteps(b *testing.B) {
	for _, p := range planners {
		for _, steps := range []int{200, 2000} {
			b.Run(fmt.Sprint(p.name, "/", steps), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					plan(b, p.source, steps)
				}
			})
		}
	}
}
