package flp

// looseness orders the connectives. Literals, negations and quantifiers have 0.
var looseness = map[Op]int{And: 1, Or: 2, Implies: 3, If: 4, Iff: 5}

func (w *printer) formula(l *Literal) {
	operands := l.Elements[0].Condition
	switch l.Op {
	case Negation:
		w.put("not ")
		w.subformula(operands[0], 0)
	case ForAll, ForSome:
		w.put(l.Op.String(), " ")
		join(w, l.Elements[1:], ", ", func(e *Element) {
			if w.terms(e.Terms); e.Head != nil {
				w.put(" : ", e.Head.Term.Name)
			}
		})
		w.put(" (")
		w.literal(operands[0])
		w.put(")")
	default:
		for i, operand := range operands {
			loosest := looseness[l.Op] - 1
			if i > 0 {
				w.put(" ", l.Op.String(), " ")
			}
			if i > 0 && l.Op == Implies {
				loosest++
			}
			w.subformula(operand, loosest)
		}
	}
}

func (w *printer) subformula(l *Literal, loosest int) {
	if looseness[l.Op] <= loosest {
		w.literal(l)
		return
	}
	w.put("(")
	w.literal(l)
	w.put(")")
}
