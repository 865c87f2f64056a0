package main

import (
	"bufio"
	"context"
	"iter"
	"maps"
	"slices"
	"time"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

// calls is what the searches before the current one have come to. The output's lock guards it.
type calls struct {
	count   int
	earlier solve.Summary // their sums
	solving time.Duration
	isOver  bool // the current one has ended
}

func (in *input) hasSteps() bool {
	return in.steps != nil || in.source != nil && in.source.Incmode != 0
}

func (s *session) newControl(in input, shownOnly bool) (*control.Control, error) {
	if !in.linked.IsEmpty() {
		return nil, usageError("aspif cannot be combined with a program that is solved in steps", "give the source that it was made from")
	}
	return control.New(control.Options{
		Source: in.source, Dialect: s.dialect, Functions: s.functions, Threads: s.threads, ShownOnly: shownOnly, Warn: s.warn, Monitor: &s.monitor,
	}), nil
}

// incmode lets the supervisor name the rule being grounded between the searches.
func (s *session) incmode(ctx context.Context, c *control.Control, search func() (solve.Summary, error)) error {
	s.grounding.Store(c.Source())
	return c.Incmode(ctx, func(int) (solve.Summary, error) {
		s.grounding.Store(nil)
		summary, err := search()
		if err == nil {
			s.grounding.Store(c.Source())
		}
		return summary, err
	})
}

// groundSteps returns the program after each step of <incmode>. Without imax, only solving can tell which is the last.
func (s *session) groundSteps(ctx context.Context, in input, shownOnly bool) (c *control.Control, steps []*program.Program, err error) {
	if in.steps != nil {
		return nil, in.steps, nil
	}
	if c, err = s.newControl(in, shownOnly); err != nil {
		return nil, nil, err
	}
	_, isBounded := c.Const("imax")
	err = s.incmode(ctx, c, func() (solve.Summary, error) {
		p, err := c.Program()
		if steps = append(steps, p); err != nil || isBounded {
			return solve.Summary{}, err
		}
		return firstModel(ctx, c)
	})
	if err == nil {
		s.grounding.Store(nil)
	}
	if steps == nil {
		steps = []*program.Program{program.New()}
	}
	return c, steps, err
}

func firstModel(ctx context.Context, c *control.Control) (_ solve.Summary, err error) {
	var monitor solve.Monitor
	for _, err = range c.Solve(ctx, solve.Options{Limit: 1, CountOnly: true, OptMode: solve.OptIgnore, Monitor: &monitor}) {
		break
	}
	return monitor.Summary(), err
}

// lastStep returns the program of the last step as one of its own, which names each external atom once.
func lastStep(steps []*program.Program) *program.Program {
	p, truths := steps[len(steps)-1].Snapshot(), map[program.Lit]program.Truth{}
	for _, x := range p.Externals {
		if truths[x.Atom] != program.ExternalReleased {
			truths[x.Atom] = x.Truth
		}
	}
	p.Externals = nil
	for _, atom := range slices.Sorted(maps.Keys(truths)) {
		p.Externals = append(p.Externals, program.External{Atom: atom, Truth: truths[atom]})
	}
	return p
}

func refuseSteps(source *flp.Program, command string) error {
	return flp.Diagnostics{source.Diagnose(source.Incmode, "fasp "+command+" cannot take a program that is solved in steps",
		"fasp ground writes its last step as one program")}
}

func (s *search) workInSteps(ctx context.Context, in input) error {
	if s.options.Shards > 1 {
		return usageError("--shard cannot split a program that is solved in steps", "a shard without a model would go on to a later step; shard what fasp ground writes")
	}
	s.inSteps = true
	if in.steps != nil {
		var solver solve.Solver
		for _, p := range in.steps {
			if _, err := s.drain(s.modelsOf(ctx, p, s.options, func(o solve.Options) iter.Seq2[*solve.Model, error] { return solver.Models(ctx, p, o) }), nil); err != nil {
				return err
			}
		}
		return nil
	}
	c, err := s.newControl(in, !s.needsHidden && s.main == nil)
	switch {
	case err != nil:
		return err
	case s.main != nil:
		return s.main(ctx, c)
	}
	return s.incmode(ctx, c, func() (solve.Summary, error) { return s.call(ctx, c, s.options, nil) })
}

// call solves one step, and prints it. each, if not nil, sees every model, and may end the search.
func (s *search) call(ctx context.Context, c *control.Control, options solve.Options, each func(*solve.Model) bool) (solve.Summary, error) {
	options.CountOnly = options.CountOnly && each == nil
	return s.drain(s.models(ctx, c, options), each)
}

func (s *search) drain(models iter.Seq2[*solve.Model, error], each func(*solve.Model) bool) (solve.Summary, error) {
	for m, err := range models {
		if err != nil {
			return s.solving.Summary(), err
		}
		if each != nil && !each(m) {
			break
		}
	}
	return s.solving.Summary(), nil
}

// models yields those of one step, each after it is printed.
func (s *search) models(ctx context.Context, c *control.Control, options solve.Options) iter.Seq2[*solve.Model, error] {
	p, err := c.Program()
	if err != nil {
		return func(yield func(*solve.Model, error) bool) { yield(nil, err) }
	}
	return s.modelsOf(ctx, p, options, func(o solve.Options) iter.Seq2[*solve.Model, error] { return c.Solve(ctx, o) })
}

func (s *search) modelsOf(ctx context.Context, p *program.Program, options solve.Options, search func(solve.Options) iter.Seq2[*solve.Model, error]) iter.Seq2[*solve.Model, error] {
	return func(yield func(*solve.Model, error) bool) {
		if followsFlags := options.Limit == s.options.Limit; s.adjust != nil {
			if err := s.adjust(ctx, p); err != nil {
				yield(nil, err)
				return
			}
			if followsFlags {
				options.Limit = s.options.Limit
			}
		}
		s.out.use(func(w *bufio.Writer) { s.beginCall(w, p) })
		defer s.out.use(func(*bufio.Writer) { s.calls.solving, s.calls.isOver = s.calls.solving+time.Since(s.solveStart), true })
		if options.Monitor = &s.solving; s.skipped {
			return
		}
		for m, err := range search(options) {
			if err == nil {
				s.print(m, p)
			}
			if !yield(m, err) || s.satisfied {
				return
			}
		}
	}
}

func (s *search) beginCall(w *bufio.Writer, p *program.Program) {
	s.begin(w)
	previous := s.outcome(nil)
	s.format.NextCall(w, previous)
	s.calls.earlier = previous.Summary
	s.calls.earlier.Models += previous.EarlierModels
	s.calls.count, s.calls.isOver = s.calls.count+1, false
	s.last, s.satisfied, s.solveStart = nil, false, time.Now()
	if s.printed.Store(0); s.stats {
		s.sizes = programStats(p)
	}
	if s.eager {
		s.format.Solving(w)
	}
}

// addEarlierCalls makes the counts of an outcome those of the whole run.
func (s *search) addEarlierCalls(o *report.Outcome, err error) {
	e := s.calls.earlier
	o.Calls, o.EarlierModels = s.calls.count, e.Models
	o.Decisions, o.Conflicts, o.Restarts, o.Propagations = o.Decisions+e.Decisions, o.Conflicts+e.Conflicts, o.Restarts+e.Restarts, o.Propagations+e.Propagations
	if s.calls.isOver {
		o.Solve = 0
	}
	if o.Solve += s.calls.solving; err != nil && o.Models == 0 {
		o.Exhausted = false // a later step might have had a model
	}
}
