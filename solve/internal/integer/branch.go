package integer

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// The search splits a variable only when all ordinary literals are assigned. It
// tries the better end first, and after each failure a stretch that is twice as long.
// The literal of such a guess is lent, and goes back unless a clause or the path keeps it.

// patience is the number of failed guesses after which the search decides which operand gives a maximum.
const patience = 64 / forced / forced

type branching struct {
	bisects   bool
	splits    []split // by variable
	open      int     // the variables before it are fixed
	failed    Var     // one more than the variable of the latest failed guess
	failures  int
	selectors []cdcl.Var
	guesses   []guess
	spare     []cdcl.Var
}

type split struct {
	side   Var // 1 if high values are better
	stride int64
	tried  int64 // the end of the last stretch
	kept   bool  // that guess took part in a conflict
}

// A guess is a decision that x is at least bound.
type guess struct {
	lit   Lit
	x     Var
	bound int64
	level int
	kept  bool
}

// PreferLow makes the search try low values of x first.
func (p *Bounds) PreferLow(x Var) { p.splits[x>>1].side = x & 1 }

func (p *Bounds) isFixed(x Var) bool { return p.low[x] == -p.low[x^1] }

// Branch implements [cdcl.Brancher].
func (p *Bounds) Branch() Lit {
	for p.open < len(p.vars) && p.isFixed(Var(2*p.open)) {
		p.open++
	}
	if p.open == len(p.vars) {
		return cdcl.NoLit
	}
	x := Var(2 * p.open)
	if p.failed > 0 && !p.isFixed(p.failed-1) {
		x = (p.failed - 1) &^ 1
	}
	s := &p.splits[x>>1]
	x ^= s.side
	half := (-p.low[x^1] - p.low[x] - 1) / 2
	switch {
	case p.bisects:
		s.stride = half
	case s.kept && p.low[x] > s.tried:
		s.stride = min(2*s.stride+1, half)
	case s.tried == -p.low[x^1] && s.stride > 0:
		s.stride = half // the stretch stands, so its end is likely near what is allowed
	default:
		s.stride = 0
	}
	s.tried, s.kept = -p.snap(x^1, -p.low[x]-s.stride), false
	return p.guessAtLeast(x^1, -s.tried)
}

// canonical returns "x ≥ n" as a threshold of the variable itself, and the sign of its literal.
func (p *Bounds) canonical(x Var, n int64) (Var, int64, Lit) {
	if x&1 != 0 {
		return x ^ 1, p.snap(x^1, 1-n), 1
	}
	return x, p.snap(x, n), 0
}

func (p *Bounds) guessAtLeast(x Var, n int64) Lit {
	y, value, sign := p.canonical(x, n)
	g := guess{lit: p.find(y, value), x: x, bound: n, level: p.DecisionLevel() + 1}
	if g.kept = g.lit != cdcl.NoLit; !g.kept {
		if len(p.spare) == 0 {
			v := p.NewVar(false)
			p.Freeze(v)
			p.MakePassive(v)
			p.spare = append(p.spare, v)
		}
		g.lit, p.spare = p.spare[len(p.spare)-1].Lit(), p.spare[:len(p.spare)-1]
	}
	g.lit ^= sign
	p.guesses = append(p.guesses, g)
	return g.lit
}

// Keep implements [cdcl.Brancher].
func (p *Bounds) Keep(lits ...Lit) {
	if len(p.guesses) == 0 {
		return
	}
	for _, l := range lits {
		// No ordinary decision comes between two guesses, save that of a selector made active.
		i := min(p.Level(l)-p.guesses[0].level, len(p.guesses)-1)
		for i >= 0 && p.guesses[i].level > p.Level(l) {
			i--
		}
		if i >= 0 && p.guesses[i].lit.Var() == l.Var() {
			p.keep(&p.guesses[i])
		}
	}
	last := p.guesses[len(p.guesses)-1]
	p.failed, p.splits[last.x>>1].kept = last.x+1, true
	if p.failures++; p.failures == patience {
		for _, v := range p.selectors {
			p.MakeActive(v)
		}
	}
}

func (p *Bounds) keep(g *guess) {
	if !g.kept {
		x, value, sign := p.canonical(g.x, g.bound)
		p.attach(x, value, g.lit^sign)
		g.kept = true
	}
}

func (p *Bounds) undoGuesses(level int) {
	for last := len(p.guesses) - 1; last >= 0 && p.guesses[last].level > level; last-- {
		if !p.guesses[last].kept {
			p.spare = append(p.spare, p.guesses[last].lit.Var())
		}
		p.guesses = p.guesses[:last]
	}
	p.open = 0
}

// Towards returns an open literal that holds if x is n and that halves its range, or NoLit if x is fixed.
func (p *Bounds) Towards(x Var, n int64) Lit {
	if p.isFixed(x) {
		return cdcl.NoLit
	}
	middle := p.low[x] + (-p.low[x^1]-p.low[x]-1)/2
	l := p.AtMost(x, middle)
	if p.MakePassive(l.Var()); n > middle {
		return l.Not()
	}
	return l
}

// Quantiles returns literals that cut the range of x into about n equal parts, at level 0.
func (p *Bounds) Quantiles(x Var, n int64) (lits []Lit) {
	r := p.Range(x)
	for i, step := int64(1), max(1, (r.High-r.Low)/n); i < n && r.Low+i*step <= r.High; i++ {
		lits = append(lits, p.AtLeast(x, r.Low+i*step))
	}
	return lits
}
