package translate

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// Print writes the paper's translation: a program without functions that
// clingo 5.4 runs to the same models, with holds_f(a,b) for f(a)=b.
// The error is a [flp.Diagnostics] for the one form that has no exact translation.
func (r *Result) Print(w io.Writer) error {
	if r.theory != nil {
		return flp.Diagnostics{r.Source.Diagnose(r.theory.first.Pos, "theory atoms have no translation that clingo could ground", "print the ground program instead")}
	}
	if err := r.refuseInexact(); err != nil {
		return err
	}
	p := &plainWriter{
		translator: translator{Result: r},
		taken:      map[string]bool{},
		names:      map[string]string{},
	}
	p.reserveNames()
	for _, list := range r.Facts {
		if list.Assigns {
			list = &flp.FactList{Name: p.predicateName("holds_" + list.Name), Arity: list.Arity + 1, Args: list.Args, Pos: list.Pos}
		}
		p.out.Facts = append(p.out.Facts, list)
	}
	for _, s := range r.Rules {
		p.statement(s)
	}
	for _, f := range sortedSignatures(r.functions) {
		p.uniqueness(f)
	}
	p.shows()
	p.out.Constants = r.Source.Constants
	if r.Query {
		if _, err := io.WriteString(w, "% The answer to the query is what --enum-mode=cautious prints last.\n"); err != nil {
			return err
		}
	}
	return p.out.Print(w, flp.ASP)
}

type plainWriter struct {
	translator
	out   flp.Program
	taken map[string]bool   // the user's predicate names
	names map[string]string // of the predicates that the translation adds
}

func (p *plainWriter) reserveNames() {
	for s := range p.predicates {
		p.taken[s.Name] = p.taken[s.Name] || !s.Function
	}
	for _, s := range p.Rules {
		s.Walk(func(l *flp.Literal) {
			if l.Kind == flp.Atom {
				p.taken[l.Term.Name] = true
			}
		})
	}
}

// predicateName returns wish, with as many underscores as keep it from all other names.
func (p *plainWriter) predicateName(wish string) string {
	if p.names[wish] == "" {
		name := wish
		for p.taken[name] {
			name += "_"
		}
		p.taken[name], p.names[wish] = true, name
	}
	return p.names[wish]
}

func (p *plainWriter) statement(s *flp.Statement) {
	if s.Kind == flp.ProjectSignature {
		p.signature(s.Kind, Signature{s.Name, s.Arity, false})
		if _, ok := p.functions[Signature{s.Name, s.Arity, true}]; ok {
			p.signature(s.Kind, Signature{s.Name, s.Arity, true})
		}
		return
	}
	c := *s
	if s.Head != nil && s.Head.Kind == flp.Assignment {
		c.Head, c.Body = p.spellOut(s.Head, s.Body)
	}
	p.write(&c)
}

// spellOut replaces a default or the choice of a value by what defines it.
func (p *plainWriter) spellOut(head *flp.Literal, body []*flp.Literal) (*flp.Literal, []*flp.Literal) {
	if head.Op == flp.Default {
		other := variable(head.Pos, "#other")
		apart := []*flp.Literal{holds(head.Term, other), compare(other, flp.Apart, head.Value)}
		return holds(head.Term, head.Value), concat(body, exists(head.Pos, flp.Not, apart))
	}
	cell := apply(head.Pos, head.Term.Name, slices.Clone(head.Term.Args)...)
	for i, arg := range cell.Args {
		if contains(arg, isArithmetic) { // an undefined argument drops the rule, not just the members
			cell.Args[i] = variable(arg.Pos, "#arg"+strconv.Itoa(i))
			body = concat(body, compare(cell.Args[i], flp.Equal, arg))
		}
	}
	choice := &flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Guards: []flp.Guard{{Op: flp.GreaterEqual, Term: number(0, 1)}}}
	for _, e := range head.Elements {
		choice.Elements = append(choice.Elements, &flp.Element{Head: holds(cell, e.Terms[0]), Condition: e.Condition})
	}
	if head.Op == flp.Some {
		body = concat(body, &flp.Literal{Kind: flp.Aggregate, Sign: flp.NotNot, Op: flp.Count, Elements: head.Elements, Guards: choice.Guards})
	}
	return choice, body
}

