// Package catalog describes the finished relations to the rewriter, and makes the auxiliary predicates that it reads.
package catalog

import (
	"fmt"

	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/domain"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// A Catalog serves one program.
type Catalog struct {
	store   *store.Store
	terms   *symbolic.Table
	entries []*Entry // by relation
}

// An Entry is what is known of a relation beyond its rows.
type Entry struct {
	// Unread says that nothing but the output reads a predicate, which has only normal rules.
	Unread bool
	// Function, if not nil, holds a predicate, with the argument Column as its value.
	Function *store.Relation
	Column   int
	// Members is not empty for a large fixed predicate of one argument. Virtual says that it has no rows.
	Members domain.Set
	Virtual bool

	intervals string
	summary   *cells.Summary
	earlier   cells.Summary // of the cells of earlier groundings
}

// New returns a catalog of the relations of a store.
func New(st *store.Store, terms *symbolic.Table) *Catalog { return &Catalog{store: st, terms: terms} }

// Entry returns that of a relation.
func (c *Catalog) Entry(r *store.Relation) *Entry {
	for len(c.entries) <= r.Number {
		c.entries = append(program.Grow(c.entries, 1), nil)
	}
	if c.entries[r.Number] == nil {
		c.entries[r.Number] = &Entry{}
	}
	return c.entries[r.Number]
}

// Facts describes a relation.
func (c *Catalog) Facts(s translate.Signature) rewrite.Facts {
	r := c.store.Relation(s)
	e := c.Entry(r)
	facts := rewrite.Facts{Open: r.Open, Certain: !r.Open && r.Certain, Atoms: float64(r.Atoms.Len()), Unread: e.Unread, Virtual: e.Virtual, Intervals: e.intervals}
	switch {
	case r.Open:
		facts.Inherits, facts.InheritsWide, facts.Inherited = !r.Certain, e.earlier.Wide, e.earlier.Values
	case r.Function && !r.Certain:
		summary := c.summary(r)
		facts.Cells, facts.Atoms, facts.Values, facts.Wide = float64(r.Cells.Len()), summary.Atoms, summary.Values, summary.Wide
	case e.Function != nil:
		facts.AsFunction, facts.Column, facts.Certain = e.Function.Name, e.Column, false
	case e.intervals != "":
		if facts.Atoms = e.Members.Size(); e.Members.IsIntegral() && len(e.Members.Ranges) == 1 {
			facts.Only = &e.Members.Ranges[0]
		}
	}
	return facts
}

func (c *Catalog) summary(r *store.Relation) *cells.Summary {
	e := c.Entry(r)
	if e.summary == nil {
		summary := cells.Summarize(r, c.terms, e.earlier)
		e.summary = &summary
	}
	return e.summary
}

// Forget drops what is known of the values of a function, since constraints may have narrowed them.
func (c *Catalog) Forget(r *store.Relation) { c.Entry(r).summary = nil }

// Largest returns the greatest absolute value of an integer in a column of a finished relation.
func (c *Catalog) Largest(s translate.Signature, column int) float64 {
	r := c.store.Relation(s)
	e := c.Entry(r)
	switch {
	case r.Function && column == r.Arity:
		return c.summary(r).Largest
	case len(e.Members.Ranges) > 0:
		return max(-float64(e.Members.Hull().Low), float64(e.Members.Hull().High))
	}
	return r.Largest(column)
}

// Reopen forgets what may not hold of a relation once it has more rows.
func (c *Catalog) Reopen(r *store.Relation) {
	e := c.Entry(r)
	if r.Function {
		e.earlier, e.summary = *c.summary(r), nil
	}
	e.Members, e.intervals = domain.Set{}, ""
}

// Projection names a predicate that has only the kept arguments of s. That pays if it has fewer than half the atoms.
func (c *Catalog) Projection(s translate.Signature, keep []bool) (string, bool) {
	r := c.store.Relation(s)
	if r.Open || r.Atoms.Extended || r.Name[0] == '#' && c.store.Steps != nil { // such a name is used again
		return "", false
	}
	signature, most := translate.Signature{Name: fmt.Sprint("#", s, keep)}, 1.0
	for i, kept := range keep {
		if kept {
			signature.Arity, most = signature.Arity+1, most*r.Atoms.Column(i).Distinct
		}
	}
	if c.store.Find(signature) != nil {
		return signature.Name, true
	}
	if 2*most > float64(r.Atoms.Len()) {
		return "", false
	}
	projection := c.store.Relation(signature)
	var tuple []program.Symbol
	for row := range r.Atoms.Len() {
		tuple = tuple[:0]
		for i, s := range r.Atoms.At(row) {
			if keep[i] {
				tuple = append(tuple, s)
			}
		}
		c.store.DeriveIf(projection, tuple, r.Atoms.Lit(row))
	}
	c.store.Finish(projection)
	return signature.Name, true
}

// SetMembers records those of a large fixed predicate, and makes the predicate of their intervals.
func (c *Catalog) SetMembers(r *store.Relation, members domain.Set, virtual bool) {
	intervals, symbols := c.store.Relation(translate.Signature{Name: "#intervals of " + r.Name, Arity: 2}), c.terms.Enc.Symbols
	for _, span := range members.Ranges {
		c.store.Derive(intervals, []program.Symbol{symbols.Integer(span.Low), symbols.Integer(span.High)}, nil)
	}
	for _, name := range members.Names {
		c.store.Derive(intervals, []program.Symbol{name, name}, nil)
	}
	c.store.Finish(intervals)
	e := c.Entry(r)
	e.Members, e.Virtual, e.intervals = members, virtual, intervals.Name
}
