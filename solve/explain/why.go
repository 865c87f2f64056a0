package explain

import (
	"context"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// Why derives an atom or the value of a cell in a model that has it, down to
// facts, choices and defaults. If no model has it, it says what blocks it.
func (e *Explainer) Why(ctx context.Context, subject string) (*Node, error) {
	q, err := e.ask(ctx, subject, true)
	switch {
	case err != nil:
		return nil, err
	case q.model == nil:
		return q.refute(ctx, true, blocks)
	}
	return derive(ctx, q)
}

// The derivation comes from grounding the reduct: each rule again, with its
// negations read in the model, deriving marked copies of the model's atoms. The
// grounder derives bottom-up, so the first instance for an atom rests only on earlier ones.

const markedSuffix = "#derived"

func marked(l *flp.Literal) *flp.Literal {
	c := *l
	switch {
	case l.Sign != flp.Positive || l.Kind == flp.Aggregate && !isMonotone(l):
		return l
	case l.Kind == flp.Atom || l.Kind == flp.Holds:
		c.Term = apply(l.Term.Name+markedSuffix, l.Term.Args...)
	}
	c.Elements = nil
	for _, e := range l.Elements {
		element := *e
		if e.Head != nil {
			element.Head = marked(e.Head)
		}
		if l.Kind != flp.Conditional {
			element.Condition = markedAll(e.Condition)
		}
		c.Elements = append(c.Elements, &element)
	}
	if c.Op == flp.Sum { // the model satisfies it, and only the positive weights need a derivation
		c.Op = flp.SumPlus
	}
	return &c
}

func markedAll(literals []*flp.Literal) (list []*flp.Literal) {
	for _, l := range literals {
		if m := marked(l); m == l || l.Kind != flp.Aggregate {
			list = append(list, m)
		} else {
			list = append(list, l, m)
		}
	}
	return list
}

func isMonotone(l *flp.Literal) bool {
	return l.Value == nil && !slices.ContainsFunc(l.Guards, func(g flp.Guard) bool {
		if l.Op == flp.Min {
			g.Op = g.Op.Mirror()
		}
		return g.Op != flp.Greater && g.Op != flp.GreaterEqual
	})
}

// strictReduct lets an aggregate that is not monotone hold only once all that it counts in the model is derived.
func strictReduct(body []*flp.Literal) []*flp.Literal {
	reduct := markedAll(body)
	for _, l := range body {
		if l.Sign != flp.Positive || l.Kind != flp.Aggregate || isMonotone(l) {
			continue
		}
		for _, e := range l.Elements {
			for _, conjunction := range alternatives(e) {
				for _, member := range positiveAtoms(conjunction) {
					derived := &flp.Literal{Kind: flp.Exists, Elements: []*flp.Element{{Condition: []*flp.Literal{marked(member)}}}}
					reduct = append(reduct, &flp.Literal{Kind: flp.Conditional, Elements: []*flp.Element{{Head: derived, Condition: conjunction}}})
				}
			}
		}
	}
	return reduct
}

// lenientReduct reads in the model all that is not monotone. On a loop, that can hold before its members do.
func lenientReduct(body []*flp.Literal) (reduct []*flp.Literal) {
	for i, l := range body {
		if l.Kind == flp.Conditional {
			reduct = append(reduct, l)
		} else {
			reduct = append(reduct, markedAll(body[i:i+1])...)
		}
	}
	return reduct
}

// A step is an instance of a derivation that applies in the model.
type step struct {
	derivation
	wording
	rank int
}

// A prover builds the tree.
type prover struct {
	*question
	derivations []derivation
	steps       map[string]step
	members     map[string][]*flp.Literal // the true atoms behind a composite literal, by its text
	shown       map[string]*Node
}

func derive(ctx context.Context, q *question) (*Node, error) {
	p := &prover{question: q, steps: map[string]step{}, shown: map[string]*Node{}}
	for _, s := range q.statements() {
		p.derivations = append(p.derivations, derivations(s)...)
	}
	// Forced rules come first. A choice for an atom that one of them gives is then passed over where it can be.
	slices.SortStableFunc(p.derivations, func(a, b derivation) int { return boolInt(a.optional) - boolInt(b.optional) })
	subject := q.subject
	for _, fact := range q.facts {
		if subject.Kind == flp.Holds && subject.Value == nil && fact.Head.Kind == flp.Holds && fact.Head.Term.String() == subject.Term.String() {
			subject = fact.Head
		}
	}
	for _, reductOf := range []func([]*flp.Literal) []*flp.Literal{strictReduct, lenientReduct} {
		if err := p.addSteps(ctx, reductOf); err != nil {
			return nil, err
		}
		if _, derived := p.steps[key(subject)]; derived {
			break
		}
	}
	root := &Node{}
	p.prove(root, subject)
	return root.Children[0], nil
}

// addSteps grounds the reduct, and gives a step to each atom that it derives and that has none yet.
func (p *prover) addSteps(ctx context.Context, reductOf func([]*flp.Literal) []*flp.Literal) error {
	rules := slices.Clone(p.facts)
	var parts []part
	variables := make([][]*flp.Term, len(p.derivations))
	for i, d := range p.derivations {
		body := reductOf(d.body)
		for j := range body {
			body[j] = p.unmarkGiven(body[j])
		}
		if d.needsModel() {
			body = append(body, d.head)
		}
		variables[i] = variablesOf(d.inModel())
		fired := atom(rowName, number(i), apply("", variables[i]...))
		rules = append(rules, &flp.Statement{Pos: d.pos, Head: fired, Body: body}, &flp.Statement{Pos: d.pos, Head: marked(d.head), Body: []*flp.Literal{fired}})
		rules, parts = d.addParts(rules, parts)
	}
	reduct, err := p.ground(ctx, rules)
	if err != nil {
		return err
	}
	for _, r := range rowsOf(reduct, rowName) {
		d := p.derivations[r.id]
		s := step{d, p.wording(r.binding(reduct.Symbols, variables[r.id]), d.body), len(p.steps)}
		if k := key(s.ground(d.head)); p.steps[k].head == nil && r.lit == program.True {
			p.steps[k] = s
		}
	}
	p.members = map[string][]*flp.Literal{}
	for _, r := range rowsOf(reduct, partName) {
		part := parts[r.id]
		w := newWording(r.binding(reduct.Symbols, part.variables), nil)
		outer := part.key(w.values)
		for _, l := range part.atoms {
			p.members[outer] = append(p.members[outer], w.ground(l))
		}
	}
	return nil
}

func boolInt(b bool) int {
	if b {
		return 1
	}
	return 0
}

// inModel is the conjunction that says, in the model, that the derivation applies.
func (d derivation) inModel() []*flp.Literal {
	if d.needsModel() {
		return append(slices.Clip(d.body), d.head)
	}
	return d.body
}

// prove adds to parent why a ground atom or value of the model holds.
func (p *prover) prove(parent *Node, l *flp.Literal) {
	text := key(l)
	s, known := p.steps[text]
	switch {
	case p.shown[text] != nil && isAuxiliary(l), addsNothing(parent, l):
		return
	case p.shown[text] != nil && len(p.shown[text].Children) > 0:
		parent.add("above", text).same = p.shown[text]
		return
	case p.isGiven(l):
		parent.add("fact", text)
		return
	case !known:
		parent.add("note", text+" holds through a loop that is not monotone")
		return
	}
	n := parent // an auxiliary atom passes on its reasons
	if !isAuxiliary(l) {
		if n = parent.add(s.kind, text); !s.optional && !slices.ContainsFunc(s.body, func(l *flp.Literal) bool { return !isMember(l) && !readsPool(l) }) {
			n.Kind = "fact"
		}
		p.cite(n, s.pos)
	} else if s.needsModel() && n.Kind == "derived" {
		n.Kind = s.kind
	}
	p.shown[text] = n
	for _, member := range s.body {
		p.proveMember(n, s, member)
	}
}

func (p *prover) proveMember(n *Node, s step, l *flp.Literal) {
	switch {
	case l.Sign == flp.Positive && (l.Kind == flp.Atom || l.Kind == flp.Holds):
		p.prove(n, s.ground(l))
	case isNaming(l), readsPool(l), l.Kind == flp.Comparison && s.text(l) == s.term(l.Term).String()+" = "+s.term(l.Term).String():
	case l.Kind == flp.Comparison:
		n.add("test", s.text(l))
	case l.Sign == flp.Not:
		n.add("absent", s.text(l))
	default:
		test := n.add("test", s.text(l))
		for _, member := range p.members[part{literal: l, outer: variablesOf(s.body)}.key(s.values)] {
			if other, known := p.steps[key(member)]; known && other.rank < s.rank {
				p.prove(test, member)
			}
		}
	}
}
