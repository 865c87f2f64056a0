// Package sorts checks the type coherence of a finished grounding.
package sorts

import (
	"fmt"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/catalog"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

type symbol = program.Symbol

// A Checker serves one program.
type Checker struct {
	Store   *store.Store
	Catalog *catalog.Catalog
	Report  *report.Reporter
	// Evaluate returns the symbol of a ground term, or None.
	Evaluate func(*flp.Term) symbol
}

// Check fails with every breach, once for each place.
func (k Checker) Check(checks []translate.SortCheck) {
	var errs flp.Diagnostics
	seen := map[flp.Pos]bool{}
	for _, check := range checks {
		k.Report.Poll()
		if pos, message, hint := k.check(check); message != "" && !seen[pos] {
			seen[pos], errs = true, append(errs, k.Report.Source.Diagnose(pos, message, hint))
		}
	}
	if errs != nil {
		panic(errs)
	}
}

// A sort has its members as rows, or else as a set.
type sort struct {
	*store.Relation
	virtual domain.Set
	symbols *program.Symbols
}

func (k Checker) sort(name string) sort {
	s := sort{Relation: k.Store.Relation(translate.Signature{Name: name, Arity: 1}), symbols: k.Report.Symbols}
	if e := k.Catalog.Entry(s.Relation); e.Virtual {
		s.virtual = e.Members
	}
	return s
}

func (s sort) has(member symbol) bool {
	row := s.Atoms.Find([]symbol{member})
	return row != table.NoRow && s.Atoms.Lit(row) != program.False || s.virtual.Has(s.symbols, member)
}

// find returns a member of s that other has, or with inside false lacks, or None.
func (s sort) find(other sort, inside bool) symbol {
	for row := range s.Atoms.Len() {
		if member := s.Atoms.At(row)[0]; s.Atoms.Lit(row) != program.False && other.has(member) == inside {
			return member
		}
	}
	// If an interval has such a member, it has one at its own start, or at an edge of the other sort.
	candidates := append([]symbol(nil), s.virtual.Names...)
	edges := append([]domain.Range(nil), other.virtual.Ranges...)
	for row := table.Row(0); !s.virtual.IsEmpty() && row < other.Atoms.Len(); row++ {
		if n, ok := s.symbols.Int(other.Atoms.At(row)[0]); ok {
			edges = append(edges, domain.Range{Low: n, High: n})
		}
	}
	for _, r := range append(edges, s.virtual.Ranges...) {
		candidates = append(candidates, s.symbols.Integer(r.Low), s.symbols.Integer(r.High+1))
	}
	for _, member := range candidates {
		if s.virtual.Has(s.symbols, member) && other.has(member) == inside {
			return member
		}
	}
	return program.None
}

func (k Checker) check(c translate.SortCheck) (pos flp.Pos, message, hint string) {
	sort, brief := k.sort(c.Sort), k.Report.Brief
	switch {
	case c.Predicate.Name != "":
		r := k.Store.Relation(c.Predicate)
		for row := r.Atoms.Earlier; row < r.Atoms.Len(); row++ {
			// A cell outside the rank may be only the guess of a rule that no model applies.
			counts := r.Atoms.Lit(row) == program.True || !r.Function && r.Atoms.Lit(row) != program.False
			if tuple := r.Atoms.At(row); counts && !sort.has(tuple[c.Column]) {
				return r.Origins[row], fmt.Sprintf("%s is outside the rank of %v: %s is not of the sort %s",
					brief(r.Term(tuple)), c.Predicate, brief(tuple[c.Column]), c.Sort), "add it to the sort, or correct the argument"
			}
		}
	case c.Member != nil:
		if s := k.Evaluate(c.Member); s != program.None && !sort.has(s) {
			return c.Pos, fmt.Sprintf("%s is not of the sort %s", brief(s), c.Sort), "add it to the sort, or correct the term"
		}
	case c.Other != "" && c.Overlap:
		if k.sort(c.Other).find(sort, true) == program.None {
			return c.Pos, fmt.Sprintf("%s is of the sort %s, which has no member in common with the sort %s of the other side", c.Subject, c.Other, c.Sort),
				"compare terms of one sort"
		}
	case c.Other != "":
		if s := k.sort(c.Other).find(sort, false); s != program.None {
			return c.Pos, fmt.Sprintf("%s is of the sort %s, but this argument needs the sort %s, which lacks %s", c.Subject, c.Other, c.Sort, brief(s)),
				"use a term whose sort is " + c.Sort + ", or a subset of it"
		}
	case !sort.Certain:
		return c.Pos, "the sort " + c.Sort + " is not fixed: its members depend on a choice", "derive the members from facts alone"
	case sort.find(sort, true) == program.None:
		return c.Pos, "the sort " + c.Sort + " is empty", "list its members, as in #sort " + c.Sort + " = {a, b}., or give facts for " + c.Sort + "/1"
	}
	return 0, "", ""
}
