package value

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/program"
)

var anyInteger = program.SmallInteger(0)

func (v Value) isNumber() bool { return v.Number != nil && v.Outcomes == nil && v.Shapes == nil }

// Compare returns a literal that says that both values are defined, and compare as op says.
func (al Algebra) Compare(a Value, op flp.Op, b Value) lit {
	e := al.Enc
	switch {
	case a.When == program.False || b.When == program.False:
		return program.False
	case a.isNumber() && b.isNumber():
		return e.And(a.When, b.When, al.compareNumbers(a.Number.Linear, op, b.Number.Linear))
	case op == flp.Apart:
		return e.And(a.When, b.When, e.Not(al.Compare(a, flp.Equal, b)))
	case op == flp.Equal && a.listed != 0 && b.listed != 0:
		return e.Same(a.listed-1, b.listed-1)
	case op != flp.Equal && float64(len(a.Outcomes))*float64(len(b.Outcomes)) > limits.Combinations:
		a, b = al.withOneNumber(a), al.withOneNumber(b)
	}
	cases := al.compareOutcomes(a.Outcomes, op, b.Outcomes)
	cases = al.compareRest(a, op, b, cases)
	return e.Or(al.compareRest(b, op.Mirror(), Value{Outcomes: a.Outcomes}, cases)...)
}

func (al Algebra) compareOutcomes(a []Outcome, op flp.Op, b []Outcome) (cases []lit) {
	if len(a) < len(b) {
		a, op, b = b, op.Mirror(), a
	}
	if op == flp.Equal && len(b) > 1 {
		byValue := make(map[symbol]lit, len(b))
		for _, y := range b {
			byValue[y.Value] = y.Lit
		}
		for _, x := range a {
			if l, ok := byValue[x.Value]; ok {
				cases = append(cases, al.Enc.And(x.Lit, l))
			}
		}
		return cases
	}
	var ways []lit
	for _, y := range b {
		al.Report.Poll()
		ways = ways[:0]
		for _, x := range a {
			if op == flp.Equal && x.Value == y.Value || op != flp.Equal && op.Holds(al.Enc.Symbols.Compare(x.Value, y.Value)) {
				ways = append(ways, x.Lit)
			}
		}
		cases = append(cases, al.Enc.And(y.Lit, al.Enc.Or(ways...)))
	}
	return cases
}

// compareRest adds the cases in which a is its number or one of its shapes.
func (al Algebra) compareRest(a Value, op flp.Op, b Value, cases []lit) []lit {
	e := al.Enc
	add := func(x, y, holds lit) { cases = append(cases, e.And(x, y, holds)) }
	byKind := func(x, y symbol) lit { return truth(op.Holds(e.Symbols.Compare(x, y))) }
	if x := a.Number; x != nil {
		for _, y := range b.Outcomes {
			if n, ok := e.Symbols.Int(y.Value); ok {
				add(x.Lit, y.Lit, al.compareWith(x.Linear, op, n))
			} else {
				add(x.Lit, y.Lit, byKind(anyInteger, y.Value))
			}
		}
		if y := b.Number; y != nil {
			add(x.Lit, y.Lit, al.compareNumbers(x.Linear, op, y.Linear))
		}
		for _, y := range b.Shapes {
			add(x.Lit, y.Lit, byKind(anyInteger, y.Head))
		}
	}
	for _, x := range a.Shapes {
		for _, y := range b.Outcomes {
			if e.Symbols.Kind(y.Value) != program.KindCompound || domain.HeadOf(e.Symbols, y.Value) != x.Head {
				add(x.Lit, y.Lit, byKind(x.Head, y.Value))
				continue
			}
			var args []Value
			for _, arg := range e.Symbols.Args(y.Value) {
				args = append(args, al.Constant(arg))
			}
			add(x.Lit, y.Lit, al.compareArgs(x.Args, op, args))
		}
		if y := b.Number; y != nil {
			add(x.Lit, y.Lit, byKind(x.Head, anyInteger))
		}
		for _, y := range b.Shapes {
			if y.Head == x.Head {
				add(x.Lit, y.Lit, al.compareArgs(x.Args, op, y.Args))
			} else {
				add(x.Lit, y.Lit, byKind(x.Head, y.Head))
			}
		}
	}
	return cases
}

