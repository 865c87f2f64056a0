package control

import (
	"context"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/explain"
	"github.com/fasp-solver/fasp/solve/internal/syntax"
	"github.com/fasp-solver/fasp/translate"
)

// Explain returns what says why there is no model, or why an atom or a value is or is not in one. It takes
// all parts that are grounded as one program, with the truths that the external atoms have now.
// If [Control.Ground] has never been called, it grounds base first.
func (c *Control) Explain(ctx context.Context) (*explain.Explainer, error) {
	if err := c.catchUp(ctx); err != nil {
		return nil, err
	}
	p, err := c.Program()
	if err != nil {
		return nil, err
	}
	whole := *c.grounded[len(c.grounded)-1]
	whole.Rules, whole.Facts, whole.Sorts = c.externals(p), nil, nil
	for _, rules := range c.grounded {
		whole.Facts = append(whole.Facts, rules.Facts...)
		for _, s := range rules.Rules {
			if s.Kind != flp.External || s.Head.Term.Name[0] == '#' {
				whole.Rules = append(whole.Rules, s)
			}
		}
	}
	return &explain.Explainer{Rules: &whole, Ground: func(ctx context.Context, rules *translate.Result, options ground.Options) (*program.Program, error) {
		options.Threads, options.Call = c.options.Threads, c.options.Functions.Call
		return ground.Program(ctx, rules, options)
	}}, nil
}

// externals declares each atom that is still external, at the place of a declaration of its predicate.
func (c *Control) externals(p *program.Program) (declarations []*flp.Statement) {
	truths, written := map[program.Lit]program.Truth{}, map[translate.Signature]*flp.Statement{}
	for _, x := range p.Externals {
		truths[x.Atom] = x.Truth
	}
	for _, rules := range slices.Backward(c.grounded) {
		for _, s := range rules.Rules {
			if s.Kind == flp.External {
				written[translate.Signature{Name: s.Head.Term.Name, Arity: len(s.Head.Term.Args)}] = s
			}
		}
	}
	for a := range c.grounder.Atoms() {
		if !a.External {
			continue
		}
		atom := syntax.Of(p.Symbols, a.Term)
		if atom.Kind == flp.Unary {
			atom = atom.Args[0]
			atom.Name = "-" + atom.Name
		}
		s := *written[translate.Signature{Name: atom.Name, Arity: len(atom.Args)}]
		s.Head, s.Body = &flp.Literal{Pos: s.Pos, Term: atom}, nil
		s.Terms = []*flp.Term{{Kind: flp.Function, Name: truths[a.Lit].String()}}
		declarations = append(declarations, &s)
	}
	return declarations
}
