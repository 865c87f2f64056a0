package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve"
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

func Example() {
	ctx := context.Background()
	var source flp.Program
	check(source.Parse("tour.flp", `
		next(X) in {Y | arc(X,Y)} :- arc(X,_).
		:- next(X) = next(Y), X < Y.`, flp.ByName))
	for _, arc := range [][2]int{{1, 2}, {2, 3}, {3, 1}, {3, 2}} {
		check(source.AddFact("arc", arc[0], arc[1]))
	}
	rules := must(translate.Program(ctx, &source))
	program := must(ground.Program(ctx, rules, ground.Options{}))
	for model, err := range solve.Models(ctx, program, solve.Options{}) {
		check(err)
		value, _ := model.Value("next(3)")
		n, _ := value.Int()
		fmt.Println("after 3 comes", n)
	}
	// Output: after 3 comes 1
}

// One ground program can be solved again under other external values and assumptions.
func ExampleOptions() {
	ctx := context.Background()
	var source flp.Program
	check(source.Parse("lunch.flp", `
		#external friday.
		dish in {fish, soup}.
		:- friday, dish # fish.`, flp.ByName))
	program := must(ground.Program(ctx, must(translate.Program(ctx, &source)), ground.Options{}))
	for _, options := range []solve.Options{
		{Externals: map[string]bool{"friday": true}},
		{Assumptions: map[string]bool{"dish=fish": false}},
	} {
		for model, err := range solve.Models(ctx, program, options) {
			fmt.Println(must(model, err))
		}
	}
	// Output:
	// friday dish=fish
	// dish=soup
}

// With an objective each model is better than the last, and the monitor knows whether the last is optimal.
func ExampleMonitor() {
	ctx := context.Background()
	var source flp.Program
	check(source.Parse("box.flp", `
		width in 1..9. height in 1..9.
		:- width + 2*height < 12.
		#minimize{ 3*width + 5*height }.`, flp.ByName))
	program := must(ground.Program(ctx, must(translate.Program(ctx, &source)), ground.Options{}))
	var monitor solve.Monitor
	var best *solve.Model
	for model, err := range solve.Models(ctx, program, solve.Options{Monitor: &monitor}) {
		best = must(model, err)
	}
	for cell, value := range best.Values() {
		fmt.Println(cell.Name(), value)
	}
	fmt.Println(best.Costs, monitor.Summary().Optimum)
	// Output:
	// height 5
	// width 2
	// [31] true
}
