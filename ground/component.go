package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
)

// A component is relations that depend on each other, with the rules that derive them.
type component struct {
	*grounder
	relations  []*relation
	statements []*statement
	recursive  bool
	mode       rewrite.Mode

	x     *executor
	place flp.Pos // of the rule or fact at work
	agenda

	// complete says that no more atoms or cells can come, and resolving that the cells are getting their last values.
	complete, resolving bool
	composites          []deferral
	disjunctions        []deferral
	tests               []deferral
	assignments         assignments
	offers              []offer // scratch space for one cell, as is single
	single              []outcome
}

func (g *grounder) newComponent(relations []*relation, statements []*statement) *component {
	c := &component{grounder: g, relations: relations, statements: statements}
	c.x = &executor{component: c, cut: noCut}
	return c
}

func (g *grounder) groundComponent(relations []*relation, statements []*statement) {
	statements = g.needed(statements)
	c := g.newComponent(relations, statements)
	hasFunction := false
	for _, r := range relations {
		r.open, hasFunction = true, hasFunction || r.Function
	}
	for _, s := range statements {
		eachReadOf(s.Statement, func(l *flp.Literal, _ bool) { c.recursive = c.recursive || g.relationOf(l).open })
	}
	if !c.recursive && !hasFunction {
		c.groundInOnePass()
		return
	}
	if !c.groundHeld(c.rewriteAll(hasFunction, true)) {
		for _, r := range relations {
			r.clear()
		}
		c = g.newComponent(relations, statements)
		c.recursive = true
		c.groundHeld(c.rewriteAll(hasFunction, false))
	}
	var musts []*statement
	for _, s := range statements {
		if s.must != nil {
			musts = append(musts, &statement{Statement: s.must, loop: -2})
		}
	}
	if musts != nil {
		g.newComponent(nil, musts).groundInOnePass()
	}
}

func (c *component) goesByCell() bool { return c.mode == rewrite.ByCell }

// batchSize is the number of rules that are planned together, and may run in parallel.
const batchSize = 64

// groundInOnePass takes rules that read nothing of what they derive.
func (c *component) groundInOnePass() {
	for _, r := range c.relations {
		c.loadFacts(r)
	}
	for batch := range slices.Chunk(c.statements, batchSize) {
		var rules []*rule
		for _, s := range batch {
			for _, r := range c.rewrite(s) {
				rules = append(rules, c.compile(r))
			}
		}
		c.runOnce(rules)
	}
	for _, r := range c.relations {
		r.finish(c.symbols, c.enc.Value)
	}
}

// A rewritten rule remembers its statement's place among the positive dependencies.
type rewritten struct {
	rewrite.Rule
	loop int32
}

func (c *component) onLoop(l *flp.Literal, loop int32) (found bool) {
	eachRead(l, false, func(l *flp.Literal, negated bool) { found = found || !negated && c.relationOf(l).loop == loop })
	return found
}

func (c *component) rewrite(s *statement) (rules []rewritten) {
	c.poll()
	c.Monitor.rule.Store(uint32(s.Pos))
	var asked *flp.Literal // once for each of its elements
	var answer bool
	onLoop := func(l *flp.Literal) bool {
		if l != asked {
			asked, answer = l, c.onLoop(l, s.loop)
		}
		return answer
	}
	mode := c.mode
	if c.byValue[s.Pos] {
		mode = rewrite.Plain
	}
	for _, part := range append(c.rewriter.PossibleDisjuncts(s.Statement), s.Statement) {
		for _, r := range c.rewriter.Rewrite(part, mode, onLoop) {
			rules = append(rules, rewritten{r, s.loop})
		}
	}
	return rules
}

// rewriteAll picks the mode that keeps the most symbolic, but puts off no test that the recursion may need to end.
func (c *component) rewriteAll(hasFunction, mayGoByCell bool) (rules []rewritten) {
	inMode := func(mode rewrite.Mode) {
		c.mode, rules = mode, rules[:0]
		for _, s := range c.statements {
			rules = append(rules, c.rewrite(s)...)
		}
	}
	joinsValues := slices.ContainsFunc(c.statements, func(s *statement) bool { return c.byValue[s.Pos] })
	if !hasFunction || joinsValues || c.recursive && c.isDefinite() {
		inMode(rewrite.ByValue)
		return rules
	}
	if mayGoByCell {
		inMode(rewrite.ByCell)
		readsValues := slices.ContainsFunc(rules, func(r rewritten) bool { return c.rewriter.ReadsOpenValues(r.Statement) })
		computes := slices.ContainsFunc(rules, func(r rewritten) bool { return !c.rewriter.OnlyCopies(r.Statement) })
		if !readsValues && (!computes || c.isFinite(true)) {
			return rules
		}
	}
	if c.isFinite(false) {
		inMode(rewrite.TestsByCell)
	} else {
		inMode(rewrite.ByValue)
	}
	return rules
}

// isFinite reports whether the component surely has finitely many atoms and cells, and unless ignoreValues, values.
func (c *component) isFinite(ignoreValues bool) bool {
	return !slices.ContainsFunc(c.statements, func(s *statement) bool { return !c.rewriter.MakesNoNewTerms(s.Statement, ignoreValues) })
}

// isDefinite reports whether the component surely comes out as facts.
func (c *component) isDefinite() bool {
	definite := true
	for _, s := range c.statements {
		definite = definite && s.Kind == flp.Rule && (s.Head.Kind == flp.Atom || s.Head.Kind == flp.Holds)
		eachReadOf(s.Statement, func(l *flp.Literal, negated bool) {
			r := c.relationOf(l)
			definite = definite && (r.open && !negated || !r.open && r.certain)
		})
	}
	return definite
}

// groundHeld runs the rules to their fixpoint, and then does what had to wait
// for it. It gives up if cells turn out to be assigned from each other in a cycle.
func (c *component) groundHeld(rules []rewritten) bool {
	c.enc.Hold()
	for _, r := range c.relations {
		c.loadFacts(r)
	}
	for batch := range slices.Chunk(rules, batchSize) {
		var once []*rule
		for _, r := range batch {
			if compiled := c.compile(r); !c.watchForRows(compiled) {
				once = append(once, compiled)
			}
		}
		c.runOnce(once)
	}
	c.runToFixpoint()
	c.complete = true
	c.defineDeferred()
	order, acyclic := c.orderCells()
	if !acyclic {
		c.enc.Discard()
		return false
	}
	c.enc.Propagate()
	c.resolveCells(order)
	c.enc.Release(func() {
		for _, r := range c.relations {
			r.finish(c.symbols, c.enc.Value)
		}
	})
	return true
}
