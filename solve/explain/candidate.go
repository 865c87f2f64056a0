package explain

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/syntax"
	"github.com/fasp-solver/fasp/translate"
)

// shownName is a predicate for the shown terms, so that "#show t : B" is a rule as any other.
const shownName = "x#shown"

// A candidate is the items of a refuted model, as facts about the rules of the program.
// A predicate or function is fixed if the items tell all about it. Any other counts as hidden.
type candidate struct {
	*Explainer
	root  *Node
	rules []*flp.Statement
	heads map[translate.Signature]bool
	// blurred has what is shown and yet not fixed: an item may be a shown term in its place, or an external atom.
	blurred map[translate.Signature]bool
	// narrowsHidden keeps the constraints on what is hidden with the rules that derive it.
	narrowsHidden bool

	facts       []*flp.Literal
	has         map[string]bool
	underivable map[*flp.Literal]bool
	values      map[string]*flp.Term         // of the cells that the items decide
	open        map[translate.Signature]bool // what is hidden, and the items do not decide
	lacking     []lack
}

// A lack is a node about a fact for which the rules that could give it are still to be named.
type lack struct {
	node *Node
	fact *flp.Literal
}

func signatureOf(l *flp.Literal) translate.Signature {
	return translate.Signature{Name: l.Term.Name, Arity: len(l.Term.Args), Function: l.Kind != flp.Atom}
}

func (e *Explainer) newCandidate(x *pinned, root *Node) *candidate {
	c := &candidate{
		Explainer: e, root: root, heads: map[translate.Signature]bool{}, blurred: map[translate.Signature]bool{},
		has: map[string]bool{}, underivable: map[*flp.Literal]bool{}, values: map[string]*flp.Term{}, open: map[translate.Signature]bool{},
	}
	statements := e.statements()
	c.rules = slices.Concat(e.given, statements)
	for _, s := range c.rules {
		for _, d := range derivations(s) {
			if c.heads[signatureOf(d.head)] = true; s.Kind == flp.External {
				c.blur(d.head, s.Pos)
			}
		}
	}
	for _, s := range e.Rules.Rules {
		if s.Kind == flp.ShowTerm {
			c.rules = append(c.rules, &flp.Statement{Pos: s.Pos, Head: atom(shownName, s.Terms[0]), Body: s.Body})
		}
	}
	for _, claim := range x.claims {
		if l := literalOf(x.Symbols, claim.name); claim.isTerm && l != nil {
			c.blur(l, 0)
		}
	}
	strangers := 0
	for _, claim := range x.claims {
		if n := c.addClaim(x, claim); n != nil {
			if strangers++; strangers <= maxReasons {
				root.Children = append(root.Children, n)
			}
		}
	}
	root.addRest(strangers-maxReasons, " that no model shows")
	c.lacking = c.lacking[:min(len(c.lacking), maxReasons)]
	return c
}

// literalOf returns the atom or value with a name, or nil if that can only be a shown term.
func literalOf(symbols *program.Symbols, n name) *flp.Literal {
	if !isNamed(symbols, n.term) {
		return nil
	}
	t := syntax.Of(symbols, n.term)
	if t.Kind == flp.Unary {
		t = apply("-"+t.Args[0].Name, t.Args[0].Args...)
	}
	if n.value != program.None {
		return holds(t, syntax.Of(symbols, n.value))
	}
	return &flp.Literal{Term: t}
}

// blur treats the predicate of l as hidden, and shows its atoms as terms.
func (c *candidate) blur(l *flp.Literal, pos flp.Pos) {
	if !c.isFixed(l) || !c.heads[signatureOf(l)] {
		return
	}
	c.blurred[signatureOf(l)] = true
	args := make([]*flp.Term, len(l.Term.Args))
	for i := range args {
		args[i] = &flp.Term{Kind: flp.Variable, Name: fmt.Sprint("#shown", i)}
	}
	name, negated := strings.CutPrefix(l.Term.Name, "-")
	term := apply(name, args...)
	if negated {
		term = &flp.Term{Kind: flp.Unary, Op: flp.Minus, Args: []*flp.Term{term}}
	}
	c.rules = append(c.rules, &flp.Statement{Pos: pos, Head: atom(shownName, term), Body: []*flp.Literal{atom(l.Term.Name, args...)}})
}

func (c *candidate) isFixed(l *flp.Literal) bool {
	return l.Term.Name == shownName || c.Rules.Shows(signatureOf(l)) && !c.blurred[signatureOf(l)]
}

