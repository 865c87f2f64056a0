package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A Mode says how much may stay symbolic of the functions that are grounded together with a rule.
type Mode uint8

const (
	// ByValue joins their values one by one, except under negation.
	ByValue Mode = iota
	// TestsByCell also keeps comparisons for later, when all values are known.
	TestsByCell
	// ByCell also keeps assignments for later, so that no value is read at all.
	ByCell
	// Plain is the paper's translation: it joins the values of all functions, finished ones too.
	Plain
)

// A Rule is ready for the planner. In it, a Defined literal with a Value finds a
// cell, and that variable, marked Evaluable wherever it stands, is symbolic: it
// stands for the cell, not for each of its values. A comparison by Assign lists
// the values of a sum of symbolic variables. A Set stands only in the head.
type Rule struct {
	*flp.Statement
	// Exclusive is not nil if the rule is a constraint that became at-most-one groups.
	// Then, among the instances of Body with one Key, all that hold have one Member.
	Exclusive *Exclusive
}

// Rewrite returns the rules that replace s, which [Rewriter.Split] has made.
// onLoop says whether a literal of the body is on a positive loop with the head.
func (r *Rewriter) Rewrite(s *flp.Statement, mode Mode, onLoop func(*flp.Literal) bool) (rules []Rule) {
	if isGroundAndSimple(s) {
		return []Rule{{Statement: s}}
	}
	s = s.MapTerms(func(t *flp.Term) *flp.Term { return t })
	countLiterals(s)
	var variants []*flp.Statement
	if s.Kind == flp.Rule && s.Head == nil {
		variants = r.constraintVariants(s)
	} else {
		variants = r.splitBySign(s)
	}
	for _, s := range variants {
		if half, exclusive := r.selfJoin(s); exclusive != nil {
			rules = append(rules, Rule{half, exclusive})
			continue
		}
		p := pass{Rewriter: r, mode: mode, onLoop: onLoop}
		rules = append(rules, Rule{Statement: p.scope(s, nil, nil)})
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

// constraintVariants uses that a constraint is read classically: "not not"
// means nothing there, and a disjunction in its body makes two constraints.
func (r *Rewriter) constraintVariants(s *flp.Statement) []*flp.Statement {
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
	mode    Mode
	onLoop  func(*flp.Literal) bool
	negated bool // the scope is under "not"
	looping bool // the scope is inside a literal on a positive loop
}

func (p pass) scope(s *flp.Statement, outer names, parent *flp.Literal) *flp.Statement {
	if parent != nil {
		p.negated = p.negated || parent.Sign != flp.Positive
		p.looping = !p.negated && (p.looping || p.onLoop(parent))
	}
	c := *s
	c.Body = p.shareSubterms(&c, outer)
	c.Body = p.expandAbsolute(c.Body, outer)
	s = p.keepSymbolic(&c, outer, parent == nil)
	s = unify(s, outer, symbolicVariables(s))
	p.project(s, outer)
	eachScope(s, outer, p.scope)
	return s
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
