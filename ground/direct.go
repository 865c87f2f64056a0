package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/expr"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// groundDirectly takes a normal rule or constraint that is ground already, and reports whether
// s is one. Generated programs have millions, and a plan costs far more than their one instance.
func (g *grounder) groundDirectly(s *flp.Statement) bool {
	if s.Kind != flp.Rule || g.rewriter.HasRanges || g.Monitor.Profile || s.Head != nil && !isGroundAtom(s.Head) ||
		slices.ContainsFunc(s.Body, func(l *flp.Literal) bool { return !isGroundAtom(l) }) {
		return false
	}
	g.report.Poll()
	g.report.SetRule(s.Pos)
	g.body = g.body[:0]
	for _, l := range s.Body {
		r, truth := g.store.Relation(rewrite.SignatureOf(l)), program.False
		g.tuple = g.appendData(g.tuple[:0], l.Term.Args)
		if row := r.Atoms.Find(g.tuple); row != table.NoRow {
			truth = r.Atoms.Lit(row)
		}
		switch truth = g.enc.Signed(l.Sign, truth); truth {
		case program.False:
			return true
		case program.True:
		default:
			g.body = append(g.body, truth)
		}
	}
	if g.store.Place = s.Pos; s.Head == nil {
		g.enc.Forbid(g.body...)
	} else {
		g.tuple = g.appendData(g.tuple[:0], s.Head.Term.Args)
		g.store.Derive(g.store.Relation(rewrite.SignatureOf(s.Head)), g.tuple, g.body)
	}
	return true
}

func isGroundAtom(l *flp.Literal) bool {
	return l.Kind == flp.Atom && l.Value == nil && !isComputed(l.Term)
}

func isComputed(t *flp.Term) bool {
	return t.Kind == flp.Variable || t.Kind != flp.Function && len(t.Args) > 0 || slices.ContainsFunc(t.Args, isComputed)
}

// appendData appends the symbols of terms that have no variable and no operator.
func (g *grounder) appendData(tuple []program.Symbol, terms []*flp.Term) []program.Symbol {
	symbols := g.enc.Symbols
	for _, t := range terms {
		if len(t.Args) == 0 {
			tuple = append(tuple, expr.Atomic(symbols, t))
			continue
		}
		n, name := len(tuple), symbols.Intern(t.Name)
		tuple = g.appendData(tuple, t.Args)
		tuple = append(tuple[:n], symbols.Function(name, false, tuple[n:]...))
	}
	return tuple
}