// addClaim makes a fact of an item. It returns a node if the item is in no model, whatever the others are.
func (c *candidate) addClaim(x *pinned, claim claim) (n *Node) {
	l := literalOf(x.Symbols, claim.name)
	isDerived := l != nil && c.heads[signatureOf(l)]
	switch {
	case isDerived && c.isFixed(l):
	case claim.derivable || claim.isTerm || isDerived && c.blurred[signatureOf(l)]:
		l = atom(shownName, syntax.Of(x.Symbols, claim.term))
	case isDerived:
		return &Node{Kind: "hidden", Text: fmt.Sprintf("%v is never shown: the program hides %v, so leave it out, or add a #show", claim.Item, signatureOf(l))}
	default:
		return &Node{Kind: "unknown", Text: c.describeUnknown(claim.Item, l)}
	}
	c.facts, c.has[key(l)] = append(c.facts, l), true
	if !claim.derivable && !x.narrowed {
		n = &Node{Kind: "underivable", Text: "no rule can derive " + claim.String()}
		c.underivable[l], c.lacking = true, append(c.lacking, lack{n, l})
	}
	return n
}

func (c *candidate) describeUnknown(item Item, l *flp.Literal) string {
	if l == nil {
		return fmt.Sprintf("no #show can give the term %v", item)
	}
	wanted := signatureOf(l)
	kinds := map[bool]string{false: "predicate", true: "function"}
	text := fmt.Sprintf("nothing gives %v: no rule has the %s %v in its head", item, kinds[wanted.Function], wanted)
	byName := map[string]translate.Signature{}
	for _, s := range slices.SortedFunc(maps.Keys(c.heads), func(a, b translate.Signature) int {
		return strings.Compare(fmt.Sprint(b, b.Function), fmt.Sprint(a, a.Function))
	}) {
		if s.Name[0] != '#' {
			byName[s.Name] = s
		}
	}
	near, found := byName[wanted.Name]
	if !found {
		near, found = byName[flp.Nearest(wanted.Name, slices.Sorted(maps.Keys(byName)))]
	}
	if found {
		text += fmt.Sprintf("; did you mean the %s %v?", kinds[near.Function], near)
	}
	return text
}

// addContradictions reports whether the facts give a cell two values, or have an atom and its negation.
func (c *candidate) addContradictions() bool {
	found := 0
	note := func(text string) {
		if found++; found <= maxReasons {
			c.root.add("contradiction", text)
		}
	}
	for _, l := range c.facts {
		cell := l.Term.String()
		switch {
		case l.Kind == flp.Atom && c.has["-"+cell]:
			note(fmt.Sprintf("it has both %s and -%[1]s", cell))
		case l.Kind == flp.Holds && c.values[cell] != nil:
			note(fmt.Sprintf("it gives %s two values, %v and %v", cell, c.values[cell], l.Value))
		case l.Kind == flp.Holds:
			c.values[cell] = l.Value
		}
	}
	c.root.addRest(found-maxReasons, " contradictions")
	return found > 0
}

// noteHidden learns from a grounding of the hidden part what the items decide.
func (c *candidate) noteHidden(p *program.Program) {
	for _, o := range p.Outputs {
		switch l := literalOf(p.Symbols, name{o.Term, o.Value}); {
		case o.Condition != program.True:
			c.open[signatureOf(l)] = true
		case l.Kind == flp.Holds:
			c.values[l.Term.String()] = l.Value
		}
	}
	for _, t := range p.Templates {
		c.open[signatureOf(literalOf(p.Symbols, name{t.Term, t.Value}))] = true
	}
}

// ground does without the statements that an [Explainer] takes as given, since the rules of a candidate have them.
func (c *candidate) ground(ctx context.Context, rules []*flp.Statement) (*program.Program, error) {
	other := *c.Rules
	other.Rules, other.Facts, other.Sorts, other.Query = rules, nil, nil, false
	return c.Ground(ctx, &other, ground.Options{})
}

// cite leaves out the place of a rule that the user did not write.
func (c *candidate) cite(n *Node, pos flp.Pos) {
	if c.written[pos] != nil {
		c.Explainer.cite(n, pos)
	}
}

// itemText returns a fact as the model has it.
func itemText(l *flp.Literal) string {
	if l.Term.Name == shownName {
		return l.Term.Args[0].String()
	}
	return key(l)
}
