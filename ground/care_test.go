package ground_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
)

func TestWhatTheTranslationDropsDoesNoHarm(t *testing.T) {
	const cells = "x in 1..3. y in 1..3. n(2). "
	for name, rules := range map[string]string{
		"tests that contradict each other": "n(N+1) :- n(N), x < y, y < x.",
		"the same in an earlier component": "q :- x < y, y < x. n(N+1) :- n(N), q.",
		"the same under not not":           "n(N+1) :- n(N), not not q. q :- x < y, y < x.",
		"a hole in the values of a sum":    "n(N+1) :- n(N), 10*x + y = 15.",
		"a value that its own test drops":  "z := x+y :- x+y < 4. n(N+1) :- n(N), z > 4.",
		"a value without foundation":       "z in 0..1. z := 7 :- p. p :- z > 5. n(N+1) :- n(N), p.",
		"cells assigned from each other":   "z := x+y :- q. x := z :- q. q :- x < y, y < x.",
		"growth by squares":                "n((M,N)) :- n(M), n(N), x < y, y < x.",
		"two recursions":                   "n(N+1) :- n(N), x < y, y < x. m(0). m(N+1) :- m(N), 10*x + y = 15.",
		"a recursion that would overflow":  "n(N*N) :- n(N), x < y, y < x.",
		"a rule that would overflow":       "z := x+y :- x+y < 4. p(3**(10*z)).",
		"a rank":                           "#sort s = {2, 3}. #predicate p : s. p(x+y) :- x+y < 4.",
	} {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
			defer cancel()
			p, err := tryGround(ctx, t, cells+rules, ground.Options{})
			if err != nil {
				t.Fatal(err)
			}
			for _, o := range p.Outputs {
				if text := string(p.AppendOutput(nil, o)); strings.HasPrefix(text, "n(") && text != "n(2)" {
					t.Fatalf("%s is possible", text)
				}
			}
		})
	}
}

func TestALongRecursionStaysSymbolic(t *testing.T) {
	const steps = 100_000
	p := mustGround(t, "x in 1..5000. y in 1..5000. near :- x < y+9, y < x+9. n(0). n(N+1) :- n(N), N < 100000, near.")
	if n := size(p); len(p.Tests) != 2 || n > 4*steps {
		t.Errorf("%d tests and size %d, want 2 and about %d", len(p.Tests), n, 3*steps)
	}
}

func TestCareWarnsOnce(t *testing.T) {
	warnings := 0
	_, err := tryGround(context.Background(), t, "x in 1..3. y in 1..3. n(2). n(N/0) :- n(N). n(N*N) :- n(N), x < y, y < x.",
		ground.Options{Warn: func(*flp.Diagnostic) { warnings++ }})
	if err != nil || warnings != 1 {
		t.Errorf("%d warnings and %v, want one and no error", warnings, err)
	}
}
