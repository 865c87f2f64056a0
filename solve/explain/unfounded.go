package explain

import (
	"context"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// Once the items break no rule, each gets a free atom that supports it from outside. With all of
// those there is a stable model, and with none there is not. So a minimal set of them that cannot
// all be false is an unfounded set, for each way to fill in what is hidden.

const (
	supportName   = "x#support"
	claimedSuffix = "#claimed"
)

// claimed returns the literal that says that the model has l.
func claimed(l *flp.Literal) *flp.Literal {
	if l.Kind == flp.Holds {
		return atom(l.Term.Name+"#value"+claimedSuffix, append(slices.Clip(l.Term.Args), l.Value)...)
	}
	return atom(l.Term.Name+claimedSuffix, l.Term.Args...)
}

// restricted returns rules that derive what s does, but of what is fixed only the items. That keeps a large range from being listed.
func (c *candidate) restricted(s *flp.Statement) (rules []*flp.Statement) {
	switch {
	case s.Kind != flp.Rule || s.Head == nil:
		return []*flp.Statement{s}
	case s.Head.Kind == flp.Disjunction:
		rule, head := *s, *s.Head
		rule.Head, head.Elements = &head, slices.Clone(head.Elements)
		for i, e := range head.Elements {
			if c.isFixed(e.Head) {
				head.Elements[i] = &flp.Element{Head: e.Head, Condition: with(e.Condition, claimed(e.Head))}
				rule.Body = with(rule.Body, unlessUndefined([]*flp.Element{e})...)
			}
		}
		return []*flp.Statement{&rule}
	}
	if hidden, _ := c.split(s); hidden != nil {
		rules = append(rules, hidden)
	}
	for _, d := range derivations(s) {
		if c.isFixed(d.head) {
			rules = append(rules, &flp.Statement{Pos: s.Pos, Head: d.head, Body: with(d.body, claimed(d.head))})
		}
	}
	return rules
}

// supported returns the program whose stable models show the items, if those that have no foundation get outside support.
func (c *candidate) supported() (rules []*flp.Statement) {
	for _, s := range c.rules {
		rules = append(rules, c.restricted(s)...)
		if _, k := c.split(s); k != nil && k.head != nil {
			rules = append(rules, &flp.Statement{Pos: s.Pos, Body: k.body})
		}
	}
	for i, l := range c.facts {
		support := atom(supportName, number(i), apply(""))
		if rules = append(rules, &flp.Statement{Head: claimed(l)}); c.underivable[l] {
			rules = append(rules, &flp.Statement{Head: l})
			continue
		}
		rules = append(rules,
			&flp.Statement{Kind: flp.External, Head: support, Terms: []*flp.Term{apply("free")}},
			&flp.Statement{Head: l, Body: []*flp.Literal{support}},
			&flp.Statement{Body: []*flp.Literal{exists(flp.Not, []*flp.Literal{l})}})
	}
	return rules
}

// maxUnfoundedSets is low, as each takes a search of its own.
const maxUnfoundedSets = 5

func (c *candidate) addUnfounded(ctx context.Context) error {
	p, err := c.ground(ctx, c.supported())
	if err != nil {
		return err
	}
	unsupported := rowsOf(p, supportName)
	for i := range unsupported {
		unsupported[i].lit = -unsupported[i].lit
	}
	for sets := 0; ; sets++ {
		core, err := coreOf(ctx, p, unsupported)
		if core == nil || len(core.members) == 0 {
			return err
		}
		if sets == maxUnfoundedSets {
			c.root.add("note", "and more that have no foundation")
			return nil
		}
		c.addUnfoundedSet(core)
		inCore := map[int]bool{}
		for _, r := range slices.Concat(core.members, core.rest) {
			inCore[r.id] = true
		}
		unsupported = slices.DeleteFunc(unsupported, func(r row) bool { return inCore[r.id] })
	}
}

func (c *candidate) addUnfoundedSet(set *core) {
	if fact := c.facts[set.members[0].id]; len(set.members) == 1 {
		c.lacking = append(c.lacking, lack{c.root.add("unfounded", itemText(fact)+" has no foundation"), fact})
		return
	}
	text := "these have no foundation but each other:"
	if len(c.open) > 0 {
		text = "whatever the hidden atoms and values are, one of these has no foundation; for example:"
	}
	n := c.root.add("unfounded", text)
	for _, r := range set.members {
		c.lacking = append(c.lacking, lack{n.add("member", itemText(c.facts[r.id])), c.facts[r.id]})
	}
	set.addRest(n)
}

// addBlockers says, of each item that lacks a derivation, what stops the rules that could give it.
// It reads them in one way to fill in what is hidden, which keeps to the checks unless some must be broken.
func (c *candidate) addBlockers(ctx context.Context, broken bool) error {
	if len(c.lacking) == 0 {
		return nil
	}
	q, err := c.completed(ctx, broken)
	if err != nil || q.model == nil {
		return err
	}
	q.follows = func(l *flp.Literal) bool { return !c.isFixed(l) }
	missing, level := map[*Node]*flp.Literal{}, []*Node{}
	for _, l := range c.lacking {
		if l.fact.Term.Name != shownName {
			missing[l.node], level = l.fact, append(level, l.node)
		} else if t := l.fact.Term.Args[0]; t.Kind == flp.Function && c.blurred[signatureOf(&flp.Literal{Term: t})] {
			missing[l.node], level = &flp.Literal{Term: t}, append(level, l.node)
		}
	}
	if err := q.addBlocks(ctx, level, missing); err != nil {
		return err
	}
	for _, n := range level {
		n.Children = slices.DeleteFunc(n.Children, func(child *Node) bool { return child.Kind == "note" && child.Text != noHeadMatches })
		for _, child := range n.Children {
			switch { // the item is in the model, so a rule whose body holds has not passed it over
			case child.Kind != "blocked" || child.Text == "" || !c.isFixed(missing[n]):
			case n.Kind == "member":
				child.Text = "its body holds:"
			default:
				child.Text = "its body holds, but that is no foundation:"
			}
		}
	}
	return nil
}

// completed returns a question whose facts are the items and what is hidden.
func (c *candidate) completed(ctx context.Context, broken bool) (q *question, err error) {
	q = &question{Explainer: c.Explainer}
	var rules []*flp.Statement
	for _, s := range c.rules {
		if hidden, k := c.split(s); hidden != nil {
			rules = append(rules, hidden)
		} else if k != nil && !broken {
			rules = append(rules, &flp.Statement{Pos: s.Pos, Body: k.body})
		}
	}
	if q.program, err = c.ground(ctx, append(rules, asFacts(c.facts)...)); err != nil {
		return nil, err
	}
	if err := q.findModel(ctx); err != nil {
		return nil, err
	}
	q.facts = append(q.facts, c.unlistedIntervals(q.program)...)
	return q, nil
}

// unlistedIntervals returns the rules for the predicates that a grounding has kept as intervals, so that no model lists them.
func (c *candidate) unlistedIntervals(p *program.Program) (rules []*flp.Statement) {
	listed := map[string]bool{}
	for _, o := range p.Outputs {
		listed[p.Symbols.Name(o.Term)] = listed[p.Symbols.Name(o.Term)] || len(p.Symbols.Args(o.Term)) == 1
	}
	for _, s := range c.statements() {
		if l := s.Head; s.Kind == flp.Rule && l != nil && l.Kind == flp.Atom && len(l.Term.Args) == 1 && !listed[l.Term.Name] && !c.isFixed(l) && !c.open[signatureOf(l)] {
			rules = append(rules, s)
		}
	}
	return rules
}
