package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/program"
)

// An outcome is a value with the literal under which it comes about.
// A composite that binds nothing has one outcome, with no value.
type outcome struct {
	value symbol
	lit   lit
}

var (
	surely = []outcome{{lit: program.True}}
	never  = []outcome{{lit: program.False}}
)

func only(l lit) []outcome {
	switch l {
	case program.True:
		return surely
	case program.False:
		return never
	}
	return []outcome{{lit: l}}
}

// cacheKey returns the values that a composite takes from its scope, and then last.
func (x *executor) cacheKey(g *goal, last symbol) []symbol {
	key := x.scratch(len(g.regs) + 1)
	for i, reg := range g.regs {
		if key[i] = x.regs[reg]; slices.ContainsFunc(g.cells, func(v cellVariable) bool { return v.reg == reg }) {
			key[i] = x.regs[reg+1]
		}
	}
	key[len(g.regs)], g.cache.Width = last, len(key)
	return key
}

// outcomes evaluates a composite whose relations are complete, without its sign, once for each binding.
func (x *executor) outcomes(g *goal) []outcome {
	if row := g.cache.Find(x.cacheKey(g, none)); row >= 0 {
		return g.results[row]
	}
	result := x.evaluate(g)
	if !x.enc.Probing && (result[0].lit.Atom() != program.True || g.searches()) {
		g.cache.Add(x.cacheKey(g, none))
		g.results = append(g.results, result)
	}
	return result
}

// searches reports whether evaluating the composite again would cost more than remembering its result.
func (c *composite) searches() bool {
	return c.form != flp.Exists || slices.ContainsFunc(c.elements, func(e *element) bool {
		return e.plan != nil && slices.ContainsFunc(e.plan.steps, func(s *step) bool { return s.generates() && s.kind != stepCellValues })
	})
}

func (x *executor) evaluate(g *goal) []outcome {
	switch g.form {
	case flp.Exists:
		return only(x.exists(g))
	case flp.Conditional:
		return only(x.conditional(g))
	}
	aggregate := x.sharedAggregate(g)
	if g.left == nil {
		bounds := make([]encode.Bound, len(g.args))
		for i, e := range g.args {
			if bounds[i] = (encode.Bound{Op: g.ops[i], Term: x.value(e)}); bounds[i].Term == none {
				return only(x.signed(g.sign%2, program.False)) // false under its sign too, which drops the instance
			}
		}
		return only(aggregate.Satisfies(bounds))
	}
	var result []outcome
	for _, value := range aggregate.Values(x.stop.Load) {
		x.poll()
		result = append(result, outcome{value, aggregate.Satisfies([]encode.Bound{{Op: flp.Equal, Term: value}})})
	}
	x.poll()
	return result
}

// eachMatch calls visit with the literals of each match of an element's condition.
func (x *executor) eachMatch(g *goal, e *element, visit func(condition []lit)) {
	if e.plan == nil || e.open && x.complete != e.plannedComplete {
		q := request{goals: e.condition, registers: x.rule.registers, bound: g.regs, needed: registersOf(e.terms...), delta: -1, repeats: len(g.regs) > 0}
		if e.head != nil {
			q.needed = e.head.regs
		}
		e.plan, e.plannedComplete = x.plan(q), x.complete
	}
	yield, mark, start := x.yield, x.mark, len(x.body)
	x.yield, x.mark = func() { visit(x.body[start:]) }, -1
	x.run(e.plan.first)
	x.yield, x.mark, x.cut, x.body = yield, mark, noCut, x.body[:start]
}

func (x *executor) exists(g *goal) lit {
	var alternatives []lit
	for _, e := range g.elements {
		x.eachMatch(g, e, func(condition []lit) { alternatives = append(alternatives, x.enc.And(condition...)) })
		if n := len(alternatives); n > 0 && alternatives[n-1] == program.True {
			return program.True
		}
	}
	return x.enc.Or(alternatives...)
}

func (x *executor) conditional(g *goal) lit {
	var instances []lit
	e := g.elements[0]
	x.eachMatch(g, e, func(condition []lit) {
		premise, consequent := x.enc.And(condition...), program.False
		switch head := e.head; {
		case head.open && !x.complete:
			consequent = x.exists(head)
		case len(head.elements) > 0:
			consequent = x.outcomes(head)[0].lit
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
func (x *executor) sharedAggregate(g *goal) encode.Aggregate {
	if g.inner == nil || g.open || x.enc.Probing {
		return x.aggregate(g)
	}
	row, fresh := g.inner.cache.Add(x.cacheKey(g.inner, none))
	if fresh {
		g.aggregates = append(g.aggregates, x.aggregate(g))
	}
	return g.aggregates[row]
}

// aggregate collects the tuples of g. No aggregate stands in the elements of another, so the scratch space is free.
func (x *executor) aggregate(g *goal) encode.Aggregate {
	x.tuples.Reset(max(1, g.width))
	x.members, x.sure = x.members[:0], x.sure[:0]
	for _, e := range g.elements {
		x.eachMatch(g, e, func(condition []lit) {
			tuple := x.scratch(x.tuples.Width)
			if clear(tuple); !x.values(e.terms, tuple) {
				return
			}
			row, fresh := x.tuples.Add(tuple)
			if fresh {
				x.sure = append(x.sure, false)
			}
			if !x.sure[row] {
				x.sure[row] = len(condition) == 0
				x.members = append(x.members, encode.Member{Tuple: row, Weight: tuple[0], Lit: x.enc.And(condition...)})
			}
		})
	}
	x.members = slices.DeleteFunc(x.members, func(m encode.Member) bool { return x.sure[m.Tuple] && m.Lit != program.True })
	aggregate := x.enc.Aggregate(g.op, x.members)
	if aggregate == nil {
		x.failOverflow(g.pos, "the sum of this aggregate")
	}
	return aggregate
}
