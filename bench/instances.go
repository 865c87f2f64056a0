package bench

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// An instance is facts under construction.
type instance struct {
	*rand.Rand
	text strings.Builder
}

func (g *instance) fact(format string, args ...any) { fmt.Fprintf(&g.text, format+".\n", args...) }

// graph has so many distinct arcs, each from a lower node to a higher one.
func (g *instance) graph(nodes, arcs int) {
	g.fact("node(1..%d)", nodes)
	for seen := map[[2]int]bool{}; len(seen) < arcs; {
		if arc := [2]int{1 + g.IntN(nodes), 1 + g.IntN(nodes)}; arc[0] < arc[1] && !seen[arc] {
			seen[arc] = true
			g.fact("arc(%d,%d)", arc[0], arc[1])
		}
	}
}

// eachSuccessor visits the arcs of a graph that has a cycle through all nodes, in an order that hides it.
func (g *instance) eachSuccessor(nodes, degree int, visit func(from, to int)) {
	g.fact("node(1..%d)", nodes)
	order, next := g.Perm(nodes), make([]int, nodes)
	for i, node := range order {
		next[node] = order[(i+1)%nodes]
	}
	for from := range nodes {
		chosen := map[int]bool{from: true, next[from]: true}
		for len(chosen) <= degree {
			chosen[g.IntN(nodes)] = true
		}
		for to := range nodes {
			if chosen[to] && to != from {
				visit(from+1, to+1)
			}
		}
	}
}

func (g *instance) plantedCycle(nodes, degree int) {
	g.eachSuccessor(nodes, degree, func(from, to int) { g.fact("arc(%d,%d)", from, to) })
}

func (g *instance) roads(nodes, degree int) {
	g.eachSuccessor(nodes, degree, func(from, to int) { g.fact("road(%d,%d,%d)", from, to, 1+g.IntN(20)) })
}

// latinSquare gives a share of the cells of a shuffled cyclic square.
func (g *instance) latinSquare(order, percent int) {
	rows, columns, values := g.Perm(order), g.Perm(order), g.Perm(order)
	for x, row := range rows {
		for y, column := range columns {
			if g.IntN(100) < percent {
				g.fact("given(%d,%d,%d)", x+1, y+1, 1+values[(row+column)%order])
			}
		}
	}
}

// towers stacks the blocks in two ways. Twice as many moves as blocks always suffice.
func (g *instance) towers(blocks int) {
	g.fact("block(1..%d)", blocks)
	for _, state := range []string{"init", "goal"} {
		below := "table"
		for _, block := range g.Perm(blocks) {
			if g.IntN(6) == 0 {
				below = "table"
			}
			g.fact("%s(%d,%s)", state, block+1, below)
			below = fmt.Sprint(block + 1)
		}
	}
}

// tasks returns the sum of their durations.
func (g *instance) tasks(jobs, machines, longest int) (total int) {
	for job := range jobs {
		for step, machine := range g.Perm(machines) {
			duration := 1 + g.IntN(longest)
			total += duration
			g.fact("task(%d,%d,%d,%d)", job+1, step+1, machine+1, duration)
		}
	}
	return total
}

func (g *instance) moves(squares, moves int) {
	g.fact("square(1..%d)", squares)
	for piece, square := range g.Perm(squares)[:squares/2] {
		g.fact("init(%d,%d)", square+1, piece+1)
	}
	for time := range moves {
		from := g.IntN(squares)
		g.fact("move(%d,%d,%d)", time+1, from+1, (from+1+g.IntN(squares-1))%squares+1)
	}
}

// terms is a formula in disjunctive normal form, each term with one existential and three universal literals.
func (g *instance) terms(existential, universal, terms int) {
	g.fact("exists(1..%d). forall(%d..%d). term(1..%d)", existential, existential+1, existential+universal, terms)
	for term := range terms {
		variables := []int{g.IntN(existential)}
		for _, v := range g.Perm(universal)[:3] {
			variables = append(variables, existential+v)
		}
		for _, v := range variables {
			g.fact("%s(%d,%d)", []string{"plus", "minus"}[g.IntN(2)], term+1, v+1)
		}
	}
}
