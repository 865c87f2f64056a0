package schedule

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// maxSetbacks is the number of tasks that may fail to take their first place before the opening is given up.
const maxSetbacks = 50

// Open decides, on a solver that has propagated, a schedule as a dispatcher would: the task that can start first goes next, and
// of those the most urgent. It learns nothing, and leaves its levels to the search. It gives up when the ticks reach limit.
func Open(p *integer.Bounds, tasks []Task, limit int64) {
	waiting := slices.Clone(tasks)
	try := func(l cdcl.Lit) bool {
		level := p.DecisionLevel()
		if p.Probe(l) {
			return true
		}
		p.Retract(level)
		return false
	}
	for setbacks := 0; setbacks < maxSetbacks && p.Ticks() < limit && !p.IsStopped(); {
		waiting = slices.DeleteFunc(waiting, func(t Task) bool {
			r := p.Range(t.Start)
			return p.Value(t.Present) == cdcl.IsFalse || r.Low == r.High && p.Value(t.Present) == cdcl.IsTrue
		})
		if len(waiting) == 0 {
			return
		}
		p.Charge(len(waiting))
		i := mostUrgent(p, waiting)
		var ok bool
		if t := waiting[i]; p.Value(t.Present) == cdcl.Unassigned {
			ok = try(quickest(p, waiting, t.Start))
		} else {
			ok = try(p.Guess(t.Start.Neg(), -p.Low(t.Start)))
		}
		if !ok {
			waiting, setbacks = slices.Delete(waiting, i, i+1), setbacks+1
		}
	}
}

func mostUrgent(p *integer.Bounds, tasks []Task) (best int) {
	for i, t := range tasks {
		a, b := p.Range(t.Start), p.Range(tasks[best].Start)
		if earlier := b.Low + tasks[best].Offset - a.Low - t.Offset; earlier > 0 || earlier == 0 && a.High+t.Offset < b.High+tasks[best].Offset {
			best = i
		}
	}
	return best
}

// quickest returns the presence, among the open ones of a start, with which its task would end first.
func quickest(p *integer.Bounds, waiting []Task, start integer.Var) cdcl.Lit {
	best, soonest := cdcl.NoLit, int64(0)
	for _, t := range waiting {
		if t.Start != start || p.Value(t.Present) != cdcl.Unassigned {
			continue
		}
		level, end := p.DecisionLevel(), int64(4*MaxTime)
		if p.Probe(t.Present) {
			end = p.Low(start) + t.Size
		}
		if p.Retract(level); best == cdcl.NoLit || end < soonest {
			best, soonest = t.Present, end
		}
	}
	return best
}
