package program

// A Graph is a directed graph of dependencies among the nodes 0, 1, ….
type Graph struct{ from, to []int32 }

// AddEdge says that from depends on to.
func (g *Graph) AddEdge(from, to int32) { g.from, g.to = append(g.from, from), append(g.to, to) }

// Components numbers the strongly connected components so that no node depends
// on a later component, and says of each whether it has a cycle. This is
// Tarjan's algorithm with an explicit stack, so a chain may have any length.
func (g *Graph) Components(nodes int) (component []int32, cyclic []bool) {
	const unvisited, open = -2, -1
	start, targets := g.successors(nodes)
	component = make([]int32, nodes)
	low := make([]int32, nodes) // the lowest place on the stack that a node is known to reach
	for i := range component {
		component[i] = unvisited
	}
	type frame struct{ node, next, place int32 }
	var calls []frame
	var stack []int32
	enter := func(n int32) {
		component[n], low[n] = open, int32(len(stack))
		calls, stack = append(calls, frame{n, start[n], low[n]}), append(stack, n)
	}
	for root := range int32(nodes) {
		if component[root] == unvisited {
			enter(root)
		}
		for len(calls) > 0 {
			f := &calls[len(calls)-1]
			if f.next < start[f.node+1] {
				target := targets[f.next]
				if component[target] == unvisited {
					enter(target)
					continue
				}
				if f.next++; component[target] == open {
					low[f.node] = min(low[f.node], low[target])
				}
				continue
			}
			if low[f.node] == f.place {
				for _, member := range stack[f.place:] {
					component[member] = int32(len(cyclic))
				}
				stack, cyclic = stack[:f.place], append(cyclic, false)
			}
			calls = calls[:len(calls)-1]
		}
	}
	for i, from := range g.from {
		if component[from] == component[g.to[i]] {
			cyclic[component[from]] = true
		}
	}
	return component, cyclic
}

func (g *Graph) successors(nodes int) (start, targets []int32) {
	start, targets = make([]int32, nodes+2), make([]int32, len(g.to))
	for _, from := range g.from {
		start[from+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	for i, from := range g.from {
		targets[start[from+1]] = g.to[i]
		start[from+1]++
	}
	return start, targets
}
