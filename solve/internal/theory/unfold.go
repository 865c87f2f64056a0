package theory

import "slices"

// Unfold takes out each atom that has one plain support and is inner to one
// other, which then needs the inner atoms of the first in its place. The
// user's literal implies the atom's, so nothing else about it has to be known.
// It returns the old number of each atom that is left.
func (l *Loops) Unfold() (kept []int32) {
	const none, several = -1, -2
	only, uses := make([]int32, len(l.Atoms)), make([]int32, len(l.Atoms))
	for a := range only {
		only[a] = none
	}
	for i, s := range l.Supports {
		for _, a := range s.Heads {
			if only[a] == none && len(s.Heads) == 1 && s.Sum == nil {
				only[a] = int32(i)
			} else {
				only[a] = several
			}
		}
		for _, a := range s.Inner {
			if uses[a]++; s.Sum != nil {
				uses[a]++
			}
		}
	}
	isLink := func(a int32) bool { return only[a] >= 0 && uses[a] == 1 }
	gone := make([]bool, len(l.Atoms))
	var stack []int32
	for i := range l.Supports {
		// Links on a cycle of their own are never reached, and stay.
		s := &l.Supports[i]
		if isLink(s.Heads[0]) || !slices.ContainsFunc(s.Inner, isLink) {
			continue
		}
		for stack, s.Inner = append(stack, s.Inner...), s.Inner[:0]; len(stack) > 0; {
			a := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; isLink(a) {
				gone[a], stack = true, append(stack, l.Supports[only[a]].Inner...)
			} else {
				s.Inner = append(s.Inner, a)
			}
		}
		slices.Sort(s.Inner)
		s.Inner = slices.Compact(s.Inner)
	}
	return l.remove(gone)
}

func (l *Loops) remove(gone []bool) (kept []int32) {
	number := make([]int32, len(gone))
	for a := range gone {
		if !gone[a] {
			number[a], l.Atoms[len(kept)] = int32(len(kept)), l.Atoms[a]
			kept = append(kept, int32(a))
		}
	}
	l.Atoms = l.Atoms[:len(kept)]
	l.Supports = slices.DeleteFunc(l.Supports, func(s Support) bool { return gone[s.Heads[0]] })
	for _, s := range l.Supports {
		for _, atoms := range [2][]int32{s.Heads, s.Inner} {
			for i, a := range atoms {
				atoms[i] = number[a]
			}
		}
	}
	return kept
}
