package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/catalog"
	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/join"
	"github.com/fasp-solver/fasp/ground/internal/order"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
)

// batchSize is the number of rules that are planned together, and may run in parallel.
const batchSize = 64

func (g *grounder) groundComponent(c order.Component) {
	hasFunction := false
	for _, r := range c.Relations {
		r.Open, hasFunction = true, hasFunction || r.Function
	}
	if !c.Recursive && !hasFunction {
		g.groundInOnePass(c.Relations, c.Statements)
		return
	}
	g.groundHeld(c, g.rewriteComponent(c))
	for _, r := range c.Relations {
		g.rewriter.HasRanges = g.rewriter.HasRanges || r.Function && r.Unlisted
	}
	var musts []*order.Statement
	for _, s := range c.Statements {
		if s.Must != nil {
			musts = append(musts, &order.Statement{Statement: s.Must})
		}
	}
	g.groundInOnePass(nil, musts)
}

func (g *grounder) rewrite(s *order.Statement) []rewrite.Rule {
	g.report.Poll()
	g.report.SetRule(s.Pos)
	return g.rewriter.Rewrite(g.schedule.ForRewriting(s))
}

func (g *grounder) rewriteComponent(c order.Component) (rewritten rewrite.Component) {
	var statements []rewrite.Statement
	for _, s := range c.Statements {
		if c.Recursive {
			statements = append(statements, g.schedule.ForRewriting(s))
		} else {
			rewritten.Rules = append(rewritten.Rules, g.rewrite(s)...)
		}
	}
	if c.Recursive {
		g.report.SetRule(statements[0].Pos)
		rewritten = g.rewriter.Recursive(statements)
	}
	return rewritten
}

// listValues gives rows to the values of the finished functions that a rule joins on.
func (g *grounder) listValues(rule rewrite.Rule) {
	if !g.rewriter.HasRanges {
		return
	}
	rewrite.EachReadOf(rule.Statement.Statement, func(l *flp.Literal, _ bool) {
		if r := g.store.Relation(rewrite.SignatureOf(l)); l.Kind == flp.Holds && !r.Open {
			g.report.Watch(rule.Pos, func() { cells.List(g.store, g.terms, r) })
		}
	})
}

func (g *grounder) compile(rule rewrite.Rule) *plan.Rule {
	compiled := g.planner.Compile(rule)
	compiled.Cost = g.report.Cost(rule.Pos)
	return compiled
}

// groundInOnePass takes rules that read nothing of what they derive, and give no cell a value.
func (g *grounder) groundInOnePass(relations []*store.Relation, statements []*order.Statement) {
	for _, r := range relations {
		g.store.LoadFacts(r, g.schedule.Use(r).Facts)
	}
	for batch := range slices.Chunk(statements, batchSize) {
		var rules []*plan.Rule
		for _, s := range batch {
			if len(rules) == 0 && g.groundDirectly(s.Statement) { // rules keep their order
				continue
			}
			for _, rule := range g.rewrite(s) {
				g.listValues(rule)
				rules = append(rules, g.compile(rule))
			}
		}
		g.onePass.RunOnce(rules, g.Threads)
	}
	for _, r := range relations {
		g.store.Finish(r)
	}
	g.store.Grown = g.store.Grown[:0]
}

// groundHeld runs the rules to their fixpoint, and then does what had to wait for it.
func (g *grounder) groundHeld(c order.Component, rewritten rewrite.Component) {
	resolver := cells.New(g.store, g.terms)
	for _, rule := range rewritten.Rules {
		g.listValues(rule)
		resolver.Care = max(resolver.Care, rule.Care)
	}
	resolver.Classical, g.store.Grown = rewritten.Classical, nil
	for _, r := range c.Relations {
		if r.Function {
			if r.ListedBy, r.Eager = rewritten.Eager[r.Signature]; r.Eager && r.Unlisted {
				g.report.Watch(r.ListedBy, func() { cells.List(g.store, g.terms, r) })
			}
		}
	}
	resolver.Begin()
	reopened := hasEarlierRows(c) // then no round brings the matches among those
	for _, r := range c.Relations {
		g.store.LoadFacts(r, g.schedule.Use(r).Facts)
	}
	x := join.New(g.store, g.terms, g.planner, resolver, g.heads)
	for batch := range slices.Chunk(rewritten.Rules, batchSize) {
		var once []*plan.Rule
		for _, rule := range batch {
			if compiled := g.compile(rule); !x.Watch(compiled) || reopened {
				once = append(once, compiled)
			}
		}
		x.RunOnce(once, g.Threads)
	}
	for x.Round() || resolver.ApplyDefaults() {
	}
	x.Finish()
	resolver.Resolve(c.Relations, c.Recursive)
	g.enc.Release(func() {
		for _, r := range c.Relations {
			g.store.Finish(r)
		}
	})
}

// constrainEarly grounds the constraints that read wide functions, so that what they rule out is never listed.
func (g *grounder) constrainEarly(constraints []*order.Statement) {
	var early []*order.Statement
	var wide []*store.Relation
	for i := 0; g.rewriter.HasRanges && i < len(constraints); i++ {
		s, n := constraints[i], len(wide)
		rewrite.EachReadOf(s.Statement, func(l *flp.Literal, _ bool) {
			r := g.store.Relation(rewrite.SignatureOf(l))
			if f := g.catalog.Entry(r).Function; f != nil {
				r = f
			}
			if g.catalog.Facts(r.Signature).Wide {
				wide = append(wide, r)
			}
		})
		if len(wide) > n && !s.Done {
			s.Done, early = true, append(early, s)
		}
	}
	g.groundInOnePass(nil, early)
	for _, r := range wide {
		g.catalog.Forget(r)
	}
}

// answers is the [rewrite.Grounder].
type answers struct {
	*catalog.Catalog
	g *grounder
}

// Define grounds a function of one rule.
func (a answers) Define(rule *flp.Statement) {
	rule.Pos = a.g.report.Rule()
	r := a.g.store.Relation(rewrite.SignatureOf(rule.Head))
	a.g.groundComponent(order.Component{Relations: []*store.Relation{r}, Statements: []*order.Statement{{Statement: rule}}})
}
