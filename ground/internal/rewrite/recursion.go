package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

// A reading says how much may stay symbolic of a function that is grounded together with a rule.
type reading uint8

const (
	lazy    reading = iota // no value is read, so its cells get theirs at the end
	eager                  // values are joined on, but comparisons wait for the end
	byValue                // only comparisons under "not" wait
	plain                  // nothing does
)

// A recursion is what is known so far of the functions of one component. It only ever asks for more values.
type recursion struct {
	floor    reading
	readings map[translate.Signature]reading
	listedBy map[translate.Signature]flp.Pos
	wide     map[translate.Signature]bool
	widest   float64          // a guess of the number of values of a cell
	listed   map[flp.Pos]bool // the aggregates whose results are needed one by one

	classical, changed, widened bool
}

func (rec *recursion) readingOf(f translate.Signature) reading {
	return max(rec.floor, rec.readings[f])
}

func (rec *recursion) raise(f translate.Signature, to reading, rule flp.Pos) {
	if rec.listedBy[f] == 0 {
		rec.listedBy[f] = rule
	}
	if rec.readingOf(f) < to {
		rec.readings[f], rec.changed = to, true
	}
}

func (rec *recursion) widen(f translate.Signature, values float64) {
	if rec.widest = max(rec.widest, values); rec.wide != nil && !rec.wide[f] {
		rec.wide[f], rec.widened = true, true
	}
}

// A Component is the rules of relations that depend on each other.
type Component struct {
	Rules []Rule
	// Eager has the functions whose values are joined on, each with the place of a rule that does.
	Eager map[translate.Signature]flp.Pos
	// Classical says that a positive loop runs through a formula with symbolic variables.
	Classical bool
}

// maxCarefulValues is the number of values up to which a recursion that needs care joins on them.
const maxCarefulValues = 1 << 16

// Recursive keeps as much symbolic as it can, but puts off no test that the recursion may need to end.
func (r *Rewriter) Recursive(statements []Statement) (c Component) {
	rec := &recursion{wide: map[translate.Signature]bool{}, widened: true}
	var functions []translate.Signature
	for _, s := range statements {
		if l := assigned(s.Statement); l != nil {
			functions = append(functions, SignatureOf(l))
		}
	}
	for _, f := range r.growingExtremes(statements) {
		rec.wide[f] = true
	}
	for rec.changed || rec.widened {
		if rec.widened {
			*rec = recursion{wide: rec.wide, readings: map[translate.Signature]reading{}, listedBy: map[translate.Signature]flp.Pos{}, listed: map[flp.Pos]bool{}}
			for _, f := range functions {
				if facts := r.Facts(f); facts.InheritsWide {
					rec.wide[f], rec.widest = true, max(rec.widest, facts.Inherited)
				}
			}
		}
		if rec.floor == lazy && (len(functions) == 0 || r.isDefinite(statements) || r.mayGrow(statements, rec)) {
			rec.floor = byValue
		}
		rec.changed, rec.classical, c.Rules = false, false, nil
		for _, s := range statements {
			c.Rules = append(c.Rules, r.rewriteRecursive(s, rec)...)
		}
		if !rec.changed && rec.floor == lazy && rec.widest <= maxCarefulValues && statements[0].Care == Careful {
			rec.floor, rec.changed = byValue, true
		}
	}
	c.Eager, c.Classical = map[translate.Signature]flp.Pos{}, rec.classical
	for _, f := range functions {
		if rec.readingOf(f) != lazy {
			c.Eager[f] = max(rec.listedBy[f], statements[0].Pos)
		}
	}
	return c
}

func (r *Rewriter) rewriteRecursive(s Statement, rec *recursion) (rules []Rule) {
	for _, part := range append(r.possibleDisjuncts(s.Statement), s.Statement) {
		rules = append(rules, r.rewrite(Statement{part, s.OnLoop, s.Care}, rec)...)
	}
	for _, rule := range rules {
		EachReadOf(rule.Statement.Statement, func(l *flp.Literal, _ bool) {
			if l.Kind == flp.Holds && r.isOpen(l) {
				rec.raise(SignatureOf(l), eager, s.Pos)
			}
		})
	}
	return rules
}

// assigned returns the head of a rule that gives a cell a value, or nil.
func assigned(s *flp.Statement) *flp.Literal {
	l := s.Head
	if l != nil && l.Op == flp.Set {
		l = l.Elements[0].Head
	}
	if l == nil || l.Kind != flp.Holds && l.Kind != flp.Assignment {
		return nil
	}
	return l
}

// mayGrow ignores the values of lazy functions, which take a fixed number of rounds.
func (r *Rewriter) mayGrow(statements []Statement, rec *recursion) bool {
	return slices.ContainsFunc(statements, func(s Statement) bool {
		l := assigned(s.Statement)
		return makesNewTerms(s.Statement, l != nil && rec.readingOf(SignatureOf(l)) == lazy, r.isOpen)
	})
}

// isDefinite reports whether the component surely comes out as facts.
func (r *Rewriter) isDefinite(statements []Statement) bool {
	definite := true
	for _, s := range statements {
		definite = definite && s.Kind == flp.Rule && (s.Head.Kind == flp.Atom || s.Head.Kind == flp.Holds)
		EachReadOf(s.Statement, func(l *flp.Literal, negated bool) {
			facts := r.Facts(SignatureOf(l))
			definite = definite && (facts.Open && !negated && !facts.Inherits || facts.Certain)
		})
	}
	return definite
}
