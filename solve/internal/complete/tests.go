package complete

import (
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

func (b *builder) addTests() {
	worthDeciding := testsToDecide(b.source)
	for _, t := range b.source.Tests {
		if !worthDeciding[t.Atom] {
			b.MakePassive(b.lit(t.Atom).Var())
		}
		var defined []cdcl.Lit
		for _, term := range t.Terms {
			defined = append(defined, b.lit(b.source.Cells[term.Cell].Defined))
		}
		s := b.linear(t.Terms)
		s.Constant = -t.Bound
		b.integers().Reify(b.lit(t.Atom), s, defined...)
	}
}

// testsToDecide leaves out a test that stands only in constraints, as their one test. The other literals
// of such a constraint either force it or make it irrelevant, and then a guess could only cause needless conflicts.
// It keeps the tests between which one atom chooses: conflicts name those, and not the atom.
func testsToDecide(p *program.Program) (worthDeciding []bool) {
	if len(p.Tests) == 0 {
		return nil
	}
	isTest, isLone := make([]bool, p.Atoms+1), make([]bool, p.Atoms+1)
	worthDeciding = make([]bool, p.Atoms+1)
	for _, t := range p.Tests {
		isTest[t.Atom] = true
	}
	forces := map[program.Lit][]program.Lit{} // the tests that a literal alone does
	for r := range p.Rules.All() {
		tests := 0
		for _, l := range r.Body {
			if isTest[l.Atom()] {
				tests++
			}
		}
		for i := 0; tests > 0 && i < len(r.Body); i++ {
			if atom := r.Body[i].Atom(); tests > 1 || len(r.Head) > 0 {
				worthDeciding[atom] = true
			} else {
				isLone[atom] = true
			}
		}
		for i := 0; tests == 1 && len(r.Head) == 0 && len(r.Body) == 2 && i < 2; i++ {
			if isTest[r.Body[i].Atom()] {
				forces[r.Body[1-i]] = append(forces[r.Body[1-i]], r.Body[i].Atom())
			}
		}
	}
	for l, tests := range forces {
		for i := 0; i < len(tests) && forces[-l] != nil; i++ {
			worthDeciding[tests[i]] = true
		}
	}
	for _, t := range p.Tests {
		worthDeciding[t.Atom] = worthDeciding[t.Atom] || !isLone[t.Atom]
	}
	return worthDeciding
}
