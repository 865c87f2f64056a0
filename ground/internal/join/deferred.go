package join

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
)

// A composite over the relations of its own component cannot be encoded until
// they are complete. Until then it is probed: if the atoms so far allow it, the
// join goes on with an atom that is defined later, and if not, the join waits.

// A deferral is work to be done once the component is complete, with the registers that it had.
type deferral struct {
	rule *plan.Rule
	regs []symbol
	work func()
}

// Postpone leaves work for [Executor.Finish], which restores the rule and its registers.
func (x *Executor) Postpone(work func()) {
	x.deferred = append(x.deferred, deferral{x.Rule, slices.Clone(x.Regs), work})
}

// Finish does what had to wait for the fixpoint.
func (x *Executor) Finish() {
	x.Complete = true
	for i := 0; i < len(x.deferred); i++ { // an aggregate inside a negation is postponed in turn
		d := x.deferred[i]
		x.Report.Poll()
		x.enter(d.rule, func() {
			copy(x.Regs, d.regs)
			d.work()
		})
	}
	x.deferred = nil
}

// probe returns False for an outcome that is not possible so far, and True for one that is sure.
func (x *Executor) probe(g *plan.Goal) []value.Outcome {
	probing := x.enc.Probing
	x.enc.Probing = true
	outcomes := x.evaluate(g)
	x.enc.Probing = probing
	if staysTrue(g) {
		return outcomes
	}
	outcomes = slices.Clone(outcomes)
	for i, o := range outcomes {
		if o.Lit == program.True {
			outcomes[i].Lit = encode.Unknown
		}
	}
	return outcomes
}

// staysTrue reports whether no atom still to come can make the composite false once it is true.
func staysTrue(g *plan.Goal) bool {
	if g.Form != flp.Aggregate {
		return g.Form == flp.Exists || !g.Elements[0].Open
	}
	return g.Left == nil && g.Op != flp.Sum && !slices.ContainsFunc(g.Ops, func(op flp.Op) bool {
		if g.Op == flp.Min {
			op = op.Mirror()
		}
		return op != flp.Greater && op != flp.GreaterEqual
	})
}

// joinOpen runs a step of kind plan.StepOpen. w is its waiter, if it has been suspended before.
func (x *Executor) joinOpen(s *plan.Step, w *waiter) {
	g, nested := s.Goal, x.enc.Probing
	if slices.ContainsFunc(g.Args, func(bound *expr.Expr) bool { return x.Value(bound) == none }) {
		return
	}
	if !nested {
		x.reads = x.reads[:0]
	}
	outcomes := x.probe(g)
	switch {
	case nested:
	case g.Left != nil, g.Sign == flp.Positive && outcomes[0].Lit == program.False:
		w = x.await(s, w)
	case w != nil:
		w.done = true
	}
	for _, o := range outcomes {
		if g.Left != nil && (o.Lit == program.False || w.values[o.Value] || !x.Match(&s.Target, o.Value)) ||
			g.Sign == flp.Positive && o.Lit == program.False {
			continue
		}
		if g.Left != nil {
			w.values[o.Value] = true
		}
		if o.Lit != program.True {
			o.Lit = x.placeholder(g, o.Value)
		}
		if !x.proceed(s, x.enc.Signed(g.Sign, o.Lit)) {
			return
		}
	}
}

// await makes the join wait for what its probe has read.
func (x *Executor) await(s *plan.Step, w *waiter) *waiter {
	if w == nil {
		w = x.suspend(s)
		w.reads, w.values = map[read]bool{}, map[symbol]bool{}
	}
	for _, r := range x.reads {
		if !w.reads[r] {
			w.reads[r] = true
			r.wakes(w)
		}
	}
	return w
}

// placeholder returns the atom that will stand for g with the current registers.
func (x *Executor) placeholder(g *plan.Goal, result symbol) lit {
	if x.enc.Probing {
		return encode.Unknown
	}
	row, fresh := g.Cache.Add(x.cacheKey(g, result))
	if fresh {
		atom := x.enc.NewAtom()
		g.Results = append(g.Results, only(atom))
		x.Postpone(func() { x.define(g, atom) })
	}
	return g.Results[row][0].Lit
}

func (x *Executor) define(g *plan.Goal, placeholder lit) {
	x.enc.SetLooping(g.Looping)
	if g.Left == nil {
		x.enc.Rule(placeholder, x.evaluate(g)[0].Lit)
	} else {
		x.enc.Rule(placeholder, x.aggregate(g).Satisfies([]encode.Bound{{Op: flp.Equal, Term: x.Value(g.Left)}}))
	}
	x.enc.SetLooping(false)
}
