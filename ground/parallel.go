package ground

import (
	"slices"
	"time"

	"golang.org/x/sync/errgroup"
)

// With several threads, workers only join: each takes a rule, or a stretch of a
// large rule's first generator, and writes down the matches. The main thread
// then emits them in the order in which it would have found them itself.

// A batch is one worker's share of a wave.
type batch struct {
	rule   *rule
	plan   *plan
	slice  stretch
	joined bool // a worker got through it
	time   time.Duration

	regs  []symbol
	lits  []lit
	sizes []int32
}

const (
	// minParallelCost is the estimated number of steps below which a plan is not worth handing over.
	minParallelCost = 20_000 / forced
	batchCost       = 200_000 / forced
	// maxBatchWords bounds the memory of a batch whose cost was underestimated.
	maxBatchWords    = 1 << 22
	batchesPerWorker = 4
)

// mainThreadOnly unwinds a worker that would have to change shared state. The main thread does its batch over.
type mainThreadOnly struct{}

func (x *executor) needMainThread() {
	if x.batch != nil {
		panic(mainThreadOnly{})
	}
}

func (b *batch) record(x *executor) {
	b.regs, b.lits, b.sizes = append(b.regs, x.regs...), append(b.lits, x.body...), append(b.sizes, int32(len(x.body)))
	if len(b.regs)+len(b.lits) > maxBatchWords {
		x.needMainThread()
	}
}

// runOnce grounds rules that need a single join each.
func (c *component) runOnce(rules []*rule) {
	var batches []*batch
	for _, r := range rules {
		c.Monitor.watch(r.pos, func() { batches = append(batches, c.divide(r, c.planRule(r, -1))...) })
	}
	for wave := range slices.Chunk(batches, batchesPerWorker*max(1, c.Threads)) {
		if c.Threads > 1 && len(wave) > 1 {
			c.joinInParallel(wave)
		}
		for _, b := range wave {
			c.enter(b.rule, func() { c.x.finishBatch(b) })
		}
	}
	for _, r := range rules {
		if r.head.groups != nil {
			c.enter(r, func() { r.head.groups.encode(c.enc) })
		}
	}
}

// onlyReads reports whether a worker can run the plan.
func (p *plan) onlyReads() bool {
	return !slices.ContainsFunc(p.steps, func(s *step) bool {
		switch s.kind {
		case stepTest, stepClosed, stepSumValues, stepAggregateValues, stepOpen:
			return true
		}
		return s.goal != nil && s.rel != nil && (s.rel.open || s.findsCell())
	})
}

func (c *component) divide(r *rule, p *plan) (batches []*batch) {
	whole := []*batch{{rule: r, plan: p}}
	if c.Threads < 2 || p.cost < 2*batchCost || !p.onlyReads() {
		return whole
	}
	i := slices.IndexFunc(p.steps, func(s *step) bool { return s.generates() || s.kind == stepMark })
	if i < 0 {
		return whole
	}
	s, from, to := p.steps[i], int64(0), int64(-1)
	if s.kind == stepScan {
		to = int64(s.source.end) - 1
	} else if s.kind == stepRange && s.args[0].symbol&s.args[1].symbol&1 != 0 {
		from, to = c.x.bounds(s.goal)
	}
	const maxBatches = 4096
	size := 1 + (to-from)/int64(min(p.cost/batchCost, maxBatches))
	for ; from <= to; from += size {
		batches = append(batches, &batch{rule: r, plan: p, slice: stretch{s, from, min(to, from+size-1)}})
	}
	if batches == nil {
		return whole
	}
	return batches
}

func (c *component) joinInParallel(wave []*batch) {
	var workers errgroup.Group
	workers.SetLimit(c.Threads)
	for _, b := range wave {
		if b.plan.cost >= minParallelCost && b.plan.onlyReads() {
			c.Monitor.rule.Store(uint32(b.rule.pos))
			workers.Go(func() error {
				(&executor{component: c, batch: b, slice: b.slice}).joinBatch()
				return nil
			})
		}
	}
	_ = workers.Wait() // a worker that fails leaves its batch to the main thread
	c.poll()
}

func (x *executor) joinBatch() {
	defer func() {
		switch failure := recover().(type) {
		case nil, mainThreadOnly, interrupted:
		default:
			panic(failure)
		}
	}()
	start := time.Now()
	x.begin(x.batch.rule)
	x.run(x.batch.plan.first)
	x.batch.joined, x.batch.time = true, time.Since(start)
}

func (x *executor) finishBatch(b *batch) {
	regs, lits, sizes := b.regs, b.lits, b.sizes
	b.regs, b.lits, b.sizes = nil, nil, nil
	if !b.joined {
		x.slice = b.slice
		x.run(b.plan.first)
		x.slice = stretch{}
		return
	}
	for _, size := range sizes {
		x.poll()
		regs = regs[copy(x.regs, regs):]
		x.body, lits = append(x.body[:0], lits[:size]...), lits[size:]
		x.emit()
	}
	if b.rule.cost != nil {
		b.rule.cost.Time += b.time
	}
}
