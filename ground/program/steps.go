package program

import "slices"

// A program that is grounded in steps only ever gets more of everything, except that its
// Objectives are replaced. A later step has rules only for its own atoms and for external ones.

// Snapshot returns a copy that stays as it is while p grows. It shares all but a few words with p.
func (p *Program) Snapshot() *Program {
	q := p.extensible()
	q.Cells, q.Tests, q.AtMostOne = slices.Clip(p.Cells), slices.Clip(p.Tests), slices.Clip(p.AtMostOne)
	q.Outputs, q.Templates, q.Externals = slices.Clip(p.Outputs), slices.Clip(p.Templates), slices.Clip(p.Externals)
	q.Heuristics, q.Edges, q.Projection = slices.Clip(p.Heuristics), slices.Clip(p.Edges), slices.Clip(p.Projection)
	q.Objectives = slices.Clone(p.Objectives)
	return q
}

// Since returns what p has beyond an earlier snapshot of it, but with all its Cells and Objectives.
func (p *Program) Since(earlier *Program) *Program {
	q := p.Snapshot()
	if last := len(earlier.Rules.blocks) - 1; last >= 0 {
		q.Rules.blocks, q.Rules.count = q.Rules.blocks[last:], p.Rules.count-earlier.Rules.count
		q.Rules.blocks[0] = q.Rules.blocks[0][len(earlier.Rules.blocks[last]):]
	}
	q.Sums, q.Tests, q.AtMostOne = q.Sums[len(earlier.Sums):], q.Tests[len(earlier.Tests):], q.AtMostOne[len(earlier.AtMostOne):]
	q.Outputs, q.Templates, q.Externals = q.Outputs[len(earlier.Outputs):], q.Templates[len(earlier.Templates):], q.Externals[len(earlier.Externals):]
	q.Heuristics, q.Edges, q.Projection = q.Heuristics[len(earlier.Heuristics):], q.Edges[len(earlier.Edges):], q.Projection[min(len(earlier.Projection), len(q.Projection)):]
	return q
}

// A History follows a program that grows, to find the positive loops that pass through two of its steps.
type History struct {
	starts []*Program // of each step
	// reach has, for each step, the earliest whose atoms it has given rules.
	reach []int
}

// Add takes a snapshot at the end of a step. If that closes such a loop, it returns its atoms,
// with first an earlier one that has got a rule, and else nil.
func (h *History) Add(p *Program) (loop []Lit) {
	if h.starts == nil {
		h.starts = []*Program{{Atoms: 1}}
	}
	step := len(h.starts) - 1
	start, least := h.starts[step], Lit(p.Atoms+1)
	p.eachDependency(start, func(head, _ Lit) { least = min(least, head) })
	from, _ := slices.BinarySearchFunc(h.starts, least, func(q *Program, atom Lit) int { return q.Atoms - int(atom) })
	from = min(max(from-1, 0), step)
	h.starts, h.reach = append(h.starts, p), append(h.reach, from)
	if from == step {
		return nil
	}
	for i := step; i >= from; i-- {
		from = min(from, h.reach[i])
	}
	return p.loopThrough(h.starts[from], start)
}

// eachDependency visits each head since a snapshot with each of its positive conditions, and once with True.
func (p *Program) eachDependency(earlier *Program, visit func(head, condition Lit)) {
	added := p.Since(earlier)
	for r := range added.Rules.All() {
		for _, head := range r.Head {
			visit(head, True)
			for _, l := range r.Body {
				if l > 0 {
					visit(head, l)
				}
			}
		}
	}
	for _, r := range added.Sums {
		visit(r.Head, True)
		for _, t := range r.Terms {
			if t.Lit > 0 {
				visit(r.Head, t.Lit)
			}
		}
	}
	for _, c := range p.Cells[len(earlier.Cells):] {
		for i := 0; i < len(c.Atoms) && c.Ranges == nil; i++ {
			visit(c.Defined, c.Atoms[i])
		}
	}
}

// loopThrough looks, among the atoms since first, for a loop with rules from before and after start.
func (p *Program) loopThrough(first, start *Program) (loop []Lit) {
	base := Lit(first.Atoms + 1)
	component, _ := Components(p.Atoms-first.Atoms, func(add func(from, to int32)) {
		p.eachDependency(first, func(head, condition Lit) {
			if head >= base && condition >= base {
				add(int32(head-base), int32(condition-base))
			}
		})
	})
	onLoop := func(head, condition Lit) bool {
		return head >= base && condition >= base && component[head-base] == component[condition-base]
	}
	hasEarlierRule := map[int32]bool{}
	start.eachDependency(first, func(head, condition Lit) {
		if onLoop(head, condition) {
			hasEarlierRule[component[head-base]] = true
		}
	})
	p.eachDependency(start, func(head, condition Lit) {
		if loop == nil && int(head) <= start.Atoms && onLoop(head, condition) && hasEarlierRule[component[head-base]] {
			loop = []Lit{head}
		}
	})
	for atom := base; loop != nil && int(atom) <= p.Atoms; atom++ {
		if atom != loop[0] && onLoop(atom, loop[0]) {
			loop = append(loop, atom)
		}
	}
	return loop
}
