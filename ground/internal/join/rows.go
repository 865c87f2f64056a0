package join

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// rowLit binds the registers of s to a row, and returns the row's literal, or False if it does not match.
func (x *Executor) rowLit(s *plan.Step, row table.Row) lit {
	tuple := s.Source.At(row)
	for _, b := range s.Binds {
		x.Regs[b.Reg] = tuple[b.Column]
	}
	for i := range s.Matches {
		if m := &s.Matches[i]; !x.Match(&m.Pattern, tuple[m.Column]) {
			return program.False
		}
	}
	if s.Left != nil {
		return x.bindCell(s.Goal, row)
	}
	return s.Source.Lit(row)
}

// key returns the values of the key of s, and false if no row can have them.
func (x *Executor) key(s *plan.Step) ([]symbol, bool) {
	values := x.Scratch(len(s.KeyArgs))
	for i, e := range s.KeyArgs {
		if e.Kind == expr.Compound {
			values[i] = x.Compound(e, s.Rel.Open) // a row may yet come for a term that is new
		} else {
			values[i] = x.Value(e)
		}
		if values[i] == none {
			return nil, false
		}
	}
	if x.enc.Probing && s.Rel.Open {
		x.reads = append(x.reads, x.read(s.Source, s.Key, values))
	}
	return values, true
}

func (x *Executor) lookup(s *plan.Step) bool {
	tuple, ok := x.key(s)
	if !ok {
		return false
	}
	var row table.Row
	if s.Rel.Function && s.Left == nil {
		row = s.Rel.FindValue(tuple)
	} else {
		row = s.Source.Find(tuple)
	}
	if from, to := s.Rows(); row < from || row >= to {
		if s.Waits {
			x.read(s.Source, s.Key, tuple).wakes(x.suspend(s))
		}
		return false
	}
	if s.Left != nil {
		return x.Push(x.bindCell(s.Goal, row))
	}
	return x.Push(s.Source.Lit(row))
}

func (x *Executor) negated(g *plan.Goal) lit {
	tuple := x.Scratch(len(g.Args))
	if !x.Values(g.Args, tuple) {
		return program.False
	}
	var row table.Row
	if g.Rel.Function {
		row = g.Rel.FindValue(tuple)
	} else {
		row = g.Source.Find(tuple)
	}
	switch {
	case row != table.NoRow:
		return x.enc.Signed(g.Sign, g.Source.Lit(row))
	case !g.Rel.Open || x.Complete:
		return x.enc.Signed(g.Sign, program.False)
	case x.enc.Probing:
		return encode.Unknown
	}
	return x.enc.Signed(g.Sign, x.store.AwaitedAtom(g.Rel, tuple))
}

func (x *Executor) scan(s *plan.Step) {
	x.key(s)
	from, to := s.Rows()
	if s == x.slice.step {
		from, to = table.Row(x.slice.from), table.Row(x.slice.to+1)
	}
	for row := from; row < to && x.proceed(s, x.rowLit(s, row)); row++ {
	}
}

func (x *Executor) scanIndex(s *plan.Step) {
	key, ok := x.key(s)
	if !ok {
		return
	}
	rows := s.Index.Rows(key)
	from, to := s.Rows()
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

func (x *Executor) scanOrdered(s *plan.Step) {
	limit := func(e *expr.Expr, otherwise int32) int32 {
		if e != nil {
			if n, small := x.Value(e).Small(); small {
				return n
			}
		}
		return otherwise
	}
	low, high := limit(s.Limits.Low, math.MinInt32), limit(s.Limits.High, math.MaxInt32)
	if key, ok := x.key(s); ok {
		s.Ordered.Range(key, low, high, func(row table.Row) bool { return x.proceed(s, x.rowLit(s, row)) })
	}
}

func (x *Executor) scanCell(s *plan.Step) {
	args, ok := x.key(s)
	if !ok {
		return
	}
	at := s.Rel.Cells.Find(args)
	if at == table.NoRow {
		return
	}
	from, to := s.Rows()
	for row := s.Rel.State[at].First; row != table.NoRow && row < to; row = s.Rel.Next[row] {
		if row >= from && !x.proceed(s, x.rowLit(s, row)) {
			return
		}
	}
}

// onlyMember returns the term that both bounds of a range are, if they may be other than integers.
func (x *Executor) onlyMember(g *plan.Goal) symbol {
	if g.Op == flp.In && x.Value(g.Args[0]) == x.Value(g.Args[1]) {
		return x.Value(g.Args[0])
	}
	return none
}

func (x *Executor) inRange(g *plan.Goal) bool {
	if member := x.onlyMember(g); member != none {
		return member == x.Value(g.Left)
	}
	low, high := x.Bounds(g.Pos, g.Args[0], g.Args[1])
	n, isInteger := x.Symbols.Int(x.Value(g.Left))
	return isInteger && low <= n && n <= high
}

func (x *Executor) count(s *plan.Step) {
	if member := x.onlyMember(s.Goal); member != none {
		x.Regs[s.Left.Reg] = member
		x.proceed(s, program.True)
		return
	}
	low, high := x.Bounds(s.Pos, s.Args[0], s.Args[1])
	if s == x.slice.step {
		low, high = x.slice.from, x.slice.to
	}
	for n := low; n <= high; n++ {
		x.Regs[s.Left.Reg] = x.Integer(n)
		if !x.proceed(s, program.True) || n == high {
			return
		}
	}
}
