package value

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/program"
)

// Apply computes an operator that stands at pos. A unary one takes a constant as b.
func (al Algebra) Apply(pos flp.Pos, op flp.Op, a, b Value) Value {
	if a.When == program.False || b.When == program.False {
		return Undefined
	}
	if op == flp.Minus && !a.isNumber() {
		return al.negate(pos, a)
	}
	a, b = al.Integers(pos, op, a), al.Integers(pos, op, b)
	isConstant := func(v Value) bool { return v.Number != nil && v.Outcomes == nil && v.Number.Len() == 0 }
	linear := op == flp.Add || op == flp.Subtract || op == flp.Minus || op == flp.BitNot || op == flp.Multiply && (isConstant(a) || isConstant(b))
	switch size := al.Size(a) * al.Size(b); {
	case size == 0:
		return Undefined
	case a.Number == nil && isConstant(b), b.Number == nil && isConstant(a),
		size <= max(1, limits.Combinations) && max(al.Size(a), al.Size(b)) <= float64(limits.Small) && (!linear || !a.isNumber() || !b.isNumber()):
		return al.byOutcomes(pos, op, al.Enc.And(a.When, b.When), al.ListAll(a), al.ListAll(b))
	}
	if x, y := al.withOneNumber(a), al.withOneNumber(b); x.isNumber() && y.isNumber() {
		if v, ok := al.onNumbers(pos, op, *x.Number, *y.Number); ok {
			return v
		}
	}
	x, y := al.nearOverflow(pos, a, b)
	return al.byOutcomes(pos, op, al.Enc.And(a.When, b.When), x, y)
}

func (al Algebra) nearOverflow(pos flp.Pos, a, b Value) (x, y []Outcome) {
	if al.Size(a)*al.Size(b) > limits.NearOverflow {
		al.Report.RangeOverflow(pos, "this term")
	}
	return al.ListAll(a), al.ListAll(b)
}

func (al Algebra) negate(pos flp.Pos, v Value) Value {
	symbols := al.Enc.Symbols
	var outcomes []Outcome
	when := v.When
	for _, o := range v.Outcomes {
		s := symbols.Negate(o.Value)
		if n, ok := symbols.Int(o.Value); ok {
			if _, _, exact := flp.Minus.Apply(n, 0); !exact {
				al.Report.OperatorOverflow(pos, flp.Minus, n, 0)
			}
			s = symbols.Integer(-n)
		}
		if s != program.None {
			outcomes = append(outcomes, Outcome{s, o.Lit})
			continue
		}
		al.Report.WarnUndefined(pos, flp.Minus.String(), o.Value)
		when = al.Enc.And(when, al.Enc.Not(o.Lit))
	}
	negated := Value{When: when, Outcomes: outcomes}
	if v.Number != nil {
		negated.Number = &Number{Lit: v.Number.Lit}
		negated.Number.Add(-1, v.Number.Linear)
	}
	for _, shape := range v.Shapes {
		negated.Shapes = append(negated.Shapes, Shape{symbols.Negate(shape.Head), shape.Args, shape.Lit})
	}
	return negated
}

// Integers returns v where it is an integer. With an operator, it warns of the rest.
func (al Algebra) Integers(pos flp.Pos, op flp.Op, v Value) Value {
	if v.isNumber() {
		return v
	}
	integers, ways := Value{When: v.When, Number: v.Number}, []lit{}
	for _, o := range v.Outcomes {
		if _, ok := al.Enc.Symbols.Int(o.Value); ok {
			integers.Outcomes, ways = append(integers.Outcomes, o), append(ways, o.Lit)
		} else if op != 0 {
			al.Report.WarnUndefined(pos, op.String(), o.Value)
		}
	}
	if len(integers.Outcomes) < len(v.Outcomes) || v.Shapes != nil {
		if v.Number != nil {
			ways = append(ways, v.Number.Lit)
		}
		integers.When = al.Enc.Or(ways...)
	}
	return integers
}

// AsNumber returns the integers of v as one sum, with the literal False if it has none.
func (al Algebra) AsNumber(v Value) Number {
	switch v = al.withOneNumber(al.Integers(0, 0, v)); {
	case v.Outcomes != nil || v.Number != nil && al.Enc.IsClamped(v.Number.Linear):
		al.Report.RangeOverflow(al.Report.Rule(), "a value in this rule")
	case v.Number != nil:
		return *v.Number
	}
	return Number{Lit: program.False}
}

// withOneNumber moves the outcomes that are integers into the number, unless they are too large.
func (al Algebra) withOneNumber(v Value) Value {
	e := al.Enc
	var operands []program.Operand
	var ways []lit
	sets, magnitude := []domain.Set{domain.Span(0, 0)}, 0.0
	rest := slices.DeleteFunc(slices.Clone(v.Outcomes), func(o Outcome) bool {
		n, ok := e.Symbols.Int(o.Value)
		if ok {
			operands, ways = append(operands, program.Operand{Offset: n, Condition: o.Lit}), append(ways, o.Lit)
			sets, magnitude = append(sets, domain.Span(n, n)), magnitude+max(float64(n), -float64(n))
		}
		return ok
	})
	if operands == nil || magnitude >= program.Clamp || v.Number != nil && e.IsClamped(v.Number.Linear) {
		return v
	}
	if len(rest) == 0 {
		rest = nil
	}
	if v.Number != nil {
		o := e.Operand(v.Number.Linear, al.origin())
		o.Condition = v.Number.Lit
		operands, ways, sets = append(operands, o), append(ways, o.Condition), append(sets, e.Domain(v.Number.Linear, float64(limits.Small)))
	}
	number := &Number{Linear: encode.Linear{Constant: operands[0].Offset}, Lit: v.When}
	if rest != nil || v.Shapes != nil {
		number.Lit = e.Or(ways...)
	}
	if len(operands) > 1 {
		number.Linear = encode.OfCell(e.Compute(program.Sum, operands, domain.Union(sets...), al.origin()))
	}
	return Value{When: v.When, Outcomes: rest, Number: number, Shapes: v.Shapes}
}

