package translate

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// A SortCheck is a condition of type coherence on the sort Sort. It is one of:
// Sort is fixed and not empty, if no other field is set; it has the ground term
// Member; it is a superset of, or with Overlap meets, the sort Other; it has
// argument Column of every atom of Predicate.
type SortCheck struct {
	Pos       flp.Pos
	Sort      string
	Subject   string // what a message calls the term or terms
	Member    *flp.Term
	Other     string
	Overlap   bool
	Predicate Signature
	Column    int
}

func (t *translator) readSorts(statements []*flp.Statement) {
	for _, s := range statements {
		if _, known := t.sorts[s.Name]; s.Kind == flp.DeclareSort && !known {
			t.sorts[s.Name] = s.Pos
			t.Sorts = append(t.Sorts, SortCheck{Pos: s.Pos, Sort: s.Name})
		}
	}
	for _, s := range statements {
		switch s.Kind {
		case flp.DeclareVariable:
			if known := t.variables[s.Name]; known != nil && known.Name != s.Terms[0].Name {
				t.fail(s.Pos, fmt.Sprintf("the variable %s already has the sort %s", s.Name, known.Name), "use another variable for each sort")
			}
			if t.sortsAreDeclared(s.Terms) {
				t.variables[s.Name] = s.Terms[0]
			}
		case flp.DeclareFunction, flp.DeclarePredicate:
			t.readRank(s)
		}
	}
}

func (t *translator) sortsAreDeclared(sorts []*flp.Term) bool {
	all := true
	for _, sort := range sorts {
		if _, ok := t.sorts[sort.Name]; ok {
			continue
		}
		hint := "declare it: #sort " + sort.Name + " = {…}."
		if near := flp.Nearest(sort.Name, slices.Sorted(maps.Keys(t.sorts))); near != "" {
			hint = "did you mean " + near + "?"
		}
		t.fail(sort.Pos, "the sort "+sort.Name+" is not declared", hint)
		all = false
	}
	return all
}

func (t *translator) readRank(s *flp.Statement) {
	if len(s.Terms) == 0 || !t.sortsAreDeclared(s.Terms) {
		return
	}
	signature := Signature{s.Name, s.Arity, s.Kind == flp.DeclareFunction}
	sameName := func(a, b *flp.Term) bool { return a.Name == b.Name }
	if known := t.ranks[signature]; known != nil && !slices.EqualFunc(known, s.Terms, sameName) {
		t.fail(s.Pos, fmt.Sprintf("%v already has another rank, at %s", signature, t.Source.Place(known[0].Pos)), "keep one of the two declarations")
	}
	t.ranks[signature] = s.Terms
	for column, sort := range s.Terms[:s.Arity] {
		t.Sorts = append(t.Sorts, SortCheck{Pos: s.Pos, Sort: sort.Name, Predicate: signature, Column: column})
	}
}

// sortRules returns the rules that list the members of a sort, or make a ranked function total.
func sortRules(s *flp.Statement) (rules []*flp.Statement) {
	if s.Kind == flp.DeclareSort && s.Head != nil {
		for _, e := range s.Head.Elements {
			rules = append(rules, &flp.Statement{Head: atom(s.Pos, s.Name, e.Terms[0]), Body: e.Condition})
		}
	}
	if s.Kind == flp.DeclareSort || len(s.Terms) == 0 {
		return rules
	}
	var variables []*flp.Term
	var members []*flp.Literal
	for i, sort := range s.Terms {
		variables = append(variables, variable(sort.Pos, "#sort"+strconv.Itoa(i)))
		members = append(members, atom(sort.Pos, sort.Name, variables[i]))
	}
	n := s.Arity
	head := &flp.Literal{Kind: flp.Assignment, Op: flp.In, Pos: s.Pos, Term: apply(s.Pos, s.Name, variables[:n]...)}
	head.Elements = []*flp.Element{{Terms: variables[n:], Condition: members[n:]}}
	return []*flp.Statement{{Head: head, Body: members[:n]}}
}

// applySorts records the coherence checks of s, and adds the sort of each #var to the scope that it belongs to.
func (t *translator) applySorts(s *flp.Statement) *flp.Statement {
	if len(t.sorts) == 0 {
		return s
	}
	if !t.current.Unused {
		t.checkCoherence(s)
	}
	globals := globalVariables(s)
	s = s.MapTerms(func(term *flp.Term) *flp.Term { return term })
	s.Walk(func(l *flp.Literal) {
		for _, e := range l.Elements {
			var local variableSet
			(&flp.Literal{Kind: flp.Aggregate, Elements: []*flp.Element{e}}).WalkAllTerms(func(term *flp.Term) {
				if !globals.has(term.Name) {
					local.add(term)
				}
			})
			e.Condition = concat(e.Condition, t.memberships(&local)...)
		}
	})
	s.Body = concat(s.Body, t.memberships(globals)...)
	return s
}

func (t *translator) memberships(variables *variableSet) (literals []*flp.Literal) {
	for _, v := range variables.list {
		if sort := t.variables[userName(v.Name)]; sort != nil {
			literals = append(literals, atom(v.Pos, sort.Name, v))
		}
	}
	return literals
}

// sortOf returns "" for a term that has no declared sort.
func (t *translator) sortOf(term *flp.Term) string {
	if sort := t.variables[userName(term.Name)]; term.Kind == flp.Variable && sort != nil {
		return sort.Name
	}
	if rank := t.ranks[functionSignature(term)]; term.Kind == flp.Function && rank != nil {
		return rank[len(rank)-1].Name
	}
	return ""
}

func (t *translator) checkCoherence(s *flp.Statement) {
	arguments := func(signature Signature, term *flp.Term) {
		if rank := t.ranks[signature]; rank != nil && term.Kind == flp.Function {
			for i, arg := range term.Args {
				t.requireSort(arg, rank[i].Name, false)
			}
		}
	}
	s.MapTerms(func(outer *flp.Term) *flp.Term {
		outer.Walk(func(term *flp.Term) { arguments(functionSignature(term), term) })
		return outer
	})
	s.Walk(func(l *flp.Literal) {
		switch l.Kind {
		case flp.Atom:
			arguments(signatureOf(l), l.Term)
		case flp.Assignment:
			arguments(signatureOf(l), l.Term)
			if l.Value != nil {
				t.requireSort(l.Value, t.sortOf(l.Term), true)
			}
		case flp.Comparison:
			left := l.Term
			for _, g := range l.Guards {
				if g.Op == flp.Equal || g.Op == flp.Unequal || g.Op == flp.Apart || g.Op == flp.Equivalent {
					t.requireCommonMember(left, g.Term)
				}
				left = g.Term
			}
		}
	})
}

func (t *translator) requireCommonMember(a, b *flp.Term) {
	if t.sortOf(a) != "" && t.sortOf(b) != "" {
		t.requireSort(a, t.sortOf(b), true)
	}
}

// requireSort asks that term belong to sort: always, or with overlap at least sometimes.
func (t *translator) requireSort(term *flp.Term, sort string, overlap bool) {
	check := SortCheck{Pos: term.Pos, Sort: sort, Other: t.sortOf(term), Overlap: overlap}
	open := func(sub *flp.Term) bool {
		return sub.Kind == flp.Variable || t.isEvaluable(sub) || isMultiple(sub) || isPool(sub)
	}
	switch {
	case sort == "" || check.Other == sort:
		return
	case check.Other != "":
		check.Subject = renaming(userName)(term).String()
	case contains(term, open):
		return
	default:
		check.Member = term
	}
	t.Sorts = append(t.Sorts, check)
}
