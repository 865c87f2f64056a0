package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/equiv"
)

const maxExtra = 10_000

func equivCommand() *command {
	return &command{
		name: "equiv", arguments: "[FLAGS] A B", summary: "say whether one program can replace another, and if not, what tells them apart",
		examples: []string{"fasp equiv old.flp new.flp > context.flp", "fasp equiv --models queens.flp queens.lp -c n=8", "fasp equiv --models old.lp new.flp --with instance.lp"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			q := &equivalence{session: newSession(), flags: flags, extra: 3}
			flags.BoolVar(&q.models, "models", false, "compare the models that the two show, not their behaviour in any context")
			flags.Var(parsed{"FILE…", q.addInstance}, "with", "with --models, add these files to both programs")
			flags.Var(parsed{"N", wholeNumber(&q.extra, 0, maxExtra)}, "extra", "without #universe, try N values beside those that are written (default 3)")
			flags.Var(oneOf(&q.format, "text", "json"), "format", "the format of the output")
			flags.Uint64Var(&q.seed, "seed", 0, "vary the search, and so the difference that is shown")
			q.defineThreads(flags)
			q.defineInput(flags)
			return q.run
		},
	}
}

type verdictFormat uint8

const asJSON verdictFormat = 1

type equivalence struct {
	*session
	flags    *pflag.FlagSet
	models   bool
	instance []string
	before   int // the number of plain arguments before the first --with
	extra    int
	format   verdictFormat
	seed     uint64
	hasCosts bool // one of the ground programs has an objective
}

func (q *equivalence) addInstance(file string) error {
	if q.instance == nil {
		q.before = q.flags.NArg()
	}
	q.instance = append(q.instance, file)
	return nil
}

// pair returns the two programs. Any more files are those that follow --with.
func (q *equivalence) pair(files []string) ([]string, error) {
	if surplus := len(files) - 2; surplus > 0 && (len(q.instance) == 1 && q.before < 2 || q.before == 2) {
		q.instance = append(q.instance, files[q.before:q.before+surplus]...)
		files = slices.Concat(files[:q.before], files[q.before+surplus:])
	}
	switch {
	case len(files) != 2:
		return nil, usageError(fmt.Sprintf("fasp equiv compares two files, and got %d", len(files)), "write fasp equiv A B; with --models, --with adds files to both")
	case q.instance != nil && !q.models:
		return nil, usageError("--with needs --models", "strong equivalence is about every instance, so it takes none")
	case q.models && q.flags.Changed("extra"):
		return nil, usageError("--extra and --models cannot be combined", "--models compares the programs on their own values")
	}
	return files, nil
}

func (q *equivalence) run(files []string) int {
	files, err := q.pair(files)
	if err != nil {
		return statusOf(err)
	}
	q.streams = map[string]string{}
	found := make(chan *equiv.Verdict, 1)
	err = q.supervise(func(ctx context.Context) error {
		verdict, err := q.compare(ctx, files)
		found <- verdict
		return err
	})
	if err != nil {
		status := statusOf(err)
		if status == exitStopped && q.format == asJSON {
			printText(q.document(nil, ""))
		}
		return status
	}
	verdict := <-found
	owner, write := files[verdict.Owner], q.text
	if owner == "-" {
		owner = stdinName
	}
	if q.format == asJSON {
		write = q.document
	}
	if status := printText(write(verdict, owner)); status != exitSuccess || verdict.Equivalent {
		return status
	}
	return exitNoModel
}

func (q *equivalence) compare(ctx context.Context, files []string) (*equiv.Verdict, error) {
	options := equiv.Options{Extra: q.extra, Threads: q.threads, Seed: q.seed}
	if q.extra == 0 {
		options.Extra = -1
	}
	var sources [2]*flp.Program
	var programs [2]*program.Program
	for i, file := range files {
		var err error
		if q.models {
			programs[i], err = q.groundWithInstance(ctx, file)
		} else {
			sources[i], err = q.source(ctx, file)
		}
		if err != nil {
			return nil, err
		}
	}
	if q.models {
		q.hasCosts = len(programs[0].Objectives)+len(programs[1].Objectives) > 0
		return equiv.Models(ctx, programs[0], programs[1], options)
	}
	return equiv.Strong(ctx, sources[0], sources[1], options)
}

