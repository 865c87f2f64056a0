package solve_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"github.com/fasp-solver/fasp/solve"
)

func TestAModelGivesValuesThatWereNeverListed(t *testing.T) {
	p := compile(t, `#constructor g/2. x in 0..1000000000000. hidden := x-1. at := g(x,a). seen(x). seen(3).
		#show at/0. #show seen/1.`)
	var found []*solve.Model
	for m, err := range solve.Models(context.Background(), p, solve.Options{Assumptions: map[string]bool{"x = 999999999999": true}}) {
		if found = append(found, m); err != nil {
			t.Fatal(err)
		}
	}
	if len(found) != 1 || found[0].String() != "seen(3) seen(999999999999) at=g(999999999999,a)" {
		t.Fatalf("got %v", found)
	}
	m := found[0]
	hidden, _ := m.Value("hidden")
	at, _ := m.Value("at")
	x, _ := m.Value("x")
	if n, _ := hidden.Int(); n != 999999999998 || at.Name() != "g" || at.Args()[0] != x || at.Args()[1].Name() != "a" {
		t.Errorf("hidden is %v, at is %v, and x is %v", hidden, at, x)
	}
	if !m.Contains("seen( 999999999999 )") || m.Contains("seen(4)") || m.Contains("x") {
		t.Error("Contains is wrong")
	}
	if atoms := slices.Collect(m.Atoms()); len(atoms) != 2 || atoms[1].Args()[0] != x {
		t.Errorf("the atoms are %v", atoms)
	}
}

func TestTheWorkDoesNotGrowWithTheRange(t *testing.T) {
	for source, want := range map[string][]int64{
		":- x >= y. :- y >= z. :- z >= x.":             nil,
		":- 2*x != 2*y+1.":                             nil,
		":- x >= y. :- 2*y > x+z. :- z > x.":           nil,
		":- x != 2*z. :- x != 2*y+1.":                  nil,
		":- x+y > 3*z. #maximize{ x+y-z }.":            {-1333333333333},
		":- 3*x != 5*y+1. #maximize{ y }.":             {-599999999998},
		"top := #max{ x; y; n-x-y }. :~ . [top]":       {333333333334},
		":- x*x < 2*n. :- x > 2000000. :~ . [x]":       {1414214},
		"#maximize{ x@2; y@1 }. :- x+y > n. :- y < 7.": {-999999999993, -7},
	} {
		var monitor solve.Monitor
		models(t, compile(t, "#const n = 1000000000000. x in 0..n. y in 0..n. z in 0..n. "+source), solve.Options{Monitor: &monitor, CountOnly: true})
		if s := monitor.Summary(); !s.Exhausted || !slices.Equal(s.Costs, want) || want == nil && s.Models > 0 || s.Models > 200 || s.Conflicts > 20000 {
			t.Errorf("%s gives %d models and the costs %v after %d conflicts, want %v", source, s.Models, s.Costs, s.Conflicts, want)
		}
	}
}

func TestEnumeratingARangeKeepsNoLiteralForEachValue(t *testing.T) {
	var monitor solve.Monitor
	models(t, compile(t, "x in 1..100000."), solve.Options{Monitor: &monitor, CountOnly: true})
	if s := monitor.Summary(); s.Models != 100000 || s.Variables > 100 {
		t.Errorf("%d models took %d variables", s.Models, s.Variables)
	}
}

func TestCountingBoundsAnObjective(t *testing.T) {
	var monitor solve.Monitor
	models(t, compile(t, "{ buy(1..60) } = 20. #minimize{ 1000+I,I : buy(I) }."), solve.Options{Monitor: &monitor, CountOnly: true})
	if s := monitor.Summary(); !s.Optimum || s.Costs[0] != 20210 || s.Conflicts > 20000 {
		t.Errorf("the costs are %v after %d conflicts", s.Costs, s.Conflicts)
	}
}

// BenchmarkRangeOfValues takes one program from text to its optimum, with cells of 10^3 and of 10^12 values.
func BenchmarkRangeOfValues(b *testing.B) {
	for _, d := range []int64{1e3, 1e12} {
		b.Run(fmt.Sprint(d), func(b *testing.B) {
			text := fmt.Sprintf(`#const d = %d.
				start(1..30) in 0..d.
				:- start(T) + d/100 > start(T+1).
				{ push(1..30) } = 1. level(0) := start(1).
				level(T) := level(T-1) + start(T) :- push(T).
				level(T) ^= level(T-1) :- T = 1..30.
				:- level(30) < d/2.
				last := #max{ start(T) : T = 1..30 }.
				#minimize{ last }.`, d)
			b.ReportAllocs()
			for b.Loop() {
				var monitor solve.Monitor
				if models(b, compile(b, text), solve.Options{CountOnly: true, Monitor: &monitor}); !monitor.Summary().Optimum {
					b.Fatal("there is no optimum")
				}
			}
		})
	}
}
