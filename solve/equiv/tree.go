package equiv

import (
	"strconv"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// Small constructors for the syntax tree.

func apply(name string, args ...*flp.Term) *flp.Term {
	return &flp.Term{Kind: flp.Function, Name: name, Args: args}
}

func number(n int64) *flp.Term { return &flp.Term{Int: n} }

func variable(name string) *flp.Term { return &flp.Term{Kind: flp.Variable, Name: name} }

func variables(n int) (list []*flp.Term) {
	for i := range n {
		list = append(list, variable("#"+strconv.Itoa(i)))
	}
	return list
}

func atom(name string, args ...*flp.Term) *flp.Literal {
	return &flp.Literal{Term: apply(name, args...)}
}

func not(l *flp.Literal) *flp.Literal {
	c := *l
	c.Sign = flp.Not
	return &c
}

func compare(left *flp.Term, op flp.Op, right *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Comparison, Term: left, Guards: []flp.Guard{{Op: op, Term: right}}}
}

// none says that no conjunction holds, for any values of its own variables.
func none(conjunctions ...[]*flp.Literal) *flp.Literal {
	l := &flp.Literal{Kind: flp.Exists, Sign: flp.Not}
	for _, c := range conjunctions {
		l.Elements = append(l.Elements, &flp.Element{Condition: c})
	}
	return l
}

func rule(head *flp.Literal, body ...*flp.Literal) *flp.Statement {
	return &flp.Statement{Head: head, Body: body}
}

func choice(l *flp.Literal) *flp.Literal {
	return &flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Elements: []*flp.Element{{Head: l}}}
}

func with[T any](list []T, more ...T) []T { return append(list[:len(list):len(list)], more...) }

func contains(t *flp.Term, test func(*flp.Term) bool) (found bool) {
	t.Walk(func(sub *flp.Term) { found = found || test(sub) })
	return found
}

func isVariable(t *flp.Term) bool   { return t.Kind == flp.Variable }
func isArithmetic(t *flp.Term) bool { return t.Kind == flp.Unary || t.Kind == flp.Binary }

// treeOf turns a symbol back into a tree.
func treeOf(symbols *program.Symbols, s program.Symbol) *flp.Term {
	if n, isInteger := symbols.Int(s); isInteger {
		return number(n)
	}
	t := &flp.Term{Kind: flp.Function}
	switch symbols.Kind(s) {
	case program.KindInfimum:
		return &flp.Term{Kind: flp.Infimum}
	case program.KindSupremum:
		return &flp.Term{Kind: flp.Supremum}
	case program.KindString:
		t.Kind = flp.String
	}
	if t.Name, t.Args = symbols.Name(s), treesOf(symbols, symbols.Args(s)); symbols.Negated(s) {
		return &flp.Term{Kind: flp.Unary, Op: flp.Minus, Args: []*flp.Term{t}}
	}
	return t
}

func treesOf(symbols *program.Symbols, list []program.Symbol) (trees []*flp.Term) {
	for _, s := range list {
		trees = append(trees, treeOf(symbols, s))
	}
	return trees
}
