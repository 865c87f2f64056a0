package relax

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// A guarded inequality is relaxed by how far its terms may go when the guard is false. The
// bounds of level 0 put that much too high where the other case has an inequality of its own,
// as with "fuel is left + bought if there is a stop, and else left". So both cases are tried out.

const (
	probeTicks = 200_000
	// maxCase is the number of inequalities of one case that are compared with those of the other.
	maxCase = 16
	// An inequality of up to maxShort terms is bounded through up to maxCancelled others.
	maxShort, maxCancelled = 8, 2
)

// A side is what propagation knows once a literal is true.
type side struct {
	lit     Lit
	bounds  []int64 // by integer.Var
	implied []Lit   // in order
	active  []integer.Inequality
}

func (s *side) low(x integer.Var) int64 { return s.bounds[x] }

// addCases runs at level 0.
func (r *Relaxation) addCases() {
	if len(r.integers) == 0 {
		return
	}
	var byGuard cdcl.Occurrences[integer.Inequality]
	var candidates, differences []Lit
	for _, c := range r.guarded {
		if byGuard.Add(c.Guard, c); c.IsDifference() {
			differences = append(differences, c.Guard)
		} else {
			candidates = append(candidates, c.Guard)
		}
	}
	for _, j := range r.integers {
		for _, l := range r.source.Integers.Thresholds(r.columns[j].x) {
			if r.isOpen(l) {
				candidates = append(candidates, l)
			}
		}
	}
	var sides [2]side
	tried, limit := map[cdcl.Var]bool{}, r.Ticks()+probeTicks
	for _, l := range slices.Concat(candidates, differences) {
		if r.Ticks()+r.work/workPerTick > limit || r.isFull() {
			break
		}
		if tried[l.Var()] || r.Value(l) != cdcl.Unassigned {
			continue
		}
		tried[l.Var()], sides[0].lit, sides[1].lit = true, l, l.Not()
		if r.tryOut(&sides[0], &byGuard) && r.tryOut(&sides[1], &byGuard) {
			r.addCase(&sides[0], &sides[1])
			r.addCase(&sides[1], &sides[0])
			r.addImpliedBounds(&sides[0], &sides[1])
			for _, q := range sides[0].implied {
				if _, isEquivalent := slices.BinarySearch(sides[1].implied, q.Not()); isEquivalent {
					tried[q.Var()] = true
				}
			}
		} else if !r.Settle() {
			break
		}
	}
	r.guarded, r.short = nil, nil
}

// tryOut reports false if the literal of s fails, and then adds its negation.
func (r *Relaxation) tryOut(s *side, byGuard *cdcl.Occurrences[integer.Inequality]) bool {
	size := len(r.Trail())
	if !r.Probe(s.lit) {
		r.Retract(0)
		r.AddClause(s.lit.Not())
		return false
	}
	s.bounds, s.active = s.bounds[:0], s.active[:0]
	for x := range integer.Var(2 * len(r.byInteger)) {
		s.bounds = append(s.bounds, r.source.Integers.Low(x))
	}
	for _, l := range r.Trail()[size:] {
		s.active = append(s.active, byGuard.Of(l)...)
	}
	s.implied = append(s.implied[:0], r.Trail()[size:]...)
	slices.Sort(s.implied)
	s.active = s.active[:min(len(s.active), maxCase)]
	r.Charge(len(s.bounds) / 4)
	r.Retract(0)
	return true
}

func (m *model) addCase(s, other *side) {
	for _, c := range s.active {
		if otherwise := m.mostOn(other, c.Terms, maxCancelled); otherwise < most(c.Terms, m.bounds.Root) {
			m.addEither(c.Terms, s.lit, min(c.Bound, most(c.Terms, s.low)), otherwise)
		}
	}
}

// mostOn bounds terms with positive factors from above. It tries to cancel the widest by each inequality that holds on a side.
func (m *model) mostOn(s *side, terms []integer.Term, steps int) int64 {
	bound, widest, width := most(terms, s.low), integer.Term{}, int64(0)
	for _, t := range terms {
		if w := t.Factor * (-s.low(t.X.Neg()) - s.low(t.X)); w > width {
			widest, width = t, w
		}
	}
	if m.work += int64(16 + 8*len(terms)); steps == 0 || width == 0 || len(terms) > maxShort {
		return bound
	}
	for _, inequalities := range [...][]integer.Inequality{s.active, m.short[widest.X]} {
		for _, d := range inequalities {
			i := slices.IndexFunc(d.Terms, func(t integer.Term) bool { return t.X == widest.X })
			if i < 0 || len(d.Terms) > maxShort || widest.Factor%d.Terms[i].Factor != 0 {
				continue
			}
			if times := widest.Factor / d.Terms[i].Factor; m.magnitudeOf(terms)+float64(times)*(m.magnitudeOf(d.Terms)+math.Abs(float64(d.Bound))) < maxMagnitude {
				var rest [2 * maxShort]integer.Term
				bound = min(bound, times*d.Bound+m.mostOn(s, minus(append(rest[:0], terms...), d.Terms, times), steps-1))
			}
		}
	}
	return bound
}

func (m *model) magnitudeOf(terms []integer.Term) (sum float64) {
	for _, t := range terms {
		sum += float64(t.Factor) * float64(max(1, -m.bounds.Root(t.X), -m.bounds.Root(t.X.Neg())))
	}
	return sum
}

// minus subtracts a multiple of b from a, in place, and keeps the factors positive.
func minus(a, b []integer.Term, times int64) []integer.Term {
	for _, t := range b {
		switch i := slices.IndexFunc(a, func(u integer.Term) bool { return u.X>>1 == t.X>>1 }); {
		case i < 0:
			a = append(a, integer.Term{X: t.X.Neg(), Factor: times * t.Factor})
		case a[i].X != t.X:
			a[i].Factor += times * t.Factor
		default:
			if a[i].Factor -= times * t.Factor; a[i].Factor < 0 {
				a[i] = integer.Term{X: t.X.Neg(), Factor: -a[i].Factor}
			}
		}
	}
	return a
}

// addImpliedBounds ties to a literal each bound that it moves by a good part of the range.
func (m *model) addImpliedBounds(s, other *side) {
	for _, j := range m.integers {
		c := m.columns[j]
		for _, x := range [...]integer.Var{c.x, c.x.Neg()} {
			if a, b := -s.low(x.Neg()), -other.low(x.Neg()); max(a-b, b-a) > (c.high-c.low)/2 {
				m.addEither([]integer.Term{{X: x, Factor: 1}}, s.lit, a, b)
			}
		}
	}
}
