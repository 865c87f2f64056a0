package explain

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/syntax"
)

// brokenName starts the name of a predicate for each check, whose atoms are the instances that are broken.
const brokenName = "x#broken"

// addBroken names the instances that the items break whatever is hidden or, if there are none,
// a minimal set of which they break one. It reports whether there is either.
func (c *candidate) addBroken(ctx context.Context) (bool, error) {
	rules, checks := c.hiddenPart(), c.checks()
	for i, k := range checks {
		rules = append(rules, &flp.Statement{Pos: k.rule.Pos, Head: atom(fmt.Sprint(brokenName, i), c.variables(k)...), Body: k.body})
	}
	p, err := c.ground(ctx, rules)
	if err != nil {
		return false, err
	}
	kept := keptInstances(p)
	if sure := slices.DeleteFunc(slices.Clone(kept), func(r row) bool { return r.lit != program.False }); len(sure) > 0 {
		c.addInstances(c.root, p.Symbols, checks, sure)
		return true, nil
	}
	switch core, err := coreOf(ctx, p, kept); {
	case core == nil:
		return false, err
	case len(core.members) == 0:
		return true, c.addHiddenConflict(ctx)
	case len(core.members) == 1:
		c.addInstances(c.root, p.Symbols, checks, core.members)
	default:
		n := c.root.add("conflict", "whatever the hidden atoms and values are, one of these is broken:")
		c.addInstances(n, p.Symbols, checks, core.members)
		core.addRest(n)
	}
	return true, nil
}

