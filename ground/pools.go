package ground

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

func readsPool(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && l.Guards[0].Term.Kind == flp.Pool
}

// loadPools replaces each condition "pattern = pool" by an atom of a predicate that has the alternatives as facts.
func (g *grounder) loadPools() {
	input := *g.input
	for i, s := range input.Rules {
		found := false
		if s.Walk(func(l *flp.Literal) { found = found || readsPool(l) }); !found {
			continue
		}
		if g.input != &input { // the caller's rules must not change
			g.input, input.Rules = &input, slices.Clone(input.Rules)
		}
		g.report.SetRule(s.Pos)
		input.Rules[i] = s.MapTerms(func(t *flp.Term) *flp.Term { return t })
		input.Rules[i].Walk(func(l *flp.Literal) {
			if readsPool(l) {
				*l = flp.Literal{Kind: flp.Atom, Pos: l.Pos, Term: g.loadPool(l.Term, l.Guards[0].Term)}
			}
		})
	}
}

// loadPool makes a row of each alternative, or of its arguments if all have the shape of the pattern. It returns the atom that reads them.
func (g *grounder) loadPool(pattern, pool *flp.Term) *flp.Term {
	spread := pattern.Kind == flp.Function && !slices.ContainsFunc(pool.Args, func(t *flp.Term) bool {
		return t.Kind != flp.Function || t.Name != pattern.Name || len(t.Args) != len(pattern.Args)
	})
	columns := func(t *flp.Term) []*flp.Term {
		if spread {
			return t.Args
		}
		return []*flp.Term{t}
	}
	atom := &flp.Term{Kind: flp.Function, Pos: pool.Pos, Name: "#pool" + strconv.Itoa(len(g.store.Relations)), Args: slices.Clone(columns(pattern))}
	r := g.store.Relation(translate.Signature{Name: atom.Name, Arity: len(atom.Args)})
	r.Atoms.Reserve(len(pool.Args))
	var tuple []program.Symbol
	for _, alternative := range pool.Args {
		g.report.Poll()
		tuple = g.appendData(tuple[:0], columns(alternative))
		g.store.Derive(r, tuple, nil)
	}
	g.store.Finish(r)
	return atom
}
