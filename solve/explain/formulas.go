package explain

import (
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// The rules made from a formula have labels: auxiliary atoms for its subformulas and
// for the universe. The rules with a label alone as their head say what it stands for.

func isLabel(l *flp.Literal) bool {
	return l.Kind == flp.Atom && (strings.HasPrefix(l.Term.Name, "#part") || isUniverse(l))
}

func isUniverse(l *flp.Literal) bool { return l.Kind == flp.Atom && l.Term.Name == "#universe" }

func definesLabel(s *flp.Statement) bool {
	return s.Kind == flp.Rule && s.Head != nil && isLabel(s.Head)
}

// labelRules give the labels, which no model lists, their truth in a model.
func (e *Explainer) labelRules() []*flp.Statement {
	return slices.DeleteFunc(slices.Clone(e.statements()), func(s *flp.Statement) bool { return !definesLabel(s) })
}

// wording is [newWording] that can also spell out labels.
func (e *Explainer) wording(values binding, body []*flp.Literal) wording {
	if e.definitions == nil {
		e.definitions = map[string][]*flp.Statement{}
		for _, s := range e.labelRules() {
			e.definitions[s.Head.Term.Name] = append(e.definitions[s.Head.Term.Name], s)
		}
	}
	w := newWording(values, body)
	w.definitions = e.definitions
	return w
}

// addsNothing reports whether l is no reason worth giving for what a formula derives. Its several rules repeat their premises.
func addsNothing(parent *Node, l *flp.Literal) bool {
	return isUniverse(l) || strings.HasPrefix(parent.Rule, "#formula") && slices.ContainsFunc(parent.Children, func(n *Node) bool { return n.Text == key(l) })
}

// maxLabelDepth is how many levels of a formula one line shows.
const maxLabelDepth = 3

func joined(op flp.Op, operands ...*flp.Literal) *flp.Literal {
	switch {
	case len(operands) == 0:
		return &flp.Literal{Kind: flp.True}
	case len(operands) == 1 && op != flp.Negation:
		return operands[0]
	}
	return &flp.Literal{Kind: flp.Compound, Op: op, Elements: []*flp.Element{{Condition: operands}}}
}

// subformula returns what a label stands for. Its rules name their variables as its user does.
func (w wording) subformula(l *flp.Literal) *flp.Literal {
	result := atom("…")
	if isUniverse(l) {
		result = &flp.Literal{Kind: flp.Assignment, Op: flp.In, Term: w.term(l.Term.Args[0]), Elements: []*flp.Element{{Terms: []*flp.Term{apply("…")}}}}
	} else if w.depth < maxLabelDepth {
		var alternatives []*flp.Literal
		for _, s := range w.definitions[l.Term.Name] {
			inner := newWording(binding{}, s.Body)
			inner.definitions, inner.depth = w.definitions, w.depth+1
			for _, v := range s.Head.Term.Args {
				inner.values[v.Name] = w.term(v)
			}
			members := inner.conjunction(slices.DeleteFunc(slices.Clone(s.Body), isUniverse))
			for i, member := range members {
				if e := member.Elements; member.Kind == flp.Conditional {
					members[i] = joined(flp.Implies, joined(flp.And, e[0].Condition...), e[0].Head)
				}
			}
			alternatives = append(alternatives, joined(flp.And, members...))
		}
		result = joined(flp.Or, alternatives...)
	}
	for range l.Sign {
		result = joined(flp.Negation, result)
	}
	return result
}

// formulaInstance returns the values of the user's variables, as a formula has no place for those that it quantifies.
func formulaInstance(variables []*flp.Term, b binding) string {
	var texts []string
	for _, v := range variables {
		if name := userName(v); name != "" && b[v.Name] != nil {
			texts = append(texts, name+" = "+b[v.Name].String())
		}
	}
	if texts == nil {
		return ""
	}
	return "for " + strings.Join(texts, ", ")
}
