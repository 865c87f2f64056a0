package rewrite

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
)

// A law such as op(op(X,Y),Z) = op(X,op(Y,Z)) is best a clause for each way to read
// it: if the inner cells have these values and the left one has V, so has the right one.
// That takes no auxiliary atom, where naming the subterms takes one for each pair of values.

const (
	// maxSpeltValues is the number of values up to which the clauses for three cells cost no more than named subterms.
	maxSpeltValues = 12
	// maxSpelt bounds the number of those clauses.
	maxSpelt = 2e6 / limits.Forced
)

// spellOut returns such constraints for one that has nested terms, or nil if they would be too many.
func (r *Rewriter) spellOut(s *flp.Statement) []*flp.Statement {
	if len(s.Body) > maxMirrored {
		return nil
	}
	global := scopeVariables(nil, s.Body)
	for i, l := range s.Body {
		if l.Kind == flp.Exists && l.Sign == flp.Not && len(l.Elements) == 1 && isFlatNesting(l.Elements[0].Condition) && coversInstance(l, s.Body) {
			if variants := r.unfold(s, i, global); variants != nil {
				return variants
			}
		}
	}
	return r.spellApart(s)
}

func isFlatNesting(body []*flp.Literal) bool {
	return len(body) <= maxMirrored && !slices.ContainsFunc(body, func(l *flp.Literal) bool { return len(l.Elements) > 0 || l.Kind == flp.Aggregate }) &&
		slices.ContainsFunc(body, func(l *flp.Literal) bool { return l.Kind == flp.Holds })
}

// coversInstance reports whether l differs for each instance of a body, so that no two could share its atom.
func coversInstance(l *flp.Literal, body []*flp.Literal) bool {
	known := names{}
	l.WalkAllTerms(collect(known))
	for _, other := range body {
		if other.Kind == flp.Holds {
			other.Value.Walk(collect(known))
		}
	}
	for name := range scopeVariables(nil, body) {
		if !known[name] {
			return false
		}
	}
	return true
}

func (r *Rewriter) isNarrowValue(l *flp.Literal) bool {
	return l.Kind == flp.Holds && l.Sign == flp.Positive && isVariable(l.Value) && !r.Facts(SignatureOf(l)).Wide
}

// isInner reports whether the value of l is in an argument of another cell.
func isInner(l *flp.Literal, body []*flp.Literal) bool {
	return slices.ContainsFunc(body, func(other *flp.Literal) bool {
		return other != l && other.Kind == flp.Holds && mentions(other.Term, names{l.Value.Name: true})
	})
}

func mayBeUndefined(l *flp.Literal) (found bool) {
	l.WalkTerms(func(t *flp.Term) { found = found || isArithmetic(t) || t.Kind == flp.Interval })
	return found
}

// unfold takes inner cells out of the i-th literal. As a cell has one value, "there is
// no V with f = V and R" means that f is undefined, or that f = V and not R.
func (r *Rewriter) unfold(s *flp.Statement, i int, global names) (variants []*flp.Statement) {
	l := s.Body[i].MapTerms(r.renameLocals(global))
	bound, outer := clone(global), slices.Delete(slices.Clone(s.Body), i, i+1)
	rest := unify(&flp.Statement{Body: l.Elements[0].Condition}, global, nil, nil).Body
	addVariant := func(absent ...*flp.Literal) {
		last, variant := *l, *s
		last.Elements = []*flp.Element{{Condition: absent}}
		if only := absent[0]; len(absent) == 1 && only.Kind == flp.Holds && only.Sign == flp.Positive && !mayBeUndefined(only) &&
			within(only.Term, bound) && within(only.Value, bound) {
			last = *only
			last.Sign = flp.Not
		}
		variant.Body = append(slices.Clip(outer), &last)
		variants = append(variants, variant.MapTerms(func(t *flp.Term) *flp.Term { return t }))
	}
	var joined []*flp.Literal
	for nested := false; ; nested = nested || !r.Facts(SignatureOf(joined[len(joined)-1])).Certain {
		isLastPair := nested && len(rest) == 2 && r.isNarrowValue(rest[0]) && r.isNarrowValue(rest[1]) && rest[0].Value.Name == rest[1].Value.Name
		j := slices.IndexFunc(rest, func(inner *flp.Literal) bool {
			return r.isNarrowValue(inner) && !bound[inner.Value.Name] && within(inner.Term, bound) && (isLastPair || isInner(inner, rest))
		})
		if j < 0 {
			if addVariant(rest...); !nested || !r.isWorthSpelling(joined, global) {
				return nil
			}
			return variants
		}
		addVariant(rest[j])
		bound[rest[j].Value.Name], outer, joined = true, append(outer, rest[j]), append(joined, rest[j])
		rest = slices.Delete(slices.Clone(rest), j, j+1)
	}
}

// spellApart turns "f = V, g = W, V # W" into "f = V, g = W, not g = V", if there is an inner cell.
func (r *Rewriter) spellApart(s *flp.Statement) []*flp.Statement {
	var joined []*flp.Literal
	producers, count, arguments := map[string]*flp.Literal{}, occurrences(s), scopeVariables(nil, s.Body)
	for _, l := range s.Body {
		if !r.isNarrowValue(l) {
			continue
		}
		if delete(arguments, l.Value.Name); r.Facts(SignatureOf(l)).Certain {
			continue
		}
		if producers[l.Value.Name] = l; isInner(l, s.Body) {
			joined = append(joined, l)
		}
	}
	for i, l := range s.Body {
		if l.Kind != flp.Comparison || joined == nil {
			continue
		}
		left, op, right := sides(l)
		f, g := producers[left.Name], producers[right.Name]
		if op != flp.Apart || !isVariable(left) || !isVariable(right) || f == nil || g == nil || count[left.Name] != 2 || count[right.Name] != 2 ||
			mayBeUndefined(g) || !r.isWorthSpelling(append(slices.Clip(joined), f), arguments) {
			continue
		}
		variant, differs := *s, holds(g.Term, left)
		differs.Sign, variant.Body = flp.Not, slices.Clone(s.Body)
		variant.Body[i] = differs
		return []*flp.Statement{&variant}
	}
	return nil
}

// isWorthSpelling takes the cells on whose values the clauses are joined, and the variables of one instance.
func (r *Rewriter) isWorthSpelling(joined []*flp.Literal, variables names) bool {
	cells, clauses, values, extent := 0, 1.0, 1.0, 1.0
	for _, l := range joined {
		if facts := r.Facts(SignatureOf(l)); !facts.Certain && facts.Cells > 0 {
			cells, clauses, values = cells+1, clauses*facts.Atoms/facts.Cells, max(values, facts.Atoms/facts.Cells)
			extent = max(extent, math.Pow(facts.Cells, 1/float64(max(1, len(l.Term.Args)))))
		}
	}
	return cells <= 2 || cells == 3 && values <= maxSpeltValues && clauses*math.Pow(extent, float64(len(variables))) <= maxSpelt
}
