package solve

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

// preferredLits returns, for [Options.RecordHeuristics], the literals that unconditional heuristics decide first.
func (r *run) preferredLits() (lits []program.Lit) {
	if !r.RecordHeuristics || r.IgnoreHeuristics {
		return nil
	}
	levels, signs := map[program.Lit]program.Heuristic{}, map[program.Lit]program.Heuristic{}
	note := func(known map[program.Lit]program.Heuristic, h program.Heuristic, bias int64) {
		if h.Bias = bias; h.Condition == program.True && h.Priority >= known[h.Atom].Priority {
			known[h.Atom] = h
		}
	}
	for _, h := range r.source.Heuristics {
		switch h.Modifier {
		case program.Level:
			note(levels, h, h.Bias)
		case program.Sign:
			note(signs, h, h.Bias)
		case program.PreferTrue:
			note(levels, h, h.Bias)
			note(signs, h, 1)
		case program.PreferFalse:
			note(levels, h, h.Bias)
			note(signs, h, -1)
		}
	}
	for _, atom := range slices.Sorted(maps.Keys(levels)) {
		if sign := signs[atom].Bias; levels[atom].Bias > 0 && sign != 0 {
			lits = append(lits, atom*program.Lit(max(-1, min(1, sign))))
		}
	}
	return lits
}

// recordPreferences asks after each model for one that has a preferred literal which that one lacks.
func (r *run) recordPreferences(preferred []program.Lit) {
	e := &enumeration{run: r}
	r.perform(task{threads: 1, needed: preferred, work: func(w *worker) {
		for {
			switch w.Solve(forever) {
			case cdcl.Unknown:
				return
			case cdcl.Unsatisfiable:
				r.exhaust()
				return
			}
			var clause []cdcl.Lit
			for _, l := range preferred {
				if !w.Holds(l) {
					clause = append(clause, w.Lit(l))
				}
			}
			wanted := e.report(w)
			w.Backtrack(0)
			if w.AddClause(clause...); !wanted && w.Settle() {
				return
			}
		}
	}})
}
