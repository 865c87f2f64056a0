package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A Statement is one that [Rewriter.Split] has made.
type Statement struct {
	*flp.Statement
	// OnLoop says whether a literal of the body is on a positive loop with the head.
	OnLoop func(*flp.Literal) bool
	// Care is 0, Wary or Careful.
	Care int
}

// Tests on cells are left to the solver, so the grounder takes a body such as
// "x < y, y < x" for possible, where the plain translation would drop it. That
// changes no model, but it could reach an error or keep a recursion from ending.
// So all that such a rule or recursion depends on is grounded with care: its
// tests are tried on the domains of their cells, with up to so many splits.
const (
	Wary    = 1 << 10
	Careful = 1 << 20
)

// A Rule is ready for the planner. In it, a Defined literal with a Value finds a
// cell, and that variable, marked Evaluable wherever it stands, is symbolic: it
// stands for the cell, not for each of its values. Under "not not", it is the cell
// that the head chooses. A Set stands only in the head, and may choose from an Interval.
type Rule struct {
	Statement
	// Exclusive is not nil if the rule is a constraint that became at-most-one groups.
	// Then, among the instances of Body with one Key, all that hold have one Member.
	Exclusive *Exclusive
}

// The comparisons that bind a variable on their left to a symbolic term.
const (
	Lists = flp.Assign  // to each of its values
	Names = flp.Default // to the term itself, so that the variable is symbolic too
)

// The kinds of statement that only the grounder makes.
const (
	// Possible makes its head's atom possible, and gives it no rule.
	Possible = flp.DeclareDefined
	// Measure hands the Terms of each instance to the grounder.
	Measure = flp.DeclareVariable
)

// Rewrite returns the rules that replace a statement which reads nothing that is being grounded.
func (r *Rewriter) Rewrite(s Statement) []Rule { return r.rewrite(s, &recursion{}) }

func (r *Rewriter) rewrite(s Statement, rec *recursion) []Rule {
	if isGroundAndSimple(s.Statement) && !r.readsRanges(s.Statement) {
		return []Rule{{Statement: s}}
	}
	c := s.MapTerms(func(t *flp.Term) *flp.Term { return t })
	countLiterals(c)
	r.readAsFunctions(c)
	p := pass{Rewriter: r, recursion: rec, statement: s}
	if c.Kind == flp.Rule && c.Head == nil {
		return p.constraint(r.withoutDoubleNegation(c))
	}
	return []Rule{p.rule(c)}
}

func (p pass) rule(s *flp.Statement) Rule {
	rule := Rule{Statement: p.statement}
	rule.Statement.Statement = p.scope(s, nil, nil)
	return rule
}

func (p pass) constraint(s *flp.Statement) (rules []Rule) {
	if rule, ok := p.asGroups(s); ok {
		return []Rule{rule}
	}
	variants := p.spellOut(s)
	if p.spelt = variants != nil; !p.spelt {
		variants = p.absoluteCases(s)
	}
	for _, variant := range variants {
		rule, ok := p.asGroups(variant)
		if !ok {
			rule = p.rule(variant)
		}
		rules = append(rules, rule)
	}
	return rules
}

func isGroundAndSimple(s *flp.Statement) bool {
	simple := true
	for _, l := range s.Body {
		simple = simple && len(l.Elements) == 0
		l.WalkTerms(eachVariable(func(string) { simple = false }))
	}
	return simple && (s.Head == nil || !slices.ContainsFunc(s.Head.Elements, func(e *flp.Element) bool { return len(e.Condition) > 0 }))
}

// withoutDoubleNegation uses that a constraint is read classically, so that "not not" means nothing there.
func (r *Rewriter) withoutDoubleNegation(s *flp.Statement) *flp.Statement {
	global := scopeVariables(nil, s.Body)
	c := *s
	c.Body = nil
	for _, l := range s.Body {
		if l.Kind == flp.Exists && l.Sign == flp.NotNot && len(l.Elements) == 1 {
			c.Body = append(c.Body, l.MapTerms(r.renameLocals(global)).Elements[0].Condition...)
		} else {
			c.Body = append(c.Body, l)
		}
	}
	return &c
}

