package bench

import "math"

// Instances for the programs with numbers of real size. Each has a model. Their facts have only integers, which CP-SAT's side can read.

// timed is the faster of two settings of CP-SAT for the programs that place things in time or space.
const timed = "linearization_level:0 binary_search_num_conflicts:1000"

// A numberProblem is a program in suite/numbers, which has a model for CP-SAT beside it.
type numberProblem struct {
	name, program, kind, parameters string
	generate                        func(*instance)
}

// numberProblems of the kind "large" are not meant to be finished. They compare the costs at the time limit.
func numberProblems() []numberProblem {
	return []numberProblem{
		{"numbers/jobshop-minutes", "jobshop", "numbers", timed, func(g *instance) { g.shop(10, 10, 99) }},
		{"numbers/jobshop-seconds", "jobshop", "numbers", timed, func(g *instance) { g.shop(10, 10, 6000) }},
		{"numbers/jobshop-long", "jobshop", "numbers", timed, func(g *instance) { g.shop(30, 10, 99) }},
		{"numbers/project", "project", "numbers", timed, func(g *instance) { g.project(30, 4) }},
		{"numbers/machines", "machines", "numbers", "", func(g *instance) { g.machines(40, 5) }},
		{"numbers/stock", "stock", "numbers", "", func(g *instance) { g.demand(16) }},
		{"numbers/delivery", "delivery", "numbers", "", func(g *instance) { g.stops(25) }},
		{"numbers/cutting", "cutting", "numbers", timed, func(g *instance) { g.pieces(8) }},
		{"numbers/debts", "debts", "numbers", timed, func(g *instance) { g.balances(2, 3, 2) }},
		{"numbers/quote", "quote", "numbers", "", func(g *instance) { g.offers(24, 4) }},
		{"numbers/prices", "prices", "numbers", "", func(g *instance) { g.fact("total(711)") }},
		{"numbers/ruler", "ruler", "numbers", "", func(g *instance) { g.fact("marks(9)") }},
		{"numbers/journey", "journey", "numbers", "", func(g *instance) { g.stations(16) }},
		{"large/shop-30x20", "jobshop", "large", timed, func(g *instance) { g.shop(30, 20, 99) }},
		{"large/stops-100", "delivery", "large", "", func(g *instance) { g.stops(100) }},
	}
}

func (g *instance) between(low, high int) int { return low + g.IntN(high-low+1) }

func (g *instance) shop(jobs, machines, longest int) {
	g.fact("horizon(%d)", g.tasks(jobs, machines, longest))
}

// project lets each task wait for up to two of the ten before it.
func (g *instance) project(tasks, resources int) {
	horizon := 0
	for task := 1; task <= tasks; task++ {
		minutes := g.between(60, 600)
		horizon += minutes
		g.fact("task(%d,%d)", task, minutes)
		for _, back := range g.Perm(10)[:g.between(1, 2)] {
			if earlier := task - 1 - back; earlier > 0 {
				g.fact("after(%d,%d)", task, earlier)
			}
		}
		for resource := 1; resource <= resources; resource++ {
			if g.IntN(4) > 0 {
				g.fact("uses(%d,%d,%d)", task, resource, g.between(1, 10))
			}
		}
	}
	for resource := 1; resource <= resources; resource++ {
		g.fact("capacity(%d,%d)", resource, g.between(16, 22))
	}
	g.fact("horizon(%d)", horizon)
}

func (g *instance) machines(jobs, machines int) {
	for i := range jobs * machines {
		g.fact("takes(%d,%d,%d)", 1+i/machines, 1+i%machines, g.between(600, 20000))
	}
}

func (g *instance) demand(weeks int) {
	for week := 1; week <= weeks; week++ {
		g.fact("demand(%d,%d). setup(%[1]d,%[3]d)", week, g.between(300, 3000), g.between(4000, 9000))
	}
	g.fact("capacity(6000)")
}

// stops scatters them over a town, and opens each for some time around its turn in one tour.
func (g *instance) stops(stops int) {
	const side, unloading, slack = 2000, 120, 4000
	x, y := make([]float64, stops), make([]float64, stops)
	for i := range stops {
		x[i], y[i] = side*g.Float64(), side*g.Float64()
	}
	seconds := func(from, to int) int { return unloading + int(math.Hypot(x[from]-x[to], y[from]-y[to])) }
	g.fact("window(0,0,0)")
	last, now := 0, 0
	for _, stop := range g.Perm(stops - 1) {
		last, now = stop+1, now+seconds(last, stop+1)
		g.fact("window(%d,%d,%d)", last, max(0, now-g.between(slack/4, slack)), now+g.between(slack/4, slack))
	}
	for i := range stops * stops {
		if from, to := i/stops, i%stops; from != to {
			g.fact("drive(%d,%d,%d)", from, to, seconds(from, to))
		}
	}
}

func (g *instance) pieces(pieces int) {
	roll := 0
	for piece := 1; piece <= pieces; piece++ {
		length := g.between(400, 2200)
		roll += length
		g.fact("piece(%d,%d,%d)", piece, g.between(300, 1400), length)
	}
	g.fact("roll(2800,%d)", roll)
}

// balances come in circles of debtors and creditors that could settle among themselves.
func (g *instance) balances(circles, debtors, creditors int) {
	owes, gets := make([]int, circles*debtors), make([]int, circles*creditors)
	debtor, creditor := g.Perm(len(owes)), g.Perm(len(gets))
	for a := range owes {
		for b := range creditors {
			cents := g.between(2000, 40000)
			owes[debtor[a]] += cents
			gets[creditor[a/debtors*creditors+b]] += cents
		}
	}
	for i, cents := range owes {
		g.fact("owes(%d,%d)", i+1, cents)
	}
	for i, cents := range gets {
		g.fact("gets(%d,%d)", i+1, cents)
	}
}

// offers makes later variants dearer and more comfortable, on the whole. The budget covers the first of each part, with tax.
func (g *instance) offers(parts, variants int) {
	for part := 1; part <= parts; part++ {
		for variant := 1; variant <= variants; variant++ {
			g.fact("offer(%d,%d,%d,%d)", part, variant, 8000*variant+g.IntN(18000), 2*variant-1+g.IntN(5))
		}
		if part%2 == 0 {
			g.fact("bundle(%d,%d,%d)", part, part-1, g.between(1, variants))
		}
	}
	g.fact("budget(%d)", 33000*parts)
}

func (g *instance) stations(stations int) {
	for station := 1; station <= stations; station++ {
		g.fact("station(%d,%d,%d)", station, g.between(4000, 16000), g.between(150, 210))
	}
	g.fact("tank(50000)")
}
