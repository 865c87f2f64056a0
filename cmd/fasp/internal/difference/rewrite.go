// Package difference reads &diff as clingo-dl does: a set of atoms is one model, with the least values.
//
// To the solver &diff is a linear constraint like any other. [Rewrite] adds a shown atom for each difference that a
// model relies on, and projects the values away. [Reading.Values] then computes the least ones from those atoms.
package difference

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// The names that no program can write.
const (
	edgeName      = "#edge"      // a comparison, and the term that it compares with zero
	operationName = "#operation" // an operator, and its operands
	shownName     = "#shown"
)

// A Projection says which models count as one.
type Projection uint8

// The projections.
const (
	OnAll          Projection = iota // all atoms, and which way each test of a difference went
	OnShown                          // what is shown
	OnDeclared                       // what #project names, or else what is shown
	OnConsequences                   // no model has values
)

type signature struct {
	name  string
	arity int
}

// TheoryAtoms returns those of a program.
func TheoryAtoms(source *flp.Program) (atoms []*flp.Literal) {
	for _, s := range source.Statements {
		if isTheory(s.Head) {
			atoms = append(atoms, s.Head)
		}
		for _, l := range s.Body {
			if isTheory(l) {
				atoms = append(atoms, l)
			}
		}
	}
	return atoms
}

func isTheory(l *flp.Literal) bool { return l != nil && l.Kind == flp.Theory }

// Check returns an error for each theory atom that clingo-dl does not have.
func Check(source *flp.Program) error {
	const hint = "to read the program as clingcon does, give --theory=clingcon"
	var errs flp.Diagnostics
	for _, l := range TheoryAtoms(source) {
		switch {
		case l.Term.Name != "diff":
			errs = append(errs, source.Diagnose(l.Term.Pos, "clingo-dl has no theory atom &"+l.Term.Name, hint))
		case len(l.Elements) != 1 || len(l.Elements[0].Condition) > 0:
			errs = append(errs, source.Diagnose(l.Term.Pos, "in clingo-dl a &diff has one element, without a condition", "write it as &diff{x - y} <= 3 :- condition; or "+hint))
		}
	}
	if errs != nil {
		return errs
	}
	return nil
}

// Rewrite adds to a program that has passed [Check]. It must be solved with projection, unless for consequences.
func Rewrite(source *flp.Program, projection Projection) *Reading {
	r := &Reading{functions: map[signature]bool{}}
	written := source.Statements
	has := func(kinds ...flp.StatementKind) bool {
		return slices.ContainsFunc(written, func(s *flp.Statement) bool { return slices.Contains(kinds, s.Kind) })
	}
	if projection == OnConsequences || has(flp.Query) {
		source.Statements = append(written, &flp.Statement{Head: &flp.Literal{Kind: flp.Theory, Term: &flp.Term{Kind: flp.String, Name: "show"}}})
		r.HasNoValues = true
		return r
	}
	if projection == OnDeclared && !has(flp.Project, flp.ProjectSignature) {
		projection = OnShown
	}
	w := &writer{projection: projection, projectsHeads: projection == OnAll || projection == OnShown && !has(flp.ShowNothing, flp.ShowSignature, flp.ShowFunction)}
	for _, list := range source.Facts {
		if list.Assigns {
			r.functions[signature{list.Name, list.Arity}] = true
		}
	}
	for _, s := range written {
		eachHead(s, func(head signature, isFunction bool) {
			if r.functions[head] = r.functions[head] || isFunction; w.projectsHeads {
				w.project(s, head)
			}
		})
		w.statement(s)
	}
	source.Statements = w.statements
	return r
}

// eachHead visits the predicates and functions that s derives.
func eachHead(s *flp.Statement, visit func(head signature, isFunction bool)) {
	if s.Kind == flp.DeclareFunction && len(s.Terms) > 0 {
		visit(signature{s.Name, s.Arity}, true)
	}
	if s.Head == nil || s.Kind != flp.Rule && s.Kind != flp.External {
		return
	}
	heads := []*flp.Literal{s.Head}
	for _, e := range s.Head.Elements {
		heads = append(heads, e.Head)
	}
	for _, l := range heads {
		if l == nil || l.Sign != flp.Positive || l.Kind != flp.Atom && l.Kind != flp.Assignment && (l.Kind != flp.Comparison || !l.Term.Evaluable) {
			continue
		}
		term, sign := l.Term, ""
		if term.Kind == flp.Unary {
			term, sign = term.Args[0], "-"
		}
		alternatives := []*flp.Term{term}
		if term.Kind == flp.Pool {
			alternatives = term.Args
		}
		for _, t := range alternatives {
			visit(signature{sign + t.Name, len(t.Args)}, l.Kind != flp.Atom)
		}
	}
}

type writer struct {
	projection    Projection
	projectsHeads bool
	projected     map[signature]bool
	statements    []*flp.Statement
}

// add puts a statement at the place, and in the part, of another.
func (w *writer) add(beside *flp.Statement, kind flp.StatementKind, head *flp.Literal, body ...*flp.Literal) *flp.Statement {
	s := *beside
	s.Kind, s.Head, s.Body, s.Terms = kind, head, body, nil
	w.statements = append(w.statements, &s)
	return &s
}

