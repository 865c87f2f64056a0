package oracle

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A value is an integer, or one of a few other terms, placed so that values compare as terms do.
type value int64

const (
	undefined value = math.MinInt64
	infimum   value = math.MinInt64 + 1
	letterA   value = 1 << 62 // and the other letters after it
	supremum  value = math.MaxInt64
)

var universe = []value{-2, -1, 0, 1, 2, 3, 4, 5, letterA, letterA + 1, infimum, supremum}

func (v value) isInteger() bool { return v > infimum && v < letterA }

func (v value) String() string {
	switch {
	case v == infimum:
		return "#inf"
	case v == supremum:
		return "#sup"
	case v >= letterA:
		return string(rune('a' + v - letterA))
	}
	return strconv.FormatInt(int64(v), 10)
}

type signature struct {
	name  string
	arity int
}

// A key is an atom, a cell or a tuple.
type key struct {
	name  string
	arity int
	args  [5]value
}

func (k key) String() string {
	if k.arity == 0 {
		return k.name
	}
	var args []string
	for _, v := range k.args[:k.arity] {
		args = append(args, v.String())
	}
	return k.name + "(" + strings.Join(args, ",") + ")"
}

func signatureOf(statements []*flp.Statement) map[signature]bool {
	functions := map[signature]bool{}
	for _, s := range statements {
		if s.Kind == flp.DeclareFunction {
			functions[signature{s.Name, s.Arity}] = true
		}
		s.Walk(func(l *flp.Literal) {
			l.WalkAllTerms(func(t *flp.Term) {
				if t.Evaluable || l.Kind == flp.Assignment && t == l.Term {
					functions[signature{t.Name, len(t.Args)}] = true
				}
			})
		})
	}
	return functions
}

// A term without variables has a value in each state.
type term struct {
	eval     func(*state) value // nil if it has no evaluable function
	possible []value            // all that it can come to, other than undefined
}

func constant(v value) term {
	if v == undefined {
		return term{}
	}
	return term{possible: []value{v}}
}

func (t term) in(s *state) value {
	switch {
	case t.eval != nil:
		return t.eval(s)
	case t.possible == nil:
		return undefined
	}
	return t.possible[0]
}

func keyIn(s *state, name string, args []term) (key, bool) {
	k := key{name: name, arity: len(args)}
	for i, arg := range args {
		if k.args[i] = arg.in(s); k.args[i] == undefined {
			return k, false
		}
	}
	return k, true
}

func possibleKeys(name string, args []term) []key {
	keys := []key{{name: name, arity: len(args)}}
	for i, arg := range args {
		var longer []key
		for _, k := range keys {
			for _, k.args[i] = range arg.possible {
				longer = append(longer, k)
			}
		}
		keys = longer
	}
	return keys
}

// A slot finds the number of an atom or cell in a state: -1 if it is not among
// the possible ones, and -2 if an argument is undefined.
type slot func(*state) int

const (
	impossible = -1
	noKey      = -2
)

func slotOf(numbers map[key]int, name string, args []term) slot {
	find := func(s *state) int {
		k, ok := keyIn(s, name, args)
		if !ok {
			return noKey
		}
		if i, known := numbers[k]; known {
			return i
		}
		return impossible
	}
	if slices.ContainsFunc(args, func(t term) bool { return t.eval != nil }) {
		return find
	}
	fixed := find(nil)
	return func(*state) int { return fixed }
}

type binding map[string]value

func (e *evaluator) terms(terms []*flp.Term, b binding) (ground []term) {
	for _, t := range terms {
		ground = append(ground, e.term(t, b))
	}
	return ground
}

func (e *evaluator) term(t *flp.Term, b binding) term {
	switch t.Kind {
	case flp.Number:
		return constant(value(t.Int))
	case flp.Variable:
		return constant(b[t.Name])
	case flp.Infimum:
		return constant(infimum)
	case flp.Supremum:
		return constant(supremum)
	case flp.Unary, flp.Binary:
		return operator(t.Op, e.term(t.Args[0], b), e.term(t.Args[len(t.Args)-1], b))
	}
	if !e.functions[signature{t.Name, len(t.Args)}] {
		if t.Kind != flp.Function || len(t.Name) != 1 || len(t.Args) > 0 {
			panic("oracle: cannot evaluate " + t.String())
		}
		return constant(letterA + value(t.Name[0]-'a'))
	}
	args := e.terms(t.Args, b)
	cell := slotOf(e.cells, t.Name, args)
	result := term{eval: func(s *state) value {
		if i := cell(s); i >= 0 {
			return s.cells[i]
		}
		return undefined
	}}
	for _, k := range possibleKeys(t.Name, args) {
		if i, ok := e.cells[k]; ok {
			result.possible = append(result.possible, e.values[i]...)
		}
	}
	return result
}

func operator(op flp.Op, x, y term) (result term) {
	for _, a := range x.possible {
		for _, b := range y.possible {
			if v := arithmetic(op, a, b); v != undefined && !slices.Contains(result.possible, v) {
				result.possible = append(result.possible, v)
			}
		}
	}
	if x.eval != nil || y.eval != nil {
		result.eval = func(s *state) value { return arithmetic(op, x.in(s), y.in(s)) }
	}
	return result
}

func arithmetic(op flp.Op, a, b value) value {
	switch {
	case op == flp.Minus && a >= letterA && a != supremum:
		panic(ErrTooLarge) // a negated name is outside the universe
	case !a.isInteger() || !b.isInteger() || b == 0 && (op == flp.Divide || op == flp.Remainder) || op == flp.Power && a == 0 && b < 0:
		return undefined
	}
	switch op {
	case flp.Add:
		return a + b
	case flp.Subtract:
		return a - b
	case flp.Multiply:
		return a * b
	case flp.Divide:
		return a / b
	case flp.Remainder:
		return a % b
	case flp.Minus:
		return -a
	case flp.Absolute:
		return max(a, -a)
	case flp.BitAnd:
		return a & b
	case flp.BitOr:
		return a | b
	case flp.BitXor:
		return a ^ b
	case flp.BitNot:
		return ^a
	case flp.Power:
		return power(a, b)
	}
	panic("oracle: cannot compute " + op.String())
}

// power is 0 for a negative exponent, as in clingo.
func power(base, exponent value) value {
	switch result := math.Pow(float64(base), float64(exponent)); {
	case exponent < 0:
		return 0
	case math.Abs(result) > 1<<20:
		panic(ErrTooLarge)
	default:
		return value(result)
	}
}

func compares(op flp.Op, order int) bool {
	switch op {
	case flp.Equal:
		return order == 0
	case flp.Less:
		return order < 0
	case flp.LessEqual:
		return order <= 0
	case flp.Greater:
		return order > 0
	case flp.GreaterEqual:
		return order >= 0
	}
	return order != 0
}

// members lists the terms that an interval, or any other term, stands for.
func (e *evaluator) members(t *flp.Term, b binding) (terms []term) {
	if t.Kind != flp.Interval {
		return []term{e.term(t, b)}
	}
	low, high := e.term(t.Args[0], b).in(nil), e.term(t.Args[1], b).in(nil)
	for v := low; v <= high && low.isInteger() && high.isInteger(); v++ {
		terms = append(terms, constant(v))
	}
	return terms
}
