package join

import (
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/report"
)

// With several threads, workers only join: each takes a rule, or a stretch of a
// large rule's first generator, and writes down the matches. The main thread
// then emits them in the order in which it would have found them itself.

// A batch is one worker's share of a wave.
type batch struct {
	rule   *plan.Rule
	plan   *plan.Plan
	slice  stretch
	joined bool // a worker got through it
	time   time.Duration

	regs  []symbol
	lits  []lit
	sizes []int32
}

const (
	// minParallelCost is the estimated number of steps below which a plan is not worth handing over.
	minParallelCost = 20_000 / limits.Forced
	batchCost       = 200_000 / limits.Forced
	// maxBatchWords bounds the memory of a batch whose cost was underestimated.
	maxBatchWords    = 1 << 22
	batchesPerWorker = 4
)

func (b *batch) record(x *Executor) {
	b.regs, b.lits, b.sizes = append(b.regs, x.Regs...), append(b.lits, x.Body...), append(b.sizes, int32(len(x.Body)))
	if len(b.regs)+len(b.lits) > maxBatchWords {
		x.NeedMainThread()
	}
}

// RunOnce grounds rules that need a single join each.
func (x *Executor) RunOnce(rules []*plan.Rule, threads int) {
	var batches []*batch
	for _, r := range rules {
		x.Report.Watch(r.Pos, func() { batches = append(batches, x.divide(r, x.planner.Rule(r, -1, false), threads)...) })
	}
	for wave := range slices.Chunk(batches, batchesPerWorker*max(1, threads)) {
		if threads > 1 && len(wave) > 1 {
			x.joinInParallel(wave, threads)
		}
		for _, b := range wave {
			x.enter(b.rule, func() { x.finishBatch(b) })
		}
	}
	x.sink.Flush()
}

// onlyReads reports whether a worker can run the plan.
func onlyReads(p *plan.Plan) bool {
	return !slices.ContainsFunc(p.Steps, func(s *plan.Step) bool {
		switch s.Kind {
		case plan.StepTest, plan.StepName, plan.StepOwnCell, plan.StepSymbolic, plan.StepClosed, plan.StepList, plan.StepAggregateValues, plan.StepOpen:
			return true
		}
		return s.Goal != nil && s.Rel != nil && (s.Rel.Open || s.FindsCell())
	})
}

func (x *Executor) divide(r *plan.Rule, p *plan.Plan, threads int) (batches []*batch) {
	whole := []*batch{{rule: r, plan: p}}
	if threads < 2 || p.Cost < 2*batchCost || !onlyReads(p) {
		return whole
	}
	i := slices.IndexFunc(p.Steps, func(s *plan.Step) bool { return s.Generates() || s.Kind == plan.StepMark })
	if i < 0 {
		return whole
	}
	s, from, to := p.Steps[i], int64(0), int64(-1)
	if s.Kind == plan.StepScan {
		to = int64(s.Source.End) - 1
	} else if s.Kind == plan.StepRange && s.Args[0].Symbol&s.Args[1].Symbol&1 != 0 {
		from, to = x.Bounds(s.Pos, s.Args[0], s.Args[1])
	}
	const maxBatches = 4096
	size := 1 + (to-from)/int64(min(p.Cost/batchCost, maxBatches))
	for ; from <= to; from += size {
		batches = append(batches, &batch{rule: r, plan: p, slice: stretch{s, from, min(to, from+size-1)}})
	}
	if batches == nil {
		return whole
	}
	return batches
}

func (x *Executor) joinInParallel(wave []*batch, threads int) {
	var workers errgroup.Group
	workers.SetLimit(threads)
	for _, b := range wave {
		if b.plan.Cost >= minParallelCost && onlyReads(b.plan) {
			x.Report.SetRule(b.rule.Pos)
			workers.Go(func() error {
				worker := &Executor{Evaluator: expr.Evaluator{Symbols: x.Symbols, Report: x.Report, IsWorker: true}, enc: x.enc, batch: b, slice: b.slice}
				worker.joinBatch()
				return nil
			})
		}
	}
	_ = workers.Wait() // a worker that fails leaves its batch to the main thread
	x.Report.Poll()
}

func (x *Executor) joinBatch() {
	defer func() {
		switch failure := recover().(type) {
		case nil, expr.MainThreadOnly, report.Interrupted:
		default:
			panic(failure)
		}
	}()
	start := time.Now()
	x.begin(x.batch.rule)
	x.run(x.batch.plan.Steps[0])
	x.batch.joined, x.batch.time = true, time.Since(start)
}

func (x *Executor) finishBatch(b *batch) {
	regs, lits, sizes := b.regs, b.lits, b.sizes
	b.regs, b.lits, b.sizes = nil, nil, nil
	if !b.joined {
		x.slice = b.slice
		x.run(b.plan.Steps[0])
		x.slice = stretch{}
		return
	}
	for _, size := range sizes {
		x.Report.Poll()
		regs = regs[copy(x.Regs, regs):]
		x.Body, lits = append(x.Body[:0], lits[:size]...), lits[size:]
		x.sink.Emit(x)
	}
	if b.rule.Cost != nil {
		b.rule.Cost.Time += b.time
	}
}
