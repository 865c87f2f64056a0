package translate

import (
	"context"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// Steps translates the parts of a program on demand. The source may grow between
// two calls, and each call reads only what is new and the parts that it is asked for.
type Steps struct {
	t      *translator
	broken error // a fault of the declarations, which no statement can be dropped for

	read      int                   // the number of statements that are filed
	factsRead map[*flp.FactList]int // the same for each list of facts
	parts     map[partKey][]*filed
	unchecked []*filed

	facts        []*flp.FactList  // that wait for base
	data         []*flp.Statement // facts from Go, which wait for no part
	declarations []*flp.Statement // of names
	ranks        []SortCheck
	sortChecks   []SortCheck
	growing      map[Signature]bool // what a part other than base derives
	totals       []*flp.Statement   // the ranked functions of the parts so far
	query        flp.Pos
}

type partKey struct {
	name  string
	arity int
}

var basePart = partKey{name: "base"}

type filed struct {
	*flp.Statement
	checked, faulty bool
}

// An Instance is a part with ground terms for its parameters.
type Instance struct {
	Name string
	Args []*flp.Term
}

// NewSteps returns a translator for source.
func NewSteps(source *flp.Program) *Steps {
	return &Steps{
		t:         newTranslator(context.Background(), source),
		factsRead: map[*flp.FactList]int{}, parts: map[partKey][]*filed{}, growing: map[Signature]bool{},
	}
}

// Const returns the term of a #const, with the other constants replaced, or nil.
func (s *Steps) Const(name string) *flp.Term {
	s.file()
	if c := s.t.constants[name]; c != nil {
		return s.t.resolve(c, 0)
	}
	return nil
}

// Next translates instances of parts, and the facts that were added from Go. It also checks all
// statements that are new. If it fails, nothing is translated, and the faulty statements are dropped.
func (s *Steps) Next(ctx context.Context, instances ...Instance) (*Result, error) {
	t := s.t
	if s.file(); s.broken != nil {
		return &Result{Source: t.Source}, s.broken
	}
	t.ctx, t.Rules, t.Facts, t.Sorts = ctx, nil, nil, nil
	totals, hasBase := s.totals, false
	for _, instance := range instances {
		key := partKey{instance.Name, len(instance.Args)}
		hasBase = hasBase || key == basePart
		for _, f := range s.parts[key] {
			isTotal := f.Kind == flp.DeclareFunction && len(f.Terms) > 0
			if s.translate(f, instance.Args, false); isTotal && !slices.Contains(totals, f.Statement) {
				totals = append(totals, f.Statement)
			}
		}
	}
	data := s.data
	if hasBase {
		data = slices.Concat(data, t.divideFacts(s.facts))
	}
	for _, fact := range data {
		s.translate(&filed{Statement: fact}, nil, false)
	}
	s.extendTotals()
	t.declareIntegers()
	for _, f := range s.unchecked {
		if !f.checked {
			s.translate(f, nil, true)
		}
	}
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	t.warnOfUnknownNames(s.declarations)
	result, errs := *t.Result, t.errs
	t.Warnings, t.errs, s.unchecked = nil, nil, nil
	if sortByPlace(result.Warnings); len(errs) > 0 {
		sortByPlace(errs)
		clear(t.reported)
		return &result, errs
	}
	if result.Sorts = append(result.Sorts, s.ranks...); hasBase {
		fixed := slices.DeleteFunc(s.sortChecks, func(c SortCheck) bool { return s.growing[Signature{c.Sort, 1, false}] })
		result.Sorts, s.sortChecks, s.facts = append(fixed, result.Sorts...), nil, nil
	}
	s.data, s.totals = nil, totals
	return &result, nil
}

// file reads the declarations among what is new in the source, and sorts the rest into parts.
func (s *Steps) file() {
	t := s.t
	fresh, lists := t.Source.Statements[s.read:], len(s.facts)
	s.read = len(t.Source.Statements)
	for _, list := range t.Source.Facts {
		if n := s.factsRead[list]; n < len(list.Pos) {
			rest := *list
			rest.Args, rest.Pos = list.Args[n*(len(list.Args)/len(list.Pos)):], list.Pos[n:]
			s.facts, s.factsRead[list] = append(s.facts, &rest), len(list.Pos)
			t.predicates[Signature{list.Name, list.Arity, list.Assigns}] = true
		}
	}
	if len(fresh) == 0 && len(s.facts) == lists {
		return
	}
	t.Sorts = nil
	statements := t.substituteConstants(fresh)
	t.readSignature(statements)
	t.readUniverse(statements)
	if t.readSorts(statements); t.theory != nil || slices.ContainsFunc(fresh, hasTheory) {
		t.readTheory(t.Source.Statements)
	}
	if len(t.errs) > 0 && s.broken == nil {
		sortByPlace(t.errs)
		s.broken = t.errs
	}
	for _, check := range t.Sorts {
		if check.Predicate.Name != "" {
			s.ranks = append(s.ranks, check)
		} else {
			s.sortChecks = append(s.sortChecks, check)
		}
	}
	for _, statement := range fresh {
		s.fileStatement(statement)
	}
}

func (s *Steps) fileStatement(statement *flp.Statement) {
	switch statement.Kind {
	case flp.Const:
		return
	case flp.DeclareDefined, flp.DeclarePredicate, flp.ShowSignature, flp.ShowFunction, flp.ProjectSignature:
		s.declarations = append(s.declarations, statement)
	case flp.DeclareSort:
		s.growing[Signature{statement.Name, 1, false}] = s.growing[Signature{statement.Name, 1, false}] || statement.Unused
	case flp.Rule:
		if statement.Pos == 0 {
			s.data = append(s.data, statement)
			return
		}
		if statement.Unused && statement.Head != nil && statement.Head.Kind == flp.Atom {
			s.growing[signatureOf(statement.Head)] = true
		}
	}
	key, f := basePart, &filed{Statement: statement}
	if part := statement.Part; part != nil {
		key = partKey{part.Name, len(part.Parameters)}
	}
	s.parts[key], s.unchecked = append(s.parts[key], f), append(s.unchecked, f)
}

// translate takes a statement with its parameters replaced, or with onlyCheck as it is.
func (s *Steps) translate(f *filed, args []*flp.Term, onlyCheck bool) {
	t := s.t
	if f.faulty || t.ctx.Err() != nil {
		return
	}
	statement := s.instantiate(f.Statement, args)
	if statement.Unused != onlyCheck {
		copied := *statement
		copied.Unused, statement = onlyCheck, &copied
	}
	if f.Kind == flp.Query && (s.query == 0 || s.query == f.Pos) {
		s.query, t.Query = f.Pos, false
	}
	faults := len(t.errs)
	t.statement(statement)
	f.checked, f.faulty = t.ctx.Err() == nil, len(t.errs) > faults
}

// instantiate replaces the parameters, which hide the constants of their names, and the other constants.
func (s *Steps) instantiate(statement *flp.Statement, args []*flp.Term) *flp.Statement {
	if statement.Kind == flp.DeclareFunction || statement.Kind == flp.DeclarePredicate || statement.Kind == flp.DeclareVariable {
		return statement
	}
	replace := func(term *flp.Term) *flp.Term {
		if len(args) > 0 && term.Kind == flp.Function && len(term.Args) == 0 {
			if i := slices.Index(statement.Part.Parameters, term.Name); i >= 0 {
				value := *args[i]
				value.Pos = term.Pos
				return &value
			}
		}
		return s.t.substitute(term)
	}
	changes := false
	if walkStatementTerms(statement, func(term *flp.Term) { changes = changes || replace(term) != term }); !changes {
		return statement
	}
	return statement.MapTerms(func(term *flp.Term) *flp.Term { return term.Rewrite(replace) })
}

// extendTotals repeats the declaration of each ranked function whose arguments may have got new members.
func (s *Steps) extendTotals() {
	if len(s.totals) == 0 {
		return
	}
	grown := map[Signature]bool{}
	for _, list := range s.t.Facts {
		grown[Signature{list.Name, list.Arity, list.Assigns}] = true
	}
	for _, rule := range s.t.Rules {
		if rule.Kind == flp.Rule {
			forEachHeadAtom(rule.Head, func(l *flp.Literal) { grown[signatureOf(l)] = true })
		}
	}
	for _, f := range s.totals {
		if slices.ContainsFunc(f.Terms[:f.Arity], func(sort *flp.Term) bool { return grown[Signature{sort.Name, 1, false}] }) {
			s.translate(&filed{Statement: f}, nil, false)
		}
	}
}
