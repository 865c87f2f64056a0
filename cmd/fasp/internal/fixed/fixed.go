// Package fixed cuts from a program the part in which facts decide its sort
// errors. That part has no recursion, so its grounding ends, and no choice, so
// each sort error of the part is one of the whole.
package fixed

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

type signature = translate.Signature

// A relation is a predicate or a function.
type relation struct {
	rules, readers []*rule
	unsettled      int // its rules that are not known to be fixed
	needed         bool
}

// A rule is fixed if it is definite, and all rules of all that it reads are fixed.
type rule struct {
	head     *relation
	reads    []*relation
	awaited  int // its reads that are not known to be fixed
	definite bool
	kept     bool
}

type graph map[signature]*relation

// Part returns the checks on fixed sorts, with the facts and rules that those need.
// A relation with a rank has its facts, and with derived also its fixed rules.
func Part(whole *translate.Result, derived bool) *translate.Result {
	g, rules := graph{}, make([]*rule, len(whole.Rules))
	for i, s := range whole.Rules {
		rules[i] = g.add(s)
	}
	settle(rules)

	part := *whole
	part.Rules, part.Facts, part.Sorts, part.Query = nil, nil, nil, false
	var wanted []*relation
	ranked := map[signature]bool{}
	for _, check := range whole.Sorts {
		needs := g.readBy(check)
		if slices.ContainsFunc(needs, func(r *relation) bool { return r.unsettled > 0 }) {
			continue
		}
		part.Sorts, wanted, ranked[check.Predicate] = append(part.Sorts, check), append(wanted, needs...), true
		if derived {
			wanted = append(wanted, g.relation(check.Predicate))
		}
	}
	keep(wanted)
	for i, s := range whole.Rules {
		if rules[i].kept {
			part.Rules = append(part.Rules, s)
		}
	}
	for _, list := range whole.Facts {
		if s := (signature{Name: list.Name, Arity: list.Arity, Function: list.Assigns}); ranked[s] || g.relation(s).needed {
			part.Facts = append(part.Facts, list)
		}
	}
	return &part
}

func (g graph) relation(s signature) *relation {
	if g[s] == nil {
		g[s] = &relation{}
	}
	return g[s]
}

// relationOf returns nil for a literal that is no atom and names no cell.
func (g graph) relationOf(l *flp.Literal) *relation {
	if l.Kind != flp.Atom && l.Kind != flp.Holds && l.Kind != flp.Assignment {
		return nil
	}
	return g.relation(signature{Name: l.Term.Name, Arity: len(l.Term.Args), Function: l.Kind != flp.Atom})
}

// readBy returns the sorts of a check.
func (g graph) readBy(check translate.SortCheck) []*relation {
	sorts := []*relation{g.relation(signature{Name: check.Sort, Arity: 1})}
	if check.Other != "" {
		sorts = append(sorts, g.relation(signature{Name: check.Other, Arity: 1}))
	}
	return sorts
}

func (g graph) add(s *flp.Statement) *rule {
	r := &rule{}
	if s.Head == nil || s.Kind != flp.Rule && s.Kind != flp.External {
		return r
	}
	if r.head = g.relationOf(s.Head); r.head != nil {
		r.head.unsettled++
	}
	for _, e := range s.Head.Elements {
		if e.Head != nil {
			g.relationOf(e.Head).unsettled++
		}
	}
	if r.definite = s.Kind == flp.Rule && (s.Head.Kind == flp.Atom || s.Head.Kind == flp.Holds); !r.definite {
		return r
	}
	r.head.rules = append(r.head.rules, r)
	for _, outer := range s.Body {
		outer.Walk(func(l *flp.Literal) {
			if read := g.relationOf(l); read != nil {
				r.reads, read.readers = append(r.reads, read), append(read.readers, r)
			}
		})
	}
	return r
}

// settle works from the facts up, and so never reaches what is on a cycle or above one.
func settle(rules []*rule) {
	var ready []*rule
	for _, r := range rules {
		for _, read := range r.reads {
			r.awaited += min(1, read.unsettled)
		}
		if r.definite && r.awaited == 0 {
			ready = append(ready, r)
		}
	}
	for i := 0; i < len(ready); i++ {
		head := ready[i].head
		if head.unsettled--; head.unsettled > 0 {
			continue
		}
		for _, reader := range head.readers {
			if reader.awaited--; reader.awaited == 0 {
				ready = append(ready, reader)
			}
		}
	}
}

// keep marks the fixed rules of the wanted relations, and all that those read.
func keep(wanted []*relation) {
	for i := 0; i < len(wanted); i++ {
		if wanted[i].needed {
			continue
		}
		wanted[i].needed = true
		for _, r := range wanted[i].rules {
			if r.kept = r.awaited == 0; r.kept {
				wanted = append(wanted, r.reads...)
			}
		}
	}
}
