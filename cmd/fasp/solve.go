package main

import (
	"errors"
	"math"
	"strings"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/solve"
)

func solveCommand() *command {
	return &command{
		name: "solve", arguments: "[FLAGS] [FILE…]", summary: "print the stable models, or better and better ones up to an optimum",
		examples: []string{"fasp solve queens.flp -c n=8 -n 1", "fasp solve --format json encoding.lp instance.lp", "gringo encoding.lp | fasp solve -q"},
		define:   defineSolve,
	}
}

var (
	optModes  = []string{"opt", "optN", "enum", "ignore"}
	enumModes = []string{"auto", "brave", "cautious"}
)

func defineSolve(flags *pflag.FlagSet) func([]string) int {
	s := newSearch()
	var json uint8
	flags.VarP(parsed{"N", wholeNumber(&s.options.Limit, 0, math.MaxInt64)}, "models", "n", "stop after N models (default 0: all)")
	flags.BoolVarP(&s.options.CountOnly, "quiet", "q", false, "count the models, and print none")
	flags.Var(oneOf(&json, "text", "json"), "format", "the format of the output")
	flags.Var(oneOf(&s.options.OptMode, optModes...), "opt-mode", "find an optimum, all optimal models, or all models with or without costs")
	flags.Var(parsed{"PERCENT", percentage(&s.options.Gap)}, "gap", "stop once the best cost is proven to be within so many percent of the optimum")
	flags.Var(oneOf(&s.options.EnumMode, enumModes...), "enum-mode", "print models, or what some or every model shows")
	flags.BoolVar(&s.options.Project, "project", false, "print each projection once: on #project, or else on what is shown")
	flags.Var(parsed{"I/N", s.setShard}, "shard", "take the I-th of N disjoint parts of the models")
	flags.BoolVar(&s.stats, "stats", false, "print figures on the ground program and the search")
	flags.Uint64Var(&s.options.Seed, "seed", 0, "vary the search")
	s.defineThreads(flags)
	s.defineInput(flags)
	return func(files []string) int {
		if s.format = (&report.Text{}); json == 1 {
			s.format = &report.JSON{Solver: "fasp version " + version, Inputs: inputNames(files)}
		}
		outcome, err := s.run(files)
		if status := statusOf(err); status != exitSuccess || outcome.Models > 0 {
			return status
		}
		return exitNoModel
	}
}

func (s *search) setShard(text string) error {
	index, count, _ := strings.Cut(text, "/")
	if wholeNumber(&s.options.Shards, 1, solve.MaxShards)(count) != nil || wholeNumber(&s.options.Shard, 1, s.options.Shards)(index) != nil {
		return errors.New("write I/N, with I from 1 to N and N at most 10000")
	}
	return nil
}

func inputNames(files []string) (names []string) {
	for _, name := range files {
		if name == "-" {
			name = "stdin"
		}
		names = append(names, name)
	}
	if names == nil {
		return []string{"stdin"}
	}
	return names
}
