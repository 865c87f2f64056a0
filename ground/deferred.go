package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/program"
)

// A composite over the relations of its own component cannot be encoded until
// they are complete. Until then it is probed: if the atoms so far allow it, the
// join goes on with an atom that is defined later, and if not, the join waits.

// A deferral is a goal or a head to be grounded later, with the registers that it had.
type deferral struct {
	rule *rule
	goal *goal
	regs []symbol
	atom lit
	body []lit
}

func (x *executor) deferral(g *goal, atom lit) deferral {
	return deferral{rule: x.rule, goal: g, regs: slices.Clone(x.regs), atom: atom}
}

func (c *component) recall(d *deferral, work func()) {
	c.poll()
	c.enter(d.rule, func() {
		copy(c.x.regs, d.regs)
		work()
	})
}

// probe returns False for an outcome that is not possible so far, and True for one that is sure.
func (x *executor) probe(g *goal) []outcome {
	probing := x.enc.Probing
	x.enc.Probing = true
	outcomes := x.evaluate(g)
	x.enc.Probing = probing
	if staysTrue(g) {
		return outcomes
	}
	outcomes = slices.Clone(outcomes)
	for i, o := range outcomes {
		if o.lit == program.True {
			outcomes[i].lit = encode.Unknown
		}
	}
	return outcomes
}

// staysTrue reports whether no atom still to come can make the composite false once it is true.
func staysTrue(g *goal) bool {
	if g.form != flp.Aggregate {
		return g.form == flp.Exists || !g.elements[0].open
	}
	return g.left == nil && g.op != flp.Sum && !slices.ContainsFunc(g.ops, func(op flp.Op) bool {
		if g.op == flp.Min {
			op = op.Mirror()
		}
		return op != flp.Greater && op != flp.GreaterEqual
	})
}

// joinOpen runs a step of kind stepOpen. w is its waiter, if it has been suspended before.
func (x *executor) joinOpen(s *step, w *waiter) {
	g, nested := s.goal, x.enc.Probing
	if slices.ContainsFunc(g.args, func(bound *expr) bool { return x.value(bound) == none }) {
		return
	}
	if !nested {
		x.reads = x.reads[:0]
	}
	outcomes := x.probe(g)
	switch {
	case nested:
	case g.left != nil, g.sign == flp.Positive && outcomes[0].lit == program.False:
		w = x.await(s, w)
	case w != nil:
		w.done = true
	}
	for _, o := range outcomes {
		if g.left != nil && (o.lit == program.False || w.values[o.value] || !x.match(&s.target, o.value)) ||
			g.sign == flp.Positive && o.lit == program.False {
			continue
		}
		if g.left != nil {
			w.values[o.value] = true
		}
		if o.lit != program.True {
			o.lit = x.placeholder(g, o.value)
		}
		if !x.proceed(s, x.signed(g.sign, o.lit)) {
			return
		}
	}
}

// await makes the join wait for what its probe has read.
func (x *executor) await(s *step, w *waiter) *waiter {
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
func (x *executor) placeholder(g *goal, value symbol) lit {
	if x.enc.Probing {
		return encode.Unknown
	}
	row, fresh := g.cache.Add(x.cacheKey(g, value))
	if fresh {
		atom := x.enc.NewAtom()
		g.results = append(g.results, only(atom))
		x.composites = append(x.composites, x.deferral(g, atom))
	}
	return g.results[row][0].lit
}

func (c *component) defineDeferred() {
	for i := range c.composites {
		d := &c.composites[i]
		c.recall(d, func() {
			g, x := d.goal, c.x
			c.enc.SetLooping(g.looping)
			if g.left == nil {
				c.enc.Rule(d.atom, x.evaluate(g)[0].lit)
			} else {
				c.enc.Rule(d.atom, x.aggregate(g).Satisfies([]encode.Bound{{Op: flp.Equal, Term: x.value(g.left)}}))
			}
			c.enc.SetLooping(false)
		})
	}
	for i := range c.disjunctions {
		d := &c.disjunctions[i]
		c.recall(d, func() {
			c.x.body = append(c.x.body, d.body...)
			c.x.emitDisjunction()
		})
	}
}
