package random

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Solved program comes with its answer, which the generator has found by trying everything.
type Solved struct {
	Text string
	// Costs has those of priority 1 and 0 for each set of shown atoms.
	Costs [][2]int64
}

// A quantity is a number of a plan: a cell, or an atom that counts 1.
type quantity struct {
	name      string
	isAtom    bool
	low, high int
}

// A measure is a weighted sum of quantities. Some count their weight once if they are above their least value.
type measure struct {
	weights []int
	isFixed []bool
}

type plan struct {
	*writer
	quantities []quantity
	rules      []func(point []int) bool
	sample     []int // a point that most rules allow
}

// Plan aims at the linear relaxation: counts, knapsacks, choices of one, set-up costs and inequalities under conditions.
func Plan(seed uint64) Solved {
	p := &plan{writer: &writer{Rand: rand.New(rand.NewPCG(seed, 4))}}
	for size, cells := 1, p.among(0, 0, 2, 4); size < 1500; {
		q := quantity{fmt.Sprintf("p(%d)", len(p.quantities)), true, 0, 1}
		if len(p.quantities) < cells {
			q = quantity{name: fmt.Sprintf("x(%d)", len(p.quantities)), low: p.among(0, 0, -2, 1)}
			q.high = q.low + p.between(2, 6)
			p.line("%s in %d..%d.", q.name, q.low, q.high)
		} else {
			p.line("{%s}.", q.name)
		}
		p.quantities, p.sample, size = append(p.quantities, q), append(p.sample, p.between(q.low, q.high)), size*(q.high-q.low+1)
	}
	for range p.between(2, 7) {
		[]func(){p.limit, p.limit, p.limit, p.chooseOne, p.clause}[p.IntN(5)]()
	}
	objectives := [2]measure{{}, p.measure(90, p.among(1, 9, 30, 100_000), true)}
	if p.chance(25) {
		objectives[0] = p.measure(40, 2, true)
	}
	for i, m := range objectives {
		p.line("#minimize{ %s }.", p.elements(m, fmt.Sprint("@", 1-i)))
	}
	p.line("#show p/1. #show x/1.")
	solved := Solved{Text: p.text.String()}
	p.eachPoint(nil, func(point []int) {
		if !slices.ContainsFunc(p.rules, func(allows func([]int) bool) bool { return !allows(point) }) {
			solved.Costs = append(solved.Costs, [2]int64{int64(p.value(objectives[0], point)), int64(p.value(objectives[1], point))})
		}
	})
	return solved
}

func (p *plan) eachPoint(point []int, visit func([]int)) {
	if len(point) == len(p.quantities) {
		visit(point)
		return
	}
	for n := p.quantities[len(point)].low; n <= p.quantities[len(point)].high; n++ {
		p.eachPoint(append(point, n), visit)
	}
}

func (p *plan) measure(percent, largest int, hasSetUps bool) (m measure) {
	for range p.quantities {
		weight := 0
		if p.chance(percent) {
			weight = p.between(1, largest) * p.among(1, 1, -1)
		}
		m.weights, m.isFixed = append(m.weights, weight), append(m.isFixed, hasSetUps && p.chance(30))
	}
	return m
}

func (p *plan) value(m measure, point []int) (sum int) {
	for i, weight := range m.weights {
		if m.isFixed[i] {
			sum += weight * min(1, point[i]-p.quantities[i].low)
		} else {
			sum += weight * point[i]
		}
	}
	return sum
}

func (p *plan) elements(m measure, priority string) string {
	elements := []string{"0" + priority + ",none"}
	for i, weight := range m.weights {
		switch q := p.quantities[i]; {
		case weight == 0:
		case q.isAtom:
			elements = append(elements, fmt.Sprintf("%d%s,%d : %s", weight, priority, i, q.name))
		case m.isFixed[i]:
			elements = append(elements, fmt.Sprintf("%d%s,%d : %s > %d", weight, priority, i, q.name, q.low))
		default:
			elements = append(elements, fmt.Sprintf("%d*%s%s,%d", weight, q.name, priority, i))
		}
	}
	return strings.Join(elements, "; ")
}

// condition returns a literal about one quantity, and its meaning.
func (p *plan) condition() (string, func([]int) bool) {
	i, isPositive := p.IntN(len(p.quantities)), p.chance(50)
	q := p.quantities[i]
	text, least := q.name, p.between(q.low+1, q.high)
	if !q.isAtom {
		text = fmt.Sprint(q.name, " >= ", least)
	}
	if !isPositive {
		text = "not " + text
	}
	return text, func(point []int) bool { return point[i] >= least == isPositive }
}

func (p *plan) limit() {
	m := p.measure(p.among(30, 60, 90), p.among(1, 4, 20), p.chance(30))
	bound, isEquation := p.value(m, p.sample)+p.between(-1, 2), p.chance(15)
	text, applies := "#true", func([]int) bool { return true }
	if p.chance(35) {
		text, applies = p.condition()
	}
	order := ">"
	if isEquation {
		order, bound = "!=", p.value(m, p.sample)
	}
	p.line(":- #sum{ %s } %s %d, %s.", p.elements(m, ""), order, bound, text)
	p.rules = append(p.rules, func(point []int) bool {
		return !applies(point) || p.value(m, point) == bound || p.value(m, point) < bound && !isEquation
	})
}

// chooseOne says that atoms exclude each other, by a count or in pairs, and perhaps asks for some of them through a helper.
func (p *plan) chooseOne() {
	members := slices.DeleteFunc(p.Perm(len(p.quantities)), func(i int) bool { return !p.quantities[i].isAtom })
	members = members[:min(len(members), p.between(2, 5))]
	set := fmt.Sprintf("m%d", len(p.rules))
	for _, i := range members {
		p.line("%s(%d).", set, i)
	}
	p.line(p.oneOf(":- 2 { p(I) : %s(I) }.", ":- p(I), p(J), %[1]s(I), %[1]s(J), I < J."), set)
	some := members[:p.IntN(len(members)+1)]
	text, applies := p.condition()
	for _, i := range some {
		p.line("some_%s :- p(%d). :- not some_%[1]s, %[3]s.", set, i, text)
	}
	p.rules = append(p.rules, func(point []int) bool {
		count := func(list []int) (n int) {
			for _, i := range list {
				n += point[i]
			}
			return n
		}
		return count(members) <= 1 && (len(some) == 0 || count(some) == 1 || !applies(point))
	})
}

func (p *plan) clause() {
	var conditions []func([]int) bool
	p.line(":- %s.", p.list(2, 4, ", ", func() string {
		text, holds := p.condition()
		conditions = append(conditions, holds)
		return text
	}))
	p.rules = append(p.rules, func(point []int) bool {
		return slices.ContainsFunc(conditions, func(holds func([]int) bool) bool { return !holds(point) })
	})
}