func truth(holds bool) lit {
	if holds {
		return program.True
	}
	return program.False
}

// compareArgs is lexicographic.
func (al Algebra) compareArgs(a []Value, op flp.Op, b []Value) lit {
	if len(a) == 1 {
		return al.Compare(a[0], op, b[0])
	}
	decided := program.False
	if op == flp.Less || op == flp.LessEqual {
		decided = al.Compare(a[0], flp.Less, b[0])
	} else if op != flp.Equal {
		decided = al.Compare(a[0], flp.Greater, b[0])
	}
	same := al.Compare(a[0], flp.Equal, b[0])
	if same == program.False {
		return decided
	}
	return al.Enc.Or(decided, al.Enc.And(same, al.compareArgs(a[1:], op, b[1:])))
}

func (al Algebra) compareWith(l encode.Linear, op flp.Op, n int64) lit {
	if r := al.Enc.Range(l); !al.Enc.IsClamped(l) && (n < r.Low || n > r.High) {
		return truth(op.Holds(map[bool]int{true: 1, false: -1}[n < r.Low]))
	}
	return al.compareNumbers(l, op, encode.Linear{Constant: n})
}

func (al Algebra) compareNumbers(a encode.Linear, op flp.Op, b encode.Linear) lit {
	var difference encode.Linear
	difference.Add(1, a)
	if difference.Add(-1, b); al.Enc.Normalize(&difference) {
		return al.Enc.Compare(difference, op, al.origin)
	}
	x, y := al.nearOverflow(al.Report.Rule(), OfNumber(a, program.True), OfNumber(b, program.True))
	return al.Enc.Or(al.compareOutcomes(x, op, y)...)
}

// Require adds that a and b, which are defined if body holds, are then equal.
func (al Algebra) Require(body []lit, a, b Value) {
	body = slices.Clip(body)
	if !a.isNumber() || !b.isNumber() || b.Number.Len() == 0 {
		al.Enc.Forbid(append(body, -al.Compare(a, flp.Equal, b))...)
		return
	}
	for _, op := range []flp.Op{flp.Less, flp.Greater} {
		al.Enc.Forbid(append(body, al.compareNumbers(a.Number.Linear, op, b.Number.Linear))...)
	}
}

// Within returns a literal that says that v is one of some integers and listed terms.
func (al Algebra) Within(v Value, values domain.Set) lit {
	var cases []lit
	for _, o := range v.Outcomes {
		if values.Has(al.Enc.Symbols, o.Value) {
			cases = append(cases, o.Lit)
		}
	}
	if len(cases) == len(v.Outcomes) && v.Number == nil && v.Shapes == nil {
		return v.When
	}
	for i := 0; v.Shapes != nil && i < len(values.Names); i++ {
		cases = al.compareRest(Value{Shapes: v.Shapes}, flp.Equal, al.Constant(values.Names[i]), cases)
	}
	switch n := v.Number; {
	case n == nil:
	case al.Enc.Domain(n.Linear, float64(limits.Small)).Equal(values.Integers()):
		cases = append(cases, n.Lit)
	default:
		for _, r := range values.Ranges {
			if r.Low == r.High {
				cases = append(cases, al.Enc.And(n.Lit, al.compareWith(n.Linear, flp.Equal, r.Low)))
			} else {
				cases = append(cases, al.Enc.And(n.Lit, al.compareWith(n.Linear, flp.GreaterEqual, r.Low), al.compareWith(n.Linear, flp.LessEqual, r.High)))
			}
		}
	}
	return al.Enc.Or(cases...)
}
