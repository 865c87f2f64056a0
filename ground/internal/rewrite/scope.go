// Package rewrite prepares the flat rules of package translate for the join
// planner. It splits choices, decides which values of cells can stay symbolic,
// and finds the patterns that have a smaller grounding than the plain one.
// Every step keeps the stable models, and none changes its input.
package rewrite

import (
	"maps"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// Facts are what the grounder knows of a predicate or function when it takes up a rule.
type Facts struct {
	Open    bool // it is being grounded together with the rule
	Certain bool // it is finished, and all its atoms or values are facts
	// Atoms counts atoms or values. Cells and Values count a function's cells and distinct values.
	Atoms, Cells, Values float64
	// Wide says that a function has a cell with too many values to list without need.
	Wide bool
	// Inherits says that an open relation has rows from earlier steps that are no facts. InheritsWide
	// and Inherited are the Wide and the Values of those.
	Inherits, InheritsWide bool
	Inherited              float64

	// Unread says that a predicate has only normal rules, and that nothing but the output reads it.
	Unread bool
	// AsFunction names the function that holds a predicate, with its argument Column as the value.
	AsFunction string
	Column     int
	// Intervals names the predicate with the two bounds of each interval, or twice each other member, of a
	// large fixed predicate. Only has the interval if there is one alone, and Virtual says that the predicate has no rows.
	Intervals string
	Only      *program.Range
	Virtual   bool
}

// A Grounder answers the questions of a [Rewriter].
type Grounder interface {
	Facts(translate.Signature) Facts
	// Projection names a finished predicate that has only the kept arguments of s, if that pays.
	Projection(s translate.Signature, keep []bool) (name string, ok bool)
	// Largest returns the greatest absolute value of an integer in a column of a finished relation.
	Largest(s translate.Signature, column int) float64
	// Define grounds a rule for a new function at once.
	Define(rule *flp.Statement)
}

// A Rewriter rewrites the rules of one program.
type Rewriter struct {
	Grounder
	// HasRanges says that some relation is wide, virtual or held by a function.
	HasRanges bool

	fresh  int
	shared map[string]string // the function for each nested term, by its rule
}

type names = map[string]bool

// Restart forgets the auxiliary relations, and uses their names again.
func (r *Rewriter) Restart() { r.fresh, r.shared = 0, nil }

func (r *Rewriter) freshName() string {
	r.fresh++
	return "#r" + strconv.Itoa(r.fresh)
}

func (r *Rewriter) freshVariable(pos flp.Pos) *flp.Term {
	return &flp.Term{Kind: flp.Variable, Pos: pos, Name: r.freshName()}
}

func compare(left *flp.Term, op flp.Op, right *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Comparison, Pos: left.Pos, Term: left, Guards: []flp.Guard{{Op: op, Term: right}}}
}

func binary(left *flp.Term, op flp.Op, right *flp.Term) *flp.Term {
	return &flp.Term{Kind: flp.Binary, Op: op, Pos: right.Pos, Args: []*flp.Term{left, right}}
}

func sides(l *flp.Literal) (left *flp.Term, op flp.Op, right *flp.Term) {
	return l.Term, l.Guards[0].Op, l.Guards[0].Term
}

func isEquality(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && l.Guards[0].Op == flp.Equal && l.Guards[0].Term.Kind != flp.Interval
}

func isRange(l *flp.Literal) bool {
	return l.Kind == flp.Comparison && l.Guards[0].Term.Kind == flp.Interval
}

func isVariable(t *flp.Term) bool   { return t.Kind == flp.Variable }
func isArithmetic(t *flp.Term) bool { return t.Kind == flp.Unary || t.Kind == flp.Binary }

func eachVariable(visit func(name string)) func(*flp.Term) {
	return func(t *flp.Term) {
		if isVariable(t) {
			visit(t.Name)
		}
	}
}

func collect(set names) func(*flp.Term) { return eachVariable(func(name string) { set[name] = true }) }

