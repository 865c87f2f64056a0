package solve

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// A coreSearch is the OLL algorithm (Andres et al., 2012) on one objective after
// the other. It assumes that no soft literal holds. Of a core, one must: its least
// weight moves to the lower bound, and a new soft literal says that two do.
// Heavy literals are assumed first, and cores are relaxed only once the rest can be met.
type coreSearch struct {
	bounds   []int64 // the optima of the finished objectives, and a lower bound for the current one
	softs    []soft
	index    map[cdcl.Lit]int
	stratum  int64  // the least weight that is assumed
	waiting  []soft // the counters of the cores that are not yet relaxed
	counters map[counter]cdcl.Lit
	met      bool // a model has met the assumptions
	assumed  bool // the solver has the current assumptions
}

// A soft literal costs its weight. If it counts the members of a core, it says that at least atLeast hold.
type soft struct {
	lit     cdcl.Lit
	weight  int64
	members []theory.Weighted
	atLeast int64
}

func (c *coreSearch) add(s soft) {
	if i, known := c.index[s.lit]; known {
		c.softs[i].weight += s.weight
		return
	}
	c.index[s.lit], c.softs = len(c.softs), append(c.softs, s)
}

func (o *optimizer) startObjective() {
	c := &o.cores
	objective := o.Weights[len(c.bounds)]
	c.bounds, c.softs, c.waiting, c.index, c.stratum = append(c.bounds, objective.Offset), nil, nil, map[cdcl.Lit]int{}, 0
	for _, t := range objective.Terms {
		c.add(soft{lit: t.Lit, weight: t.Weight})
		c.stratum = max(c.stratum, (t.Weight+1)/2)
	}
}

// searchByCores returns Unsatisfiable if there is no better model.
func (o *optimizer) searchByCores(until int64) cdcl.Result {
	c := &o.cores
	o.Relaxation.Rest(true)
	defer o.Relaxation.Rest(false)
	for {
		if !c.assumed && !o.assumeSofts() {
			return cdcl.Unsatisfiable
		}
		switch result := o.Solve(until); {
		case result == cdcl.Satisfiable:
			c.assumed, c.met = false, true
			return result
		case result == cdcl.Unknown || o.Inconsistent():
			return result
		}
		o.takeCore(o.shrink(slices.Clone(o.Core())))
		c.assumed = false
	}
}

// assumeSofts reports whether there may still be a better model.
func (o *optimizer) assumeSofts() bool {
	c := &o.cores
	if o.Assume(nil); !o.Settle() {
		return false
	}
	if c.bounds == nil {
		o.startObjective()
	}
	if c.met {
		c.met = false
		o.goDeeper()
	}
	for {
		level := len(c.bounds) - 1
		o.takeSettled()
		o.publishBound(slices.Clone(c.bounds))
		o.Relaxation.HearBound(c.bounds)
		if order := slices.Compare(c.bounds, o.known[:level+1]); order > 0 || order == 0 && level+1 == len(o.known) {
			return false
		} else if order < 0 {
			break
		}
		o.relaxWaiting()
		for _, s := range c.softs { // a better model can only be as good as this on this objective
			if s.weight > 0 {
				o.AddClause(s.lit.Not())
			}
		}
		o.startObjective()
	}
	var assumptions []cdcl.Lit
	gap := uint64(o.known[len(c.bounds)-1] - c.bounds[len(c.bounds)-1])
	for _, s := range c.softs {
		if uint64(s.weight) > gap {
			o.AddClause(s.lit.Not())
		} else if s.weight >= max(1, c.stratum) {
			assumptions = append(assumptions, s.lit.Not())
		}
	}
	o.Assume(assumptions)
	c.assumed = true
	return true
}

func (o *optimizer) publishBound(bounds []int64) {
	o.Monitor.update(func(s *Summary) {
		if !s.Optimum && slices.Compare(bounds, s.LowerBound) > 0 && slices.Compare(bounds, s.Costs) <= 0 {
			s.LowerBound = bounds
		}
	})
}

// goDeeper follows a model that met the assumptions: it relaxes the cores so far, or else takes in lighter literals.
func (o *optimizer) goDeeper() {
	c := &o.cores
	if len(c.waiting) > 0 {
		o.relaxWaiting()
		return
	}
	lighter := int64(0)
	for _, s := range c.softs {
		if s.weight < c.stratum {
			lighter = max(lighter, s.weight)
		}
	}
	c.stratum = (lighter + 1) / 2
}

// takeSettled takes each soft literal that is true for good as a core.
func (o *optimizer) takeSettled() {
	for _, s := range o.cores.softs {
		if s.weight > 0 && o.Value(s.lit) == cdcl.IsTrue {
			o.takeCore([]cdcl.Lit{s.lit.Not()})
		}
	}
}

func (o *optimizer) takeCore(core []cdcl.Lit) {
	c := &o.cores
	least := int64(forever)
	members, clause := make([]theory.Weighted, len(core)), make([]cdcl.Lit, len(core))
	for i, l := range core {
		members[i], clause[i] = theory.Weighted{Lit: l.Not(), Weight: 1}, l.Not()
		least = min(least, c.softs[c.index[l.Not()]].weight)
	}
	if o.AddClause(clause...); len(core) == 0 {
		return
	}
	c.bounds[len(c.bounds)-1] += least
	for _, l := range clause {
		s := &c.softs[c.index[l]]
		if s.weight -= least; s.atLeast > 0 {
			c.waiting = append(c.waiting, soft{weight: least, members: s.members, atLeast: s.atLeast + 1})
		}
	}
	c.waiting = append(c.waiting, soft{weight: least, members: members, atLeast: 2})
}

func (o *optimizer) relaxWaiting() {
	c := &o.cores
	for _, s := range c.waiting {
		if s.atLeast > int64(len(s.members)) {
			continue
		}
		key := counter{&s.members[0], s.atLeast}
		if c.counters == nil {
			c.counters = map[counter]cdcl.Lit{}
		}
		if _, known := c.counters[key]; !known {
			v := o.NewVar(false)
			o.Freeze(v)
			o.Sums.Define(s.members, theory.Threshold{Lit: v.Lit(), Bound: s.atLeast})
			c.counters[key] = v.Lit()
		}
		s.lit = c.counters[key]
		c.add(s)
	}
	c.waiting = c.waiting[:0]
}

// A counter names the literal for a number of the members of one core.
type counter struct {
	core    *theory.Weighted
	atLeast int64
}

// shrinkTicks is the effort for each literal that a core might do without.
const shrinkTicks = 20_000

const maxShrinkSize = 300

// shrink drops the literals of a core that are quickly seen to be needless.
func (o *optimizer) shrink(core []cdcl.Lit) []cdcl.Lit {
	slices.Sort(core)
	core = slices.Compact(core)
	weight := func(l cdcl.Lit) int64 { return o.cores.softs[o.cores.index[l.Not()]].weight }
	slices.SortStableFunc(core, func(a, b cdcl.Lit) int { return cmp.Compare(weight(a), weight(b)) })
	for i := 0; i < len(core) && len(core) > 1 && len(core) <= maxShrinkSize; i++ {
		o.Assume(slices.Concat(core[:i], core[i+1:]))
		if o.Solve(o.Ticks()+shrinkTicks) == cdcl.Unsatisfiable {
			smaller, tried := o.Core(), core[:i]
			unused := func(l cdcl.Lit) bool { return !slices.Contains(smaller, l) }
			i = len(slices.DeleteFunc(slices.Clone(tried), unused)) - 1
			core = slices.DeleteFunc(core, unused)
		}
	}
	return core
}
