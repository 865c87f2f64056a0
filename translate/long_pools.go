package translate

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// A long pool is data, and a copy of its rule for each alternative would take a
// kilobyte. So it gives way to variables, as an interval does: p(1,a; 2,b; …)
// becomes p(V,W), with the condition p(V,W) = p(1,a; 2,b; …) in the scope that
// the pool would have multiplied. The grounder reads that condition as a table.

// longPool is far above what people write by hand, and want to see spelt out in a translation or an explanation.
const longPool = 10_000

// isTable reports whether t is the pool of such a condition.
func isTable(t *flp.Term) bool { return t.Kind == flp.Pool && t.Op == flp.In }

// A tabulator serves one statement.
type tabulator struct {
	*translator
	variables int
}

// tabulate returns s with tables in place of its long pools. With sorts it leaves them, since each alternative is checked.
func (t *translator) tabulate(s *flp.Statement) *flp.Statement {
	long := false
	walkStatementTerms(s, func(term *flp.Term) { long = long || isPool(term) && len(term.Args) >= longPool })
	if !long || len(t.sorts) > 0 {
		return s
	}
	x := &tabulator{translator: t}
	var tables scope
	c := *s
	if s.Head != nil && s.Head.Kind != flp.Comparison {
		c.Head = x.literal(&tables, s.Head)
	}
	c.Terms, c.Body = x.terms(&tables, s.Terms), x.literals(&tables, s.Body)
	c.Body = append(c.Body, tables.literals...)
	return &c
}

func (x *tabulator) terms(tables *scope, terms []*flp.Term) (changed []*flp.Term) {
	for _, term := range terms {
		changed = append(changed, x.term(tables, term))
	}
	return changed
}

func (x *tabulator) literals(tables *scope, literals []*flp.Literal) (changed []*flp.Literal) {
	for _, l := range literals {
		changed = append(changed, x.literal(tables, l))
	}
	return changed
}

func (x *tabulator) literal(tables *scope, l *flp.Literal) *flp.Literal {
	c := *l
	switch l.Kind {
	case flp.Atom, flp.Comparison:
		c.Term, c.Guards = x.term(tables, l.Term), slices.Clone(l.Guards)
		for i, g := range l.Guards {
			c.Guards[i].Term = x.term(tables, g.Term)
		}
	case flp.Aggregate:
		c.Elements = slices.Clone(l.Elements)
		for i, e := range l.Elements {
			if e.Head == nil || isFlatAtom(e.Head) { // any other head counts once for each copy of its element
				c.Elements[i] = x.element(e)
			}
		}
	}
	return &c
}

func (x *tabulator) element(e *flp.Element) *flp.Element {
	var tables scope
	c := &flp.Element{Terms: x.terms(&tables, e.Terms), Condition: x.literals(&tables, e.Condition)}
	if e.Head != nil {
		c.Head = x.literal(&tables, e.Head)
	}
	c.Condition = append(c.Condition, tables.literals...)
	return c
}

func (x *tabulator) term(tables *scope, term *flp.Term) *flp.Term {
	return term.Rewrite(func(pool *flp.Term) *flp.Term {
		if !isPool(pool) || len(pool.Args) < longPool || slices.ContainsFunc(pool.Args, x.isComputed) {
			return pool
		}
		pattern := x.pattern(pool)
		if pattern == nil {
			return pool
		}
		table := *pool
		table.Op = flp.In
		tables.add(compare(pattern, flp.Equal, &table))
		return pattern
	})
}

// pattern returns a term that matches each alternative, or nil for what may be atoms of several predicates.
func (x *tabulator) pattern(pool *flp.Term) *flp.Term {
	next := func() *flp.Term {
		x.variables++
		return variable(pool.Pos, "#pool"+strconv.Itoa(x.variables))
	}
	first := pool.Args[0]
	if slices.ContainsFunc(pool.Args, func(t *flp.Term) bool { return t.Kind != flp.Function || t.Name != first.Name }) {
		return next()
	}
	if slices.ContainsFunc(pool.Args, func(t *flp.Term) bool { return len(t.Args) != len(first.Args) }) {
		return nil
	}
	pattern := apply(pool.Pos, first.Name)
	for range first.Args {
		pattern.Args = append(pattern.Args, next())
	}
	return pattern
}
