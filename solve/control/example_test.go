package control_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

var ctx = context.Background()

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	c := control.New(control.Options{})
	check(c.Add("x in 1..9. :- x*x != 49."))
	for model, err := range c.Solve(ctx, solve.Options{}) {
		fmt.Println(must(model, err))
	}
	// Output: x=7
}

// A planner grows its horizon until there is a plan.
func ExampleControl_Ground() {
	c := control.New(control.Options{})
	check(c.Add(`
		#program step(t).
		#external last(t).
		pour(t) in {3, 5}.
		jug(t) := jug(t-1) + pour(t).
		:- last(t), jug(t) != 15.
		#show pour/1.`))
	check(c.AddValue("jug", []any{0}, 0))
	for t, found := 1, false; !found; t++ {
		last := fmt.Sprintf("last(%d)", t)
		check(c.Ground(ctx, control.Part{Name: "step", Args: []any{t}}))
		check(c.Assign(last, program.ExternalTrue))
		for model, err := range c.Solve(ctx, solve.Options{Limit: 1}) {
			fmt.Println(must(model, err))
			found = true
		}
		check(c.Release(last))
	}
	// Output: pour(1)=5 pour(2)=5 pour(3)=5
}

// A configurator says which of the user's wishes clash.
func ExampleControl_Core() {
	c := control.New(control.Options{})
	check(c.Add("{ roof; rack; radio }. :- roof, rack."))
	wishes := map[string]bool{"roof": true, "rack": true, "radio": true}
	for model, err := range c.Solve(ctx, solve.Options{Assumptions: wishes}) {
		fmt.Println(must(model, err))
	}
	fmt.Println(c.Core())
	// Output: [rack roof]
}

func ExampleFunctions() {
	c := control.New(control.Options{Functions: func(name string, args []solve.Term) ([]any, error) {
		if name != "length" || len(args) != 1 {
			return nil, ground.ErrNoFunction
		}
		text, _ := args[0].Text()
		return []any{len(text)}, nil
	}})
	check(c.AddFact("word", "stable"))
	check(c.Add("size(W) := @length(W) :- word(W). #show size/1."))
	for model, err := range c.Solve(ctx, solve.Options{}) {
		fmt.Println(must(model, err))
	}
	// Output: size("stable")=6
}

func ExampleControl_Explain() {
	c := control.New(control.Options{})
	check(c.Add("#external rain. wet :- rain."))
	check(c.Ground(ctx, control.Part{Name: "base"}))
	check(c.Assign("rain", program.ExternalTrue))
	why := must(must(c.Explain(ctx)).Why(ctx, "wet"))
	fmt.Println(why.Rule, why.Children[0].Text, why.Children[0].Kind)
	// Output: wet :- rain. rain external
}
