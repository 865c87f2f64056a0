package ground

import (
	"fmt"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// checkSorts reports every breach of type coherence, once for each place.
func (g *grounder) checkSorts() {
	var errs flp.Diagnostics
	seen := map[flp.Pos]bool{}
	for _, check := range g.input.Sorts {
		g.poll()
		if pos, message, hint := g.checkSort(check); message != "" && !seen[pos] {
			seen[pos], errs = true, append(errs, g.input.Source.Diagnose(pos, message, hint))
			g.blamed = append(g.blamed, pos)
		}
	}
	if errs != nil {
		panic(errs)
	}
}

func (g *grounder) sortMembers(name string) *relation {
	return g.relation(translate.Signature{Name: name, Arity: 1})
}

func (r *relation) hasMember(s symbol) bool {
	row := r.atoms.Find([]symbol{s})
	return row != table.NoRow && r.atoms.lit(row) != program.False
}

// findMember returns a member of r that passes test, or none.
func (r *relation) findMember(test func(symbol) bool) symbol {
	for row := range r.atoms.Len() {
		if s := r.atoms.At(row)[0]; r.atoms.lit(row) != program.False && test(s) {
			return s
		}
	}
	return none
}

func (g *grounder) checkSort(c translate.SortCheck) (pos flp.Pos, message, hint string) {
	sort := g.sortMembers(c.Sort)
	outside := func(s symbol) bool { return s != none && !sort.hasMember(s) }
	switch {
	case c.Predicate.Name != "":
		r := g.relation(c.Predicate)
		for row := range r.atoms.Len() {
			// A cell outside the rank may be only the guess of a rule that no model applies.
			counts := r.atoms.lit(row) == program.True || !r.Function && r.atoms.lit(row) != program.False
			if tuple := r.atoms.At(row); counts && outside(tuple[c.Column]) {
				return r.origins[row], fmt.Sprintf("%s is outside the rank of %v: %s is not of the sort %s",
					g.brief(g.atomSymbol(r, tuple)), c.Predicate, g.brief(tuple[c.Column]), c.Sort), "add it to the sort, or correct the argument"
			}
		}
	case c.Member != nil:
		component := g.newComponent(nil, nil)
		if s := component.x.value((&compiler{component: component}).expr(c.Member)); outside(s) {
			return c.Pos, fmt.Sprintf("%s is not of the sort %s", g.brief(s), c.Sort), "add it to the sort, or correct the term"
		}
	case c.Other != "" && c.Overlap:
		if g.sortMembers(c.Other).findMember(sort.hasMember) == none {
			return c.Pos, fmt.Sprintf("%s is of the sort %s, which has no member in common with the sort %s of the other side", c.Subject, c.Other, c.Sort),
				"compare terms of one sort"
		}
	case c.Other != "":
		if s := g.sortMembers(c.Other).findMember(outside); s != none {
			return c.Pos, fmt.Sprintf("%s is of the sort %s, but this argument needs the sort %s, which lacks %s", c.Subject, c.Other, c.Sort, g.brief(s)),
				"use a term whose sort is " + c.Sort + ", or a subset of it"
		}
	case !sort.certain:
		return c.Pos, "the sort " + c.Sort + " is not fixed: its members depend on a choice", "derive the members from facts alone"
	case sort.findMember(sort.hasMember) == none:
		return c.Pos, "the sort " + c.Sort + " is empty", "list its members, as in #sort " + c.Sort + " = {a, b}., or give facts for " + c.Sort + "/1"
	}
	return 0, "", ""
}
