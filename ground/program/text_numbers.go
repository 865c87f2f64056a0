package program

import (
	"fmt"
	"slices"
	"strings"
)

// In text, each cell that is used as a number is a total function of its own, with its least
// value where the cell is undefined. All that it reads, and all that reads it, is under "not not".

func (w *textWriter) nameNumbers() {
	w.numberName, w.declared = "num", make([]bool, len(w.Cells))
	for slices.ContainsFunc(w.Symbols.names, func(name string) bool { return strings.HasPrefix(name, w.numberName) }) {
		w.numberName += "_"
	}
}

func (w *textWriter) classical(l Lit) string {
	if l < 0 {
		return w.literal(l)
	}
	return "not not " + w.literal(l)
}

// number returns the term for a cell, after its rules if they are still to be written.
func (w *textWriter) number(cell int) string {
	c, name := &w.Cells[cell], fmt.Sprint(w.numberName, cell+1)
	if ranges := c.Ranges; c.Operation >= Product && (ranges[0].Low <= -Clamp || ranges[len(ranges)-1].High >= Clamp) {
		return "(" + w.operation(c) + ")" // a function could not hold it
	}
	if w.usedAux = true; w.declared[cell] {
		return name
	}
	w.declared[cell] = true
	least := c.Domain(w.Symbols)[0].Low
	switch {
	case c.Ranges == nil:
		for i, value := range c.Values {
			w.printf("%s := %s :- %s.\n", name, w.Symbols.Format(value), w.classical(c.Atoms[i]))
		}
		w.printf("%s := %d :- %s.\n", name, least, w.classical(-c.Defined))
	case c.Operation == Chosen:
		ranges := make([]string, len(c.Ranges))
		for i, r := range c.Ranges {
			ranges[i] = fmt.Sprintf("%d..%d", r.Low, r.High)
		}
		if w.printf("%s in { %s }.\n", name, strings.Join(ranges, ", ")); c.Defined != True {
			w.printf(":- %s, %s > %d.\n", w.classical(-c.Defined), name, least)
		}
	case c.Operation == Sum:
		w.printf("%s := #sum{ %s }.\n", name, w.elements(c))
	case c.Operation == Max:
		w.printf("%s := #max{ %s; %d }.\n", name, w.elements(c), least)
	default:
		w.defineOperation(name, c)
	}
	return name
}

func (w *textWriter) elements(c *Cell) string {
	elements := make([]string, len(c.Operands))
	for i, o := range c.Operands {
		if elements[i] = fmt.Sprint(w.operand(o), ",", i); o.Condition != True {
			elements[i] += " : " + w.classical(o.Condition)
		}
	}
	return strings.Join(elements, "; ")
}

func (w *textWriter) operation(c *Cell) string {
	sign := [...]string{Product: "*", Quotient: "/", Remainder: `\`, Power: "**", BitAnd: "&", BitOr: "?", BitXor: "^"}[c.Operation]
	return fmt.Sprintf("(%s) %s (%s)", w.operand(c.Operands[0]), sign, w.operand(c.Operands[1]))
}

func (w *textWriter) defineOperation(name string, c *Cell) {
	undefined := ""
	switch a, b := w.operand(c.Operands[0]), w.operand(c.Operands[1]); {
	case c.Operands[1].Factor == 0 && c.Operands[1].Offset > 0:
	case c.Operation == Quotient || c.Operation == Remainder:
		undefined = b + " = 0"
	case c.Operation == Power:
		undefined = a + " = 0, " + b + " < 0"
	}
	if w.printf("%s := %s.\n", name, w.operation(c)); undefined != "" {
		w.printf("%s := 0 :- %s.\n", name, undefined)
	}
}

func (w *textWriter) operand(o Operand) string {
	if o.Factor == 0 {
		return fmt.Sprint(o.Offset)
	}
	text := w.number(o.Cell)
	if o.Factor != 1 {
		text = fmt.Sprint(o.Factor, "*", text)
	}
	if o.Offset != 0 {
		text += fmt.Sprintf("%+d", o.Offset)
	}
	return text
}

func (w *textWriter) filled(s Symbol) string {
	return string(w.Symbols.AppendFilled(nil, s, func(text []byte, hole Operand) []byte { return append(text, w.operand(hole)...) }))
}

func (w *textWriter) ifDefined(cell int) string {
	if w.Cells[cell].Defined == True {
		return ""
	}
	return w.classical(w.Cells[cell].Defined) + ", "
}

func (w *textWriter) numbers() {
	for i, c := range w.Cells {
		if c.Ranges == nil {
			continue
		}
		number := w.number(i)
		for j, atom := range c.Atoms {
			w.printf("%s :- %snot not %s = %s.\n", w.head(atom), w.ifDefined(i), number, w.Symbols.Format(c.Values[j]))
		}
	}
	for _, t := range w.Tests {
		defined, terms := "", make([]string, len(t.Terms))
		for i, term := range t.Terms {
			defined, terms[i] = defined+w.ifDefined(term.Cell), w.operand(Operand{Cell: term.Cell, Factor: term.Factor})
		}
		w.printf("%s :- %snot not %s <= %d.\n", w.head(t.Atom), defined, strings.Join(terms, " + "), t.Bound)
	}
	for _, o := range w.Objectives {
		for i, t := range o.Cells {
			w.printf(":~ . [%s@%d,%d,0]\n", w.operand(Operand{Cell: t.Cell, Factor: t.Factor}), o.Priority, i)
		}
	}
	projected := map[string]bool{}
	for _, t := range w.Templates {
		switch term := w.filled(t.Term); {
		case t.Derived:
			w.printf("#show %s%s.\n", term, w.condition(" : ", t.Condition))
		case t.Value == None:
			w.printf("%s%s.\n", term, w.condition(" :- ", t.Condition))
		default:
			w.printf("%s := %s%s.\n", term, w.filled(t.Value), w.condition(" :- ", t.Condition))
		}
		if signature := w.signature(t.Term); t.Projected && !projected[signature] {
			projected[signature] = true
			w.printf("#project %s.\n", signature)
		}
	}
}
