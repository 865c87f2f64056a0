// Package order sorts the statements of a program into components, from the bottom up.
package order

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// A Statement is a rule before it is rewritten for its component.
type Statement struct {
	*flp.Statement
	// Must is the constraint that goes with the choice of a value.
	Must *flp.Statement
	// Choice is the whole of which it is one element, and Bounds the constraint on their number.
	Choice *flp.Statement
	Bounds *Statement
	Care   int
	// Done says that a statement that derives nothing has been grounded, or needs not be.
	Done bool

	loop int32 // its component among the positive dependencies
}

// A Component is relations that depend on each other, with the rules that derive them.
type Component struct {
	Relations  []*store.Relation
	Statements []*Statement
	Recursive  bool
	// Constraints are those that can be grounded once it is.
	Constraints []*Statement
}

// A Schedule has the components, and then the statements that derive nothing.
type Schedule struct {
	Components []Component
	Last       []*Statement

	store *store.Store
	uses  []Use // by relation
}

// A Use says what a program does with a relation.
type Use struct {
	Facts []*flp.FactList
	// Read says that a body has it, and Chosen that a rule with another head than an atom derives it.
	Read, Chosen bool
	// Listed says that a directive, a rank or a classical negation needs its atoms.
	Listed bool
	Sort   bool
	ranked bool

	node, loop, component int32 // node is one more than that in the graph
	care                  int
}

// Use returns what the program does with a relation.
func (s *Schedule) Use(r *store.Relation) *Use {
	for len(s.uses) <= r.Number {
		s.uses = append(program.Grow(s.uses, 1), Use{loop: -1, component: -1})
	}
	return &s.uses[r.Number]
}

func (s *Schedule) useOf(l *flp.Literal) *Use { return s.Use(s.store.Relation(rewrite.SignatureOf(l))) }

// ForRewriting returns a statement with what the schedule knows of it.
func (s *Schedule) ForRewriting(st *Statement) rewrite.Statement {
	var asked *flp.Literal // once for each of its elements
	var answer bool
	return rewrite.Statement{Statement: st.Statement, Care: st.Care, OnLoop: func(l *flp.Literal) bool {
		if l != asked {
			asked, answer = l, false
			rewrite.EachRead(l, func(l *flp.Literal, negated bool) {
				answer = answer || !negated && s.useOf(l).loop+1 == st.loop && st.loop > 0
			})
		}
		return answer
	}}
}

// New splits the statements, and orders them. It calls poll now and then.
func New(input *translate.Result, st *store.Store, rewriter *rewrite.Rewriter, poll func()) *Schedule {
	s := &Schedule{store: st}
	g := &graph{Schedule: s}
	s.noteDeclarations(input)
	for _, list := range input.Facts {
		r := st.Relation(translate.Signature{Name: list.Name, Arity: list.Arity, Function: list.Assigns})
		s.Use(r).Facts = append(s.Use(r).Facts, list)
		g.nodeOf(r)
	}
	forbidden := rewrite.FindForbidden(input)
	for signature := range forbidden {
		if r := st.Find(signature); r != nil && r.Atoms.Earlier > 0 { // a rule may be for an external atom
			delete(forbidden, signature)
		}
	}
	var choice *Statement
	for _, whole := range input.Rules {
		poll()
		previous := choice
		rules, must := rewriter.Split(forbidden.Apply(whole))
		choice = nil
		for _, rule := range rules {
			statement := &Statement{Statement: rule}
			switch s.noteUses(rule); {
			case rule.Kind == flp.ProjectSignature:
			case derives(rule):
				if statement.Must, must = must, nil; whole.Head.Op == flp.Set {
					statement.Choice, choice = whole, statement
				}
				g.add(statement)
			default:
				if s.Last = append(s.Last, statement); previous != nil && previous.Pos == rule.Pos {
					previous.Bounds = statement
				}
			}
		}
		if must != nil {
			s.noteUses(must)
			s.Last = append(s.Last, &Statement{Statement: must})
		}
	}
	s.noteNegations()
	g.sort()
	s.placeConstraints()
	if slices.ContainsFunc(st.Relations, func(r *store.Relation) bool { return r.Function }) {
		s.spreadCare()
	}
	return s
}

func (s *Schedule) noteDeclarations(input *translate.Result) {
	for _, check := range input.Sorts {
		if check.Predicate.Name != "" {
			r := s.store.Relation(check.Predicate)
			r.Ranked, s.Use(r).ranked, s.Use(r).Listed = true, true, true
		}
		s.Use(s.store.Relation(translate.Signature{Name: check.Sort, Arity: 1})).Sort = true
	}
}

func (s *Schedule) noteUses(rule *flp.Statement) {
	rewrite.EachReadOf(rule, func(l *flp.Literal, _ bool) { s.useOf(l).Read = true })
	switch rule.Kind {
	case flp.Project, flp.Heuristic, flp.External:
		s.useOf(rule.Head).Listed = true
	case flp.ProjectSignature:
		s.Use(s.store.Relation(translate.Signature{Name: rule.Name, Arity: rule.Arity})).Listed = true
	case flp.Rule:
		eachHeadOf(rule, func(l *flp.Literal) { s.useOf(l).Chosen = s.useOf(l).Chosen || l != rule.Head })
	}
}

func (s *Schedule) noteNegations() {
	for _, negative := range s.store.Relations {
		if positive := s.store.Opposite(negative); positive != nil {
			s.Use(negative).Listed = true
			s.Use(positive).Listed = true
		}
	}
}

func derives(s *flp.Statement) bool {
	return s.Kind == flp.External || s.Kind == flp.Rule && s.Head != nil
}

func eachHeadOf(s *flp.Statement, visit func(*flp.Literal)) {
	switch {
	case !derives(s):
	case len(s.Head.Elements) == 0:
		visit(s.Head)
	default:
		for _, e := range s.Head.Elements {
			visit(e.Head)
		}
	}
}

func (s *Schedule) placeConstraints() {
	for _, st := range s.Last {
		last := int32(-1)
		rewrite.EachReadOf(st.Statement, func(l *flp.Literal, _ bool) { last = max(last, s.useOf(l).component) })
		if st.Kind == flp.Rule && last >= 0 {
			s.Components[last].Constraints = append(s.Components[last].Constraints, st)
		}
	}
}