// keptInstances returns those that may be broken, in order, each with the literal that says that it is not.
func keptInstances(p *program.Program) (rows []row) {
	outputs := slices.Clip(p.Outputs)
	for _, t := range p.Templates {
		outputs = append(outputs, t.Output)
	}
	for _, o := range outputs {
		if number, isBroken := strings.CutPrefix(p.Symbols.Name(o.Term), brokenName); isBroken {
			id, _ := strconv.Atoi(number)
			rows = append(rows, row{id, p.Symbols.Args(o.Term), -o.Condition})
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int {
		if a.id != b.id {
			return a.id - b.id
		}
		return slices.CompareFunc(a.values, b.values, p.Symbols.Compare)
	})
	return rows
}

// addHiddenConflict names the rules for hidden atoms that the items leave without a model.
func (c *candidate) addHiddenConflict(ctx context.Context) error {
	part := &Explainer{Rules: c.Rules, Ground: c.Ground, written: c.written, all: c.hiddenRules()}
	part.setAsideLongIntervals()
	n := &Node{Kind: "conflict", Text: "with it, these rules conflict, whatever the hidden atoms and values are:"}
	err := part.addConflict(ctx, n, asFacts(c.facts))
	if len(n.Children) > 0 {
		c.root.Children = append(c.root.Children, n)
	}
	return err
}

func (c *candidate) addInstances(parent *Node, symbols *program.Symbols, checks []*check, rows []row) {
	byStatement := groupBy(rows, func(r row) string { return fmt.Sprint(checks[r.id].rule.Pos) })
	for _, group := range byStatement[:min(len(byStatement), maxReasons)] {
		n := parent.add("broken", "")
		c.cite(n, checks[group[0].id].rule.Pos)
		for ; len(group) > 0 && len(n.Children) < maxInstances; group = group[1:] {
			instance := &Node{}
			c.addInstance(instance, symbols, checks[group[0].id], group[0])
			for _, child := range instance.Children { // instances that differ in "_" alone read alike
				if !slices.ContainsFunc(n.Children, func(other *Node) bool { return reflect.DeepEqual(other, child) }) {
					n.Children = append(n.Children, child)
				}
			}
		}
		n.addRest(len(group), " instances")
	}
	parent.addRest(len(byStatement)-maxReasons, " rules are broken")
}

// addInstance adds the user's statement with the values of its variables, what its head asks for, and what its body reads.
func (c *candidate) addInstance(n *Node, symbols *program.Symbols, k *check, r row) {
	variables, b := c.variables(k), binding{}
	for i, v := range variables {
		if symbols.Holes(program.Output{Term: r.values[i]}) == nil {
			b[v.Name] = syntax.Of(symbols, r.values[i])
		}
	}
	if written := c.written[k.rule.Pos]; written != nil && c.blurredBy(k.rule) == nil {
		if text := c.substituted(k.rule.Pos, variables, b); text != "" && text != written.Format(flp.FLP) {
			n = n.add("instance", text)
		}
	}
	read := c.cellsRead(k.rule.Body, b)
	if text := c.describeHead(k, b); text != "" {
		n.add("missing", text)
	}
	if len(read) > 0 {
		n.add("test", "where "+abridged(read, ", "))
	}
	if counted := c.factsCounted(k.rule.Body, b); len(counted) > 0 {
		n.add("test", "the model has "+abridged(counted, " "))
	}
}

// blurredBy returns the atom of a rule that [candidate.blur] made, or nil.
func (c *candidate) blurredBy(s *flp.Statement) *flp.Literal {
	if written := c.written[s.Pos]; s.Head != nil && s.Head.Kind == flp.Atom && s.Head.Term.Name == shownName && (written == nil || written.Kind == flp.External) {
		return s.Body[0]
	}
	return nil
}

func abridged(texts []string, separator string) string {
	const most = 12
	if len(texts) <= most {
		return strings.Join(texts, separator)
	}
	return fmt.Sprintf("%s and %d more", strings.Join(texts[:most], separator), len(texts)-most)
}

// describeHead says what the head of an instance asks for that the model lacks.
func (c *candidate) describeHead(k *check, b binding) string {
	switch {
	case k.head == nil:
		return ""
	case k.head.Kind == flp.Disjunction:
		return "the model has no atom of its head"
	}
	w := newWording(b, k.rule.Body)
	head := w.ground(k.rule.Head)
	isKnown := len(variablesOf([]*flp.Literal{head})) == 0
	if !isKnown {
		head = k.rule.Head.MapTerms(w.term)
	}
	if head.Kind == flp.Atom {
		switch {
		case c.blurredBy(k.rule) != nil:
			return itemText(head) + " holds, but the model lacks it"
		case head.Term.Name == shownName && isKnown:
			return "it shows " + itemText(head) + ", which the model lacks"
		case head.Term.Name == shownName:
			return "it shows a value of " + itemText(head) + " that the model lacks"
		case !isKnown:
			return "it derives an atom " + key(head) + " that the model lacks"
		}
		return "it derives " + key(head) + ", which the model lacks"
	}
	actual := "the model gives it no value"
	if value := c.values[head.Term.String()]; value != nil {
		actual = "the model has " + key(holds(head.Term, value))
	} else if !isBound(head.Term, nil) {
		actual = "the model does not have that"
	}
	switch {
	case head.Value == nil:
		return fmt.Sprintf("%v must have a value of the set, but %s", head.Term, actual)
	case isKnown:
		return fmt.Sprintf("it derives %s, but %s", key(holds(head.Term, head.Value)), actual)
	}
	return fmt.Sprintf("it gives %v the value of %v, but %s", head.Term, head.Value, actual)
}

// cellsRead returns the values of the cells in a body that the items decide. It adds to b the variables that name them.
func (c *candidate) cellsRead(body []*flp.Literal, b binding) (texts []string) {
	for _, outer := range body {
		outer.Walk(func(l *flp.Literal) {
			if l.Kind != flp.Holds {
				return
			}
			cell := wording{values: b}.ground(l).Term
			value, text := c.values[cell.String()], cell.String()+" is undefined"
			if value != nil {
				text = key(holds(cell, value))
			} else if !isBound(cell, nil) || c.open[signatureOf(l)] {
				return
			}
			if value != nil && isMade(l.Value) && b[l.Value.Name] == nil {
				b[l.Value.Name] = value
			}
			if !slices.Contains(texts, text) {
				texts = append(texts, text)
			}
		})
	}
	return texts
}

// factsCounted returns the items that fit a literal in an aggregate of a body.
func (c *candidate) factsCounted(body []*flp.Literal, b binding) (texts []string) {
	var patterns []*flp.Literal
	for _, outer := range body {
		if outer.Kind != flp.Aggregate {
			continue
		}
		for _, e := range outer.Elements {
			counted := e.Condition
			if e.Head != nil {
				counted = []*flp.Literal{e.Head}
			}
			for _, l := range positiveAtoms(counted) {
				if l = (wording{values: b}).ground(l); l.Kind == flp.Atom || !isBound(l.Term, nil) {
					patterns = append(patterns, l)
				}
			}
		}
	}
	for _, fact := range c.facts {
		if slices.ContainsFunc(patterns, func(l *flp.Literal) bool { return l.Kind == fact.Kind && mayMatch(l.Term, fact.Term) }) {
			texts = append(texts, key(fact))
		}
	}
	return texts
}

// mayMatch takes a variable, and arithmetic that is not done, for any term.
func mayMatch(pattern, t *flp.Term) bool {
	if pattern.Kind == flp.Variable || pattern.Kind == flp.Unary || pattern.Kind == flp.Binary {
		return true
	}
	return pattern.Kind == t.Kind && pattern.Name == t.Name && pattern.Int == t.Int && slices.EqualFunc(pattern.Args, t.Args, mayMatch)
}
