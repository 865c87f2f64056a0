package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// Exclusive describes a constraint whose body is two copies of one half that
// agree on Key and differ on Member, such as ":- q(A)+A = q(B)+B, A < B."
// Grounding the half alone takes linear time, where the pairs take quadratic.
type Exclusive struct{ Key, Member []*flp.Term }

// A mirror pairs each variable of the left half with its copy. A shared variable is its own copy.
type mirror struct {
	copyOf, originalOf map[string]string
}

// maxMirrored keeps the search for the two halves, which is cubic, to rules of ordinary size.
const maxMirrored = 24

// asGroups joins the half on the values of its cells. But a key that adds up several stays symbolic until it is listed as a whole.
func (p pass) asGroups(s *flp.Statement) (Rule, bool) {
	half, exclusive := p.selfJoin(s)
	if exclusive == nil {
		return Rule{}, false
	}
	values := p.uncertainValues(half.Body)
	if slices.ContainsFunc(exclusive.Key, func(t *flp.Term) bool { return isSumOf(t, values) }) {
		half.Terms = slices.Concat(exclusive.Key, exclusive.Member)
		half = p.scope(half, nil, nil)
		keys := len(exclusive.Key)
		exclusive, half.Terms = &Exclusive{half.Terms[:keys], half.Terms[keys:]}, nil
	}
	rule := Rule{p.statement, exclusive}
	rule.Statement.Statement = half
	return rule, true
}

func isSumOf(t *flp.Term, values names) bool {
	used := names{}
	t.Walk(eachVariable(func(name string) {
		if values[name] {
			used[name] = true
		}
	}))
	return isArithmetic(t) && len(used) > 1
}

func (r *Rewriter) selfJoin(s *flp.Statement) (*flp.Statement, *Exclusive) {
	if len(s.Body) > maxMirrored ||
		slices.ContainsFunc(s.Body, func(l *flp.Literal) bool { return len(l.Elements) > 0 || l.Kind == flp.False || r.isTooWide(l) }) {
		return nil, nil
	}
	s = unify(s, nil, nil, nil)
	for i, l := range s.Body {
		if l.Kind != flp.Comparison {
			continue
		}
		left, op, right := sides(l)
		m := mirror{map[string]string{}, map[string]string{}}
		if op != flp.Less && op != flp.Greater && op != flp.Apart || !m.pair(left, right) {
			continue
		}
		rest := slices.Delete(slices.Clone(s.Body), i, i+1)
		if half, key := m.split(rest); half != nil && isSafeHalf(half, append(slices.Clip(key), left)) {
			c := *s
			c.Body = half
			return &c, &Exclusive{Key: key, Member: tupleMembers(left)}
		}
	}
	return nil, nil
}

// crowded is the number of values for each cell up to which listing them beats comparing pairs of cells.
const crowded = 8

func (r *Rewriter) isTooWide(l *flp.Literal) bool {
	if !r.HasRanges || !IsRelational(l) {
		return false
	}
	facts := r.Facts(SignatureOf(l))
	return facts.Virtual || facts.Wide && facts.Values > crowded*facts.Cells
}

func tupleMembers(t *flp.Term) []*flp.Term {
	if t.Kind == flp.Function {
		return t.Args
	}
	return []*flp.Term{t}
}

func isSafeHalf(half []*flp.Literal, terms []*flp.Term) bool {
	bound := closure(nil, half, func(*flp.Literal) bool { return true })
	return len(bound) == len(scopeVariables(nil, half)) && !slices.ContainsFunc(terms, func(t *flp.Term) bool { return !within(t, bound) })
}

// pair extends m so that b is the copy of a, and reports whether that can be done.
func (m mirror) pair(a, b *flp.Term) bool {
	if isVariable(a) && isVariable(b) {
		if known, ok := m.copyOf[a.Name]; ok {
			return known == b.Name
		}
		if m.originalOf[a.Name] != "" || m.originalOf[b.Name] != "" || m.copyOf[b.Name] != "" {
			return false
		}
		m.copyOf[a.Name], m.originalOf[b.Name] = b.Name, a.Name
		return true
	}
	return a.Kind == b.Kind && a.Op == b.Op && a.Name == b.Name && a.Int == b.Int && slices.EqualFunc(a.Args, b.Args, m.pair)
}

// tryPair is pair for literals, and leaves m as it was if it fails.
func (m *mirror) tryPair(a, b *flp.Literal) bool {
	if a.Kind != b.Kind || a.Sign != b.Sign {
		return false
	}
	trial := m.clone()
	ok := trial.pair(a.Term, b.Term) && (a.Value == nil || trial.pair(a.Value, b.Value)) &&
		(a.Kind != flp.Comparison || a.Guards[0].Op == b.Guards[0].Op && trial.pair(a.Guards[0].Term, b.Guards[0].Term))
	if ok {
		*m = trial
	}
	return ok
}

