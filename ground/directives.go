package ground

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// directives is what the statements that derive nothing have in common across rules.
type directives struct {
	costTuples table.Set // padded to the longest
	shownTerms table.Set
	shownWhen  [][]lit
	nodes      table.Set
	projected  []translate.Signature
}

func (g *grounder) noteDirective(s *flp.Statement) {
	switch s.Kind {
	case flp.Weak:
		g.costTuples.Width = max(g.costTuples.Width, len(s.Terms))
	case flp.ProjectSignature:
		g.projected = append(g.projected, translate.Signature{Name: s.Name, Arity: s.Arity}, translate.Signature{Name: s.Name, Arity: s.Arity, Function: true})
		fallthrough
	case flp.Project:
		g.enc.Projection = []lit{}
	}
	g.shownTerms.Width, g.nodes.Width = 1, 1
}

func (x *executor) emitDirective(h *head, tuple []symbol) {
	switch h.directive {
	case rewrite.Possible:
		x.possible(h.rel, tuple)
	case flp.Weak:
		x.addCost(tuple)
	case flp.ShowTerm:
		row, fresh := x.shownTerms.Add(tuple)
		if fresh {
			x.shownWhen = append(x.shownWhen, nil)
		}
		x.shownWhen[row] = append(x.shownWhen[row], x.enc.And(x.body...))
	case flp.Edge:
		from, _ := x.nodes.Add(tuple[:1])
		to, _ := x.nodes.Add(tuple[1:])
		x.enc.Edges = append(x.enc.Edges, program.Edge{From: from, To: to, Condition: x.enc.And(x.body...)})
	case flp.External:
		x.addExternal(h.rel, tuple)
	default:
		atom := h.rel.atoms.lit(h.rel.atoms.Find(tuple[:h.rel.Arity]))
		if atom == program.True {
			return
		}
		if h.directive == flp.Project {
			x.enc.Projection = append(x.enc.Projection, atom)
		} else {
			x.addHeuristic(atom, tuple[h.rel.Arity:])
		}
	}
}

func (x *executor) ignore(what string, s symbol, expected string) {
	x.warn(warning{x.rule.pos, "ignored"}, func() (string, string) {
		return fmt.Sprintf("the %s %s is not %s, so this instance is ignored", what, x.brief(s), expected), "check the order of the terms"
	})
}

func (x *executor) integers(symbols []symbol, names ...string) (a, b int64, ok bool) {
	var n [2]int64
	for i, name := range names {
		if n[i], ok = x.symbols.Int(symbols[i]); !ok {
			x.ignore(name, symbols[i], "an integer")
			return 0, 0, false
		}
	}
	return n[0], n[1], true
}

func (x *executor) addCost(tuple []symbol) {
	_, priority, ok := x.integers(tuple, "weight", "priority")
	if !ok {
		return
	}
	padded := append(tuple, make([]symbol, x.costTuples.Width-len(tuple))...)
	row, fresh := x.costTuples.Add(padded)
	if !x.enc.AddCost(priority, encode.Member{Tuple: row, Weight: padded[0], Lit: x.enc.And(x.body...)}, fresh) {
		x.failOverflow(x.rule.pos, fmt.Sprint("the sum of the weights at priority ", priority))
	}
}

// named returns the constant of the list, numbered from 0 to last, whose name is s.
func named[T interface {
	~uint8
	fmt.Stringer
}](symbols *program.Symbols, s symbol, last T) (T, bool) {
	for c := range last + 1 {
		if symbols.Kind(s) == program.KindConstant && !symbols.Negated(s) && symbols.Name(s) == c.String() {
			return c, true
		}
	}
	return 0, false
}

func (x *executor) addExternal(r *relation, tuple []symbol) {
	truth, ok := named(x.symbols, tuple[r.Arity], program.ExternalReleased)
	if !ok {
		x.ignore("value", tuple[r.Arity], "true, false, free or release")
		return
	}
	if atom := x.possible(r, tuple[:r.Arity]); atom != program.True {
		x.enc.Externals = append(x.enc.Externals, program.External{Atom: x.enc.MarkOpaque(atom), Truth: truth})
	}
}

func (x *executor) addHeuristic(atom lit, terms []symbol) {
	modifier, known := named(x.symbols, terms[2], program.PreferFalse)
	bias, priority, ok := x.integers(terms, "bias", "priority")
	switch {
	case !known:
		x.ignore("modifier", terms[2], "level, sign, factor, init, true or false")
	case ok && priority < 0:
		x.ignore("priority", terms[1], "zero or more")
	case ok:
		i := slices.Index(x.body, atom) // it is there to bind variables, and is no condition
		condition := x.enc.And(slices.Concat(x.body[:i], x.body[i+1:])...)
		x.enc.Heuristics = append(x.enc.Heuristics, program.Heuristic{Atom: atom, Condition: condition, Modifier: modifier, Bias: bias, Priority: priority})
	}
}
