package program

import (
	"slices"
)

// Components numbers the strongly connected components of a graph so that no
// edge leads to a later one, and says of each whether it has a cycle. It reads the
// edges twice. This is Tarjan's algorithm with an explicit stack, so a chain may have any length.
func Components(nodes int, edges func(add func(from, to int32))) (component []int32, cyclic []bool) {
	const unvisited, open = -2, -1
	start, targets := successors(nodes, edges)
	component = make([]int32, nodes)
	cyclic = make([]bool, 0, nodes)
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
				loops := len(stack) > int(f.place)+1 || slices.Contains(targets[start[f.node]:start[f.node+1]], f.node)
				stack, cyclic = stack[:f.place], append(cyclic, loops)
			}
			calls = calls[:len(calls)-1]
		}
	}
	return component, cyclic
}

func successors(nodes int, edges func(add func(from, to int32))) (start, targets []int32) {
	start = make([]int32, nodes+2)
	edges(func(from, _ int32) { start[from+2]++ })
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	targets = make([]int32, start[nodes+1])
	edges(func(from, to int32) {
		targets[start[from+1]] = to
		start[from+1]++
	})
	return start, targets
}
