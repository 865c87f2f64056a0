package explain

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

const partName = "x#part"

// A part is an element of a positive aggregate or conditional literal. Its
// instances that hold in the model are what that literal rests on.
type part struct {
	literal          *flp.Literal
	outer, variables []*flp.Term
	atoms            []*flp.Literal
}

// key names one instance of the literal that the part belongs to.
func (p part) key(values binding) string {
	text := fmt.Sprintf("%p", p.literal)
	for _, v := range p.outer {
		text += "," + values[v.Name].String()
	}
	return text
}

// addParts adds a rule that lists the instances of each part of d.
func (d derivation) addParts(rules []*flp.Statement, parts []part) ([]*flp.Statement, []part) {
	outer := variablesOf(d.body)
	for _, l := range d.body {
		for _, e := range l.Elements {
			if l.Sign != flp.Positive {
				break
			}
			for _, conjunction := range alternatives(e) {
				conjunction = renamed(&flp.Statement{Body: conjunction}, outer).Body
				body := slices.Concat(d.inModel(), conjunction)
				p := part{l, outer, variablesOf(body), positiveAtoms(conjunction)}
				rules = append(rules, &flp.Statement{Pos: d.pos, Head: atom(partName, number(len(parts)), apply("", p.variables...)), Body: body})
				parts = append(parts, p)
			}
		}
	}
	return rules, parts
}

func positiveAtoms(conjunction []*flp.Literal) []*flp.Literal {
	return slices.DeleteFunc(slices.Clone(conjunction), func(l *flp.Literal) bool {
		return l.Sign != flp.Positive || l.Kind != flp.Atom && l.Kind != flp.Holds
	})
}

// alternatives returns the conjunctions under which an element contributes.
func alternatives(e *flp.Element) (conjunctions [][]*flp.Literal) {
	switch {
	case e.Head == nil:
		return [][]*flp.Literal{e.Condition}
	case e.Head.Kind != flp.Exists:
		return [][]*flp.Literal{append(slices.Clip(e.Condition), e.Head)}
	}
	for _, consequent := range e.Head.Elements {
		conjunctions = append(conjunctions, slices.Concat(e.Condition, consequent.Condition))
	}
	return conjunctions
}

// renamed keeps the local variables of an element apart from those of other elements.
func renamed(element *flp.Statement, outer []*flp.Term) *flp.Statement {
	return element.MapTerms(func(t *flp.Term) *flp.Term {
		return t.Rewrite(func(v *flp.Term) *flp.Term {
			if v.Kind != flp.Variable || slices.ContainsFunc(outer, func(o *flp.Term) bool { return o.Name == v.Name }) {
				return v
			}
			return &flp.Term{Kind: flp.Variable, Name: v.Name + "#" + strconv.Itoa(len(outer))}
		})
	})
}
