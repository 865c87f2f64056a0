package solve

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/complete"
)

// Conflict finds why no stable model makes all of some groups of literals true.
// It returns, in order, the indices of groups that no model satisfies together,
// none of which can be left out, and false if some model satisfies all groups.
func Conflict(ctx context.Context, p *program.Program, groups [][]program.Lit) (indices []int, found bool, err error) {
	defer recoverLimit(&err)
	var stop atomic.Bool
	stop.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	e := complete.New(p, complete.Options{Config: cdcl.Config{Stop: &stop}, Needed: slices.Concat(groups...)})
	if e == nil {
		return nil, false, context.Cause(ctx)
	}
	selectors := make([]cdcl.Lit, len(groups))
	for i, group := range groups {
		selectors[i], indices = e.NewVar(false).Lit(), append(indices, i)
		e.Freeze(selectors[i].Var())
		for _, l := range group {
			e.AddClause(selectors[i].Not(), e.Lit(l))
		}
	}
	// refute returns the part of a set that a refutation of it used.
	refute := func(set []int) ([]int, cdcl.Result) {
		assumed := make([]cdcl.Lit, len(set))
		for j, i := range set {
			assumed[j] = selectors[i]
		}
		e.Assume(assumed)
		result, used := e.Solve(forever), map[cdcl.Lit]bool{}
		for _, l := range e.Core() {
			used[l] = true
		}
		return slices.DeleteFunc(slices.Clone(set), func(i int) bool { return !used[selectors[i]] }), result
	}
	indices, result := refute(indices)
	if result == cdcl.Satisfiable {
		return nil, false, nil
	}
	// A group that is needed stays in every smaller conflict, so the places before i never shift.
	for i := 0; result != cdcl.Unknown && i < len(indices); {
		var smaller []int
		if smaller, result = refute(slices.Concat(indices[:i], indices[i+1:])); result == cdcl.Unsatisfiable {
			indices = smaller
		} else {
			i++
		}
	}
	if result == cdcl.Unknown {
		return nil, false, context.Cause(ctx)
	}
	return indices, true, nil
}
