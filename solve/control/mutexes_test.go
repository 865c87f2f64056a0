//go:build !faspcheck

// A forced search forgets too much for its conflicts to say anything.

package control_test

import (
	"testing"

	"github.com/fasp-solver/fasp/solve"
)

// ferry never says that a car is in one place at a time.
const ferry = `#include <incmode>.
	car(1..4). side(l;r). at(C,l,0) :- car(C). ferry(l,0). empty(0).
	#program step(t).
	{ sail(S,t) : side(S); board(C,t) : car(C); leave(C,t) : car(C) } = 1.
	ferry(S,t) :- sail(S,t).
	ferry(S,t) :- ferry(S,t-1), not sail(_,t).
	:- board(C,t), ferry(S,t-1), not at(C,S,t-1).
	:- board(C,t), not empty(t-1).
	:- leave(C,t), not on(C,t-1).
	on(C,t) :- board(C,t).
	on(C,t) :- on(C,t-1), not leave(C,t).
	at(C,S,t) :- leave(C,t), ferry(S,t-1).
	at(C,S,t) :- at(C,S,t-1), not board(C,t).
	empty(t) :- leave(_,t).
	empty(t) :- empty(t-1), not board(_,t).
	#program check(t).
	:- query(t), car(C), not at(C,r,t).`

func TestAPlannerFindsWhatItsStatesExclude(t *testing.T) {
	c, conflicts, plans := newControl(t, ferry), int64(0), 0
	err := c.Incmode(ctx, func(int) (solve.Summary, error) {
		var monitor solve.Monitor
		plans = len(models(t, c, solve.Options{Monitor: &monitor}))
		conflicts += monitor.Summary().Conflicts
		return monitor.Summary(), nil
	})
	if err != nil || plans != 24 || conflicts > 3000 { // without the mutexes there are 6,000
		t.Errorf("%d plans after %d conflicts, with the error %v; want one for each order of the cars", plans, conflicts, err)
	}
}
