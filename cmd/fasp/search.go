package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

// A search is a session that solves its program.
type search struct {
	*session
	theorySettings
	options solve.Options
	format  report.Format
	stats   bool
	// eager starts the output before the input is read, and ends it after bad input too, as clingo does.
	eager bool
	// adjust, if not nil, may change the program, and the options once it is known.
	adjust func(context.Context, *program.Program) error
	// goodEnough, if not nil, may end the search at a model. With skipped, there is no search.
	goodEnough func(*solve.Model) bool
	skipped    bool
	// needsHidden keeps the names of the atoms that models do not show.
	needsHidden bool
	// hidesAtoms says that the format prints at most the costs of a model.
	hidesAtoms bool
	// isSilent says that nothing of a search is printed.
	isSilent bool
	// dropIn is the whole, if the search has clingo's flags.
	dropIn *dropIn
	// main, if not nil, grounds and solves the steps.
	main    func(context.Context, *control.Control) error
	inSteps bool

	solving solve.Monitor
	printed atomic.Int64
	// rendering is the number of the program's outputs while the text of a model is made, and else 0.
	rendering atomic.Int64

	// These are guarded by the output's lock.
	begun, satisfied               bool
	sizes                          []report.Stat
	last                           *solve.Model
	solveStart, firstModel, latest time.Time
	calls                          calls
}

func newSearch() *search { return &search{session: newSession()} }

func (s *search) begin(w *bufio.Writer) {
	if !s.begun {
		s.begun = true
		s.format.Start(w)
	}
}

func (s *search) run(files []string) (*report.Outcome, error) {
	s.options.Threads, s.options.Monitor = s.threads, &s.solving
	s.progress, s.prepare, s.printText = s.describe, s.prepareSource, s.textPrinter()
	quiet := s.options.CountOnly
	s.owes = func(stopped stop) bool {
		return !quiet && s.solving.Summary().Models > s.printed.Load() && !s.textIsTooLong(stopped)
	}
	if s.eager {
		s.out.use(s.begin)
	}
	err := s.supervise(func(ctx context.Context) error { return s.work(ctx, files) })
	if limit.Reached(err) && s.rendering.Load() > 0 {
		err = fmt.Errorf("%w while making the text of a model. Hide its long terms with #show", err)
	}
	var outcome *report.Outcome
	writeErr := s.out.close(func(w *bufio.Writer) {
		if outcome = s.outcome(err); s.begun || err == nil || limit.Reached(err) {
			s.begin(w)
			s.format.Finish(w, outcome)
		}
	})
	if writeErr != nil {
		return outcome, writeErr
	}
	return outcome, err
}

func (s *search) prepareSource(_ context.Context, source *flp.Program) error {
	s.followScripts()
	return s.applyTheory(source)
}

// largeHeap is the size from which it pays to collect the grounder's tables, so that the solver can use their memory.
const largeHeap = 32 << 20

func (s *search) work(ctx context.Context, files []string) error {
	in, err := s.read(ctx, files)
	if err == nil && (in.hasSteps() || s.main != nil) {
		return s.workInSteps(ctx, in)
	}
	p, err := s.ground(ctx, in, err, !s.needsHidden)
	if err == nil && s.adjust != nil {
		err = s.adjust(ctx, p)
	}
	if err != nil {
		return err
	}
	if limit.MemoryInUse() > largeHeap {
		runtime.GC()
	}
	s.out.use(func(w *bufio.Writer) {
		if s.solveStart, s.sizes = time.Now(), programStats(p); s.eager {
			s.format.Solving(w)
		}
	})
	if s.skipped {
		return nil
	}
	for m, err := range solve.Models(ctx, p, s.options) {
		if err != nil {
			return err
		}
		if s.print(m, p); s.satisfied {
			break
		}
	}
	return nil
}

func (s *search) print(m *solve.Model, p *program.Program) {
	if s.options.CountOnly {
		return
	}
	if !s.hidesAtoms {
		s.render(m, len(p.Outputs)+len(p.Templates))
	}
	s.out.use(func(w *bufio.Writer) {
		s.begin(w)
		s.format.Model(w, m)
		if n := s.printed.Add(1); n == 1 {
			s.firstModel = time.Now()
		}
		if s.last = m; s.printed.Load() < 1000 || s.printed.Load()%64 == 0 { // reading the clock costs more than a model
			s.latest = time.Now()
		}
		s.satisfied = s.goodEnough != nil && s.goodEnough(m)
	})
}

