package relax

import (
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
)

// A side is what propagation knows once a literal is true.
type side struct {
	lit    Lit
	bounds []int64 // by integer.Var
	active []integer.Inequality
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
		if byGuard.Add(c.Guard, c); isDifference(c.Terms) {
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
		if r.Ticks() > limit || r.isFull() {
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
		} else if !r.Settle() {
			break
		}
	}
	r.guarded = nil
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
	s.active = s.active[:min(len(s.active), maxCase)]
	r.Charge(len(s.bounds) / 4)
	r.Retract(0)
	return true
}

func (m *model) addCase(s, other *side) {
	for _, c := range s.active {
		otherwise := most(c.Terms, other.low)
		for _, d := range other.active {
			if rest, fits := mostOfDifference(c.Terms, d.Terms, other.low); fits && max(d.Bound, -d.Bound) < maxMagnitude {
				otherwise = min(otherwise, d.Bound+rest)
			}
			m.work += int64(4 * len(c.Terms) * len(d.Terms))
		}
		if otherwise < most(c.Terms, m.bounds.Root) {
			m.addEither(c.Terms, s.lit, min(c.Bound, most(c.Terms, s.low)), otherwise)
		}
	}
}

// mostOfDifference returns the greatest value of a - b, if they are short and their numbers small.
func mostOfDifference(a, b []integer.Term, low func(integer.Var) int64) (sum int64, fits bool) {
	if len(a) > maxCase || len(b) > maxCase {
		return 0, false
	}
	rest := slices.Clone(a)
	for _, t := range b {
		if i := slices.IndexFunc(rest, func(u integer.Term) bool { return u.X == t.X }); i >= 0 {
			rest[i].Factor -= t.Factor
		} else {
			rest = append(rest, integer.Term{X: t.X, Factor: -t.Factor})
		}
	}
	for _, t := range rest {
		n := max(t.Factor*low(t.X), -t.Factor*low(t.X.Neg()))
		if sum += n; max(n, -n) > maxMagnitude {
			return 0, false
		}
	}
	return sum, true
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
