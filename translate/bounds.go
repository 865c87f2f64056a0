package translate

import (
	"maps"
	"math"

	"github.com/fasp-solver/fasp/flp"
)

// As in clingo 5.6 and later, linear comparisons that bound a variable from
// both sides make it safe: 1 < X < 5 implies X = 2..4.

type interval struct{ low, high int64 }

var unbounded = interval{math.MinInt64, math.MaxInt64}

// An inequality says that a sum of multiples of variables, plus a constant, is at most zero.
type inequality struct {
	factors  map[string]int64
	constant int64
}

// maxBoundRounds cuts off a chase such as X < Y < X. The bounds found until then are sound.
const maxBoundRounds = 100

// bindByBounds gives one unsafe variable the interval that its bounds imply.
func (s *safetyScope) bindByBounds() bool {
	ranges := s.impliedRanges()
	for _, v := range s.own.list {
		r, ok := ranges[v.Name]
		if s.isBound(v.Name) || !ok || r.low == unbounded.low || r.high == unbounded.high {
			continue
		}
		bounds := &flp.Term{Kind: flp.Interval, Pos: v.Pos, Args: []*flp.Term{number(v.Pos, r.low), number(v.Pos, r.high)}}
		s.body = append(s.body, compare(v, flp.Equal, bounds))
		s.bind([]*flp.Term{v})
		return true
	}
	return false
}

func (s *safetyScope) impliedRanges() map[string]interval {
	if s.ranges != nil {
		return s.ranges
	}
	s.ranges = map[string]interval{}
	if s.outer != nil {
		maps.Copy(s.ranges, s.outer.impliedRanges())
	}
	var system []inequality
	for _, l := range s.body {
		if l.Kind == flp.Comparison {
			system = appendInequalities(system, l.Term, l.Guards[0].Op, l.Guards[0].Term)
		}
	}
	for round, changed := 0, true; changed && round < maxBoundRounds; round++ {
		changed = false
		for _, q := range system {
			changed = q.tighten(s.ranges) || changed
		}
	}
	return s.ranges
}

func appendInequalities(system []inequality, left *flp.Term, op flp.Op, right *flp.Term) []inequality {
	switch {
	case isInterval(right):
		system = appendInequalities(system, right.Args[0], flp.LessEqual, left)
		return appendInequalities(system, left, flp.LessEqual, right.Args[1])
	case op == flp.Equal:
		system = appendInequalities(system, left, flp.LessEqual, right)
		return appendInequalities(system, right, flp.LessEqual, left)
	case op == flp.Greater, op == flp.GreaterEqual:
		return appendInequalities(system, right, op.Mirror(), left)
	}
	q := inequality{factors: map[string]int64{}}
	if op == flp.Less {
		q.constant = 1
	}
	if op != flp.Apart && q.add(left, 1) && q.add(right, -1) {
		system = append(system, q)
	}
	return system
}

// addProduct returns sum + a*b, and whether that fits.
func addProduct(sum, a, b int64) (int64, bool) {
	product, _, fits := flp.Multiply.Apply(a, b)
	sum, _, exact := flp.Add.Apply(sum, product)
	return sum, fits && exact && sum != math.MinInt64
}

// add adds factor*t, and reports whether t is linear.
func (q *inequality) add(t *flp.Term, factor int64) (ok bool) {
	switch {
	case t.Kind == flp.Number:
		q.constant, ok = addProduct(q.constant, factor, t.Int)
	case t.Kind == flp.Variable:
		q.factors[t.Name], ok = addProduct(q.factors[t.Name], factor, 1)
	case t.Op == flp.Minus:
		ok = q.add(t.Args[0], -factor)
	case t.Op == flp.Add:
		ok = q.add(t.Args[0], factor) && q.add(t.Args[1], factor)
	case t.Op == flp.Subtract:
		ok = q.add(t.Args[0], factor) && q.add(t.Args[1], -factor)
	case t.Op == flp.Multiply:
		for i, arg := range t.Args {
			if arg.Kind == flp.Number {
				factor, ok = addProduct(0, factor, arg.Int)
				return ok && q.add(t.Args[1-i], factor)
			}
		}
	}
	return ok
}

func (q *inequality) tighten(ranges map[string]interval) (changed bool) {
	for name, factor := range q.factors {
		least, ok := q.leastWithout(name, ranges)
		if !ok || factor == 0 {
			continue
		}
		before, known := ranges[name]
		if !known {
			before = unbounded
		}
		r := before
		if factor > 0 {
			r.high = min(r.high, floorDivide(-least, factor))
		} else {
			r.low = max(r.low, -floorDivide(-least, -factor))
		}
		ranges[name] = r
		changed = changed || r != before && before.low <= before.high
	}
	return changed
}

// leastWithout returns the least value of the sum without one variable, if there is one.
func (q *inequality) leastWithout(except string, ranges map[string]interval) (least int64, ok bool) {
	least = q.constant
	for name, factor := range q.factors {
		if name == except || factor == 0 {
			continue
		}
		r, known := ranges[name]
		bound := r.low
		if factor < 0 {
			bound = r.high
		}
		if least, ok = addProduct(least, factor, bound); !ok || !known || bound == unbounded.low || bound == unbounded.high {
			return 0, false
		}
	}
	return least, true
}

func floorDivide(a, positive int64) int64 {
	if a%positive < 0 {
		return a/positive - 1
	}
	return a / positive
}
