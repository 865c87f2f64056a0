package join

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/value"
	"github.com/fasp-solver/fasp/ground/program"
)

// A composite that binds nothing has one outcome, with no value.
var (
	surely = []value.Outcome{{Lit: program.True}}
	never  = []value.Outcome{{Lit: program.False}}
)

func only(l lit) []value.Outcome {
	switch l {
	case program.True:
		return surely
	case program.False:
		return never
	}
	return []value.Outcome{{Lit: l}}
}

// cacheKey returns the values that a composite takes from its scope, and then last.
func (x *Executor) cacheKey(g *plan.Goal, last symbol) []symbol {
	key := x.Scratch(len(g.Regs) + 1)
	for i, reg := range g.Regs {
		key[i] = x.Regs[reg]
	}
	key[len(g.Regs)], g.Cache.Width = last, len(key)
	return key
}

// outcomes evaluates a composite whose relations are complete, without its sign, once for each binding.
func (x *Executor) outcomes(g *plan.Goal) []value.Outcome {
	if row := g.Cache.Find(x.cacheKey(g, none)); row >= 0 {
		return g.Results[row]
	}
	result := x.evaluate(g)
	if !x.enc.Probing && (result[0].Lit.Atom() != program.True || searches(g)) {
		g.Cache.Add(x.cacheKey(g, none))
		g.Results = append(g.Results, result)
	}
	return result
}

// searches reports whether evaluating the composite again would cost more than remembering its result.
func searches(g *plan.Goal) bool {
	return g.Form != flp.Exists || slices.ContainsFunc(g.Elements, func(e *plan.Element) bool {
		return e.Plan != nil && slices.ContainsFunc(e.Plan.Steps, func(s *plan.Step) bool { return s.Generates() && s.Kind != plan.StepCellValues })
	})
}

func (x *Executor) evaluate(g *plan.Goal) []value.Outcome {
	switch g.Form {
	case flp.Exists:
		return only(x.exists(g))
	case flp.Conditional:
		return only(x.conditional(g))
	}
	aggregate := x.sharedAggregate(g)
	if g.Left == nil {
		bounds := make([]encode.Bound, len(g.Args))
		for i, e := range g.Args {
			if bounds[i] = (encode.Bound{Op: g.Ops[i], Term: x.Value(e)}); bounds[i].Term == none {
				return only(x.enc.Signed(g.Sign%2, program.False)) // false under its sign too, which drops the instance
			}
		}
		return only(aggregate.Satisfies(bounds))
	}
	var result []value.Outcome
	for _, s := range aggregate.Values(x.Report.Poll) {
		x.Report.Poll()
		result = append(result, value.Outcome{Value: s, Lit: aggregate.Satisfies([]encode.Bound{{Op: flp.Equal, Term: s}})})
	}
	return result
}

func (x *Executor) exists(g *plan.Goal) lit {
	var alternatives []lit
	for _, e := range g.Elements {
		x.EachMatch(g, e, func(condition []lit) { alternatives = append(alternatives, x.enc.And(condition...)) })
		if n := len(alternatives); n > 0 && alternatives[n-1] == program.True {
			return program.True
		}
	}
	return x.enc.Or(alternatives...)
}

func (x *Executor) conditional(g *plan.Goal) lit {
	var instances []lit
	e := g.Elements[0]
	x.EachMatch(g, e, func(condition []lit) {
		premise, consequent := x.enc.And(condition...), program.False
		switch head := e.Head; {
		case head.Open && !x.Complete:
			consequent = x.exists(head)
		case len(head.Elements) > 0:
			consequent = x.outcomes(head)[0].Lit
		}
		if l := x.enc.Implies(premise, consequent); l != program.True {
			if instances = append(instances, l); l == program.False {
				x.cut = 0
			}
		}
	})
	return x.enc.And(instances...)
}

// sharedAggregate collects the tuples once for all instances that differ only in their bounds.
func (x *Executor) sharedAggregate(g *plan.Goal) encode.Aggregate {
	if g.Inner == nil || g.Open || x.enc.Probing {
		return x.aggregate(g)
	}
	row, fresh := g.Inner.Cache.Add(x.cacheKey(g.Inner, none))
	if fresh {
		g.Aggregates = append(g.Aggregates, x.aggregate(g))
	}
	return g.Aggregates[row]
}

// aggregate collects the tuples of g. No aggregate stands in the elements of another, so the scratch space is free.
func (x *Executor) aggregate(g *plan.Goal) encode.Aggregate {
	x.tuples.Reset(max(1, g.Width))
	x.tuples.members, x.tuples.sure = x.tuples.members[:0], x.tuples.sure[:0]
	for _, e := range g.Elements {
		x.EachMatch(g, e, func(condition []lit) {
			tuple := x.Scratch(x.tuples.Width)
			if clear(tuple); !x.Values(e.Terms, tuple) {
				return
			}
			row, fresh := x.tuples.Add(tuple)
			if fresh {
				x.tuples.sure = append(x.tuples.sure, false)
			}
			if !x.tuples.sure[row] {
				x.tuples.sure[row] = len(condition) == 0
				x.tuples.members = append(x.tuples.members, encode.Member{Tuple: row, Weight: tuple[0], Lit: x.enc.And(condition...)})
			}
		})
	}
	x.tuples.members = slices.DeleteFunc(x.tuples.members, func(m encode.Member) bool { return x.tuples.sure[m.Tuple] && m.Lit != program.True })
	aggregate := x.enc.Aggregate(g.Op, x.tuples.members)
	if aggregate == nil {
		x.Report.Overflow(g.Pos, "the sum of this aggregate")
	}
	return aggregate
}
