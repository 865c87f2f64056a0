package random

import (
	"math/rand/v2"
	"slices"
)

// A trip has stops from 0, the depot, on. A drive of -1 is no road.
type trip struct {
	*writer
	drive       [][]int
	early, late []int
	hasTimes    bool
	vans        int
}

// Trip aims at tours, in several wordings, with and without windows, and with one van or two.
func Trip(seed uint64) Solved {
	t := &trip{writer: &writer{Rand: rand.New(rand.NewPCG(seed, 5))}}
	n, unit, density := t.between(4, 7), t.among(1, 100, 100), t.among(60, 85, 100)
	t.hasTimes, t.vans = t.chance(65), t.among(1, 1, 1, 2)
	for x := range n {
		t.drive = append(t.drive, slices.Repeat([]int{-1}, n))
		for y := range n {
			if x != y && (y == (x+1)%n || t.chance(density)) {
				t.drive[x][y] = t.between(unit, 6*unit)
				t.line("drive(%d,%d,%d).", x, y, t.drive[x][y])
			}
		}
	}
	for x, time, width := 0, 0, t.among(2, 8, 15, 40)*unit; x < n; x++ {
		t.early, t.late = append(t.early, max(0, time-t.IntN(width))), append(t.late, min(x, 1)*(time+t.between(-unit/4, width)))
		t.line("stop(%d). window(%[1]d,%d,%d).", x, t.early[x], t.late[x])
		time += t.drive[x][(x+1)%n] + t.among(0, 0, 10*unit)
	}
	t.writeRules()
	solved := Solved{}
	t.eachWay(0, t.vans, 1, 0, 0, 0, func(cost int) { solved.Costs = append(solved.Costs, [2]int64{0, int64(cost)}) })
	solved.Text = t.text.String()
	return solved
}

func (t *trip) writeRules() {
	goes := "next(X,Y)"
	switch {
	case t.vans > 1:
		t.line("{ next(X,Y) : drive(X,Y,_) } = 1 :- stop(X), X > 0. 1 { next(0,Y) : drive(0,Y,_) } 2.")
		t.line(":- stop(Y), Y > 0, #count{ X : next(X,Y) } != 1. #show next/2.")
	case t.chance(40):
		t.line("{ next(X,Y) : drive(X,Y,_) } = 1 :- stop(X). #show next/2.")
		t.line("%s", t.oneOf(":- next(X,Y), next(Z,Y), X < Z.", ":- stop(Y), #count{ X : next(X,Y) } != 1.", ":- stop(Y), 2 { next(X,Y) }."))
	default:
		goes = "next(X) = Y"
		t.line("next(X) in {Y | drive(X,Y,_)} :- stop(X). :- next(X) = next(Y), X %s Y. #show next/1.", t.oneOf("<", "!="))
	}
	t.line("#minimize{ D,X,Y : drive(X,Y,D), %s }.", goes)
	if t.hasTimes {
		t.line("time(X) in A..B :- window(X,A,B).")
		t.line(t.oneOf(":- %s, Y != 0, drive(X,Y,D), time(Y) < time(X)+D.", ":- %s, Y > 0, drive(X,Y,D), not time(X) <= time(Y)-D.",
			"leg(X,Y,D) :- %s, drive(X,Y,D). :- leg(X,Y,D), Y != 0, time(Y)-time(X) < D.",
			"takes(X) := D :- %s, drive(X,Y,D), X > 0. :- %[1]s, Y > 0, time(X)+takes(X) > time(Y). :- %[1]s, X = 0, drive(X,Y,D), time(Y) < D."), goes)
	}
	if !t.hasTimes || t.chance(20) {
		t.line(t.oneOf("seen(0). seen(Y) :- seen(X), %s. :- stop(X), not seen(X).", "home(X) :- %s, Y = 0. home(X) :- %[1]s, home(Y). :- stop(X), not home(X).",
			"seen(Y) :- %s, X = 0. seen(Y) :- seen(X), %[1]s. :- stop(X), not seen(X).",
			"legs(0) := 0. legs(Y) := legs(X)+1 :- %s, Y != 0. :- legs(X) > 9. :- stop(X), not legs(X) >= 0."), goes)
	}
}

// eachWay visits the cost of each way to go on from a stop. The vans leave in the order of their first stops.
func (t *trip) eachWay(at, vans, seen, first, time, cost int, visit func(cost int)) {
	for next, drive := range t.drive[at] {
		arrival := max(time+drive, t.early[next])
		switch {
		case drive < 0:
		case next == 0 && seen == 1<<len(t.drive)-1:
			visit(cost + drive)
		case next == 0 && vans > 1:
			t.eachWay(0, vans-1, seen, first, 0, cost+drive, visit)
		case seen>>next&1 != 0 || t.hasTimes && arrival > t.late[next] || at == 0 && next < first:
		case at == 0:
			t.eachWay(next, vans, seen|1<<next, next, arrival, cost+drive, visit)
		default:
			t.eachWay(next, vans, seen|1<<next, first, arrival, cost+drive, visit)
		}
	}
}
