// Package loops finds the positive loops of a ground program.
package loops

import "github.com/fasp-solver/fasp/ground/program"

// Find returns the component of each atom in the graph of positive dependencies, and whether each component is a loop.
func Find(p *program.Program) (component []int32, cyclic []bool) {
	// A rule with several heads gets a node, so that its edges are the sum of its sizes and not their product.
	nodes := p.Atoms + 1
	for r := range p.Rules.All() {
		if len(r.Head) > 1 {
			nodes++
		}
	}
	component, cyclic = program.Components(nodes, func(add func(from, to int32)) {
		depend := func(from int32, l program.Lit) {
			if l > program.True {
				add(from, int32(l))
			}
		}
		next := int32(p.Atoms + 1)
		for r := range p.Rules.All() {
			if len(r.Head) == 0 {
				continue
			}
			from := int32(r.Head[0])
			if len(r.Head) > 1 {
				from, next = next, next+1
				for _, h := range r.Head {
					add(int32(h), from)
				}
			}
			for _, l := range r.Body {
				depend(from, l)
			}
		}
		for _, r := range p.Sums {
			for _, t := range r.Terms {
				depend(int32(r.Head), t.Lit)
			}
		}
		for _, c := range p.Cells {
			for i := 0; i < len(c.Atoms) && c.Ranges == nil && c.Defined > program.True; i++ {
				depend(int32(c.Defined), c.Atoms[i])
			}
		}
	})
	return component[:p.Atoms+1], cyclic
}
