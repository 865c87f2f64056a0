package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// A pendingSum is the weight rules with the same terms. It waits until the units
// are known, which often make it a clause or an at-most-one group.
type pendingSum struct {
	source     []program.Weighted
	terms      []theory.Weighted
	thresholds []theory.Threshold
}

func (b *builder) addSumRules() {
	byHash := map[uint64]*pendingSum{}
	var sum *pendingSum
	for _, r := range b.source.Sums {
		if sum == nil || !sameTerms(sum.source, r.Terms) {
			key := uint64(0)
			for _, t := range r.Terms {
				key = (key ^ key>>29 + uint64(t.Lit) + uint64(t.Weight)<<32) * 0x9E3779B97F4A7C15
			}
			if sum = byHash[key]; sum == nil || !sameTerms(sum.source, r.Terms) {
				sum = &pendingSum{source: r.Terms, terms: b.weighted(r.Terms)}
				byHash[key], b.sums = sum, append(b.sums, sum)
			}
		}
		body := b.lit(r.Head)
		if b.rules[r.Head] != oneBody {
			body = b.NewVar(false).Lit()
			b.AddClause(body.Not(), b.lit(r.Head))
			b.support(r.Head, body)
		}
		sum.thresholds = append(sum.thresholds, theory.Threshold{Lit: body, Bound: r.Bound})
		b.loops.addSum(r, body, sum.terms)
	}
}

// sumRuns groups the weight rules that follow each other with the same terms.
func (b *builder) sumRuns() (runs [][]program.SumRule) {
	for rest := b.source.Sums; len(rest) > 0; {
		n := 1
		for n < len(rest) && sameTerms(rest[0].Terms, rest[n].Terms) {
			n++
		}
		runs, rest = append(runs, rest[:n]), rest[n:]
	}
	return runs
}

func sameTerms(a, b []program.Weighted) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}

func (b *builder) addSums() {
	if len(b.sums) == 0 || !b.Settle() {
		return
	}
	for _, s := range b.sums {
		if b.options.Stop.Load() {
			return
		}
		b.Sums.Define(s.terms, s.thresholds...)
	}
	b.sums = nil
}
