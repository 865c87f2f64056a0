package translate

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// Small constructors and questions for the syntax tree.

func (s Signature) String() string { return fmt.Sprintf("%s/%d", s.Name, s.Arity) }

// signatureOf takes a flat atom, a Holds or an Assignment.
func signatureOf(l *flp.Literal) Signature {
	return Signature{l.Term.Name, len(l.Term.Args), l.Kind != flp.Atom}
}

func functionSignature(t *flp.Term) Signature { return Signature{t.Name, len(t.Args), true} }

func forEachHeadAtom(head *flp.Literal, visit func(*flp.Literal)) {
	switch {
	case head == nil:
	case head.Kind == flp.Aggregate, head.Kind == flp.Disjunction:
		for _, e := range head.Elements {
			visit(e.Head)
		}
	default:
		visit(head)
	}
}

func (t *translator) freshVariable(pos flp.Pos, base string) *flp.Term {
	t.fresh++
	return variable(pos, base+"#"+strconv.Itoa(t.fresh))
}

// userName is the variable as the user wrote it, or "" for one that the translation made.
func userName(name string) string {
	base, _, _ := strings.Cut(name, "#")
	return base
}

func isNamedByUser(name string) bool { return userName(name) != "" && userName(name) != "_" }

func variable(pos flp.Pos, name string) *flp.Term {
	return &flp.Term{Kind: flp.Variable, Pos: pos, Name: name}
}

func number(pos flp.Pos, n int64) *flp.Term { return &flp.Term{Pos: pos, Int: n} }

func apply(pos flp.Pos, name string, args ...*flp.Term) *flp.Term {
	return &flp.Term{Kind: flp.Function, Pos: pos, Name: name, Args: args}
}

func atom(pos flp.Pos, name string, args ...*flp.Term) *flp.Literal {
	return &flp.Literal{Pos: pos, Term: apply(pos, name, args...)}
}

func holds(cell, value *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Holds, Pos: cell.Pos, Term: cell, Value: value}
}

func compare(left *flp.Term, op flp.Op, right *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Comparison, Pos: left.Pos, Term: left, Guards: []flp.Guard{{Op: op, Term: right}}}
}

func exists(pos flp.Pos, sign flp.Sign, alternatives ...[]*flp.Literal) *flp.Literal {
	l := &flp.Literal{Kind: flp.Exists, Sign: sign, Pos: pos}
	for _, conjunction := range alternatives {
		l.Elements = append(l.Elements, &flp.Element{Condition: conjunction})
	}
	return l
}

func conditional(head *flp.Literal, condition []*flp.Literal) *flp.Literal {
	return &flp.Literal{Kind: flp.Conditional, Pos: head.Pos, Elements: []*flp.Element{{Head: head, Condition: condition}}}
}

func withSign(l *flp.Literal, sign flp.Sign) *flp.Literal {
	c := *l
	c.Sign = sign
	return &c
}

func negate(sign flp.Sign) flp.Sign {
	if sign == flp.Not {
		return flp.NotNot
	}
	return flp.Not
}

// atomAsTerm undoes the folding of classical negation into a predicate's name.
func atomAsTerm(a *flp.Term) *flp.Term {
	name, negated := strings.CutPrefix(a.Name, "-")
	if !negated {
		return a
	}
	return &flp.Term{Kind: flp.Unary, Op: flp.Minus, Pos: a.Pos, Args: []*flp.Term{apply(a.Pos, name, a.Args...)}}
}

func isArithmetic(t *flp.Term) bool { return t.Kind == flp.Unary || t.Kind == flp.Binary }
func isAnonymous(t *flp.Term) bool  { return t.Kind == flp.Variable && t.Name == "_" }
func isPool(t *flp.Term) bool       { return t.Kind == flp.Pool }
func isMultiple(t *flp.Term) bool   { return t.Kind == flp.Interval || t.IsCall() }
func isInterval(t *flp.Term) bool   { return t.Kind == flp.Interval }

// renaming returns a function that gives each variable of a term the name that newName has for it.
func renaming(newName func(string) string) func(*flp.Term) *flp.Term {
	rename := func(t *flp.Term) *flp.Term {
		if t.Kind == flp.Variable {
			if name := newName(t.Name); name != t.Name {
				return variable(t.Pos, name)
			}
		}
		return t
	}
	return func(t *flp.Term) *flp.Term { return t.Rewrite(rename) }
}

func contains(t *flp.Term, test func(*flp.Term) bool) bool {
	if test(t) {
		return true
	}
	for _, arg := range t.Args {
		if contains(arg, test) {
			return true
		}
	}
	return false
}

// mentions looks at the terms of l outside its elements, but not at the name of an atom or cell.
func mentions(l *flp.Literal, test func(*flp.Term) bool) (found bool) {
	var root, name *flp.Term
	if l.Kind == flp.Atom || l.Kind == flp.Assignment || l.Kind == flp.Holds {
		if root, name = l.Term, l.Term; root.Kind == flp.Unary {
			name = root.Args[0]
		}
	}
	l.WalkTerms(func(t *flp.Term) { found = found || t != root && t != name && test(t) })
	return found
}

// variablesOnly adapts a visitor of variables to a walk over terms.
func variablesOnly(visit func(*flp.Term)) func(*flp.Term) {
	return func(t *flp.Term) {
		if t.Kind == flp.Variable {
			visit(t)
		}
	}
}

// A variableSet keeps the first occurrence of each variable, in order.
type variableSet struct {
	list  []*flp.Term
	index map[string]int
}

func (s *variableSet) has(name string) bool {
	_, ok := s.index[name]
	return ok
}

// add ignores a term that is no variable, so that it can be handed to a walk.
func (s *variableSet) add(t *flp.Term) {
	if t.Kind != flp.Variable || s.has(t.Name) {
		return
	}
	if s.index == nil {
		s.index = map[string]int{}
	}
	s.index[t.Name] = len(s.list)
	s.list = append(s.list, t)
}

func concat[T any](a []T, b ...T) []T { return append(a[:len(a):len(a)], b...) }
