package aggregate

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/symbolic"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// An entry is a tuple, written as no other is, with the literal that says that it is defined and a member.
type entry struct {
	tuple    []symbolic.Term
	lit      lit
	isGround bool
}

func isGround(t *symbolic.Table, tuple []symbolic.Term) bool {
	return !slices.ContainsFunc(tuple, func(term symbolic.Term) bool { return t.Symbol(term) == program.None })
}

// entriesOf lists the terms that have few values. With keepTallies, it leaves those that add up literals and surely count.
func entriesOf(t *symbolic.Table, members []Member, keepTallies bool) (entries []entry) {
	var tuples table.Set
	for _, m := range members {
		tuples.Width = max(tuples.Width, len(m.Tuple))
	}
	var ways [][]lit
	key := make([]program.Symbol, tuples.Width)
	var add func(m Member, from int)
	add = func(m Member, from int) {
		for i := from; i < len(m.Tuple) && m.Lit != program.False; i++ {
			if t.Symbol(m.Tuple[i]) != program.None {
				continue
			}
			v := t.Eval(m.Tuple[i])
			isTally := keepTallies && m.Lit == program.True && v.Number != nil && len(v.Number.Terms) == 0 && len(v.Number.Tally) > 0
			if isTally || !t.IsSmall(v) {
				m.Lit = t.Enc.And(m.Lit, v.When)
				continue
			}
			for _, o := range t.ListAll(v) {
				listed := Member{slices.Clone(m.Tuple), t.Enc.And(m.Lit, o.Lit)}
				for j, term := range m.Tuple {
					if term == m.Tuple[i] {
						listed.Tuple[j] = t.Constant(o.Value)
					}
				}
				add(listed, i+1)
			}
			return
		}
		if m.Lit == program.False {
			return
		}
		clear(key)
		for i, term := range m.Tuple {
			key[i] = program.Symbol(term)
		}
		row, fresh := tuples.Add(key)
		if fresh {
			entries, ways = append(entries, entry{tuple: m.Tuple, isGround: isGround(t, m.Tuple)}), append(ways, nil)
		}
		ways[row] = append(ways[row], m.Lit)
	}
	for _, m := range members {
		t.Report.Poll()
		add(Member{m.Tuple, t.Enc.Pin(m.Lit)}, 0)
	}
	for i := range entries {
		entries[i].lit = t.Enc.Or(ways[i]...)
	}
	return entries
}

// distinct keeps, of the entries that have equal tuples in a model, only the first, and puts ground ones first.
// With founded, that one holds "here" if any of them does.
func distinct(t *symbolic.Table, entries []entry, founded bool) []entry {
	e, kept := t.Enc, slices.Clone(entries)
	for _, group := range mayCoincide(t, entries) {
		earlier, same := map[int][]lit{}, map[int][]lit{}
		for at, i := range group {
			for _, j := range group[:at] {
				if entries[i].isGround {
					break
				}
				if equal := equalTuples(t, entries[i].tuple, entries[j].tuple); equal != program.False {
					earlier[i] = append(earlier[i], e.Not(e.And(entries[j].lit, equal)))
					if founded {
						same[j] = append(same[j], e.And(entries[i].lit, equal))
					}
				}
			}
		}
		for _, i := range group {
			own := entries[i].lit
			if same[i] != nil {
				own = e.And(e.Not(e.Not(own)), e.Or(append(same[i], own)...))
			}
			kept[i].lit = e.And(append(earlier[i], own)...)
		}
	}
	return kept
}

// mayCoincide groups the entries by the places that are ground in all tuples of their length. Ground ones come first.
func mayCoincide(t *symbolic.Table, entries []entry) (groups [][]int) {
	varies := map[[2]int]bool{}
	for _, en := range entries {
		for i, term := range en.tuple {
			if t.Symbol(term) == program.None {
				varies[[2]int{len(en.tuple), i}] = true
			}
		}
	}
	index := map[uint64]int{}
	for _, ground := range []bool{true, false} {
		for i, en := range entries {
			if en.isGround != ground {
				continue
			}
			hash := uint64(len(en.tuple))
			for j, term := range en.tuple {
				if !varies[[2]int{len(en.tuple), j}] {
					hash = program.Hash(hash, []program.Symbol{program.Symbol(term)})
				}
			}
			if _, known := index[hash]; !known {
				index[hash], groups = len(groups), append(groups, nil)
			}
			groups[index[hash]] = append(groups[index[hash]], i)
		}
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return len(group) < 2 || entries[group[len(group)-1]].isGround })
}

func equalTuples(t *symbolic.Table, a, b []symbolic.Term) lit {
	t.Report.Poll()
	if !slices.EqualFunc(a, b, func(x, y symbolic.Term) bool {
		return x == y || t.Symbol(x) == program.None || t.Symbol(y) == program.None
	}) {
		return program.False
	}
	var parts []lit
	for i := range a {
		if a[i] != b[i] {
			parts = append(parts, t.Holds(symbolic.Test{Left: a[i], Right: b[i], Op: flp.Equal}))
		}
	}
	return t.Enc.And(parts...)
}
