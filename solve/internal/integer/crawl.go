package integer

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// Bounds that chase each other round a cycle of constraints take as many steps
// as there are values. So when one bound keeps moving, the linear constraints
// of its cycle are added up, with rounding at each step. The sum refutes the cycle or
// jumps to its end. If even that fails, the bound waits for the search to split it.

const (
	firstSuspicion = 8 / forced
	maxPushes      = 1024 / forced / forced / forced
)

type crawl struct {
	pushes   []pushCount // by Var
	round    uint32      // counts the fixpoints
	suspects []Var
	cycle    []int32
}

type pushCount struct{ round, count uint32 }

// isStuck counts a push of x, and reports whether it has had too many since the last fixpoint.
func (c *crawl) isStuck(x Var) bool {
	n := &c.pushes[x]
	if n.round != c.round {
		*n = pushCount{round: c.round}
	}
	if n.count++; n.count >= firstSuspicion && n.count&(n.count-1) == 0 {
		c.suspects = append(c.suspects, x)
	}
	return n.count > maxPushes
}

func (p *Bounds) breakCrawls() bool {
	for len(p.suspects) > 0 {
		x := p.suspects[len(p.suspects)-1]
		p.suspects = p.suspects[:len(p.suspects)-1]
		if sum := p.addUp(p.cycleOf(x)); sum != nil && !sum.propagate(p) {
			return false
		}
	}
	return true
}

// cycleOf follows the latest reasons from the last change of x back to an earlier one, or returns nil.
func (p *Bounds) cycleOf(x Var) []int32 {
	p.cycle = p.cycle[:0]
	for i := p.last[x]; i >= 0 && len(p.cycle) <= len(p.low); {
		c, ok := p.changes[i].by.(*linear)
		if !ok || int(p.changes[i].level) != p.DecisionLevel() {
			return nil
		}
		p.cycle = append(p.cycle, i)
		latest := int32(-1)
		for _, t := range c.terms {
			j := p.last[t.X]
			for j >= i {
				j = p.changes[j].previous
			}
			if t.X != p.changes[i].x^1 {
				latest = max(latest, j)
			}
		}
		p.Charge(len(c.terms))
		if i = latest; i >= 0 && p.changes[i].x == x {
			return p.cycle
		}
	}
	return nil
}

// addUp eliminates the variables of a cycle one by one. It returns nil if the sum would not fit.
func (p *Bounds) addUp(cycle []int32) (sum *linear) {
	var given []Lit
	for _, i := range cycle {
		c, x := p.changes[i].by.(*linear), p.changes[i].x
		if given = append(append(given, c.given...), c.guard); sum == nil {
			sum = c
			continue
		}
		a, b := sum.factorOf(x), c.factorOf(x^1)
		if a == 0 {
			return nil
		}
		a, b = a/GCD(a, b), b/GCD(a, b)
		if float64(b)*p.magnitude(sum)+float64(a)*p.magnitude(c) > program.MaxMagnitude {
			return nil
		}
		sum = normalized(Sum{}.Plus(b, Sum{sum.terms, -sum.bound}).Plus(a, Sum{c.terms, -c.bound}))
	}
	if len(cycle) < 2 {
		return nil
	}
	slices.Sort(given)
	sum.guard, sum.given = cdcl.True, slices.Compact(given)
	return sum
}

func (c *linear) factorOf(x Var) int64 {
	if i := slices.IndexFunc(c.terms, func(t Term) bool { return t.X == x }); i >= 0 {
		return c.terms[i].Factor
	}
	return 0
}

func (p *Bounds) magnitude(c *linear) float64 {
	total := math.Abs(float64(c.bound))
	for _, t := range c.terms {
		total += float64(t.Factor) * float64(max(1, -p.root[t.X], -p.root[t.X^1]))
	}
	return total
}
