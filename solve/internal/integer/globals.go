package integer

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

// A Global reasons over many variables at once, when the simple constraints have nothing left to do.
// Those already say all that it says, so it may pass whenever it likes.
type Global interface {
	// Propagate draws conclusions with [Bounds.Deduce] and its kin. It returns false after a conflict.
	Propagate(p *Bounds) bool
	// Allows is the plain definition, against which faspcheck holds each deduction. It reports
	// whether it has found a solution in which the variables keep the bounds, and the literals have the truth, of the box.
	Allows(box Box) bool
}

// A Box is what some premises say, on top of level 0.
type Box interface {
	Low(x Var) int64
	Value(l Lit) cdcl.Value
}

type globals struct {
	globals  []Global
	awaiting [][]int32 // by Var: the globals that it wakes
	due      queue
	running  Global
}

// AddGlobal adds g at level 0. It runs when the lower bound of one of vars has risen, or one of lits has become true.
func (p *Bounds) AddGlobal(g Global, vars []Var, lits []Lit) {
	i := p.due.widen()
	p.globals.globals = append(p.globals.globals, g)
	for _, x := range vars {
		p.awaiting[x] = append(p.awaiting[x], i)
	}
	for _, l := range lits {
		if p.Freeze(l.Var()); p.Value(l) == cdcl.Unassigned {
			p.events.Add(l, event{wakesGlobal, int64(i)})
		}
	}
	p.due.add(i)
}

func (p *Bounds) runGlobal() bool {
	p.running = p.globals.globals[p.due.take()]
	return p.running.Propagate(p)
}
