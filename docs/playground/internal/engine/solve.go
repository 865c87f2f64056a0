package engine

import (
	"context"
	"iter"
	"slices"
	"time"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

// A search finds models faster than a page can take them in. So past either of these it only counts
// them, unless each is better than the last.
const (
	maxModels = 1000
	maxItems  = 200_000
)

const countInterval = 50 * time.Millisecond

// A search numbers the models of a job through all its steps.
type search struct {
	*job
	monitor     solve.Monitor
	found, sent int64
	items       int
	counted     time.Time
	hasBegun    bool
}

func (j *job) solve(ctx context.Context) (outcome string, err error) {
	j.warnOfDifferences()
	s := &search{job: j}
	if j.source.Incmode != 0 {
		err = s.inSteps(ctx)
	} else {
		err = s.atOnce(ctx)
	}
	if s.found > s.sent {
		j.send(Event{Count: s.found})
	}
	switch summary := s.monitor.Summary(); {
	case summary.Models == 0:
		return "unsatisfiable", err
	case summary.Optimum:
		return "optimum", err
	}
	return "satisfiable", err
}

func (s *search) atOnce(ctx context.Context) error {
	rules, err := s.rules(ctx)
	if err != nil {
		return err
	}
	program, err := ground.Program(ctx, rules, ground.Options{ShownOnly: true, Warn: s.warn})
	if err != nil {
		return err
	}
	return s.take(solve.Models(ctx, program, solve.Options{Monitor: &s.monitor}))
}

func (s *search) inSteps(ctx context.Context) error {
	c := s.control()
	return c.Incmode(ctx, func(int) (solve.Summary, error) {
		err := s.take(c.Solve(ctx, solve.Options{Monitor: &s.monitor}))
		return s.monitor.Summary(), err
	})
}

func (j *job) control() *control.Control {
	return control.New(control.Options{Source: &j.source, Warn: j.warn})
}

func (s *search) take(models iter.Seq2[*solve.Model, error]) error {
	if !s.hasBegun {
		s.hasBegun = true
		s.send(Event{Searching: true})
	}
	for m, err := range models {
		if err != nil {
			return err
		}
		if s.found++; m.Costs != nil || s.sent < maxModels && s.items < maxItems {
			model, items := modelOf(m, s.found)
			s.sent, s.items = s.sent+1, s.items+items
			s.send(Event{Model: model})
		} else if time.Since(s.counted) > countInterval {
			s.counted = time.Now()
			s.send(Event{Count: s.found})
		}
	}
	return nil
}

// warnOfDifferences is for the programs that the command line reads as clingo-dl does.
func (j *job) warnOfDifferences() {
	atoms := j.theoryAtoms()
	if atoms != nil && !slices.ContainsFunc(atoms, func(l *flp.Literal) bool { return l.Term.Name != "diff" }) {
		d := j.source.Diagnose(atoms[0].Pos, "&diff is read here as clingcon reads it, with a model for each assignment", "fasp solve gives the least values alone, as clingo-dl does")
		d.Warning = true
		j.warn(d)
	}
}