func (p *plainWriter) uniqueness(f Signature) {
	cell := apply(0, f.Name)
	for i := range f.Arity {
		cell.Args = append(cell.Args, variable(0, "X"+strconv.Itoa(i+1)))
	}
	v, w := variable(0, "V"), variable(0, "W")
	p.write(&flp.Statement{Body: []*flp.Literal{holds(cell, v), holds(cell, w), compare(v, flp.Less, w)}})
}

func (p *plainWriter) signature(kind flp.StatementKind, s Signature) {
	if s.Function {
		s.Name, s.Arity = p.predicateName("holds_"+s.Name), s.Arity+1
	}
	p.out.Statements = append(p.out.Statements, &flp.Statement{Kind: kind, Name: s.Name, Arity: s.Arity})
}

func (p *plainWriter) shows() {
	var shown []Signature
	for _, function := range []bool{false, true} {
		for _, s := range sortedSignatures(p.predicates) {
			if s.Function == function && p.Shows(s) {
				shown = append(shown, s)
			}
		}
	}
	if len(shown) == len(p.predicates) && p.auxiliaries == 0 {
		return
	}
	if len(shown) == 0 {
		p.out.Statements = append(p.out.Statements, &flp.Statement{Kind: flp.ShowNothing})
	}
	for _, s := range shown {
		p.signature(flp.ShowSignature, s)
	}
}

// write adds a statement in clingo's own syntax, after the auxiliary rules that it needs.
func (p *plainWriter) write(s *flp.Statement) {
	c := *s
	c.Body = nil
	context := s.Body
	if s.Kind == flp.Project || s.Kind == flp.Heuristic {
		context = concat(context, s.Head)
	}
	for _, l := range s.Body {
		c.Body = append(c.Body, p.bodyLiteral(l, context))
	}
	if s.Head != nil {
		c.Head = p.unnest(s.Head, s.Body)
		separateChoice(&c)
	}
	named := c.MapTerms(variableNamer(&c))
	requireIntegers(named)
	named.Walk(func(l *flp.Literal) {
		switch {
		case l.Kind == flp.Holds:
			*l = *withSign(atom(l.Pos, p.predicateName("holds_"+l.Term.Name), concat(l.Term.Args, l.Value)...), l.Sign)
		case l.Kind == flp.Atom && l.Term.Name[0] == '#':
			l.Term.Name = p.predicateName(l.Term.Name[1:])
		case l.Kind == flp.Aggregate && l.Value != nil:
			l.Guards, l.Value = []flp.Guard{{Op: flp.Equal, Term: l.Value}}, nil
		case l.Kind == flp.Aggregate && l.Sign != flp.Positive && len(l.Guards) == 0: // clingo 5.4 would ignore the sign
			l.Guards = []flp.Guard{{Op: flp.GreaterEqual, Term: &flp.Term{Kind: flp.Infimum}}}
		}
	})
	p.out.Statements = append(p.out.Statements, named)
}

// separateChoice renames the local variables that a choice of one element shares with the body.
// clingo moves the condition of such a choice into the body, where they would capture their namesakes.
func separateChoice(s *flp.Statement) {
	if s.Head.Kind != flp.Aggregate || len(s.Head.Elements) != 1 || len(s.Head.Guards) > 0 {
		return
	}
	global, inBody := globalVariables(s), &variableSet{}
	for _, l := range s.Body {
		l.WalkAllTerms(inBody.add)
	}
	s.Head = s.Head.MapTerms(renaming(func(name string) string {
		if name == "_" || global.has(name) || !inBody.has(name) {
			return name
		}
		return name + "#choice"
	}))
}

// variableNamer gives the variables that the translation made names that s does not use.
func variableNamer(s *flp.Statement) func(*flp.Term) *flp.Term {
	var used variableSet
	walkStatementTerms(s, used.add)
	names, count := map[string]string{}, 0
	return renaming(func(name string) string {
		if !strings.Contains(name, "#") {
			return name
		}
		for names[name] == "" || used.has(names[name]) {
			count++
			names[name] = "V" + strconv.Itoa(count)
		}
		return names[name]
	})
}