// absoluteCases makes two constraints of one with an absolute value that has two cases.
func (r *Rewriter) absoluteCases(s *flp.Statement) []*flp.Statement {
	c := *s
	c.Body = r.expandAbsolute(c.Body, nil)
	i := slices.IndexFunc(c.Body, func(l *flp.Literal) bool { return l.Op == flp.Absolute })
	if i < 0 {
		return []*flp.Statement{&c}
	}
	var variants []*flp.Statement
	for _, e := range c.Body[i].Elements {
		variant := c
		variant.Body = slices.Concat(c.Body[:i], e.Condition, c.Body[i+1:])
		variants = append(variants, &variant)
	}
	return variants
}

// A pass rewrites the scopes of one rule, from the outside in.
type pass struct {
	*Rewriter
	*recursion
	statement Statement
	parent    *flp.Literal      // of the scope; nil for the rule itself
	captured  map[string]origin // the symbolic variables of outer scopes
	negated   bool              // the scope is under "not"
	looping   bool              // the scope is inside a literal on a positive loop
	spelt     bool              // the rule's nested terms are to be joined as they stand
}

func (p pass) scope(s *flp.Statement, outer names, parent *flp.Literal) *flp.Statement {
	if p.parent = parent; parent != nil {
		if parent.Op == flp.Set {
			return s
		}
		p.negated = p.negated || parent.Sign != flp.Positive
		p.looping = !p.negated && (p.looping || p.statement.OnLoop(parent))
	}
	c := *s
	if !p.spelt || parent != nil {
		c.Body = p.shareSubterms(&c, outer)
	}
	c.Body = p.expandAbsolute(c.Body, outer)
	s = p.inlineRanges(unify(&c, outer, p.unmergeable(&c), p.uncertainValues(c.Body)))
	s, p.captured = p.keepSymbolic(s, outer)
	s = unify(s, outer, symbolicVariables(s), nil)
	p.project(s, outer)
	eachScope(s, outer, p.scope)
	return s
}

// unmergeable returns the variables that are symbolic already, and the results of aggregates.
func (p pass) unmergeable(s *flp.Statement) names {
	set := symbolicVariables(s)
	for _, l := range s.Body {
		if l.Kind == flp.Aggregate && l.Value != nil {
			set[l.Value.Name] = true
		}
	}
	return set
}

func symbolicVariables(s *flp.Statement) names {
	set := names{}
	for _, l := range s.Body {
		l.WalkAllTerms(func(t *flp.Term) {
			if isVariable(t) && t.Evaluable {
				set[t.Name] = true
			}
		})
	}
	return set
}

// project drops, in place, the arguments of finished predicates that nothing else in the scope uses.
func (p pass) project(s *flp.Statement, outer names) {
	joined := 0
	for _, l := range s.Body {
		if IsRelational(l) || len(l.Elements) > 0 {
			joined++
		}
	}
	if joined < 2 {
		return
	}
	count := occurrences(s)
	for _, l := range s.Body {
		if l.Kind != flp.Atom || l.Sign != flp.Positive {
			continue
		}
		var kept []*flp.Term
		keep := make([]bool, len(l.Term.Args))
		for i, arg := range l.Term.Args {
			if keep[i] = !isVariable(arg) || outer[arg.Name] || count[arg.Name] > 1; keep[i] {
				kept = append(kept, arg)
			}
		}
		if len(kept) == len(keep) {
			continue
		}
		if name, ok := p.Projection(SignatureOf(l), keep); ok {
			l.Term = &flp.Term{Kind: flp.Function, Pos: l.Pos, Name: name, Args: kept}
		}
	}
}
