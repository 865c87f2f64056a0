package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/translate"
)

// growingExtremes returns the functions that take a #min or #max of the values of their own component, if that
// computes with large numbers, as when a task starts at the latest end of those before it. Each step of such a
// recursion may multiply the number of values, however few its inputs have.
func (r *Rewriter) growingExtremes(statements []Statement) (functions []translate.Signature) {
	isExtreme := func(l *flp.Literal) bool { return l.Kind == flp.Aggregate && (l.Op == flp.Min || l.Op == flp.Max) }
	readsOwnValue := func(l *flp.Literal) bool {
		return reads(l, func(read *flp.Literal) bool { return read.Kind == flp.Holds && r.isOpen(read) })
	}
	for _, s := range statements {
		if l := assigned(s.Statement); l != nil && slices.ContainsFunc(s.Body, isExtreme) && slices.ContainsFunc(s.Body, readsOwnValue) {
			functions = append(functions, SignatureOf(l))
		}
	}
	if functions == nil || !r.computesWithLargeNumbers(statements) {
		return nil
	}
	return functions
}

func (r *Rewriter) computesWithLargeNumbers(statements []Statement) bool {
	computes, largest := false, 0.0
	visit := func(t *flp.Term) {
		if isArithmetic(t) {
			computes, largest = true, max(largest, magnitude(t, func(string) float64 { return 0 }))
		}
	}
	for _, s := range statements {
		EachReadOf(s.Statement, func(l *flp.Literal, _ bool) {
			f := SignatureOf(l)
			for column := 0; !r.isOpen(l) && (column < f.Arity || column == f.Arity && l.Kind == flp.Holds); column++ {
				largest = max(largest, r.Largest(f, column))
			}
		})
		for _, l := range append(slices.Clip(s.Body), s.Head) {
			if l != nil {
				l.WalkAllTerms(visit)
			}
		}
	}
	return computes && largest > float64(limits.Small/8)
}