func (q *equivalence) groundWithInstance(ctx context.Context, file string) (*program.Program, error) {
	in, err := q.read(ctx, append([]string{file}, q.instance...))
	switch {
	case err != nil:
	case in.source == nil && in.hasSteps():
		return nil, flp.Diagnostics{{File: file, Message: "fasp equiv cannot take aspif with several steps", Hint: "ground one step"}}
	case in.hasSteps():
		return nil, refuseSteps(in.source, "equiv")
	case in.source != nil && q.theory == theoryDL: // their values are no part of the ground program's models
		err = refuseTheory(in.source, "fasp equiv cannot compare clingo-dl's")
	}
	return q.ground(ctx, in, err, true)
}

func (q *equivalence) source(ctx context.Context, file string) (*flp.Program, error) {
	in, err := q.read(ctx, []string{file})
	if err == nil && in.source == nil {
		return nil, flp.Diagnostics{{File: file, Message: "strong equivalence cannot be decided for aspif", Hint: "give the source text, or compare the models with --models"}}
	}
	return in.source, err
}

// text puts all but the context in comments, so that the output can be saved and run.
func (q *equivalence) text(v *equiv.Verdict, owner string) (text string) {
	model, owner := strings.Join(v.Model, " "), flp.Printable(owner)
	switch {
	case q.models && v.Equivalent && v.Count == 0:
		text = "Equivalent: neither has a model.\n"
	case q.models && v.Equivalent && v.Count == 1:
		text = "Equivalent: both show the same model.\n"
	case q.models && v.Equivalent:
		text = fmt.Sprintf("Equivalent: both show the same %d models.\n", v.Count)
	case q.models && v.Costs != nil:
		text = fmt.Sprintf("Not equivalent. Only %s has this model at these costs:\n%s\nOptimization: %s\n", owner, model, strings.Trim(fmt.Sprint(v.Costs), "[]"))
	case q.hasCosts:
		text = fmt.Sprintf("Not equivalent. Only %s has this model at no cost:\n%s\n", owner, model)
	case q.models:
		text = fmt.Sprintf("Not equivalent. Only %s has this model:\n%s\n", owner, model)
	case v.Equivalent && v.Values == nil:
		text = "Strongly equivalent.\n"
	case v.Equivalent:
		text = fmt.Sprintf("Strongly equivalent over the values %s. That is no proof for all values.\n", abridgedSet(v.Values))
	default:
		context := "With the program below"
		if v.Context == "" {
			context = "With nothing added"
		}
		text = fmt.Sprintf("%% Not strongly equivalent. %s, only %s has the model\n%% {%s}\n%s", context, owner, model, v.Context)
	}
	return text
}

func abridgedSet(values []string) string {
	const most = 24
	if len(values) <= most {
		return "{" + strings.Join(values, ", ") + "}"
	}
	return fmt.Sprintf("{%s, …, %s}, %d in all", strings.Join(values[:most-4], ", "), strings.Join(values[len(values)-3:], ", "), len(values))
}

// document returns the JSON for a verdict, which is nil if a limit came first.
func (q *equivalence) document(v *equiv.Verdict, owner string) string {
	type only struct {
		File    string   `json:"file"`
		Program int      `json:"program"`
		Model   []string `json:"model"`
		Costs   []int64  `json:"costs,omitempty"`
		Context *string  `json:"context,omitempty"`
	}
	d := struct {
		Question   string   `json:"question"`
		Equivalent *bool    `json:"equivalent"`
		Values     []string `json:"values,omitempty"`
		Models     *int64   `json:"models,omitempty"`
		Only       *only    `json:"only,omitempty"`
	}{Question: "strong"}
	if q.models {
		d.Question = "models"
	}
	if v != nil {
		d.Equivalent, d.Values = &v.Equivalent, v.Values
	}
	switch {
	case v == nil:
	case !v.Equivalent && q.models:
		d.Only = &only{owner, v.Owner + 1, v.Model, v.Costs, nil}
	case !v.Equivalent:
		d.Only = &only{owner, v.Owner + 1, v.Model, nil, &v.Context}
	case q.models:
		d.Models = &v.Count
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	_ = encoder.Encode(d) // strings and numbers always can be
	return text.String()
}
