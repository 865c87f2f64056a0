package solve_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/translate"
)

func compile(t testing.TB, text string) *program.Program {
	var source flp.Program
	if err := source.Parse("t", text, flp.FLP); err != nil {
		t.Fatal(err)
	}
	rules, err := translate.Program(context.Background(), &source)
	if err != nil {
		t.Fatal(err)
	}
	p, err := ground.Program(context.Background(), rules, ground.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func models(t testing.TB, p *program.Program, options solve.Options) (texts []string) {
	for m, err := range solve.Models(context.Background(), p, options) {
		if err != nil {
			t.Error(err)
			break
		}
		texts = append(texts, m.String())
	}
	return texts
}

func queens(n int) string {
	return fmt.Sprintf("q(R) in 1..%d :- R = 1..%[1]d. :- q(A) = q(B), A < B. :- |q(A)-q(B)| = |A-B|, A < B.", n)
}

func TestShardsAreDisjointCompleteAndEven(t *testing.T) {
	p := compile(t, queens(9))
	var all []string
	for shard := 1; shard <= 4; shard++ {
		part := models(t, p, solve.Options{Shard: shard, Shards: 4, Seed: uint64(shard), Threads: 1 + shard%2})
		if all = append(all, part...); len(part) > 140 {
			t.Errorf("shard %d has %d models", shard, len(part))
		}
	}
	if slices.Sort(all); len(all) != 352 || len(slices.Compact(all)) != 352 {
		t.Errorf("the shards have %d models, want 352 different ones", len(all))
	}
}

func TestManySolvesAtOnceAreRepeatable(t *testing.T) {
	p := compile(t, queens(8))
	want := models(t, p, solve.Options{Seed: 7})
	var group sync.WaitGroup
	for i := range 8 {
		group.Go(func() {
			own := p
			if i%2 == 0 {
				own = compile(t, queens(8))
			}
			if got := models(t, own, solve.Options{Seed: 7}); !slices.Equal(got, want) || len(got) != 92 {
				t.Errorf("got %d models, or another order", len(got))
			}
			if got := models(t, own, solve.Options{Threads: 3, Limit: 50}); len(got) != 50 {
				t.Errorf("got %d models, want 50", len(got))
			}
		})
	}
	group.Wait()
}

func TestLeavingEarlyLeaksNoGoroutine(t *testing.T) {
	stopped := errors.New("stopped")
	before := runtime.NumGoroutine()
	for _, p := range []*program.Program{compile(t, "{p(1..60)}."), compile(t, queens(40)+"#minimize{ q(R)*R,R : R > 0 }.")} {
		for _, threads := range []int{1, 3} {
			for _, err := range solve.Models(context.Background(), p, solve.Options{Threads: threads}) {
				if err != nil {
					t.Error(err)
				}
				break
			}
			ctx, cancel := context.WithCancelCause(context.Background())
			var monitor solve.Monitor
			var last error
			seen := int64(-1) // the error is no model
			for _, last = range solve.Models(ctx, p, solve.Options{Threads: threads, Monitor: &monitor}) {
				seen++
				cancel(stopped)
			}
			if summary := monitor.Summary(); !errors.Is(last, stopped) || seen != summary.Models || summary.Exhausted {
				t.Errorf("%d threads: the end is %v, after %d models of %+v", threads, last, seen, summary)
			}
			cancel(nil)
		}
	}
	for tries := 0; runtime.NumGoroutine() > before; tries++ { // a goroutine that has done its work may take a moment to go
		if time.Sleep(10 * time.Millisecond); tries == 500 {
			t.Fatalf("%d goroutines are left", runtime.NumGoroutine()-before)
		}
	}
}

func TestEnumerationAllocatesNothingForAModel(t *testing.T) {
	p := compile(t, "f(X) in 1..4 :- X = 1..10. :- f(X) = f(X+1).")
	var monitor solve.Monitor
	allocations := testing.AllocsPerRun(1, func() { models(t, p, solve.Options{CountOnly: true, Monitor: &monitor}) })
	if n := monitor.Summary().Models; n != 78732 || allocations > 2000 {
		t.Errorf("%d models took %v allocations", n, allocations)
	}
}

func TestConsequencesAndProjectionsSkipModels(t *testing.T) {
	p := compile(t, "{p(1..200)}. q :- p(1). q :- not p(1). r :- p(2). #show q/0. #show r/0.")
	for want, options := range map[string]solve.Options{"q r": {EnumMode: solve.Brave}, "q": {EnumMode: solve.Cautious}} {
		if got := models(t, p, options); got[len(got)-1] != want {
			t.Errorf("got %q, want %q last", got, want)
		}
	}
	if got := models(t, p, solve.Options{Project: true}); len(got) != 2 {
		t.Errorf("got %q", got)
	}
}

func TestHeuristicsSteerTheFirstModel(t *testing.T) {
	for text, want := range map[string]string{
		"{a; b}. :- a, b. #heuristic a. [1,true] #heuristic b. [2,true]":                          "b",
		"{a; b}. :- a, b. #heuristic a. [1,sign] #heuristic b. [1,sign] #heuristic b. [-1,level]": "a",
		"{a; b}. #heuristic a. [1,true] #heuristic b : a. [1,sign]":                               "a b",
		"{a}. #heuristic a. [1@1,sign] #heuristic a. [-1@2,sign]":                                 "",
		"{p(1..3)}. :- not p(1). :- p(1), not p(3). #heuristic p(X). [1,false]":                   "p(1) p(3)",
	} {
		if got := models(t, compile(t, text), solve.Options{Limit: 1}); got[0] != want {
			t.Errorf("%s gives %q first, want %q", text, got[0], want)
		}
	}
}

func TestReadingAModel(t *testing.T) {
	p := compile(t, `#constructor at/2. name(1) := "Ann". place := -at(3,x). hidden(1). #show name/1, place/0. #show 7.`)
	for m, err := range solve.Models(context.Background(), p, solve.Options{}) {
		if err != nil {
			t.Fatal(err)
		}
		name, _ := m.Value("name( 1 )")
		text, _ := name.Text()
		place, _ := m.Value("place")
		_, defined := m.Value("name(2)")
		got := fmt.Sprint(text, " ", place.Name(), place.Args(), defined, m.Contains("hidden(1)"), m.Contains("hidden(2)"), slices.Collect(m.Atoms()), m)
		if want := `Ann -at[3 x] false true false [7] 7 place=-at(3,x) name(1)="Ann"`; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestBadOptions(t *testing.T) {
	p := compile(t, "{a}.")
	for _, options := range []solve.Options{
		{Limit: -1}, {Shard: 3, Shards: 2}, {Shard: 1, Shards: 2, Project: true}, {Shard: 1, Shards: 2, EnumMode: solve.Brave},
		{Externals: map[string]bool{"a": true}}, {Assumptions: map[string]bool{"Not an atom": true}},
	} {
		for m, err := range solve.Models(context.Background(), p, options) {
			if err == nil {
				t.Errorf("%+v gives the model %q", options, m)
			}
		}
	}
}

func TestLargeDomainsAreNotRefutedValueByValue(t *testing.T) {
	var monitor solve.Monitor
	p := compile(t, "x in 1..50000. y in 1..50000. :- x+y != 70000. :- x-y != 10.")
	got := models(t, p, solve.Options{Monitor: &monitor})
	if conflicts := monitor.Summary().Conflicts; !slices.Equal(got, []string{"x=35005 y=34995"}) || conflicts > 1000 {
		t.Errorf("got %q after %d conflicts", got, conflicts)
	}
}
