package explain

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// WhyNot says what blocks each rule that could give an atom or a value, in a
// model that lacks it. If every model has it, it derives it.
func (e *Explainer) WhyNot(ctx context.Context, subject string) (*Node, error) {
	q, err := e.ask(ctx, subject, false)
	switch {
	case err != nil:
		return nil, err
	case q.model == nil:
		return q.refute(ctx, false, derive)
	}
	return blocks(ctx, q)
}

// An attempt is a derivation tried for one subject. Its literals are in an order
// in which each prefix is safe, and the longest prefix that holds shows what is missing.
type attempt struct {
	derivation
	subject  *flp.Literal
	parent   *Node
	literals []*flp.Literal
	given    int // so many literals tie the head to the subject
	first    int // the number of the row for the shortest prefix
}

const (
	// maxBlockDepth is how far a missing atom is followed to what it lacks in turn.
	maxBlockDepth = 6
	maxBlockers   = 5
	notChosen     = "allowed, but not chosen"
	noHeadMatches = "no rule has a head that matches it"
)

func blocks(ctx context.Context, q *question) (*Node, error) {
	root := &Node{Kind: "absent", Text: q.claim(false)}
	if err := q.addBlocks(ctx, []*Node{root}, map[*Node]*flp.Literal{root: q.subject}); err != nil {
		return nil, err
	}
	return root, q.addImpossibility(ctx, root)
}

// addBlocks adds to each node of a level what stops the rules for its literal, and follows what those lack.
func (q *question) addBlocks(ctx context.Context, level []*Node, missing map[*Node]*flp.Literal) error {
	seen := map[string]bool{}
	for _, n := range level {
		seen[n.Text] = true
	}
	for depth := 0; depth < maxBlockDepth && len(level) > 0; depth++ {
		var attempts []attempt
		rules := slices.Clone(q.facts)
		for _, n := range level {
			for _, d := range q.derivationsOf(missing[n]) {
				if surelyDiffer(d.head.Term.Args, missing[n].Term.Args) {
					continue
				}
				a := q.newAttempt(d, missing[n], n, len(rules))
				for size := range len(a.literals) + 1 {
					row := atom(rowName, number(len(rules)), apply("", variablesOf(a.literals[:size])...))
					rules = append(rules, &flp.Statement{Pos: d.pos, Head: row, Body: a.literals[:size]})
				}
				attempts = append(attempts, a)
			}
		}
		p, err := q.ground(ctx, rules)
		if err != nil {
			return err
		}
		bindings := map[int][]binding{}
		for _, r := range rowsOf(p, rowName) {
			if len(bindings[r.id]) <= maxBlockers {
				bindings[r.id] = append(bindings[r.id], r.binding(p.Symbols, variablesOf(rules[r.id].Body)))
			}
		}
		var next []*Node
		for _, a := range attempts {
			q.judge(a, bindings, func(n *Node, l *flp.Literal) {
				if !seen[n.Text] && (q.follows == nil || q.follows(l)) {
					seen[n.Text], missing[n], next = true, l, append(next, n)
				}
			})
		}
		for _, n := range level {
			q.conclude(n, missing[n])
		}
		level = next
	}
	return nil
}

// surelyDiffer spares the grounder most rules of a ground program. The terms of the subject are values.
func surelyDiffer(head, subject []*flp.Term) bool {
	for i, t := range head {
		switch other := subject[i]; {
		case t.Kind != other.Kind:
		case t.Kind == flp.Number && t.Int != other.Int, t.Kind == flp.String && t.Name != other.Name:
			return true
		case t.Kind == flp.Function && !t.IsCall() && (t.Name != other.Name || len(t.Args) != len(other.Args) || surelyDiffer(t.Args, other.Args)):
			return true
		}
	}
	return false
}

// conclude adds the value that a cell has instead, or that no rule fits.
func (q *question) conclude(n *Node, subject *flp.Literal) {
	if len(n.Children) == 0 {
		n.add("note", noHeadMatches)
	}
	if value, ok := q.model.Value(subject.Term.String()); ok && subject.Kind == flp.Holds {
		n.Children = slices.Insert(n.Children, 0, &Node{Kind: "note", Text: fmt.Sprintf("%v has the value %v", subject.Term, value)})
	}
}

// addImpossibility names the rules that forbid a subject which some rule allows and no model has.
func (q *question) addImpossibility(ctx context.Context, root *Node) error {
	if !slices.ContainsFunc(root.Children, func(n *Node) bool { return n.Text == notChosen }) {
		return nil
	}
	q.Warn = nil
	if other, err := q.ask(ctx, q.text(), true); err != nil {
		return err
	} else if other.model != nil {
		root.add("note", "in another model, "+q.claim(true))
		return nil
	}
	return q.addConflict(ctx, root.add("conflict", "no model can have it, because of these rules:"), []*flp.Statement{q.demand(true)})
}

func equation(left, right *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Comparison, Term: left, Guards: []flp.Guard{{Op: flp.Equal, Term: right}}}
}

