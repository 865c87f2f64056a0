package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/solve/explain"
)

func explainCommand() *command {
	return &command{
		name: "explain", arguments: "[FLAGS] [FILE…]", summary: "say why there is no model, or why an atom or a value is or is not in one",
		examples: []string{"fasp explain meeting.flp", "fasp explain --why 'next(1)' tour.flp", "fasp explain --why-not 'visited(3)' --format dot tour.flp | dot -Tsvg"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			x := &explanation{session: newSession()}
			flags.StringVar(&x.why, "why", "", "derive this `ATOM`, cell or cell=value in a model that has it")
			flags.StringVar(&x.whyNot, "why-not", "", "say what blocks this `ATOM`, cell or cell=value in a model that lacks it")
			flags.Var(oneOf(&x.format, "text", "json", "dot"), "format", "the format of the output")
			flags.Uint64Var(&x.seed, "seed", 0, "vary the search, and so the model")
			x.defineThreads(flags)
			x.defineInput(flags)
			return x.run
		},
	}
}

type explanation struct {
	*session
	why, whyNot string
	format      uint8
	seed        uint64
}

func (x *explanation) run(files []string) int {
	if x.why != "" && x.whyNot != "" {
		return statusOf(usageError("--why and --why-not cannot be combined", "ask one question at a time"))
	}
	noModel := make(chan bool, 1)
	status := x.finish(x.supervise(func(ctx context.Context) error {
		root, err := x.answer(ctx, files)
		if err != nil {
			return err
		}
		noModel <- root.Kind == "conflict"
		write := []func(io.Writer) error{root.WriteText, root.WriteJSON, root.WriteDOT}[x.format]
		return write(stream{ctx, &x.out})
	}))
	if status == exitSuccess && <-noModel {
		return exitNoModel
	}
	return status
}

// explainer takes the last step of a program that has several.
func (x *explanation) explainer(ctx context.Context, files []string) (*explain.Explainer, error) {
	in, err := x.read(ctx, files)
	if err != nil || in.source == nil || !in.hasSteps() {
		rules, err := x.rulesOf(ctx, in, err, "explain")
		return &explain.Explainer{Rules: rules, Warn: x.warn}, err
	}
	c, _, err := x.groundSteps(ctx, in, true)
	if err != nil {
		return nil, err
	}
	return c.Explain(ctx)
}

func (x *explanation) answer(ctx context.Context, files []string) (root *explain.Node, err error) {
	e, err := x.explainer(ctx, files)
	if err == nil && x.why+x.whyNot != "" {
		err = refuseTheory(e.Rules.Source, "--why and --why-not cannot follow")
	}
	if err != nil {
		return nil, err
	}
	e.Threads, e.Seed, e.Ground = x.threads, x.seed, x.groundInView
	switch {
	case x.why != "":
		return e.Why(ctx, x.why)
	case x.whyNot != "":
		return e.WhyNot(ctx, x.whyNot)
	}
	if root, err = e.Conflict(ctx); root == nil && err == nil {
		root = &explain.Node{Kind: "note", Text: "The program has a model. Ask about it with --why or --why-not."}
	}
	return root, err
}
