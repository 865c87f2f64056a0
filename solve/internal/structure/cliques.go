package structure

import "slices"

// minClique is the number of tasks below which their pairs say enough.
const minClique = 3

// A graph has nodes in the order in which they came, and edges between tasks that must be apart.
type graph[Node comparable] struct {
	nodes      []Node
	number     map[Node]int32
	neighbours [][]int32
	isCovered  map[[2]int32]bool // by edge, the lesser node first
}

func (g *graph[Node]) numberOf(n Node) int32 {
	if g.number == nil {
		g.number, g.isCovered = map[Node]int32{}, map[[2]int32]bool{}
	}
	i, known := g.number[n]
	if !known {
		i = int32(len(g.nodes))
		g.number[n], g.nodes, g.neighbours = i, append(g.nodes, n), append(g.neighbours, nil)
	}
	return i
}

func edge(u, v int32) [2]int32 { return [2]int32{min(u, v), max(u, v)} }

func (g *graph[Node]) connect(a, b Node) {
	u, v := g.numberOf(a), g.numberOf(b)
	if _, known := g.isCovered[edge(u, v)]; !known {
		g.isCovered[edge(u, v)] = false
		g.neighbours[u], g.neighbours[v] = append(g.neighbours[u], v), append(g.neighbours[v], u)
	}
}

// cliques grows each edge that no clique has yet into a clique, and keeps those whose edges are mostly new.
// Two nodes with no edge may still share one if they are apart anyway.
func (g *graph[Node]) cliques(apartAnyway func(a, b Node) bool) (cliques [][]Node) {
	effort := 16*len(g.isCovered) + 100_000
	isAdjacent := func(u, v int32) bool {
		effort--
		_, known := g.isCovered[edge(u, v)]
		return known || apartAnyway(g.nodes[u], g.nodes[v])
	}
	seenBy, attempt := make([]int, len(g.nodes)), 0
	for u := range int32(len(g.nodes)) {
		for _, v := range g.neighbours[u] {
			if g.isCovered[edge(u, v)] || effort < 0 {
				continue
			}
			attempt++
			members := []int32{u, v}
			seenBy[u], seenBy[v] = attempt, attempt
			for i := 0; i < len(members); i++ {
				for _, w := range g.neighbours[members[i]] {
					if seenBy[w] != attempt && !slices.ContainsFunc(members, func(m int32) bool { return !isAdjacent(m, w) }) {
						members = append(members, w)
					}
					seenBy[w] = attempt
				}
			}
			if g.cover(members) && len(members) >= minClique {
				clique := make([]Node, len(members))
				for i, m := range members {
					clique[i] = g.nodes[m]
				}
				cliques = append(cliques, clique)
			}
		}
	}
	return cliques
}

// cover marks the edges of a clique, and reports whether they join half of its pairs, and a third of them were new.
func (g *graph[Node]) cover(members []int32) bool {
	fresh, all := 0, 0
	for i, u := range members {
		for _, v := range members[:i] {
			if isCovered, known := g.isCovered[edge(u, v)]; known {
				if all++; !isCovered {
					g.isCovered[edge(u, v)], fresh = true, fresh+1
				}
			}
		}
	}
	return 3*fresh >= all && 4*all >= len(members)*(len(members)-1)
}