func (q *question) newAttempt(d derivation, subject *flp.Literal, parent *Node, first int) attempt {
	a := attempt{derivation: d, subject: subject, parent: parent, first: first}
	var waiting []*flp.Literal
	for i, arg := range d.head.Term.Args {
		waiting = append(waiting, equation(arg, subject.Term.Args[i]))
	}
	if subject.Value != nil && !isMade(d.head.Value) {
		waiting = append(waiting, equation(d.head.Value, subject.Value))
	}
	for _, l := range d.body {
		if readsPool(l) {
			waiting = append(waiting, l)
		}
	}
	ties := slices.Clone(waiting)
	member := q.firstMember(d)
	if member != nil { // one member stands for the interval, which may be long
		waiting = append(waiting, equation(d.head.Value, cmp.Or(subject.Value, member)))
	}
	if waiting = append(waiting, slices.DeleteFunc(slices.Clone(d.body), readsPool)...); subject.Value != nil && isMade(d.head.Value) && member == nil {
		waiting = append(waiting, equation(d.head.Value, subject.Value))
	}
	global, bound := variablesOf(waiting), map[string]bool{}
	for len(waiting) > 0 {
		i := max(0, slices.IndexFunc(waiting, func(l *flp.Literal) bool { return isReady(l, global, bound) }))
		if a.given == len(a.literals) && slices.Contains(ties, waiting[i]) {
			a.given++
		}
		waiting[i].WalkTerms(func(t *flp.Term) { bound[t.Name] = bound[t.Name] || t.Kind == flp.Variable })
		a.literals, waiting = append(a.literals, waiting[i]), slices.Delete(waiting, i, i+1)
	}
	return a
}

// isReady reports whether l binds all its variables that are not yet bound.
func isReady(l *flp.Literal, global []*flp.Term, bound map[string]bool) bool {
	known := func(t *flp.Term) bool { return isBound(t, bound) }
	switch {
	case l.Sign == flp.Positive && (l.Kind == flp.Atom || l.Kind == flp.Holds):
		return isPattern(l.Term, bound) && (l.Value == nil || isPattern(l.Value, bound))
	case l.Kind == flp.Comparison && l.Guards[0].Op == flp.Equal:
		return known(l.Term) && isPattern(l.Guards[0].Term, bound) || known(l.Guards[0].Term) && isPattern(l.Term, bound)
	}
	ready := true
	l.WalkAllTerms(func(t *flp.Term) {
		isGlobal := slices.ContainsFunc(global, func(v *flp.Term) bool { return t.Kind == flp.Variable && v.Name == t.Name })
		ready = ready && (!isGlobal || bound[t.Name] || t == l.Value)
	})
	return ready
}

func isBound(t *flp.Term, bound map[string]bool) bool {
	return (t.Kind != flp.Variable || bound[t.Name]) && !slices.ContainsFunc(t.Args, func(arg *flp.Term) bool { return !isBound(arg, bound) })
}

func isPattern(t *flp.Term, bound map[string]bool) bool {
	switch {
	case isBound(t, bound) || t.Kind == flp.Variable:
		return true
	case t.Kind == flp.Function || t.Op == flp.Minus:
		return !slices.ContainsFunc(t.Args, func(arg *flp.Term) bool { return !isPattern(arg, bound) })
	}
	i := slices.IndexFunc(t.Args, func(arg *flp.Term) bool { return arg.Kind == flp.Number && (arg.Int != 0 || t.Op != flp.Multiply) })
	return i >= 0 && (t.Op == flp.Add || t.Op == flp.Subtract || t.Op == flp.Multiply) && isPattern(t.Args[1-i], bound)
}

// judge adds what stops an attempt, and calls follow for each ground atom or cell that it lacks.
func (q *question) judge(a attempt, bindings map[int][]binding, follow func(*Node, *flp.Literal)) {
	size := len(a.literals)
	for len(bindings[a.first+size]) == 0 {
		size--
	}
	if size < a.given {
		return // its head cannot be the subject
	}
	n := a.parent.add("blocked", "")
	if q.cite(n, a.pos); size == len(a.literals) {
		n.Text = map[string]string{
			"choice": notChosen, "default": "overridden", "external": "not set", "derived": "its head is undefined",
		}[a.kind]
		return
	}
	l := a.literals[size]
	for i, values := range bindings[a.first+size] {
		w := q.wording(values, a.body)
		text, lacking := describeFailure(w, l)
		switch {
		case i == maxBlockers:
			n.add("note", "and more instances")
		case slices.ContainsFunc(n.Children, func(other *Node) bool { return other.Text == text }):
		case lacking != nil:
			follow(n.add("absent", text), lacking)
		default:
			n.add("test", text)
		}
	}
}

// describeFailure also returns the ground atom or cell that is missing, if that is the cause.
func describeFailure(w wording, l *flp.Literal) (text string, lacking *flp.Literal) {
	switch ground := w.ground(l); {
	case l.Kind == flp.Atom && isAuxiliary(l) && !isLabel(l):
		return "its atoms do not hold together", nil
	case l.Sign == flp.Not:
		positive := *l
		positive.Sign = flp.Positive
		return w.text(&positive) + " holds", nil
	case isLabel(l):
		return w.text(l) + " does not hold", nil
	case l.Kind == flp.Holds && isNaming(l) && w.values[l.Value.Name] == nil:
		if isBound(ground.Term, nil) {
			return ground.Term.String() + " is undefined", holds(ground.Term, nil)
		}
		return "no " + w.term(l.Term).String() + " is defined", nil
	case l.Sign == flp.Positive && (l.Kind == flp.Atom || l.Kind == flp.Holds) && len(variablesOf([]*flp.Literal{ground})) == 0:
		return key(ground) + " does not hold", ground
	case l.Kind == flp.Comparison && w.ground(l).Format(flp.FLP) != w.text(l) && len(variablesOf([]*flp.Literal{ground})) == 0:
		return w.text(l) + " does not hold: it comes to " + ground.Format(flp.FLP), nil
	}
	return w.text(l) + " does not hold", nil
}
