package equiv_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/equiv"
	"github.com/fasp-solver/fasp/translate"
)

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleStrong() {
	ctx := context.Background()
	var a, b flp.Program
	check(a.Parse("a.lp", "p ; q.", flp.ByName))
	check(b.Parse("b.lp", "p :- not q. q :- not p.", flp.ByName))
	verdict := must(equiv.Strong(ctx, &a, &b, equiv.Options{}))
	fmt.Println(verdict.Equivalent, verdict.Owner, verdict.Model)
	fmt.Print(verdict.Context)
	// Output:
	// false 0 [p q]
	// p :- q.
	// q :- p.
}

func grounded(text string) *program.Program {
	var source flp.Program
	check(source.Parse("example.lp", text, flp.ByName))
	return must(ground.Program(context.Background(), must(translate.Program(context.Background(), &source)), ground.Options{}))
}

func ExampleModels() {
	functional := grounded("colour(N) in {red, green} :- N = 1..3.")
	relational := grounded("{ colour(N,(red;green)) } = 1 :- N = 1..3.")
	verdict := must(equiv.Models(context.Background(), functional, relational, equiv.Options{}))
	fmt.Println(verdict.Equivalent, verdict.Count)
	// Output: true 8
}
