package explain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// A question is about an atom, a cell, or one value of a cell.
type question struct {
	*Explainer
	subject *flp.Literal // a Holds about a cell has no Value
	program *program.Program
	model   *solve.Model
	facts   []*flp.Statement // the model
	// follows, if not nil, limits the missing atoms and cells that are traced further.
	follows func(*flp.Literal) bool
}

func (q *question) text() string {
	if q.subject.Value == nil {
		return q.subject.Term.String()
	}
	return key(q.subject)
}

// parseSubject reads "p(1)", "f(a)" or "f(a)=b". If a name is both, it takes the function.
func (e *Explainer) parseSubject(text string) (*flp.Literal, error) {
	var parsed flp.Program
	err := parsed.Parse("<question>", ":- "+strings.TrimSuffix(strings.TrimSpace(text), ".")+".", flp.ASP)
	bad := flp.Diagnostics{{File: "fasp", Message: fmt.Sprintf("cannot ask about %q", text), Hint: "name an atom, a cell or a value without variables, as in p(1), f(a) or f(a)=b"}}
	if err != nil || len(parsed.Statements) != 1 || len(parsed.Statements[0].Body) != 1 {
		return nil, bad
	}
	l, plain := wording{}.ground(parsed.Statements[0].Body[0]), true
	l.WalkTerms(func(t *flp.Term) {
		plain = plain && t.Kind != flp.Variable && t.Kind != flp.Pool && t.Kind != flp.Interval && t.Kind != flp.Binary
	})
	switch {
	case !plain || l.Sign != flp.Positive:
		return nil, bad
	case l.Kind == flp.Comparison && len(l.Guards) == 1 && l.Guards[0].Op == flp.Equal && l.Term.Kind == flp.Function && l.Term.Name != "":
		return holds(l.Term, l.Guards[0].Term), nil
	case l.Kind != flp.Atom:
		return nil, bad
	case l.Term.Kind == flp.Unary:
		return atom("-"+l.Term.Args[0].Name, l.Term.Args[0].Args...), nil
	case len(e.derivationsOf(holds(l.Term, nil))) > 0:
		return holds(l.Term, nil), nil
	}
	return l, nil
}

func (e *Explainer) derivationsOf(subject *flp.Literal) (found []derivation) {
	for _, s := range e.statements() {
		for _, d := range derivations(s) {
			if sameSignature(d.head, subject) {
				found = append(found, d)
			}
		}
	}
	return found
}

// ask looks for a model in which the subject has the wanted truth.
func (e *Explainer) ask(ctx context.Context, text string, wanted bool) (*question, error) {
	subject, err := e.parseSubject(text)
	if err != nil {
		return nil, err
	}
	q := &question{Explainer: e, subject: subject}
	rules := *e.Rules
	rules.Rules, rules.Query = append([]*flp.Statement{q.demand(wanted)}, rules.Rules...), false
	if q.program, err = e.Ground(ctx, &rules, ground.Options{Warn: e.Warn}); err != nil {
		return nil, err
	}
	return q, q.findModel(ctx)
}

// findModel solves the program, and keeps all of a model as facts.
func (q *question) findModel(ctx context.Context) (err error) {
	showAll(q.program)
	if q.model, err = q.lastModel(ctx, q.program); err != nil || q.model == nil {
		return err
	}
	q.facts = q.labelRules()
	for a := range q.model.Atoms() {
		if l := (&flp.Literal{Term: atomOf(a)}); !q.isGiven(l) {
			q.facts = append(q.facts, &flp.Statement{Head: l})
		}
	}
	for cell, value := range q.model.Values() {
		q.facts = append(q.facts, &flp.Statement{Head: holds(atomOf(cell), treeOf(value))})
	}
	return nil
}

// showAll lets models show all atoms and values, and nothing else.
func showAll(p *program.Program) {
	p.Outputs = slices.DeleteFunc(p.Outputs, func(o program.Output) bool { return o.Derived })
	p.Templates = slices.DeleteFunc(p.Templates, func(t program.Template) bool { return t.Derived })
	for i := range p.Outputs {
		p.Outputs[i].Hidden = false
	}
	for i := range p.Templates {
		p.Templates[i].Hidden = false
	}
}

func atomOf(t solve.Term) *flp.Term {
	a := apply(t.Name())
	for _, arg := range t.Args() {
		a.Args = append(a.Args, treeOf(arg))
	}
	return a
}

func treeOf(t solve.Term) *flp.Term {
	if n, ok := t.Int(); ok {
		return &flp.Term{Int: n}
	}
	if text, ok := t.Text(); ok {
		return &flp.Term{Kind: flp.String, Name: text}
	}
	tree := atomOf(t)
	switch name, negated := strings.CutPrefix(tree.Name, "-"); {
	case negated:
		return &flp.Term{Kind: flp.Unary, Op: flp.Minus, Args: []*flp.Term{apply(name, tree.Args...)}}
	case name == "" && t.String() == "#inf":
		return &flp.Term{Kind: flp.Infimum}
	case name == "" && t.String() == "#sup":
		return &flp.Term{Kind: flp.Supremum}
	}
	return tree
}

// demand is the constraint that the subject have the wanted truth.
func (q *question) demand(wanted bool) *flp.Statement {
	l := q.subject
	if l.Kind == flp.Holds && l.Value == nil {
		l = holds(l.Term, &flp.Term{Kind: flp.Variable, Name: "#any"})
	}
	if wanted {
		l = &flp.Literal{Kind: flp.Exists, Sign: flp.Not, Elements: []*flp.Element{{Condition: []*flp.Literal{l}}}}
	}
	return &flp.Statement{Body: []*flp.Literal{l}}
}

// claim says that the subject is true or false.
func (q *question) claim(truth bool) string {
	if q.subject.Kind == flp.Holds && q.subject.Value == nil {
		return q.text() + map[bool]string{true: " is defined", false: " is undefined"}[truth]
	}
	return q.text() + map[bool]string{true: " holds", false: " does not hold"}[truth]
}

// refute explains that no model gives the subject the wanted truth, by what it has in another, or by the lack of any.
func (q *question) refute(ctx context.Context, wanted bool, otherwise func(context.Context, *question) (*Node, error)) (*Node, error) {
	q.Warn = nil
	other, err := q.ask(ctx, q.text(), !wanted)
	if err != nil {
		return nil, err
	}
	if other.model == nil {
		return q.Conflict(ctx)
	}
	root := &Node{Kind: "note", Text: "In every model, " + q.claim(!wanted) + "."}
	n, err := otherwise(ctx, other)
	root.Children = append(root.Children, n)
	return root, err
}