func mentions(t *flp.Term, set names) (found bool) {
	t.Walk(eachVariable(func(name string) { found = found || set[name] }))
	return found
}

func within(t *flp.Term, set names) bool {
	all := true
	t.Walk(eachVariable(func(name string) { all = all && set[name] }))
	return all
}

// scopeVariables returns outer and the variables that belong to a conjunction inside it.
func scopeVariables(outer names, body []*flp.Literal) names {
	set := clone(outer)
	for _, l := range body {
		l.WalkTerms(collect(set))
	}
	return set
}

func clone(set names) names {
	c := make(names, len(set))
	maps.Copy(c, set)
	return c
}

func walkAll(s *flp.Statement, visit func(*flp.Term)) {
	s.MapTerms(func(t *flp.Term) *flp.Term {
		t.Walk(visit)
		return t
	})
}

func occurrences(s *flp.Statement) map[string]int {
	count := map[string]int{}
	walkAll(s, eachVariable(func(name string) { count[name]++ }))
	return count
}

// substitution replaces the variables for which replace returns a term.
func substitution(replace func(v *flp.Term) *flp.Term) func(*flp.Term) *flp.Term {
	return func(t *flp.Term) *flp.Term {
		return t.Rewrite(func(sub *flp.Term) *flp.Term {
			if isVariable(sub) {
				if other := replace(sub); other != nil {
					return other
				}
			}
			return sub
		})
	}
}

// renameLocals gives the variables outside keep names that nothing else has.
func (r *Rewriter) renameLocals(keep names) func(*flp.Term) *flp.Term {
	suffix := r.freshName()
	return substitution(func(v *flp.Term) *flp.Term {
		if keep[v.Name] {
			return nil
		}
		return &flp.Term{Kind: flp.Variable, Pos: v.Pos, Name: v.Name + suffix}
	})
}

// eachScope rewrites the conjunctions nested directly in s, which it changes in place.
// An element is handed over as a statement with the same terms, head and body.
func eachScope(s *flp.Statement, outer names, rewrite func(inner *flp.Statement, outer names, parent *flp.Literal) *flp.Statement) {
	var visible names
	visit := func(l *flp.Literal) {
		for i, e := range l.Elements {
			if visible == nil {
				visible = scopeVariables(outer, s.Body)
			}
			inner := rewrite(&flp.Statement{Kind: flp.ShowTerm, Terms: e.Terms, Head: e.Head, Body: e.Condition}, visible, l)
			l.Elements[i] = &flp.Element{Terms: inner.Terms, Head: inner.Head, Condition: inner.Body}
		}
	}
	for _, l := range s.Body {
		visit(l)
	}
	if s.Head != nil {
		visit(s.Head)
	}
}

// unify removes the equalities between variables, by using one name for both.
// It merges none that is in fixed, and no two that are in apart, to which it adds.
func unify(s *flp.Statement, outer, fixed, apart names) *flp.Statement {
	parent := map[string]*flp.Term{}
	find := func(v *flp.Term) *flp.Term {
		root := v
		for parent[root.Name] != nil {
			root = parent[root.Name]
		}
		for parent[v.Name] != nil {
			next := parent[v.Name]
			parent[v.Name] = root
			v = next
		}
		return root
	}
	c := *s
	c.Body = nil
	for _, l := range s.Body {
		if isEquality(l) && isVariable(l.Term) && isVariable(l.Guards[0].Term) {
			a, b := find(l.Term), find(l.Guards[0].Term)
			if outer[a.Name] {
				a, b = b, a
			}
			if !outer[a.Name] && !fixed[a.Name] && !fixed[b.Name] && (a.Name == b.Name || !apart[a.Name] || !apart[b.Name]) {
				if a.Name != b.Name {
					parent[a.Name] = b
				}
				if apart[a.Name] {
					apart[b.Name] = true
				}
				continue
			}
		}
		c.Body = append(c.Body, l)
	}
	return c.MapTerms(substitution(find))
}