func (m mirror) clone() mirror {
	c := mirror{map[string]string{}, map[string]string{}}
	for original, copied := range m.copyOf {
		c.copyOf[original], c.originalOf[copied] = copied, original
	}
	return c
}

func (m mirror) isLeft(name string) bool { return m.copyOf[name] != "" && m.copyOf[name] != name }
func (m mirror) isRight(name string) bool {
	return m.originalOf[name] != "" && m.originalOf[name] != name
}

func (m mirror) halvesOf(l *flp.Literal) (left, right bool) {
	l.WalkTerms(eachVariable(func(name string) { left, right = left || m.isLeft(name), right || m.isRight(name) }))
	return left, right
}

// split returns the left half with what both share, and the terms on which the halves must agree.
func (m *mirror) split(body []*flp.Literal) (half []*flp.Literal, key []*flp.Term) {
	for progress := true; progress; {
		progress = false
		for i, l := range body {
			if left, right := m.halvesOf(l); !left || right || l.Kind == flp.Comparison && !m.knows(l) {
				continue
			}
			if j := slices.IndexFunc(body, func(other *flp.Literal) bool { return other != l && m.tryPair(l, other) }); j >= 0 {
				half, progress = append(half, l), true
				body = slices.Delete(slices.Delete(body, max(i, j), max(i, j)+1), min(i, j), min(i, j)+1)
				break
			}
		}
	}
	for _, l := range body {
		left, right := m.halvesOf(l)
		if !left && !right {
			half = append(half, l)
			continue
		}
		agreed := m.agreement(l)
		if agreed == nil {
			return nil, nil
		}
		key = append(key, agreed)
	}
	seen := names{}
	for _, l := range half {
		l.WalkTerms(func(t *flp.Term) {
			if isVariable(t) && !m.isLeft(t.Name) && !seen[t.Name] {
				seen[t.Name], key = true, append(key, t)
			}
		})
	}
	return half, key
}

func (m mirror) knows(l *flp.Literal) bool {
	all := true
	l.WalkTerms(eachVariable(func(name string) { all = all && m.copyOf[name] != "" }))
	return all
}

// agreement returns the term e if l says that e equals its copy, however its summands are spread over the sides.
func (m mirror) agreement(l *flp.Literal) *flp.Term {
	if !isEquality(l) {
		return nil
	}
	left, _, right := sides(l)
	for _, pair := range [][2]*flp.Term{{left, right}, {right, left}} {
		if trial := m.clone(); m.knowsLeft(pair[0]) && trial.pair(pair[0], pair[1]) {
			return pair[0]
		}
	}
	sum := linearForm{factors: map[string]int64{}}
	if left.Kind != flp.Binary && right.Kind != flp.Binary || !sum.add(left, 1) || !sum.add(right, -1) || sum.constant != 0 {
		return nil
	}
	key := &flp.Term{Pos: l.Pos}
	for _, v := range sum.variables {
		factor := sum.factors[v.Name]
		switch {
		case factor != 0 && m.isLeft(v.Name) && sum.factors[m.copyOf[v.Name]] == -factor:
			key = binary(key, flp.Add, binary(&flp.Term{Pos: v.Pos, Int: factor}, flp.Multiply, v))
		case factor == 0 || !m.isRight(v.Name) || sum.factors[m.originalOf[v.Name]] != -factor:
			return nil
		}
	}
	return key
}

func (m mirror) knowsLeft(t *flp.Term) bool {
	all := true
	t.Walk(eachVariable(func(name string) { all = all && m.copyOf[name] != "" }))
	return all
}

// A linearForm is a sum of small multiples of variables, and a constant.
type linearForm struct {
	variables []*flp.Term
	factors   map[string]int64
	constant  int64
}

// maxFactor keeps products and sums of factors far from overflow.
const maxFactor = 1 << 20

func (f *linearForm) add(t *flp.Term, factor int64) bool {
	small := func(n int64) bool { return -maxFactor < n && n < maxFactor }
	switch {
	case !small(factor) || !small(t.Int):
		return false
	case t.Kind == flp.Number:
		f.constant += factor * t.Int
	case isVariable(t):
		if _, known := f.factors[t.Name]; !known {
			f.variables = append(f.variables, t)
		}
		f.factors[t.Name] += factor
	case t.Op == flp.Minus:
		return f.add(t.Args[0], -factor)
	case t.Op == flp.Add:
		return f.add(t.Args[0], factor) && f.add(t.Args[1], factor)
	case t.Op == flp.Subtract:
		return f.add(t.Args[0], factor) && f.add(t.Args[1], -factor)
	case t.Op == flp.Multiply:
		i := slices.IndexFunc(t.Args, func(arg *flp.Term) bool { return arg.Kind == flp.Number })
		return i >= 0 && small(t.Args[i].Int) && f.add(t.Args[1-i], factor*t.Args[i].Int)
	default:
		return false
	}
	return true
}
