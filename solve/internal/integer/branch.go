package integer

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// The search splits a variable only when all ordinary literals are assigned. It
// tries the better end first, and after each failure a stretch that is twice as long.
// The literal of such a guess is lent, and goes back unless a clause keeps it, or while the path holds it.

// patience is the number of failed guesses after which the search decides which operand gives a maximum.
const patience = 64 / forced / forced

type branching struct {
	bisects   bool
	splits    []split // by variable
	costly    []Var   // by rising priority
	settled   int     // so many of the last of those are fixed
	open      int     // the variables before it are fixed
	failed    Var     // one more than the variable of the latest failed guess
	failures  int
	selectors []cdcl.Var
	guesses   []guess
	spare     []cdcl.Var
	held      map[cdcl.Var]guess // as thresholds of the variable itself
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

// PreferLow makes the search try low values of x first, and split it before the variables that cost nothing.
func (p *Bounds) PreferLow(x Var) { p.splits[x>>1].side, p.costly = x&1, append(p.costly, x&^1) }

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
	for p.settled < len(p.costly) && p.isFixed(p.costly[len(p.costly)-1-p.settled]) {
		p.settled++
	}
	if p.settled < len(p.costly) {
		x = p.costly[len(p.costly)-1-p.settled]
	}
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
	return p.Guess(x^1, -s.tried)
}

// canonical returns "x ≥ n" as a threshold of the variable itself, and the sign of its literal.
func (p *Bounds) canonical(x Var, n int64) (Var, int64, Lit) {
	if x&1 != 0 {
		return x ^ 1, p.snap(x^1, 1-n), 1
	}
	return x, p.snap(x, n), 0
}

// Guess returns a literal for the next decision, that x is at least n. The bounds must leave that open.
func (p *Bounds) Guess(x Var, n int64) Lit {
	y, value, sign := p.canonical(x, n)
	g := guess{lit: p.find(y, value), x: x, bound: n, level: p.DecisionLevel() + 1}
	if g.kept = g.lit != cdcl.NoLit; !g.kept {
		g.lit = p.lend()
	}
	g.lit ^= sign
	p.guesses = append(p.guesses, g)
	return g.lit
}

func (p *Bounds) lend() Lit {
	if len(p.spare) == 0 {
		v := p.NewVar(false)
		p.Freeze(v)
		p.MakePassive(v)
		return v.Lit()
	}
	v := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return v.Lit()
}

// guessOf returns the guess that an assigned literal is, or nil.
func (p *Bounds) guessOf(l Lit) *guess {
	if len(p.guesses) == 0 {
		return nil
	}
	// No ordinary decision comes between two guesses, save that of a selector made active.
	i := min(p.Level(l)-p.guesses[0].level, len(p.guesses)-1)
	for i >= 0 && p.guesses[i].level > p.Level(l) {
		i--
	}
	if i < 0 || p.guesses[i].lit.Var() != l.Var() {
		return nil
	}
	return &p.guesses[i]
}

// Hold implements [cdcl.Brancher].
func (p *Bounds) Hold(l Lit) {
	if g := p.guessOf(l); g != nil && !g.kept {
		p.held[l.Var()] = p.keep(g)
	}
}

// Drop implements [cdcl.Brancher].
func (p *Bounds) Drop(l Lit) {
	g, isHeld := p.held[l.Var()]
	if delete(p.held, l.Var()); isHeld && p.Value(l) == cdcl.Unassigned {
		v := &p.vars[g.x>>1]
		i := firstFrom(v.thresholds, g.bound)
		v.thresholds, p.spare = slices.Delete(v.thresholds, i, i+1), append(p.spare, l.Var())
		p.events.Clear(l)
		p.events.Clear(l.Not())
	}
}

// Keep implements [cdcl.Brancher].
func (p *Bounds) Keep(lits []Lit) {
	if len(p.guesses)+len(p.held) == 0 {
		return
	}
	for _, l := range lits {
		delete(p.held, l.Var())
		if g := p.guessOf(l); g != nil && !g.kept {
			p.keep(g)
		}
	}
	if len(p.guesses) == 0 {
		return
	}
	last := p.guesses[len(p.guesses)-1]
	p.failed, p.splits[last.x>>1].kept = last.x+1, true
	if p.failures++; p.failures == patience {
		for _, v := range p.selectors {
			p.MakeActive(v)
		}
	}
}

// keep makes a guess a threshold, and returns it as that.
func (p *Bounds) keep(g *guess) guess {
	x, value, sign := p.canonical(g.x, g.bound)
	p.attach(x, value, g.lit^sign)
	g.kept = true
	return guess{x: x, bound: value}
}

func (p *Bounds) undoGuesses(level int) {
	for last := len(p.guesses) - 1; last >= 0 && p.guesses[last].level > level; last-- {
		if !p.guesses[last].kept {
			p.spare = append(p.spare, p.guesses[last].lit.Var())
		}
		p.guesses = p.guesses[:last]
	}
	p.open, p.settled = 0, 0
}

// Towards returns an open literal for the path, that holds if x is n and that halves its range, or NoLit if x is fixed.
func (p *Bounds) Towards(x Var, n int64) Lit {
	if p.isFixed(x) {
		return cdcl.NoLit
	}
	middle := p.low[x] + (-p.low[x^1]-p.low[x]-1)/2
	y, value, sign := p.canonical(x^1, -middle)
	l := p.find(y, value)
	if l == cdcl.NoLit {
		l = p.lend()
		p.attach(y, value, l)
		p.held[l.Var()] = guess{x: y, bound: value}
	}
	if n > middle {
		sign ^= 1
	}
	return l ^ sign
}

// Quantiles returns literals that cut the range of x into about n equal parts, at level 0.
func (p *Bounds) Quantiles(x Var, n int64) (lits []Lit) {
	r := p.Range(x)
	for i, step := int64(1), max(1, (r.High-r.Low)/n); i < n && r.Low+i*step <= r.High; i++ {
		lits = append(lits, p.AtLeast(x, r.Low+i*step))
	}
	return lits
}