// byOutcomes takes integers.
func (al Algebra) byOutcomes(pos flp.Pos, op flp.Op, when lit, a, b []Outcome) Value {
	symbols := al.Enc.Symbols
	var outcomes []Outcome
	for _, x := range a {
		al.Report.Poll()
		for _, y := range b {
			m, _ := symbols.Int(x.Value)
			n, _ := symbols.Int(y.Value)
			switch result, defined, exact := op.Apply(m, n); {
			case !defined:
				when = 0
			case !exact:
				al.Report.OperatorOverflow(pos, op, m, n)
			default:
				outcomes = append(outcomes, Outcome{symbols.Integer(result), al.Enc.And(x.Lit, y.Lit)})
			}
		}
	}
	if when == 0 && outcomes == nil {
		al.Report.WarnUndefined(pos, op.String(), program.None)
	}
	v := al.merged(outcomes, when)
	if s := al.AsConstant(v); s != program.None {
		return al.Constant(s)
	}
	return v
}

// onNumbers reports false if the result comes too near to an overflow.
func (al Algebra) onNumbers(pos flp.Pos, op flp.Op, a, b Number) (Value, bool) {
	e, when := al.Enc, al.Enc.And(a.Lit, b.Lit)
	if op == flp.Multiply && a.Len() == 0 {
		a, b = b, a
	}
	var sum encode.Linear
	switch {
	case op == flp.Add:
		sum.Add(1, a.Linear)
		sum.Add(1, b.Linear)
	case op == flp.Subtract:
		sum.Add(1, a.Linear)
		sum.Add(-1, b.Linear)
	case op == flp.Minus:
		sum.Add(-1, a.Linear)
	case op == flp.BitNot:
		sum.Constant = -1
		sum.Add(-1, a.Linear)
	case op == flp.Multiply && b.Len() == 0:
		if sum.Add(b.Constant, a.Linear); e.Normalize(&sum) || al.Size(OfNumber(a.Linear, when)) <= limits.NearOverflow {
			break
		}
		fallthrough
	default:
		return al.compute(pos, op, a.Linear, b.Linear, when)
	}
	ok := e.Normalize(&sum)
	return OfNumber(sum, when), ok
}

func (al Algebra) compute(pos flp.Pos, op flp.Op, a, b encode.Linear, when lit) (Value, bool) {
	e := al.Enc
	for _, l := range []encode.Linear{a, b} {
		isFactor := op == flp.Multiply && l.Len() == 1 && l.Constant == 0
		if r := e.Range(l); e.IsClamped(l) && !isFactor || !e.IsClamped(l) && (!fits(r.Low) || !fits(r.High)) {
			return Undefined, false
		}
	}
	if op == flp.Absolute {
		return OfNumber(al.absolute(a), when), true
	}
	switch op {
	case flp.Divide, flp.Remainder:
		if when = e.And(when, al.isNonzero(b)); when == program.False {
			al.Report.WarnUndefined(pos, op.String(), program.None)
		}
	case flp.Power:
		if e.Range(b).Low < 0 {
			when = e.And(when, e.Or(al.isNonzero(a), al.compareWith(b, flp.GreaterEqual, 0)))
		}
	}
	if when == program.False {
		return Undefined, true
	}
	operation := domain.Operation(op)
	r := operation.Enclose(e.Range(a), e.Range(b))
	isExact := al.Size(OfNumber(a, when))*al.Size(OfNumber(b, when)) <= limits.NearOverflow
	if isExact && (!fits(r.Low) || !fits(r.High)) {
		return Undefined, false
	}
	operands := []program.Operand{e.Operand(a, al.origin()), e.Operand(b, al.origin())}
	return OfNumber(encode.OfCell(e.Compute(operation, operands, domain.Span(r.Low, r.High), al.origin())), when), true
}

func (al Algebra) isNonzero(l encode.Linear) lit { return al.compareWith(l, flp.Apart, 0) }

func (al Algebra) absolute(l encode.Linear) encode.Linear {
	var opposite encode.Linear
	opposite.Add(-1, l)
	switch r := al.Enc.Range(l); {
	case r.Low >= 0:
		return l
	case r.High <= 0:
		return opposite
	default:
		o := al.Enc.Operand(l, al.origin())
		operands := []program.Operand{o, {Cell: o.Cell, Factor: -o.Factor, Offset: -o.Offset, Condition: program.True}}
		return encode.OfCell(al.Enc.Compute(program.Max, operands, domain.Span(0, max(-r.Low, r.High)), al.origin()))
	}
}

// IsClamped reports whether v has a product that is right only in a comparison.
func (al Algebra) IsClamped(v Value) bool {
	return v.Number != nil && al.Enc.IsClamped(v.Number.Linear) ||
		slices.ContainsFunc(v.Shapes, func(s Shape) bool { return slices.ContainsFunc(s.Args, al.IsClamped) })
}
