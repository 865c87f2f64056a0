package explain

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// readFacts reads facts such as "p(1..3; a).", "f(a) := 2." and "f(a) = 2.". No term in them is evaluable.
func (r *modelReader) readFacts() error {
	var source flp.Program
	if err := source.Parse(r.name, r.text, flp.ASP); err != nil {
		return err
	}
	statements := source.Statements
	for _, list := range source.Facts {
		for i := range list.Pos {
			statements = append(statements, source.Fact(list, i))
		}
	}
	slices.SortStableFunc(statements, func(a, b *flp.Statement) int { return int(a.Pos) - int(b.Pos) })
	for _, s := range statements {
		if message, hint := r.addFact(s); message != "" {
			return flp.Diagnostics{source.Diagnose(s.Pos, message, hint)}
		}
	}
	return nil
}

// addFact returns what is wrong with s, if anything.
func (r *modelReader) addFact(s *flp.Statement) (message, hint string) {
	const factHint = "write facts without variables, as in: p(1). f(a) := 2."
	term, value := factTerms(s)
	if term == nil {
		return "a model has only facts, and this is none", factHint
	}
	fact := apply("", term)
	if value != nil {
		fact = apply("", term, value)
	}
	instances, fits := expand(fact)
	if !fits {
		return fmt.Sprintf("this fact stands for more than %d atoms", program.MaxListed), "list only what the program shows"
	}
	for _, instance := range instances {
		text := instance.Args[0].String()
		if value != nil {
			text += "=" + instance.Args[1].String()
		}
		item, end, ok := r.scanItem(text, 0)
		if !ok || end < len(text) {
			return notAnItem(text), factHint
		}
		r.items = append(r.items, item)
	}
	return "", ""
}

// factTerms returns an atom or a shown term, or a cell and its value, or nil if s is no fact.
func factTerms(s *flp.Statement) (term, value *flp.Term) {
	switch l := s.Head; {
	case len(s.Body) > 0:
	case s.Kind == flp.ShowTerm:
		return s.Terms[0], nil
	case s.Kind != flp.Rule || l == nil || l.Sign != flp.Positive:
	case l.Kind == flp.Atom, l.Kind == flp.Assignment && l.Op == flp.Assign:
		return l.Term, l.Value
	case l.Kind == flp.Comparison && len(l.Guards) == 1 && l.Guards[0].Op == flp.Equal:
		return l.Term, l.Guards[0].Term
	}
	return nil, nil
}

// expand returns the terms that the pools and intervals in t stand for, with their arithmetic done, unless they are too many.
func expand(t *flp.Term) (terms []*flp.Term, fits bool) {
	tuples := [][]*flp.Term{nil}
	for _, arg := range t.Args {
		members, fits := expand(arg)
		if !fits || len(terms)+len(tuples)*len(members) > program.MaxListed {
			return nil, false
		}
		if t.Kind == flp.Pool {
			terms = append(terms, members...)
			continue
		}
		var longer [][]*flp.Term
		for _, tuple := range tuples {
			for _, member := range members {
				longer = append(longer, append(slices.Clip(tuple), member))
			}
		}
		tuples = longer
	}
	if t.Kind == flp.Pool {
		return terms, true
	}
	for _, args := range tuples {
		instance := *t
		if instance.Args = args; t.Kind != flp.Interval || args[0].Kind != flp.Number || args[1].Kind != flp.Number {
			terms = append(terms, fold(&instance))
			continue
		}
		low, high := args[0].Int, args[1].Int
		if low > high {
			continue
		}
		if uint64(high-low) >= uint64(max(0, program.MaxListed-len(terms))) {
			return nil, false
		}
		for i := range high - low + 1 {
			terms = append(terms, &flp.Term{Int: low + i})
		}
	}
	return terms, true
}
