package complete

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// A loopFinder collects the rules of the atoms that are on positive loops.
type loopFinder struct {
	theory.Loops
	component []int32 // by atom; -1 if it is on no loop. Nil if the program is tight.
	index     []int32 // by atom: its number in Loops
	atoms     []program.Lit
	headCycle map[int32]bool
	pool      []int32
}

func (b *builder) eachDependency(visit func(head, body []program.Lit)) {
	for r := range b.eachRule {
		if len(r.Head) > 0 {
			visit(r.Head, r.Body)
		}
	}
	var head, body []program.Lit
	for _, run := range b.sumRuns() {
		head, body = head[:0], body[:0]
		for _, r := range run {
			head = append(head, r.Head)
		}
		for _, t := range run[0].Terms {
			body = append(body, t.Lit)
		}
		visit(head, body)
	}
}

// eachEdge leaves out an atom that needs no support, since nothing can make it
// unfounded. A rule with several heads has a node of its own, which keeps the graph linear.
func (b *builder) eachEdge(add func(from, to int32)) {
	ruleNode := int32(len(b.rules))
	b.eachDependency(func(head, body []program.Lit) {
		from := int32(head[0])
		if len(head) > 1 {
			from, ruleNode = ruleNode, ruleNode+1
			for _, atom := range head {
				if b.rules[atom] != always {
					add(int32(atom), from)
				}
			}
		} else if b.rules[from] == always {
			return
		}
		for _, l := range body {
			if l > 0 && b.rules[l] != always {
				add(from, int32(l))
			}
		}
	})
}

func (b *builder) findLoops() {
	if b.options.Supported {
		return
	}
	component, cyclic := program.Components(len(b.rules)+b.manyHeaded+len(b.source.Sums), b.eachEdge)
	if !slices.Contains(cyclic, true) {
		return
	}
	f := &b.loops
	f.component, f.index, f.headCycle = component[:len(b.rules)], make([]int32, len(b.rules)), map[int32]bool{}
	for atom, c := range f.component {
		if cyclic[c] {
			f.index[atom], f.atoms = int32(len(f.atoms)), append(f.atoms, program.Lit(atom))
		} else {
			f.component[atom] = -1
		}
	}
}

func (f *loopFinder) contains(atom program.Lit) bool {
	return f.component != nil && f.component[atom] >= 0
}

// within returns the numbers of those positive literals that are in a component.
func (f *loopFinder) within(component int32, lits []program.Lit) []int32 {
	if len(f.pool)+len(lits) > cap(f.pool) {
		f.pool = make([]int32, 0, max(len(lits), 4096))
	}
	start := len(f.pool)
	for _, l := range lits {
		if l > 0 && f.component[l] == component {
			f.pool = append(f.pool, f.index[l])
		}
	}
	return slices.Clip(f.pool[start:])
}

// eachComponent visits the atoms of a head that are on loops, component by component.
func (f *loopFinder) eachComponent(head []program.Lit, visit func(component int32, atoms []program.Lit)) {
	if f.component == nil {
		return
	}
	if len(head) > 1 {
		head = slices.Clone(head)
		slices.SortStableFunc(head, func(a, b program.Lit) int { return int(f.component[a] - f.component[b]) })
	}
	for len(head) > 0 {
		c, n := f.component[head[0]], 1
		for n < len(head) && f.component[head[n]] == c {
			n++
		}
		if c >= 0 {
			visit(c, head[:n])
		}
		head = head[n:]
	}
}

func (f *loopFinder) addRule(r program.Rule, body cdcl.Lit) {
	f.eachComponent(r.Head, func(c int32, atoms []program.Lit) {
		if body != cdcl.False {
			f.Supports = append(program.Grow(f.Supports, 1), theory.Support{Lit: body, Heads: f.within(c, atoms), Inner: f.within(c, r.Body)})
		}
	})
}

func (f *loopFinder) addSum(r program.SumRule, body cdcl.Lit, terms []theory.Weighted) {
	f.eachComponent([]program.Lit{r.Head}, func(c int32, atoms []program.Lit) {
		support := theory.Support{Lit: body, Heads: f.within(c, atoms), Sum: &theory.SumBody{Bound: r.Bound}}
		for i, t := range r.Terms {
			if t.Lit > 0 && f.component[t.Lit] == c {
				support.Inner, support.Sum.Weights = append(support.Inner, f.index[t.Lit]), append(support.Sum.Weights, t.Weight)
			} else {
				support.Sum.Outer = append(support.Sum.Outer, terms[i])
			}
		}
		if support.Inner == nil {
			support.Sum = nil
		}
		f.Supports = append(program.Grow(f.Supports, 1), support)
	})
}

// addDisjunction takes the shifted body of each atom of a sorted head. Atoms of one component are not shifted against each other.
func (f *loopFinder) addDisjunction(b *builder, r program.Rule, body cdcl.Lit, shifted []cdcl.Lit) {
	f.eachComponent(r.Head, func(c int32, atoms []program.Lit) {
		i, _ := slices.BinarySearch(r.Head, atoms[0])
		support := theory.Support{Lit: shifted[i], Heads: f.within(c, atoms), Inner: f.within(c, r.Body), Disjunctive: len(atoms) > 1}
		if support.Disjunctive {
			lits := []cdcl.Lit{body}
			for _, atom := range r.Head {
				if f.component[atom] != c {
					lits = append(lits, b.lit(atom).Not())
				}
			}
			support.Lit, f.headCycle[c] = b.and(lits, cdcl.NoLit), true
		}
		f.Supports = append(program.Grow(f.Supports, 1), support)
	})
}

func (b *builder) addUnfounded(loops *theory.Loops) {
	if b.unfounded == nil {
		b.unfounded = theory.AddUnfounded(b.Solver, loops)
	} else {
		b.unfounded.Extend(loops)
	}
}

func (b *builder) addLoops() {
	f := &b.loops
	if f.component == nil {
		return
	}
	f.Atoms = slices.Clone(b.body(f.atoms))
	loops := &theory.Loops{Supports: f.Supports, Atoms: f.Atoms}
	if len(f.headCycle) == 0 {
		b.addUnfounded(loops)
		return
	}
	kept := loops.Unfold() // it pays in the check for minimality, where each atom is a variable
	for i, old := range kept {
		f.atoms[i] = f.atoms[old]
	}
	f.atoms = f.atoms[:len(kept)]
	b.addUnfounded(loops)
	components, local := map[int32]*theory.Loops{}, make([]int32, len(f.atoms))
	for i, atom := range f.atoms {
		if c := f.component[atom]; f.headCycle[c] {
			if components[c] == nil {
				components[c] = &theory.Loops{}
			}
			local[i], components[c].Atoms = int32(len(components[c].Atoms)), append(components[c].Atoms, loops.Atoms[i])
		}
	}
	renumber := func(atoms []int32) []int32 {
		atoms = slices.Clone(atoms)
		for i, a := range atoms {
			atoms[i] = local[a]
		}
		return atoms
	}
	for _, s := range loops.Supports {
		if component := components[f.component[f.atoms[s.Heads[0]]]]; component != nil {
			s.Heads, s.Inner = renumber(s.Heads), renumber(s.Inner)
			component.Supports = append(component.Supports, s)
		}
	}
	for _, c := range slices.Sorted(maps.Keys(components)) {
		theory.AddMinimality(b.Solver, cdcl.Config{Stop: b.options.Stop}, *components[c])
	}
}
