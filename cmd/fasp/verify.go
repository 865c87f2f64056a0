package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve/explain"
)

func verifyCommand() *command {
	return &command{
		name: "verify", arguments: "--model FILE [FLAGS] [FILE…]", summary: "check a model, and name the rule that it breaks, or what has no foundation",
		examples: []string{"fasp verify --model answer.txt tour.flp", "echo 'hour=10 room=a' | fasp verify --model - meeting.flp"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			v := &verification{session: newSession()}
			flags.StringVar(&v.model, "model", "", "read what the model shows from `FILE`: a line as fasp solve prints it, facts, or JSON")
			flags.Var(oneOf(&v.format, "text", "json"), "format", "the format of the output")
			flags.Uint64Var(&v.seed, "seed", 0, "vary the search for what is hidden")
			v.defineThreads(flags)
			v.defineInput(flags)
			return v.run
		},
	}
}

type verification struct {
	*session
	model  string
	format uint8
	seed   uint64
}

func (v *verification) run(files []string) int {
	switch {
	case v.model == "":
		return statusOf(usageError("fasp verify needs a model", "name its file with --model FILE, or write --model - for standard input"))
	case v.model == "-" && (len(files) == 0 || slices.Contains(files, "-")):
		return statusOf(usageError("the model and the program cannot both come from standard input", "put one of them in a file"))
	}
	refuted := make(chan bool, 1)
	status := v.finish(v.supervise(func(ctx context.Context) error {
		root, err := v.verdict(ctx, files)
		if err != nil {
			return err
		}
		refuted <- root.Kind == "refuted"
		write := []func(io.Writer) error{root.WriteText, root.WriteJSON}[v.format]
		return write(stream{ctx, &v.out})
	}))
	if status == exitSuccess && <-refuted {
		return exitNoModel
	}
	return status
}

func (v *verification) verdict(ctx context.Context, files []string) (*explain.Node, error) {
	items, err := readModel(v.model)
	if err != nil {
		return nil, err
	}
	rules, err := v.rules(ctx, files, "verify")
	if err == nil {
		err = refuseTheory(rules.Source, "fasp verify cannot check")
	}
	if err != nil {
		return nil, err
	}
	e := &explain.Explainer{Rules: rules, Threads: v.threads, Seed: v.seed, Ground: v.groundInView, Warn: v.warn}
	return e.Verify(ctx, items)
}

func readModel(name string) ([]explain.Item, error) {
	var text []byte
	var err error
	if name == "-" {
		name = stdinName
		text, err = io.ReadAll(os.Stdin)
	} else {
		text, err = os.ReadFile(name)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, flp.Diagnostics{{File: name, Message: "no such file", Hint: "--model takes a file; to give the model itself, pipe it to --model -"}}
	} else if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, flp.Diagnostics{{File: name, Message: "cannot read it: " + err.Error()}}
	}
	return explain.ReadModel(name, string(text))
}
