package translate

import "github.com/fasp-solver/fasp/flp"

// someLinkFails negates a chain of comparisons as clingo does. A link that is undefined for some
// values does not fail, nor keep another from failing. One that the text alone makes undefined fails.
func someLinkFails(chain *flp.Literal) *flp.Literal {
	var failures [][]*flp.Literal
	left := chain.Term
	for _, g := range chain.Guards {
		failures, left = append(failures, []*flp.Literal{compare(left, g.Op.Negate(), g.Term)}), g.Term
	}
	if mentions(chain, isNeverDefined) {
		failures = append(failures, nil)
	}
	return exists(chain.Pos, flp.NotNot, failures...)
}

// isNeverDefined reports whether t is arithmetic that no value of its variables can make sense of.
func isNeverDefined(t *flp.Term) bool {
	if !isArithmetic(t) {
		return false
	}
	for _, operand := range t.Args {
		for t.Op != flp.Minus && operand.Op == flp.Minus {
			operand = operand.Args[0]
		}
		if isSymbol := operand.Kind == flp.Function; isSymbol && t.Op != flp.Minus || operand.Kind == flp.String || operand.Kind == flp.Infimum || operand.Kind == flp.Supremum {
			return true
		}
	}
	divisor, isFixed := fixedInteger(t.Args[len(t.Args)-1])
	return isFixed && divisor == 0 && (t.Op == flp.Divide || t.Op == flp.Remainder)
}

func fixedInteger(t *flp.Term) (n int64, ok bool) {
	if !isArithmetic(t) {
		return t.Int, t.Kind == flp.Number
	}
	a, first := fixedInteger(t.Args[0])
	if len(t.Args) == 2 {
		n, ok = fixedInteger(t.Args[1])
		first = first && ok
	}
	n, defined, exact := t.Op.Apply(a, n)
	return n, first && defined && exact
}
