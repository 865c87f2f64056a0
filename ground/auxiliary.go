package ground

import (
	"fmt"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// These methods answer the rewriter, and make the relations that it asks for.

// Facts describes a relation.
func (g *grounder) Facts(s translate.Signature) rewrite.Facts {
	r := g.relation(s)
	facts := rewrite.Facts{Open: r.open, Certain: !r.open && r.certain, Atoms: float64(r.atoms.Len())}
	if r.Function && !r.open && !r.certain {
		facts.Cells, facts.Values = float64(r.cells.Len()), r.atoms.column(r.Arity).Distinct
	}
	return facts
}

// Projection pays if it has fewer than half the atoms.
func (g *grounder) Projection(s translate.Signature, keep []bool) (string, bool) {
	r := g.relation(s)
	if r.open {
		return "", false
	}
	signature, most := translate.Signature{Name: fmt.Sprint("#", s, keep)}, 1.0
	for i, kept := range keep {
		if kept {
			signature.Arity, most = signature.Arity+1, most*r.atoms.column(i).Distinct
		}
	}
	if g.relations[signature] != nil {
		return signature.Name, true
	}
	if 2*most > float64(r.atoms.Len()) {
		return "", false
	}
	projection, c := g.relation(signature), g.newComponent(nil, nil)
	var tuple []symbol
	for row := range r.atoms.Len() {
		tuple = tuple[:0]
		for i, s := range r.atoms.At(row) {
			if keep[i] {
				tuple = append(tuple, s)
			}
		}
		if l := r.atoms.lit(row); l == program.True {
			c.derive(projection, tuple, nil)
		} else if l != program.False {
			c.derive(projection, tuple, []lit{l})
		}
	}
	projection.finish(g.symbols, g.enc.Value)
	return signature.Name, true
}

// Define grounds a function of one rule.
func (g *grounder) Define(rule *flp.Statement) {
	rule.Pos = g.Monitor.Rule()
	g.groundComponent([]*relation{g.relationOf(rule.Head)}, []*statement{{Statement: rule, loop: -2}})
}
