package ground_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

func tryGround(ctx context.Context, t testing.TB, source string, options ground.Options) (*program.Program, error) {
	var p flp.Program
	if err := p.Parse("t", source, flp.FLP); err != nil {
		t.Fatal(err)
	}
	rules, err := translate.Program(context.Background(), &p)
	if err != nil {
		t.Fatal(err)
	}
	return ground.Program(ctx, rules, options)
}

func mustGround(t testing.TB, source string) *program.Program {
	p, err := tryGround(context.Background(), t, source, ground.Options{ShownOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// size counts the literals of a ground program.
func size(p *program.Program) (n int) {
	for r := range p.Rules.All() {
		n += len(r.Head) + len(r.Body)
	}
	for _, group := range p.AtMostOne {
		n += len(group)
	}
	for _, r := range p.Sums {
		n += len(r.Terms)
	}
	for _, test := range p.Tests {
		n += len(test.Terms)
	}
	return n
}

func TestKnownValuesComeOutAsFacts(t *testing.T) {
	tests := []struct{ name, source, want string }{
		{"stratified negation", "n(1..3). q(2). p(X) :- n(X), not q(X). #show p/1.", "p(1) p(3)"},
		{"locally stratified", "even(0). even(X) :- X = 1..4, not even(X-1).", "even(0) even(2) even(4)"},
		{"recursive sum", "s(a). s(b) :- #sum{2 : s(a); 1 : s(c)} > 1. s(c) :- #sum{1,X : s(X)} > 1.", "s(a) s(b) s(c)"},
		{"conditional literal", "d(2,1). d(3,2). t(1..3). ok(T) :- t(T), ok(U) : d(T,U). #show ok/1.", "ok(1) ok(2) ok(3)"},
		{"default", "f(1) := 5. f(X) ^= 0 :- X = 1..2.", "f(1)=5 f(2)=0"},
		{"inertia", "f(0) := a. f(2) := b. f(T) ^= f(T-1) :- T = 1..3.", "f(0)=a f(1)=a f(2)=b f(3)=b"},
		{"inertia as lppf writes it", "f(0) := a. f(T+1) := f(T) :- T = 0..1, not f(T) # f(T+1).", "f(0)=a f(1)=a f(2)=a"},
		{"inertia with a test", "f(0) := 0. up(T) :- f(T) < 2. f(T) := f(T-1)+1 :- up(T-1), T = 1..3. f(T) ^= f(T-1) :- T = 1..3. #show f/1.", "f(0)=0 f(1)=1 f(2)=2 f(3)=2"},
		{"a fact leaves no choice", "f in 1..9. f := 4.", "f=4"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			p := mustGround(t, tt.source)
			var facts []string
			for _, o := range p.Outputs {
				if facts = append(facts, string(p.AppendOutput(nil, o))); o.Condition != program.True {
					t.Errorf("%s is no fact", facts[len(facts)-1])
				}
			}
			if slices.Sort(facts); strings.Join(facts, " ") != tt.want || size(p) > 0 {
				t.Errorf("got %v and rules of size %d, want %s and none", facts, size(p), tt.want)
			}
		})
	}
}

func TestSizeIsLinearInTheNumberOfValues(t *testing.T) {
	for _, rule := range []string{
		":- x < y.", ":- x + y + z != d.", ":- x = y.", "p :- x # y.", "p :- not x + 2*y > z.", "p :- x < y, y < z, x # z.",
		"s := x + y - z.", "s := y - x :- x < y. :- s = z.", "s ^= x. s := 1 :- p.", "s ^= x + y.", ":- |x - y| < 3.",
		"p :- A = x, B = y, S = A + B, S > d.", "q(x + y).", ":~ . [x + y + z]", ":- #sum{x,a; y,b} > d.",
		"f(0) := x. f(T) := f(T-1) + y :- T = 1..3, p. f(T) ^= f(T-1) :- T = 1..3. :- f(3) < z.",
		"s := |x - y|.", "q(|x - y|).", ":~ . [|x - y|]",
		"u := w :- p. w := u. u := x. w := y :- q(1). q(1) :- u < z.",
	} {
		sizes := [2]int{}
		for i, d := range []int{200, 800} {
			sizes[i] = size(mustGround(t, fmt.Sprintf("#const d = %d. x in 1..d. y in 1..d. z in 1..d. {p}. %s", d, rule)))
		}
		if sizes[1] > 5*sizes[0] {
			t.Errorf("%s: four times the values take the size from %d to %d", rule, sizes[0], sizes[1])
		}
	}
}

func TestOverflowIsAnError(t *testing.T) {
	const big = "#const m = 9223372036854775807.\n"
	for _, source := range []string{
		"p(m+1).", "p(-m-2).", "p(m*2).", "p(2**63).", "p(-(-m-1)).", "p(|-m-1|).", "p((-m-1)/-1).", "q(m). p(X) :- q(X-1).",
		"p(S) :- S = #sum{m,a; 1,b}.", "{a; b}. :- #sum{m : a; 1 : b} > 5.", "{a; b}. :~ a. [m] :~ b. [-2]",
		"x in {1, m}. y in 1..2. :- x + y > 5.", "x in 1..2000. y in 1..2000. z := m*x + y.",
	} {
		if _, err := tryGround(context.Background(), t, big+source, ground.Options{}); err == nil || !strings.HasPrefix(err.Error(), "t:2:") || !strings.Contains(err.Error(), "overflow") {
			t.Errorf("%s gives %v", source, err)
		}
	}
	p := mustGround(t, big+"p(S) :- S = #sum{m,a; m,b; -m,c}. q(m-1..m).")
	if len(p.Outputs) != 3 || p.Symbols.Format(p.Outputs[0].Term) != "p(9223372036854775807)" {
		t.Errorf("a sum that fits must not depend on its order, and an interval may end at the largest integer: got %d atoms", len(p.Outputs))
	}
}

func TestCancellingNamesTheRule(t *testing.T) {
	stopped := errors.New("stopped")
	for _, rule := range []string{"year(Y+1) :- year(Y), 1/(Y-2000) < 2.", "p(X) :- X = 0..4000000000000, 1/X > 5."} {
		ctx, cancel := context.WithCancelCause(context.Background())
		_, err := tryGround(ctx, t, "year(2000..2001).\n"+rule, ground.Options{Warn: func(*flp.Diagnostic) { cancel(stopped) }})
		if !errors.Is(err, stopped) || !strings.HasSuffix(err.Error(), "grounding the rule at t:2") {
			t.Errorf("%s gives %v", rule, err)
		}
	}
}

func TestThreadsGroundTheSameProgram(t *testing.T) {
	const source = `#constructor g/1. n(1..700). {e(X,Y)} :- n(X), n(Y), (X*Y)\97 = 1.
		t(X,Z) :- e(X,Y), e(Y,Z), not n(X*Z). u(g(X+Y)) :- n(X), n(Y), X\50 = 0. :- e(X,Y), n(Z), X < Z, Z < Y, Y < X+9, not t(X,Z).`
	var texts [2]strings.Builder
	for i := range texts {
		p, err := tryGround(context.Background(), t, source, ground.Options{Threads: 1 + 2*i})
		if err != nil || p.WriteAspif(&texts[i]) != nil {
			t.Fatal(err)
		}
	}
	if texts[0].String() != texts[1].String() {
		t.Error("three threads give another program than one")
	}
}
