// Package explain says why a program has no model, why an atom or a value is,
// or is not, in a model, and why a given model is none. It asks the grounder and
// the solver about variants of the translated rules, and answers in terms of the
// user's own statements.
package explain

import (
	"context"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/internal/syntax"
	"github.com/fasp-solver/fasp/translate"
)

// A Node is one claim of an explanation, with the claims that bear it out.
type Node struct {
	Text string `json:"text"`
	// Kind is one of: conflict, rule, instance, fact, choice, default, external,
	// derived, test, absent, blocked, above, note. A verdict has also: stable, refuted,
	// broken, missing, unfounded, member, underivable, unknown, hidden, contradiction, clash.
	Kind string `json:"kind"`
	// Place is the "file:line" of Rule.
	Place    string  `json:"place,omitempty"`
	Rule     string  `json:"rule,omitempty"`
	Costs    []int64 `json:"costs,omitempty"`
	Children []*Node `json:"children,omitempty"`

	same *Node // for the kind "above": where it was explained
}

func (n *Node) add(kind, text string) *Node {
	child := &Node{Kind: kind, Text: text}
	n.Children = append(n.Children, child)
	return child
}

// An Explainer answers questions about one program.
type Explainer struct {
	Rules *translate.Result
	// Ground does every grounding, as [ground.Program] does.
	Ground func(context.Context, *translate.Result, ground.Options) (*program.Program, error)
	// Warn hears only of the program itself, not of those made from it.
	Warn func(*flp.Diagnostic)
	// Threads and Seed are for the search.
	Threads int
	Seed    uint64

	all     []*flp.Statement // the rules, and the plain facts as rules
	given   []*flp.Statement // those that are not explained, and stand in every grounding
	wide    map[string]bool
	written map[flp.Pos]*flp.Statement
	// definitions has the rules of each label.
	definitions map[string][]*flp.Statement
}

// statements returns the rules that bear on which models there are, in the order of the source.
func (e *Explainer) statements() []*flp.Statement {
	if e.written != nil {
		return e.all
	}
	e.written = map[flp.Pos]*flp.Statement{}
	source := e.Rules.Source
	for _, s := range source.Statements {
		e.written[s.Pos] = s
	}
	for _, list := range source.Facts {
		for i, pos := range list.Pos {
			e.written[pos] = source.Fact(list, i)
		}
	}
	for _, list := range e.Rules.Facts {
		for _, pos := range list.Pos {
			fact := *e.written[pos]
			if list.Assigns {
				fact.Head = holds(fact.Head.Term, fact.Head.Value)
			}
			e.all = append(e.all, &fact)
		}
	}
	for _, s := range e.Rules.Rules {
		if s.Kind == flp.Rule || s.Kind == flp.External || s.Kind == flp.Edge {
			e.all = append(e.all, s)
		}
	}
	slices.SortStableFunc(e.all, func(a, b *flp.Statement) int { return int(a.Pos) - int(b.Pos) })
	e.setAsideLongIntervals()
	return e.all
}

// cite makes n point to the statement at pos.
func (e *Explainer) cite(n *Node, pos flp.Pos) {
	n.Place, n.Rule = e.Rules.Source.Place(pos), e.Rules.Source.Text(e.written[pos])
}

// ground grounds other rules in place of the program's. Everything in them has a name.
func (e *Explainer) ground(ctx context.Context, rules []*flp.Statement) (*program.Program, error) {
	other := *e.Rules
	other.Rules, other.Facts, other.Sorts, other.Query = slices.Concat(e.given, rules), nil, nil, false
	return e.Ground(ctx, &other, ground.Options{})
}

// lastModel returns a model, which is optimal if there is an objective, or nil.
func (e *Explainer) lastModel(ctx context.Context, p *program.Program) (last *solve.Model, err error) {
	options := solve.Options{Seed: e.Seed, Threads: e.Threads}
	if len(p.Objectives) == 0 {
		options.Limit = 1
	}
	for m, err := range solve.Models(ctx, p, options) {
		if err != nil {
			return nil, err
		}
		last = m
	}
	return last, nil
}

// The predicates that explanations add have a "#" in their names, which no user can write.
const (
	selectorName = "x#selector"
	rowName      = "x#row"
)

func apply(name string, args ...*flp.Term) *flp.Term {
	return &flp.Term{Kind: flp.Function, Name: name, Args: args}
}

func number(n int) *flp.Term { return &flp.Term{Int: int64(n)} }

func atom(name string, args ...*flp.Term) *flp.Literal {
	return &flp.Literal{Term: apply(name, args...)}
}

func holds(cell, value *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Holds, Term: cell, Value: value}
}

// userName returns the name that the user gave a variable, or "".
func userName(v *flp.Term) string {
	if name, _, _ := strings.Cut(v.Name, "#"); name != "_" {
		return name
	}
	return ""
}

// variablesOf returns the variables that a conjunction binds, each once.
func variablesOf(body []*flp.Literal) (variables []*flp.Term) {
	seen := map[string]bool{}
	for _, l := range body {
		l.WalkTerms(func(t *flp.Term) {
			if t.Kind == flp.Variable && !seen[t.Name] {
				seen[t.Name], variables = true, append(variables, t)
			}
		})
	}
	return variables
}

// A binding gives variables their values.
type binding map[string]*flp.Term

func (b binding) term(t *flp.Term) *flp.Term {
	return t.Rewrite(func(sub *flp.Term) *flp.Term {
		if value := b[sub.Name]; sub.Kind == flp.Variable && value != nil {
			return value
		}
		return sub
	})
}

// A row is an atom that an explanation added: a number, and the values of some variables.
type row struct {
	id     int
	values []program.Symbol
	lit    program.Lit
}

// rowsOf returns the atoms of the added predicates whose names start so, in the order in which they were derived.
func rowsOf(p *program.Program, name string) (rows []row) {
	for _, o := range p.Outputs {
		if strings.HasPrefix(p.Symbols.Name(o.Term), name) {
			args := p.Symbols.Args(o.Term)
			id, _ := p.Symbols.Int(args[0])
			rows = append(rows, row{int(id), p.Symbols.Args(args[1]), o.Condition})
		}
	}
	return rows
}

func (r row) binding(symbols *program.Symbols, variables []*flp.Term) binding {
	b := binding{}
	for i, v := range variables {
		b[v.Name] = syntax.Of(symbols, r.values[i])
	}
	return b
}
