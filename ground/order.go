package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// A statement is a rule before it is rewritten for its component.
type statement struct {
	*flp.Statement
	must *flp.Statement // the constraint that goes with the choice of a value
	loop int32          // its component among the positive dependencies
}

// dependencies has a node for each relation and for each rule that derives something.
type dependencies struct {
	all, positive edgeList
	relations     []*relation // by node, as is statements
	statements    []*statement
}

type edgeList [][2]int32

func (l *edgeList) add(from, to int32) { *l = append(*l, [2]int32{from, to}) }

func (l *edgeList) each(visit func(from, to int32)) {
	for _, e := range *l {
		visit(e[0], e[1])
	}
}

func (d *dependencies) add(r *relation, s *statement) int32 {
	d.relations, d.statements = append(d.relations, r), append(d.statements, s)
	return int32(len(d.relations) - 1)
}

func (d *dependencies) nodeOf(r *relation) int32 {
	if r.node < 0 {
		r.node = d.add(r, nil)
	}
	return r.node
}

// eachRead visits the literals in l that read a relation, and says of each whether it is under "not".
func eachRead(l *flp.Literal, negated bool, visit func(l *flp.Literal, negated bool)) {
	negated = negated || l.Sign != flp.Positive
	if rewrite.IsRelational(l) {
		visit(l, negated)
	}
	for _, e := range l.Elements {
		if e.Head != nil {
			eachRead(e.Head, negated, visit)
		}
		for _, member := range e.Condition {
			eachRead(member, negated, visit)
		}
	}
}

// eachReadOf visits what a statement reads, in its body and in the conditions of its head.
func eachReadOf(s *flp.Statement, visit func(l *flp.Literal, negated bool)) {
	for _, l := range s.Body {
		eachRead(l, false, visit)
	}
	if s.Head != nil {
		for _, e := range s.Head.Elements {
			for _, l := range e.Condition {
				eachRead(l, false, visit)
			}
		}
	}
}

func derives(s *flp.Statement) bool {
	return s.Kind == flp.External || s.Kind == flp.Rule && s.Head != nil
}

func eachHeadOf(s *flp.Statement, visit func(*flp.Literal)) {
	switch {
	case !derives(s):
	case len(s.Head.Elements) == 0:
		visit(s.Head)
	default:
		for _, e := range s.Head.Elements {
			visit(e.Head)
		}
	}
}

func (g *grounder) relationOf(l *flp.Literal) *relation { return g.relation(rewrite.SignatureOf(l)) }

func (g *grounder) addDependencies(d *dependencies, s *statement) {
	node := d.add(nil, s)
	eachReadOf(s.Statement, func(l *flp.Literal, negated bool) {
		read := d.nodeOf(g.relationOf(l))
		if d.all.add(node, read); !negated {
			d.positive.add(node, read)
		}
	})
	eachHeadOf(s.Statement, func(l *flp.Literal) {
		head := d.nodeOf(g.relationOf(l))
		d.positive.add(head, node)
		d.all.add(head, node)
		d.all.add(node, head) // a rule is grounded together with all that it derives
	})
}

// groundAll grounds the components from the bottom up, and then what derives nothing.
func (g *grounder) groundAll() {
	d := &dependencies{}
	for _, check := range g.input.Sorts {
		if check.Predicate.Name != "" {
			g.relation(check.Predicate).ranked = true
		}
	}
	for _, list := range g.input.Facts {
		r := g.relation(translate.Signature{Name: list.Name, Arity: list.Arity, Function: list.Assigns})
		r.facts = append(r.facts, list)
		d.nodeOf(r)
	}
	var last []*statement
	forbidden := rewrite.FindForbidden(g.input)
	for _, s := range g.input.Rules {
		g.poll()
		g.noteDirective(s)
		rules, must := g.rewriter.Split(forbidden.Apply(s))
		for _, rule := range rules {
			switch {
			case rule.Kind == flp.ProjectSignature:
			case derives(rule):
				g.all = append(g.all, &statement{Statement: rule, must: must})
				g.addDependencies(d, g.all[len(g.all)-1])
				must = nil
			default:
				last = append(last, &statement{Statement: rule, loop: -2})
			}
		}
		if must != nil {
			last = append(last, &statement{Statement: must, loop: -2})
		}
	}
	if g.all = append(g.all, last...); !g.hasFunctions {
		g.all = nil
	}
	d.eachComponent(g.groundComponent)
	g.groundComponent(nil, last)
	g.forbidContradictions()
}

func (d *dependencies) eachComponent(visit func([]*relation, []*statement)) {
	loops, _ := program.Components(len(d.relations), d.positive.each)
	components, _ := program.Components(len(d.relations), d.all.each)
	nodes := make([]int32, len(components))
	for i := range nodes {
		nodes[i] = int32(i)
	}
	slices.SortStableFunc(nodes, func(a, b int32) int { return int(components[a] - components[b]) })
	var relations []*relation
	var statements []*statement
	for i, n := range nodes {
		if r := d.relations[n]; r != nil {
			r.loop, relations = loops[n], append(relations, r)
		} else {
			d.statements[n].loop, statements = loops[n], append(statements, d.statements[n])
		}
		if i+1 == len(nodes) || components[nodes[i+1]] != components[n] {
			visit(relations, statements)
			relations, statements = relations[:0], statements[:0]
		}
	}
}

// forbidContradictions keeps an atom and its classical negation apart.
func (g *grounder) forbidContradictions() {
	for _, negative := range g.ordered {
		if negative.Name[0] != '-' {
			continue
		}
		positive := g.relations[translate.Signature{Name: negative.Name[1:], Arity: negative.Arity}]
		for row := range negative.atoms.Len() {
			if positive == nil {
				break
			}
			if other := positive.atoms.Find(negative.atoms.At(row)); other >= 0 {
				g.enc.Forbid(negative.atoms.lit(row), positive.atoms.lit(other))
			}
		}
	}
}
