package ground

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// An executor runs plans depth first. The literals of a match that are not facts pile up in body.
type executor struct {
	*component
	rule  *rule
	regs  []symbol
	body  []lit
	tuple []symbol

	yield func() // takes the matches of an element; nil for those of the rule
	mark  int    // the length of body when the needed registers were bound
	cut   int    // the steps from this depth on have nothing more to find
	reads []read // of open sources, while probing
	batch *batch // not nil in a worker, which must change nothing that is shared
	slice stretch

	members []encode.Member
	tuples  table.Set
	sure    []bool // by tuple: it is a member in every model
}

// A stretch narrows the first generator of a plan to some of its rows or numbers.
type stretch struct {
	step     *step
	from, to int64
}

const noCut = math.MaxInt

func (x *executor) begin(r *rule) {
	x.rule, x.regs = r, slices.Grow(x.regs[:0], r.registers)[:r.registers]
	x.body, x.mark, x.cut = x.body[:0], -1, noCut
}

// scratch returns room that lasts until the next step.
func (x *executor) scratch(n int) []symbol {
	if n > len(x.tuple) {
		x.tuple = make([]symbol, n)
	}
	return x.tuple[:n]
}

// push adds a literal to the body, and reports whether that can still hold.
func (x *executor) push(l lit) bool {
	if l != program.True {
		x.body = append(x.body, l)
	}
	return l != program.False
}

// run goes on from s. The caller restores the length of the body.
func (x *executor) run(s *step) {
	for ok := true; ok; s = s.next {
		switch s.kind {
		case stepCompare:
			ok = x.compare(s.left, s.op, s.right)
		case stepMatch:
			value := x.value(s.value)
			ok = value != none && x.match(&s.target, value)
		case stepLookup:
			ok = x.lookup(s)
		case stepNegated:
			ok = x.push(x.negated(s.goal))
		case stepInRange:
			low, high := x.bounds(s.goal)
			n, isInteger := x.symbols.Int(x.value(s.left))
			ok = isInteger && low <= n && n <= high
		case stepTest:
			ok = x.push(x.test(s.goal))
		case stepClosed:
			ok = x.push(x.signed(s.sign, x.outcomes(s.goal)[0].lit))
		case stepFalse:
			return
		case stepYield:
			x.finishMatch(s)
			return
		default:
			x.generate(s)
			return
		}
	}
}

func (x *executor) finishMatch(s *step) {
	factsOnly := len(x.body) == x.mark
	switch {
	case x.yield != nil:
		x.yield()
	case x.batch != nil:
		x.batch.record(x)
	default:
		x.emit()
	}
	if factsOnly {
		x.cut = min(x.cut, s.cutTo)
	}
}

func (x *executor) generate(s *step) {
	switch s.kind {
	case stepMark:
		outer := x.mark
		x.mark = len(x.body)
		x.run(s.next)
		x.mark = outer
	case stepScan:
		x.scan(s)
	case stepIndex:
		x.scanIndex(s)
	case stepOrdered:
		x.scanOrdered(s)
	case stepCellValues:
		x.scanCell(s)
	case stepRange:
		x.count(s)
	case stepSumValues:
		x.bindEach(s, x.sumOutcomes(s.right, s.cells, s.pos))
	case stepAggregateValues:
		x.bindEach(s, x.outcomes(s.goal))
	case stepOpen:
		x.joinOpen(s, nil)
	}
}

// proceed runs the steps after s for one match, and reports whether s should look for more.
func (x *executor) proceed(s *step, l lit) bool {
	x.poll()
	n := len(x.body)
	if x.push(l) {
		x.run(s.next)
	}
	x.body = x.body[:n]
	if x.cut <= s.depth {
		return false
	}
	x.cut = noCut
	return true
}

// rowLit binds the registers of s to a row, and returns the row's literal, or False if it does not match.
func (x *executor) rowLit(s *step, row table.Row) lit {
	tuple := s.source.At(row)
	for _, b := range s.binds {
		x.regs[b.reg] = tuple[b.column]
	}
	for i := range s.matches {
		if m := &s.matches[i]; !x.match(&m.pattern, tuple[m.column]) {
			return program.False
		}
	}
	if s.left != nil {
		return x.bindCell(s.goal, row)
	}
	return s.source.lit(row)
}

func (s *step) rows() (from, to table.Row) {
	switch s.span {
	case oldRows:
		return 0, s.source.old
	case newRows:
		return s.source.old, s.source.end
	}
	return 0, s.source.end
}

