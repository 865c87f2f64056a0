package flp

import (
	"strconv"
	"strings"
)

var opSigns = map[Op]string{
	Add: "+", Subtract: "-", Multiply: "*", Divide: "/", Remainder: `\`, Power: "**",
	BitAnd: "&", BitOr: "?", BitXor: "^", Minus: "-", BitNot: "~", Absolute: "|",
	Equal: "=", Apart: "#", Unequal: "!=", Less: "<", LessEqual: "<=", Greater: ">", GreaterEqual: ">=", Equivalent: "===",
	Assign: ":=", Default: "^=", In: "in", Some: "#some",
	Count: "#count", Sum: "#sum", SumPlus: "#sum+", Min: "#min", Max: "#max",
	And: "and", Or: "or", Implies: "->", If: ":-", Iff: "<->", Negation: "not", ForAll: "forall", ForSome: "exists",
}

// String returns the operator's sign in the flp dialect.
func (op Op) String() string { return opSigns[op] }

var escaper = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", `\n`)

type printer struct {
	strings.Builder
	dialect Dialect
}

func (w *printer) put(texts ...string) {
	for _, text := range texts {
		w.WriteString(text)
	}
}

func join[T any](w *printer, items []T, separator string, print func(T)) {
	for i, item := range items {
		if i > 0 {
			w.put(separator)
		}
		print(item)
	}
}

// String returns the term as source text.
func (t *Term) String() string {
	var w printer
	w.term(t)
	return w.String()
}

func (w *printer) term(t *Term)        { w.operand(t, 0) }
func (w *printer) terms(terms []*Term) { join(w, terms, ",", w.term) }

// operand prints t, in parentheses if it binds less tightly than least.
func (w *printer) operand(t *Term, least int) {
	switch t.Kind {
	case Number:
		w.put(strconv.FormatInt(t.Int, 10))
	case String:
		w.put(`"`, escaper.Replace(t.Name), `"`)
	case Variable:
		w.put(t.Name)
	case Infimum:
		w.put("#inf")
	case Supremum:
		w.put("#sup")
	case Function:
		w.function(t)
	case Pool:
		w.pool(t)
	case Unary:
		w.put(t.Op.String())
		if t.Op == Absolute {
			w.term(t.Args[0])
			w.put("|")
		} else {
			w.operand(t.Args[0], unaryPrecedence)
		}
	case Binary, Interval:
		switch {
		case t.Op != Result:
			w.infix(t, least)
		case t.Args[1].Kind == Number: // in source text, one call stands for all its results
			w.put("1")
		default:
			w.term(t.Args[0])
		}
	}
}

func (w *printer) infix(t *Term, least int) {
	sign, precedence := "..", intervalPrecedence
	if t.Kind == Binary {
		sign, precedence = t.Op.String(), precedences[t.Op]
	}
	left, right := precedence, precedence+1
	if t.Op == Power {
		left, right = right, left
	}
	// Bare, "a?b" at the start of a statement could be taken for a query.
	bracketed := precedence < least || t.Op == BitOr
	if bracketed {
		w.put("(")
	}
	w.operand(t.Args[0], left)
	w.put(sign)
	w.operand(t.Args[1], right)
	if bracketed {
		w.put(")")
	}
}

func (w *printer) function(t *Term) {
	w.put(t.Name)
	if t.Name != "" && len(t.Args) == 0 {
		return
	}
	w.put("(")
	w.terms(t.Args)
	if t.Name == "" && len(t.Args) == 1 {
		w.put(",")
	}
	w.put(")")
}

func (w *printer) pool(t *Term) {
	if isArgumentPool(t) {
		w.put(t.Args[0].Name, "(")
		join(w, t.Args, ";", func(alternative *Term) { w.terms(alternative.Args) })
	} else {
		w.put("(")
		join(w, t.Args, ";", w.term)
	}
	w.put(")")
}

// Format returns the literal as source text of a dialect.
func (l *Literal) Format(dialect Dialect) string {
	w := printer{dialect: dialect}
	w.literal(l)
	return w.String()
}

func (w *printer) comparison(op Op) {
	if op == Apart && w.dialect != FLP {
		op = Unequal
	}
	w.put(" ", op.String(), " ")
}

func (w *printer) guards(guards []Guard) {
	for _, g := range guards {
		w.comparison(g.Op)
		w.term(g.Term)
	}
}

func (w *printer) literal(l *Literal) {
	w.put(strings.Repeat("not ", int(l.Sign)))
	switch l.Kind {
	case Atom:
		w.term(l.Term)
	case True:
		w.put("#true")
	case False:
		w.put("#false")
	case Comparison:
		w.term(l.Term)
		w.guards(l.Guards)
	case Defined:
		w.put(`\E `)
		w.term(l.Term)
	case Holds:
		w.term(l.Term)
		w.guards([]Guard{{Equal, l.Value}})
	case Assignment:
		w.assignment(l)
	case Aggregate:
		w.aggregate(l)
	case Theory:
		w.theoryAtom(l)
	case Exists:
		w.put("#count")
		w.elements(l.Elements)
		w.put(" > 0")
	case Conditional:
		w.element(l.Elements[0])
		if len(l.Elements[0].Condition) == 0 {
			w.put(" : ")
		}
	case Disjunction:
		join(w, l.Elements, "; ", w.element)
	case Compound:
		w.formula(l)
	}
}

func (w *printer) aggregate(l *Literal) {
	guards := l.Guards
	if len(guards) == 2 {
		w.term(guards[0].Term)
		w.comparison(guards[0].Op.Mirror())
		guards = guards[1:]
	}
	w.put(l.Op.String())
	w.put("{ ")
	join(w, l.Elements, "; ", func(e *Element) {
		if e.Head != nil && l.Op != Set {
			w.terms(e.Terms)
			w.put(" : ")
			e = &Element{Head: e.Head, Condition: e.Condition}
		}
		w.element(e)
	})
	w.put(" }")
	w.guards(guards)
}

func (w *printer) theoryAtom(l *Literal) {
	w.put("&", l.Term.Name)
	w.elements(l.Elements)
	for _, g := range l.Guards {
		if g.Op == Apart { // in both dialects
			g.Op = Unequal
		}
		w.guards([]Guard{g})
	}
}

func (w *printer) assignment(l *Literal) {
	w.term(l.Term)
	switch l.Op {
	case Assign, Default:
		w.put(" ", l.Op.String(), " ")
		w.term(l.Value)
	case In:
		w.put(" in ")
		w.set(l.Elements)
	default:
		w.put(" := ", l.Op.String())
		w.elements(l.Elements)
	}
}

func (w *printer) set(members []*Element) {
	w.put("{")
	join(w, members, ", ", func(e *Element) {
		w.terms(e.Terms)
		if len(e.Condition) > 0 {
			w.put(" | ")
			join(w, e.Condition, ", ", w.literal)
		}
	})
	w.put("}")
}

func (w *printer) elements(elements []*Element) {
	w.put("{ ")
	join(w, elements, "; ", w.element)
	w.put(" }")
}

func (w *printer) element(e *Element) {
	w.terms(e.Terms)
	if e.Head != nil {
		w.literal(e.Head)
	}
	if len(e.Condition) > 0 || e.Head == nil && len(e.Terms) == 0 {
		w.put(" : ")
		join(w, e.Condition, ", ", w.literal)
	}
}
