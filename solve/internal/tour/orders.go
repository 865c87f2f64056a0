package tour

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// An order says that more is at least less plus delay.
type order struct {
	less, more integer.Var
	delay      int64
}

const (
	// maxTerms allows two terms beside the times, such as the length of the leg.
	maxTerms = 4
	// maxTime keeps sums of times far from overflow.
	maxTime = 1 << 50
	// The search for orders may take some ticks, and more for each literal that turns out to have one.
	firstTicks, ticksPerFind = 500_000, 40_000
)

// findOrders supposes each member of a group, so that it does not matter by which rules that leads to an inequality.
func (t *timeFinder) findOrders() {
	var byGuard cdcl.Occurrences[integer.Inequality]
	guarded := 0
	for c := range t.bounds.Inequalities() {
		switch guard := t.Value(c.Guard); {
		case guard == cdcl.IsFalse || len(c.Terms) > maxTerms:
		case guard == cdcl.Unassigned:
			byGuard.Add(c.Guard, c)
			guarded++
		default:
			for _, o := range t.ordersOf(c.Terms, c.Bound) {
				t.always[o.less] = append(t.always[o.less], o)
			}
		}
	}
	size, limit := len(t.Trail()), t.Ticks()+firstTicks
	var findings []finding
	var failed []Lit
	fewest := map[order]int{}
	for l := Lit(0); int(l) < 2*t.Vars() && guarded >= minNodes && t.Ticks() < limit+ticksPerFind*int64(len(fewest)/2); l++ {
		if len(t.groupsOf.Of(l)) == 0 || t.Value(l) != cdcl.Unassigned {
			continue
		}
		holds := t.Suppose(l)
		if !holds {
			failed = append(failed, l)
		}
		for i := size; holds && i < len(t.Trail()); i++ {
			for _, c := range byGuard.Of(t.Trail()[i]) {
				for _, o := range t.ordersNow(c) {
					if known, isKnown := fewest[o]; !isKnown || len(t.Trail()) <= known {
						fewest[o], findings = len(t.Trail()), append(findings, finding{l, o, len(t.Trail())})
					}
				}
			}
		}
		t.Retract(0)
	}
	for _, l := range failed {
		t.AddClause(l.Not())
	}
	for _, f := range findings {
		if f.implied == fewest[f.order] && !slices.Contains(t.orders[f.lit], f.order) {
			t.orders[f.lit] = append(t.orders[f.lit], f.order)
		}
	}
}

// A finding is an order that a literal implies, among so many literals. It belongs to
// the one that implies the fewest: any other has it from the arc that it forces.
type finding struct {
	lit Lit
	order
	implied int
}

// ordersNow is ordersOf for the two widest terms. The others count as the least that the supposition leaves them.
func (t *timeFinder) ordersNow(c integer.Inequality) []order {
	if len(c.Terms) == 2 {
		return t.ordersOf(c.Terms, c.Bound)
	}
	width := func(u integer.Term) int64 { return -t.lowNow(u.X.Neg()) - t.lowNow(u.X) }
	terms, bound := slices.Clone(c.Terms), c.Bound
	slices.SortStableFunc(terms, func(a, b integer.Term) int { return cmp.Compare(width(b), width(a)) })
	for _, u := range terms[2:] {
		bound -= u.Factor * t.lowNow(u.X)
	}
	return t.ordersOf(terms[:2], bound)
}

// ordersOf returns the two readings of "terms ≤ bound", if that is a strict order of times.
func (t *timeFinder) ordersOf(terms []integer.Term, bound int64) []order {
	isTime := func(u integer.Term) bool {
		return u.Factor == 1 && max(-t.bounds.Low(u.X), -t.bounds.Low(u.X.Neg())) < maxTime
	}
	if len(terms) != 2 || !isTime(terms[0]) || !isTime(terms[1]) || bound >= 0 || bound < -maxTime {
		return nil
	}
	x, y := terms[0].X, terms[1].X
	return []order{{x, y.Neg(), -bound}, {y, x.Neg(), -bound}}
}

// lowNow returns the bound that the true thresholds give.
func (t *timeFinder) lowNow(x integer.Var) int64 {
	low := t.bounds.Root(x)
	for n, l := range t.bounds.Thresholds(x) {
		if t.Charge(1); t.Value(l) == cdcl.IsTrue {
			low = max(low, n)
		}
	}
	return low
}
