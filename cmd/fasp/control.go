package main

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/protocol"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

func controlCommand() *command {
	return &command{
		name: "control", arguments: "[FLAGS]", summary: "run one long-lived solver, driven by lines of JSON on standard input and output",
		examples: []string{`echo '{"op":"version"}' | fasp control`},
		define: func(flags *pflag.FlagSet) func([]string) int {
			s := newSearch()
			s.defineThreads(flags)
			s.defineLimits(flags)
			return func(args []string) int {
				if len(args) > 0 {
					return statusOf(usageError("fasp control takes no files", `send {"op":"load","path":"`+args[0]+`"} on standard input`))
				}
				return statusOf(s.serve())
			}
		},
	}
}

// serve has no supervisor, since that would show a live line on the client's terminal.
func (s *search) serve() error {
	ctx, release := s.limits.Watch(context.Background())
	defer release()
	s.format, s.hidesAtoms, s.isSilent = report.Silent{}, true, true
	s.parsed.Store(&input{})
	h, server := s.newHost(), protocol.New(ctx, os.Stdin, os.Stdout)
	warn := func(d *flp.Diagnostic) {
		if !h.isMuted(d) {
			server.Warn(d, classOf(d))
		}
	}
	server.Release = version
	server.Attach(control.New(control.Options{Functions: server.Call, Threads: s.threads, Warn: warn}), h)
	done := make(chan error, 1)
	go func() { done <- server.Serve() }()
	select {
	case err := <-done:
		if ctx.Err() == nil {
			return writeError(err)
		}
	case <-ctx.Done():
		select { // the request at work may still get its error
		case <-done: //nolint:errcheck // it is the cause
		case <-time.After(grace):
		}
	}
	return context.Cause(ctx)
}

// A host lets a client of the protocol set clingo's flags, and start searches that are printed as any other.
type host struct{ *dropIn }

func (s *search) newHost() host {
	s.inSteps = true
	if s.dropIn != nil {
		return host{s.dropIn}
	}
	return host{&dropIn{search: s, limitGiven: true, muted: map[string]bool{}}}
}

func (h host) Dialect() flp.Dialect         { return h.dialect }
func (h host) RunsScripts() bool            { return h.allowsScripts }
func (h host) Consequences() solve.EnumMode { return h.options.EnumMode }

func (h host) Summary() solve.Summary {
	if h.skipped {
		return solve.Summary{}
	}
	// As in clingo's steps, a search that has met its limit does not say whether there is more.
	summary, o := h.solving.Summary(), h.options
	if isOptimizing := summary.Costs != nil && (o.OptMode == solve.Opt || o.OptMode == solve.OptN); o.Limit > 0 {
		summary.Exhausted = summary.Exhausted && summary.Optimal < o.Limit && (isOptimizing || summary.Models < o.Limit)
	}
	return summary
}

func (h host) Core(c *control.Control, assumptions map[string]bool) []string {
	if h.followsDomain() {
		return slices.Sorted(maps.Keys(assumptions))
	}
	return c.Core()
}

func (h host) Models(ctx context.Context, c *control.Control, assumptions map[string]bool, countOnly bool) iter.Seq2[*solve.Model, error] {
	options := h.options
	options.Assumptions, options.Threads = assumptions, h.threads
	options.CountOnly = countOnly && (options.CountOnly || h.isSilent && h.goodEnough == nil)
	p, err := c.Program()
	if err != nil || !h.followsDomain() {
		return h.models(ctx, c, options)
	}
	// --dom-mod changes the whole program, so it takes a copy, and a solver of its own.
	own := lastStep([]*program.Program{p})
	own.Outputs, own.Templates, own.Heuristics = slices.Clone(own.Outputs), slices.Clone(own.Templates), slices.Clone(own.Heuristics)
	return func(yield func(*solve.Model, error) bool) {
		h.inSteps = false
		defer func() { h.inSteps = true }()
		h.modelsOf(ctx, own, options, func(o solve.Options) iter.Seq2[*solve.Model, error] { return solve.Models(ctx, own, o) })(yield)
	}
}

func (h host) Configure(c *control.Control, flags []string) (map[string]string, error) {
	if flags = slices.DeleteFunc(flags, func(flag string) bool { return flag == "" }); len(flags) == 0 {
		return h.inForce(), nil
	}
	// A trial keeps a bad flag from leaving the others half applied.
	trial := &dropIn{search: newSearch(), muted: map[string]bool{}}
	err := trial.parse(flags)
	switch {
	case err != nil:
		return nil, err
	case trial.files != nil:
		return nil, usageError("unknown option "+trial.files[0], "load a file with a request of its own")
	case trial.limits != newSession().limits:
		return nil, usageError("--time-limit and --memory-limit are for a whole process", "to end one search, cancel it")
	case trial.groundOnly || trial.answer != "" || trial.objective != "" || trial.theory == theoryDL:
		return nil, usageError("one of "+strings.Join(flags, " ")+" is not supported by a Control", "it works with fasp clingo")
	}
	for _, definition := range trial.constants {
		if err := c.Define(definition); err != nil {
			return nil, err
		}
	}
	if err := c.Add(trial.directives); err != nil {
		return nil, err
	}
	h.out.Lock()
	defer h.out.Unlock()
	quiet := h.options.CountOnly
	if slices.ContainsFunc(flags, func(flag string) bool { return strings.HasPrefix(flag, "--opt-mode") }) {
		h.options.MaxCosts = nil
	}
	_, h.goodEnough = h.parse(flags), nil
	h.chooseSearch()
	h.options.CountOnly = quiet && h.goodEnough == nil
	return h.inForce(), nil
}

// inForce words the options as clingo's configuration does.
func (h host) inForce() map[string]string {
	o := h.options
	list := func(first string, numbers []int64) string {
		for _, n := range numbers {
			first += "," + strconv.FormatInt(n, 10)
		}
		return strings.TrimPrefix(first, ",")
	}
	bound := func(n int64) string { return choose(n == 0 && !h.skipped, "umax", fmt.Sprint(n)) }
	return map[string]string{
		"models":        choose(h.limitGiven, fmt.Sprint(o.Limit), "-1"),
		"opt_mode":      list(optModes[o.OptMode], o.MaxCosts),
		"opt_stop":      choose(h.stopCosts == nil, "no", list("", h.stopCosts)),
		"enum_mode":     choose(o.RecordHeuristics, "domRec", enumModes[o.EnumMode]),
		"project":       choose(o.Project, choose(h.projection == "show" || h.projection == "project", h.projection, "auto"), "no"),
		"parallel_mode": fmt.Sprint(h.threads, ",compete"),
		"solve_limit":   bound(o.MaxConflicts) + "," + bound(o.MaxRestarts),
		"seed":          fmt.Sprint(o.Seed),
		"heuristic":     choose(o.IgnoreHeuristics, "vsids", "domain"),
	}
}

func choose(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}
