package solve_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/solve"
)

// Each benchmark takes a program from text to its answer at two sizes, ten times apart.

func benchmarkSizes(b *testing.B, larger int, options solve.Options, write func(n int) string) {
	for _, n := range []int{larger / 10, larger} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			text := write(n)
			b.ReportAllocs()
			for b.Loop() {
				var monitor solve.Monitor
				options.CountOnly, options.Monitor = true, &monitor
				if models(b, compile(b, text), options); monitor.Summary().Models == 0 {
					b.Fatal("there is no model")
				}
			}
		})
	}
}

func lines(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

var first = solve.Options{Limit: 1}

func BenchmarkFacts(b *testing.B) {
	benchmarkSizes(b, 10_000_000, first, func(n int) string { return lines(n, "arc(%d,%d).\n") + ":- arc(X,X)." })
}

func BenchmarkRules(b *testing.B) {
	benchmarkSizes(b, 100_000, first, func(n int) string { return "{p(0,1..2)}." + lines(n, "p(%[2]d,X) :- p(%[1]d,X), not q(%[1]d).\n") })
}

func BenchmarkChainOfAtoms(b *testing.B) {
	benchmarkSizes(b, 1_000_000, first, func(n int) string {
		return fmt.Sprintf("{p(0)}. p(X+1) :- p(X), X < %d. p(1) :- p(%[1]d). :- not p(%[1]d).", n)
	})
}

func BenchmarkChainOfPredicates(b *testing.B) {
	benchmarkSizes(b, 1_000_000, first, func(n int) string { return "{p0}." + lines(n, "p%[2]d :- p%[1]d.\n") })
}

func BenchmarkLongRule(b *testing.B) {
	benchmarkSizes(b, 10_000, first, func(n int) string {
		return fmt.Sprintf("{e(X,X+1)} :- X = 0..%d. start(0). :- not p. p :- start(X0)", n) + lines(n, ", e(X%d,X%d)") + "."
	})
}

func BenchmarkLongRecursiveRule(b *testing.B) {
	benchmarkSizes(b, 10_000, first, func(n int) string {
		return "{p(0)}." + lines(n, "p(%[2]d) :- p(%[1]d).\n") + "p(-1) :- p(0)" + lines(n, ", p(%[2]d)") + "."
	})
}

func BenchmarkLongAggregate(b *testing.B) {
	benchmarkSizes(b, 10_000, first, func(n int) string {
		return fmt.Sprintf("{p(0..%d)}. :- #sum{0", n) + lines(n, "; %[1]d : p(%[2]d)") + "} < 100."
	})
}

func BenchmarkLongSetOfValues(b *testing.B) {
	benchmarkSizes(b, 10_000, first, func(n int) string { return "f in {c0" + lines(n, ", c%[2]d") + "}." })
}

func BenchmarkRecursiveCount(b *testing.B) {
	benchmarkSizes(b, 100_000, first, func(n int) string {
		return fmt.Sprintf("{p(0)}. p(X+1) :- p(X), 0 <= X < %d. p(-1) :- #count{X : p(X)} > %[1]d.", n)
	})
}

func BenchmarkModels(b *testing.B) {
	benchmarkSizes(b, 10_000_000, solve.Options{}, func(n int) string { return fmt.Sprintf("f(X) in 0..9 :- X = 2..%d.", len(fmt.Sprint(n))) })
}

func BenchmarkDefinitionsInReverse(b *testing.B) {
	benchmarkSizes(b, 10_000, first, func(n int) string {
		return "x in 1..3. p(X0) :- " + lines(n, "X%d = X%d+1, ") + fmt.Sprintf("X%d = x.", n)
	})
}

func BenchmarkPoolOfFacts(b *testing.B) {
	benchmarkSizes(b, 1_000_000, first, func(n int) string { return "p(0" + lines(n, ";%[2]d") + ")." })
}

func BenchmarkPoolInABody(b *testing.B) {
	benchmarkSizes(b, 1_000_000, first, func(n int) string { return "p(X) :- X = (c0" + lines(n, ";c%[2]d") + ")." })
}

func BenchmarkPoolInAChoice(b *testing.B) {
	benchmarkSizes(b, 1_000_000, first, func(n int) string { return "{p(0" + lines(n, ";%[2]d") + ")}." })
}
