package solve

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/complete"
)

// A Solver solves a program that grows, and keeps its clauses and activities from one search
// to the next. The zero value is ready to use, by one search at a time.
//
// What it keeps is one thread's search for models, or for consequences. To optimise, to enumerate
// in parallel or by shards, a search of its own takes over, as in [Models].
type Solver struct {
	run      run // the engine knows its place
	engine   *complete.Growing
	settings engineSettings
	table    *outputTable
	sorted   []program.Output // the first so many outputs, in the order of a table
	names    nameIndex
	core     []string
	guard    cdcl.Lit // of the clauses that were only for the last search
	refuted  bool     // the last search has found that there is no model
}

// engineSettings are the options that an engine cannot change.
type engineSettings struct {
	seed                        uint64
	supported, ignoreHeuristics bool
}

// Models is the function [Models] for a snapshot of the program that is no earlier than that of the last call.
func (s *Solver) Models(ctx context.Context, p *program.Program, options Options) iter.Seq2[*Model, error] {
	return func(yield func(*Model, error) bool) {
		s.run, s.core = run{Options: options, source: p, table: s.tableOf(p)}, nil
		s.run.stream(ctx, yield, s.search)
		summary := s.run.Monitor.Summary()
		s.refuted = summary.Exhausted && summary.Models == 0
	}
}

// Core returns, in order, some assumptions of the last search that together leave no model.
// It is empty if there is a model, or if there is none whatever is assumed.
func (s *Solver) Core() []string { return s.core }

func (s *Solver) tableOf(p *program.Program) *outputTable {
	if t := s.table; t == nil || len(t.source.Outputs) < len(p.Outputs) || len(t.source.Templates) < len(p.Templates) {
		s.table = &outputTable{source: p, sorted: &s.sorted}
	}
	return s.table
}

func (s *Solver) search() (err error) {
	r := &s.run
	defer func() {
		if err != nil && r.kept != nil {
			s.engine = nil
		}
	}()
	defer recoverLimit(&err)
	if err := r.validate(r.source); err != nil {
		return err
	}
	if err := r.resolveNames(s.names.in(r.source)); err != nil {
		return err
	}
	fits := s.fitsEngine()
	if !fits && !s.refuted && len(r.assumed) == 0 {
		r.dispatch()
		return nil
	}
	if !s.grow() {
		return nil
	}
	w := &worker{run: r, Engine: s.engine.Engine, send: r.yield, reported: s.engine.Stats}
	r.kept, w.OnProgress = w, w.publish
	defer w.publish()
	named := s.assume(w)
	switch w.Solve(forever) {
	case cdcl.Unknown:
	case cdcl.Unsatisfiable:
		for _, l := range w.Core() {
			if name, ok := named[l]; ok {
				s.core = append(s.core, name)
			}
		}
		slices.Sort(s.core)
		s.core = slices.Compact(s.core)
		r.exhaust()
	case cdcl.Satisfiable:
		if r.Project && len(r.source.Templates) > 0 {
			w.Backtrack(0) // where the literals for what templates show are made
		}
		if fits && (r.Limit != 1 || r.Project || r.EnumMode != Each || r.source.Query) {
			s.engine.NeedAll()
		}
		if fits {
			r.Threads = 1
		} else {
			r.kept = nil
		}
		r.dispatch()
	}
	return nil
}

// fitsEngine reports whether the search adds nothing to an engine that it could not take back.
func (s *Solver) fitsEngine() bool {
	r := &s.run
	isEach := r.EnumMode == Each && !r.source.Query
	return (len(r.source.Objectives) == 0 || r.OptMode == OptIgnore) && r.Shards < 2 && !r.RecordHeuristics &&
		(isEach && (r.Threads < 2 || r.Limit == 1) || !isEach && len(r.source.Templates) == 0)
}

// grow reports whether the engine has the program, and was not stopped first.
func (s *Solver) grow() bool {
	r, engine := &s.run, s.engine
	if settings := (engineSettings{r.Seed, r.Supported, r.IgnoreHeuristics}); engine == nil || settings != s.settings {
		s.settings, engine = settings, complete.NewGrowing(complete.Options{
			Config: cdcl.Config{Seed: r.Seed, Stop: &r.stop}, Enumerate: r.Limit != 1, Heuristics: !r.IgnoreHeuristics, Supported: r.Supported,
		})
	} else if r.stop.Load() {
		return false
	}
	if s.engine = nil; !engine.Grow(r.source) {
		return false
	}
	s.engine = engine
	engine.Allow(r.MaxConflicts, r.MaxRestarts)
	return true
}

// assume returns the name of each literal that stands for one of [Options.Assumptions].
func (s *Solver) assume(w *worker) map[cdcl.Lit]string {
	if s.guard != cdcl.True {
		w.AddClause(s.guard.Not())
	}
	s.engine.Need(slices.Collect(maps.Values(w.assumed))...)
	lits, named := s.engine.Externals(w.externals), map[cdcl.Lit]string{}
	if s.guard = cdcl.True; w.EnumMode != Each || w.source.Query {
		s.guard = w.NewVar(true).Lit()
		w.Freeze(s.guard.Var())
		w.guard, lits = s.guard, append(lits, s.guard)
	}
	if len(w.source.Templates) > 0 && len(w.assumed) > 0 {
		w.table.prepare()
	}
	for _, name := range slices.Sorted(maps.Keys(w.assumed)) {
		l := w.assumption(name)
		named[l], lits = name, append(lits, l)
	}
	w.Assume(lits)
	return named
}

// A nameIndex finds the literals of a growing program's outputs, of which it has read so many.
type nameIndex struct {
	read int
	lits map[[2]program.Symbol]program.Output
}

// in returns what looks up a name in p. An atom counts before a shown term, and the latest before one that was released.
func (x *nameIndex) in(p *program.Program) func(string) (program.Lit, error) {
	return func(text string) (program.Lit, error) {
		term, value, err := parseName(p.Symbols, text)
		if x.lits == nil {
			x.lits = map[[2]program.Symbol]program.Output{}
		}
		for _, o := range p.Outputs[x.read:] {
			if known, ok := x.lits[[2]program.Symbol{o.Term, o.Value}]; !ok || known.Derived || !o.Derived {
				x.lits[[2]program.Symbol{o.Term, o.Value}] = o
			}
		}
		x.read = len(p.Outputs)
		if o, ok := x.lits[[2]program.Symbol{term, value}]; ok {
			return o.Condition, err
		}
		return program.False, err
	}
}
