package translate

import (
	"fmt"

	"github.com/fasp-solver/fasp/flp"
)

// A constant's term may use other constants, so a few lines can describe a huge
// term. The limits are far above any table that is written as one constant.
const (
	maxConstantNodes = 1_000_000
	maxConstantDepth = 20_000
)

type constant struct {
	definition   *flp.Statement
	value        *flp.Term // nil until resolved
	resolving    bool
	nodes, depth int
}

// substituteConstants returns the statements with each #const replaced and arithmetic on numbers done.
func (t *translator) substituteConstants(source []*flp.Statement) []*flp.Statement {
	for _, s := range source {
		if s.Kind != flp.Const {
			continue
		}
		switch known := t.constants[s.Name]; {
		case known == nil || known.definition.Arity < s.Arity:
			t.constants[s.Name] = &constant{definition: s}
		case known.definition.Arity == s.Arity:
			t.fail(s.Pos, fmt.Sprintf("the constant %s is defined twice; the first time is at %s", s.Name, t.Source.Place(known.definition.Pos)),
				"remove one, or put [override] after the one that should count")
		}
	}
	statements := make([]*flp.Statement, 0, len(source))
	substitute := func(term *flp.Term) *flp.Term { return term.Rewrite(t.substitute) }
	for _, s := range source {
		switch s.Kind {
		case flp.Const:
			t.resolve(t.constants[s.Name], 0)
		case flp.DeclareFunction, flp.DeclarePredicate, flp.DeclareVariable:
			statements = append(statements, s)
		default:
			changes := false
			walkStatementTerms(s, func(term *flp.Term) { changes = changes || t.constantNamed(term) != nil || fold(term) != term })
			if changes {
				s = s.MapTerms(substitute)
			}
			statements = append(statements, s)
		}
	}
	return statements
}

func (t *translator) constantNamed(term *flp.Term) *constant {
	if term.Kind != flp.Function || len(term.Args) > 0 {
		return nil
	}
	return t.constants[term.Name]
}

func (t *translator) substitute(term *flp.Term) *flp.Term {
	if c := t.constantNamed(term); c != nil {
		value := *t.resolve(c, 0)
		value.Pos = term.Pos
		return &value
	}
	return fold(term)
}

func (t *translator) resolve(c *constant, chain int) *flp.Term {
	s := c.definition
	if c.value != nil {
		return c.value
	}
	if t.constantNamed(s.Terms[0]) == c { // "#const a = a." leaves the name as it is
		c.value, c.nodes, c.depth = s.Terms[0], 1, 1
		return c.value
	}
	if c.resolving {
		t.fail(s.Pos, "the constant "+s.Name+" is defined in terms of itself", "give one constant of the cycle a plain value")
		return number(s.Pos, 0)
	}
	c.resolving = true
	c.nodes, c.depth = t.measure(s.Terms[0], chain)
	if c.nodes > maxConstantNodes || c.depth > maxConstantDepth {
		t.fail(s.Pos, fmt.Sprintf("the constant %s passes the limit of %d subterms or a depth of %d", s.Name, maxConstantNodes, maxConstantDepth),
			"write the data as facts")
		c.value, c.nodes, c.depth = number(s.Pos, 0), 1, 1
		return c.value
	}
	c.value = s.Terms[0].Rewrite(t.substitute)
	if c.value.Kind == flp.Number {
		c.nodes, c.depth = 1, 1
	}
	return c.value
}

// measure resolves the constants in term, and returns the size that it has with them replaced.
func (t *translator) measure(term *flp.Term, chain int) (nodes, depth int) {
	if chain > 10*maxConstantDepth {
		return 1, chain
	}
	if term.Kind == flp.Variable {
		t.fail(term.Pos, "a constant cannot hold the variable "+term.Name, `names start with a small letter; text goes in quotes: "`+term.Name+`"`)
	}
	if c := t.constantNamed(term); c != nil {
		t.resolve(c, chain+1)
		return c.nodes, c.depth
	}
	for _, arg := range term.Args {
		n, d := t.measure(arg, chain+1)
		nodes, depth = nodes+n, max(depth, d)
	}
	return nodes + 1, depth + 1
}

// fold computes an operator on numbers. It leaves what is undefined or overflows for the grounder to report.
func fold(term *flp.Term) *flp.Term {
	if !isArithmetic(term) {
		return term
	}
	first, last := term.Args[0], term.Args[len(term.Args)-1]
	if first.Kind == flp.Number && last.Kind == flp.Number {
		if n, defined, exact := term.Op.Apply(first.Int, last.Int); defined && exact {
			return number(term.Pos, n)
		}
	}
	return term
}

// divideFacts keeps the plain facts that are still plain, and returns the
// others, which name a #const or an evaluable constant, as statements.
func (t *translator) divideFacts(lists []*flp.FactList) (statements []*flp.Statement) {
	special := make([]bool, len(t.Source.Constants))
	for i, c := range t.Source.Constants {
		special[i] = t.constantNamed(c) != nil || t.isEvaluable(c)
	}
	hasSpecial := func(args []flp.FactArg) bool {
		for _, arg := range args {
			if arg&1 != 0 && special[arg>>1] {
				return true
			}
		}
		return false
	}
	for _, list := range lists {
		t.predicates[Signature{list.Name, list.Arity, list.Assigns}] = true
		if !hasSpecial(list.Args) {
			t.Facts = append(t.Facts, list)
			continue
		}
		plain := &flp.FactList{Name: list.Name, Arity: list.Arity, Assigns: list.Assigns}
		width := len(list.Args) / len(list.Pos)
		for i, pos := range list.Pos {
			if args := list.Args[i*width : (i+1)*width]; hasSpecial(args) {
				statements = append(statements, t.Source.Fact(list, i).MapTerms(t.substitute))
			} else {
				plain.Args, plain.Pos = append(plain.Args, args...), append(plain.Pos, pos)
			}
		}
		if len(plain.Pos) > 0 {
			t.Facts = append(t.Facts, plain)
		}
	}
	return statements
}