// render makes the texts of a model, which it keeps, before any is written.
// So a model is printed whole or not at all, and the supervisor can give up on it.
func (s *search) render(m *solve.Model, outputs int) {
	s.rendering.Store(int64(outputs))
	defer s.rendering.Store(0)
	for range m.Shown() {
		break
	}
}

// After a stop, the text of a model may take this much more for each output. That is ample for
// any usual atom, but terms share their parts, and so their text can be exponentially longer than they are.
const (
	timePerOutput  = 5 * time.Microsecond
	bytesPerOutput = 128
	bytesPerModel  = 16 << 20
)

func (s *search) textIsTooLong(stopped stop) bool {
	outputs := s.rendering.Load()
	return outputs > 0 && (time.Since(stopped.at) > grace+time.Duration(outputs)*timePerOutput ||
		stopped.outOfMemory && limit.MemoryInUse() > stopped.memory+min(uint64(outputs)*bytesPerOutput, stopped.memory/8)+bytesPerModel)
}

func programStats(p *program.Program) []report.Stat {
	values, ranged, computed := 0, int64(0), int64(0)
	for _, c := range p.Cells {
		if values += len(c.Values); c.Operation != program.Chosen {
			computed++
		} else if c.Ranges != nil {
			ranged++
		}
	}
	stats := []report.Stat{
		{Name: "Atoms", Value: int64(p.Atoms - 1)},
		{Name: "Rules", Value: int64(p.Rules.Len() + len(p.Sums))},
		{Name: "Native cells", Value: int64(len(p.Cells))},
		{Name: "Native values", Value: int64(values)},
		{Name: "Native linear constraints", Value: int64(len(p.Tests))},
		{Name: "Native at-most-one constraints", Value: int64(len(p.AtMostOne))},
	}
	if ranged+computed > 0 {
		stats = append(stats, report.Stat{Name: "Native ranges", Value: ranged}, report.Stat{Name: "Native operations", Value: computed})
	}
	return stats
}

func (s *search) outcome(err error) *report.Outcome {
	o := &report.Outcome{
		Summary: s.solving.Summary(), EnumMode: s.options.EnumMode, Total: time.Since(s.started), Processor: limit.ProcessorTime(),
		TimeLimit: errors.Is(err, limit.ErrTime), Interrupted: limit.Reached(err),
	}
	if s.satisfied { // other threads may have got further than what was printed
		o.Models, o.Costs, o.Exhausted, o.Optimum = s.printed.Load(), s.last.Costs, false, false
	}
	if !s.solveStart.IsZero() {
		o.Solve = time.Since(s.solveStart)
	}
	if s.calls.count > 0 {
		s.addEarlierCalls(o, err)
	}
	if s.last != nil {
		o.FirstModel = s.firstModel.Sub(s.solveStart)
	}
	if o.Exhausted && s.last != nil {
		o.SinceLastModel = time.Since(s.latest)
	} else if o.Exhausted && o.Models == 0 {
		o.SinceLastModel = o.Solve
	}
	if o.EnumMode != solve.Each && s.last != nil {
		o.Consequences = report.CountShown(s.last)
	}
	if s.stats {
		o.Stats = append([]report.Stat{
			{Name: "Choices", Value: o.Decisions}, {Name: "Conflicts", Value: o.Conflicts}, {Name: "Restarts", Value: o.Restarts},
			{Name: "Propagations", Value: o.Propagations}, {Name: "Variables", Value: int64(o.Variables)},
		}, s.sizes...)
		for _, name := range slices.Sorted(maps.Keys(o.Structure)) {
			o.Stats = append(o.Stats, report.Stat{Name: name, Value: int64(o.Structure[name])})
		}
	}
	return o
}

func (s *search) describe() string {
	now := s.solving.Summary()
	text := fmt.Sprintf("%d conflicts, %d models", now.Conflicts, now.Models)
	if now.Costs != nil {
		text += fmt.Sprintf(", best cost %v", now.Costs)
	}
	if now.LowerBound != nil {
		text += fmt.Sprintf(", lower bound %v", now.LowerBound)
	}
	if gap, known := now.Gap(); known {
		text += ", gap " + report.Percent(gap) + "%"
	}
	return text
}