// key returns the values of the key of s, and false if no row can have them.
func (x *executor) key(s *step) ([]symbol, bool) {
	values := x.scratch(len(s.keyArgs))
	for i, e := range s.keyArgs {
		if e.kind == exprCompound {
			values[i] = x.compound(e, s.rel.open) // a row may yet come for a term that is new
		} else {
			values[i] = x.value(e)
		}
		if values[i] == none {
			return nil, false
		}
	}
	if x.enc.Probing && s.rel.open {
		x.reads = append(x.reads, s.source.read(s.key, values))
	}
	return values, true
}

func (x *executor) lookup(s *step) bool {
	tuple, ok := x.key(s)
	if !ok {
		return false
	}
	var row table.Row
	if s.rel.Function && s.left == nil {
		row = s.rel.findValue(tuple)
	} else {
		row = s.source.Find(tuple)
	}
	if from, to := s.rows(); row < from || row >= to {
		if s.waits {
			s.source.read(s.key, tuple).wakes(x.suspend(s))
		}
		return false
	}
	if s.left != nil {
		return x.push(x.bindCell(s.goal, row))
	}
	return x.push(s.source.lit(row))
}

func (x *executor) negated(g *goal) lit {
	tuple := x.scratch(len(g.args))
	if !x.values(g.args, tuple) {
		return program.False
	}
	var row table.Row
	if g.rel.Function {
		row = g.rel.findValue(tuple)
	} else {
		row = g.source.Find(tuple)
	}
	switch {
	case row != table.NoRow:
		return x.signed(g.sign, g.source.lit(row))
	case !g.rel.open || x.complete:
		return x.signed(g.sign, program.False)
	case x.enc.Probing:
		return encode.Unknown
	}
	return x.signed(g.sign, x.awaitedAtom(g.rel, tuple))
}

func (x *executor) signed(sign flp.Sign, l lit) lit {
	for range sign {
		l = x.enc.Not(l)
	}
	return l
}

func (x *executor) scan(s *step) {
	x.key(s)
	from, to := s.rows()
	if s == x.slice.step {
		from, to = table.Row(x.slice.from), table.Row(x.slice.to+1)
	}
	for row := from; row < to && x.proceed(s, x.rowLit(s, row)); row++ {
	}
}

func (x *executor) scanIndex(s *step) {
	key, ok := x.key(s)
	if !ok {
		return
	}
	rows := s.index.Rows(key)
	from, to := s.rows()
	if from > 0 {
		first, _ := slices.BinarySearch(rows, from)
		rows = rows[first:]
	}
	for _, row := range rows {
		if row >= to || !x.proceed(s, x.rowLit(s, row)) {
			return
		}
	}
}

func (x *executor) scanOrdered(s *step) {
	limit := func(e *expr, otherwise int32) int32 {
		if e != nil {
			if n, small := x.value(e).Small(); small {
				return n
			}
		}
		return otherwise
	}
	low, high := limit(s.limits.low, math.MinInt32), limit(s.limits.high, math.MaxInt32)
	if key, ok := x.key(s); ok {
		s.ordered.Range(key, low, high, func(row table.Row) bool { return x.proceed(s, x.rowLit(s, row)) })
	}
}

func (x *executor) scanCell(s *step) {
	args, ok := x.key(s)
	if !ok {
		return
	}
	at := s.rel.cells.Find(args)
	if at == table.NoRow {
		return
	}
	from, to := s.rows()
	for row := s.rel.state[at].first; row != table.NoRow && row < to; row = s.rel.next[row] {
		if row >= from && !x.proceed(s, x.rowLit(s, row)) {
			return
		}
	}
}

// bounds returns an empty range if a bound is no integer.
func (x *executor) bounds(g *goal) (low, high int64) {
	interval := expr{pos: g.pos}
	low, lowOK := x.operand(&interval, g.args[0])
	high, highOK := x.operand(&interval, g.args[1])
	if !lowOK || !highOK {
		return 1, 0
	}
	return low, high
}

func (x *executor) count(s *step) {
	low, high := x.bounds(s.goal)
	if s == x.slice.step {
		low, high = x.slice.from, x.slice.to
	}
	for n := low; n <= high; n++ {
		x.regs[s.left.reg] = x.integerSymbol(n)
		if !x.proceed(s, program.True) || n == high {
			return
		}
	}
}

func (x *executor) bindEach(s *step, outcomes []outcome) {
	for _, o := range outcomes {
		if x.match(&s.target, o.value) && !x.proceed(s, o.lit) {
			return
		}
	}
}
