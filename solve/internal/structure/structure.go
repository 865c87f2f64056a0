// Package structure finds machines, resources and boxes in the clauses and
// inequalities of a solver. It asks what they imply, by unit propagation, and
// not how they were written, so the wording of a program matters little.
// All that it finds follows from the constraints, which stay.
package structure

import (
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/schedule"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

type (
	lit      = cdcl.Lit
	variable = integer.Var
)

// A Row says that its terms, in the form of [theory.Normalize], add up to at most Limit if Condition holds.
type Row struct {
	Condition lit
	Terms     []theory.Weighted
	Limit     int64
}

// A Precedence is a literal that puts one task before another.
type Precedence struct {
	Lit           lit
	First, Second variable
}

// Found is the structure of a program. Machines whose tasks all take one unit are Distinct instead.
// Each set of boxes is two Axes, and Crowded are the tasks of a resource or an axis of which no two fit at once.
type Found struct {
	Machines, Distinct, Crowded []schedule.Machine
	Resources, Axes             []schedule.Resource
	Precedences                 []Precedence
}

// Find looks at a settled solver. It may add clauses that follow, and retire inequalities that do.
// A variable that is not in defined always has a value.
func Find(p *integer.Bounds, defined map[variable]lit, rows []Row) (found Found) {
	o := readOrders(p, defined)
	if len(o.pairs) < minClique {
		return found
	}
	if o.settleDefined(); p.Settle() {
		o.addLeastGaps()
	}
	if !p.Settle() {
		return found
	}
	o.addEnds()
	s := survey(o, rows)
	machines := s.machineGraph()
	for _, m := range machines.machines() {
		if isDistinct(m) {
			found.Distinct = append(found.Distinct, m)
		} else {
			found.Machines = append(found.Machines, m)
		}
	}
	found.Resources, found.Axes = s.resources(rows), s.axes(machines)
	for _, resources := range [][]schedule.Resource{found.Resources, found.Axes} {
		for _, r := range resources {
			if m := crowded(r); len(m.Tasks) >= 3 {
				found.Crowded = append(found.Crowded, m)
			}
		}
	}
	found.Precedences = s.precedences()
	o.joinPresences(&found)
	s.simplifyDisjunctions()
	return found
}

func isDistinct(m schedule.Machine) bool {
	for _, t := range m.Tasks {
		if t.Size > 1 {
			return false
		}
	}
	return true
}

// joinPresences makes each task present only if its start is defined too.
func (o *orders) joinPresences(found *Found) {
	joined := map[[2]lit]lit{}
	join := func(tasks []schedule.Task) {
		for i, t := range tasks {
			both := [2]lit{t.Present, o.isDefined(t.Start)}
			if _, known := joined[both]; !known {
				isImplied := false
				o.under(func() { isImplied = o.Value(both[1]) == cdcl.IsTrue }, t.Present)
				if joined[both] = t.Present; !isImplied && o.Settle() {
					joined[both] = o.And(both[:]...)
					o.Settle()
				}
			}
			tasks[i].Present = joined[both]
		}
	}
	for _, machines := range [][]schedule.Machine{found.Machines, found.Distinct, found.Crowded} {
		for _, m := range machines {
			join(m.Tasks)
		}
	}
	for _, resources := range [][]schedule.Resource{found.Resources, found.Axes} {
		for _, r := range resources {
			join(r.Tasks)
		}
	}
}