func (w *writer) project(beside *flp.Statement, what signature) {
	if w.projected == nil {
		w.projected = map[signature]bool{}
	}
	if !w.projected[what] {
		w.projected[what] = true
		w.statements = append(w.statements, &flp.Statement{Kind: flp.ProjectSignature, Pos: beside.Pos, End: beside.End, Name: what.name, Arity: what.arity})
	}
}

func (w *writer) statement(s *flp.Statement) {
	if (s.Kind == flp.Project || s.Kind == flp.ProjectSignature) && w.projection != OnDeclared {
		return
	}
	w.statements = append(w.statements, s)
	switch {
	case w.projection != OnShown:
	case s.Kind == flp.ShowSignature || s.Kind == flp.ShowFunction:
		w.project(s, signature{s.Name, s.Arity})
	case s.Kind == flp.ShowTerm:
		w.add(s, flp.Rule, atom(s.Pos, shownName, s.Terms[0]), s.Body...)
		w.add(s, flp.Project, atom(s.Pos, shownName, variable(s.Pos, "T")))
	}
	if s.Kind != flp.External && (isTheory(s.Head) || slices.ContainsFunc(s.Body, isTheory)) {
		w.edges(s)
	}
}

// edges adds the rules for the differences of a statement.
func (w *writer) edges(s *flp.Statement) {
	demand, body := s.Head, s.Body
	switch i := slices.IndexFunc(body, isTheory); {
	case s.Kind == flp.Project || s.Kind == flp.Heuristic:
		body = append(slices.Clip(body), s.Head)
	case s.Kind == flp.Rule && s.Head == nil: // a constraint demands the opposite of a test
		if demand = body[i]; demand.Sign != flp.Not {
			demand = comparing(demand, demand.Guards[0].Op.Negate())
		}
		body = slices.Delete(slices.Clone(body), i, i+1)
	}
	switch {
	case !isTheory(demand):
	case demand.Guards[0].Op == flp.Apart:
		w.outcomes(s, demand, body, flp.Less, flp.Greater)
	default:
		w.add(s, flp.Rule, edgeOf(demand), body...)
	}
	rest := slices.DeleteFunc(slices.Clone(body), isTheory)
	for _, l := range body {
		switch {
		case !isTheory(l):
		case l.Guards[0].Op == flp.Equal || l.Guards[0].Op == flp.Apart:
			w.outcomes(s, l, rest, flp.Less, flp.Equal, flp.Greater)
		default:
			w.outcomes(s, l, rest, l.Guards[0].Op, l.Guards[0].Op.Negate())
		}
	}
	w.showEdges(s)
}

func (w *writer) outcomes(s *flp.Statement, l *flp.Literal, body []*flp.Literal, ops ...flp.Op) {
	for _, op := range ops {
		test := comparing(l, op)
		w.add(s, flp.Rule, edgeOf(test), append(slices.Clip(body), test)...)
	}
}

// showEdges shows those of a statement, which its place tells from the others. Without a projection on them it
// projects on what is never true, so that there is a projection.
func (w *writer) showEdges(s *flp.Statement) {
	for _, l := range append(slices.Clip(s.Body), s.Head) {
		if !isTheory(l) {
			continue
		}
		edge := atom(l.Pos, edgeName, number(int64(l.Pos)), variable(l.Pos, "Op"), variable(l.Pos, "T"))
		w.add(s, flp.ShowTerm, nil, edge).Terms = []*flp.Term{edge.Term}
		if w.projection == OnAll {
			w.add(s, flp.Project, edge)
		} else {
			w.add(s, flp.Project, edge, &flp.Literal{Kind: flp.False, Pos: l.Pos})
		}
	}
}

func comparing(l *flp.Literal, op flp.Op) *flp.Literal {
	c := *l
	c.Sign, c.Guards = flp.Positive, []flp.Guard{{Op: op, Term: l.Guards[0].Term}}
	return &c
}

func edgeOf(l *flp.Literal) *flp.Literal {
	difference := &flp.Term{Kind: flp.Binary, Op: flp.Subtract, Pos: l.Pos, Args: []*flp.Term{l.Elements[0].Terms[0], l.Guards[0].Term}}
	return atom(l.Pos, edgeName, number(int64(l.Pos)), number(int64(l.Guards[0].Op)), quote(difference))
}

// quote keeps the grounder from computing with what may be names.
func quote(t *flp.Term) *flp.Term {
	if t.Kind != flp.Unary && t.Kind != flp.Binary {
		return t
	}
	quoted := &flp.Term{Kind: flp.Function, Pos: t.Pos, Name: operationName, Args: []*flp.Term{number(int64(t.Op))}}
	for _, arg := range t.Args {
		quoted.Args = append(quoted.Args, quote(arg))
	}
	return quoted
}

func number(n int64) *flp.Term { return &flp.Term{Int: n} }

func variable(pos flp.Pos, name string) *flp.Term {
	return &flp.Term{Kind: flp.Variable, Pos: pos, Name: name}
}

func atom(pos flp.Pos, name string, args ...*flp.Term) *flp.Literal {
	return &flp.Literal{Pos: pos, Term: &flp.Term{Kind: flp.Function, Pos: pos, Name: name, Args: args}}
}
