package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
)

// A Functional is the one rule of a predicate in which the other arguments may determine the one at Column.
type Functional struct {
	Column int
	rule   *flp.Statement
	atom   *flp.Literal
	// Measure, if not nil, gives the other arguments, and then the term for the value or the two bounds
	// of the interval to choose from. The predicate is a function if no two instances differ only in those.
	Measure *flp.Statement
	// Chooses says that the rule is a choice, and Total that it must take a value.
	Chooses, Total bool
}

// AsSum recognises "p(ts,V) :- V = #sum{…}, …", where the sum takes no variable but those among ts.
// It takes a #min or #max only of wide values.
func (r *Rewriter) AsSum(rule *flp.Statement) *Functional {
	if rule.Kind != flp.Rule || rule.Head.Kind != flp.Atom || !slices.ContainsFunc(rule.Body, func(l *flp.Literal) bool { return l.Kind == flp.Aggregate }) {
		return nil
	}
	s := unify(rule, nil, nil, nil)
	for _, l := range s.Body {
		if l.Kind != flp.Aggregate || l.Value == nil || (l.Op == flp.Min || l.Op == flp.Max) && !reads(l, r.isHeldAsFunction) && !reads(l, r.isWideValue) {
			continue
		}
		column := onlyColumn(s.Head, l.Value.Name)
		keys, global, determined := names{}, scopeVariables(nil, s.Body), true
		for _, arg := range s.Head.Term.Args {
			keys[arg.Name] = keys[arg.Name] || isVariable(arg)
		}
		l.WalkAllTerms(eachVariable(func(name string) { determined = determined && (keys[name] || !global[name]) }))
		if column >= 0 && determined && reads(l, func(l *flp.Literal) bool { return !r.Facts(SignatureOf(l)).Certain }) {
			return &Functional{Column: column, rule: rule, atom: rule.Head}
		}
	}
	return nil
}

func (r *Rewriter) isHeldAsFunction(l *flp.Literal) bool {
	return r.Facts(SignatureOf(l)).AsFunction != ""
}

func (r *Rewriter) isWideValue(l *flp.Literal) bool { return r.Facts(SignatureOf(l)).Wide }

// AsTerm recognises a rule such as "end(T,S+D) :- start(T,S), takes(T,D)", in which just one argument has wide values.
func (r *Rewriter) AsTerm(rule *flp.Statement) *Functional {
	if rule.Kind != flp.Rule || rule.Head.Kind != flp.Atom || !r.readsRanges(rule) {
		return nil
	}
	s := rule.MapTerms(func(t *flp.Term) *flp.Term { return t })
	r.readAsFunctions(s)
	for i, l := range s.Body {
		if l.Kind == flp.Holds && r.isWideValue(l) {
			s.Body[i] = &flp.Literal{Kind: flp.Atom, Sign: l.Sign, Term: l.Term}
		}
	}
	bound := closure(nil, s.Body, func(*flp.Literal) bool { return true })
	isWide := func(t *flp.Term) bool { return !within(t, bound) }
	args := rule.Head.Term.Args
	column := slices.IndexFunc(args, isWide)
	if column < 0 || slices.ContainsFunc(args[column+1:], isWide) {
		return nil
	}
	measure := &flp.Statement{Kind: Measure, Pos: rule.Pos, Body: rule.Body, Terms: slices.Concat(args[:column], args[column+1:], args[column:column+1])}
	return &Functional{Column: column, rule: rule, atom: rule.Head, Measure: measure}
}

// onlyColumn returns the argument of an atom that is a variable, if no other has that, or -1.
func onlyColumn(atom *flp.Literal, name string) int {
	has := func(t *flp.Term) bool { return mentions(t, names{name: true}) }
	column := slices.IndexFunc(atom.Term.Args, has)
	if column < 0 || !isVariable(atom.Term.Args[column]) || slices.ContainsFunc(atom.Term.Args[column+1:], has) {
		return -1
	}
	return column
}

// AsChoice recognises "{ p(ts,a..b) } = 1 :- …", and "<= 1", from the free choice and the constraint that it was translated to.
func (r *Rewriter) AsChoice(free, bounds *flp.Statement) *Functional {
	if free.Head == nil || free.Head.Op != flp.Set || len(free.Head.Elements) != 1 || bounds.Head != nil || len(bounds.Body) != len(free.Body)+1 {
		return nil
	}
	e, count := free.Head.Elements[0], bounds.Body[len(free.Body)]
	if e.Head.Kind != flp.Atom || len(e.Condition) != 1 || count.Op != flp.Set || count.Sign != flp.Not || len(count.Elements) != 1 {
		return nil
	}
	allows := func(n int64) bool {
		return !slices.ContainsFunc(count.Guards, func(g flp.Guard) bool { return !g.Op.Holds(int(min(1, max(-1, n-g.Term.Int)))) })
	}
	if slices.ContainsFunc(count.Guards, func(g flp.Guard) bool { return g.Term.Kind != flp.Number || g.Op == flp.Apart || g.Op == flp.Unequal }) || !allows(1) || allows(2) {
		return nil
	}
	p, global := pass{Rewriter: r, recursion: &recursion{}}, scopeVariables(nil, free.Body)
	member := e.Condition[0]
	if member.Kind == flp.Atom && member.Sign == flp.Positive && len(member.Term.Args) == 1 && isVariable(member.Term.Args[0]) {
		if facts := r.Facts(SignatureOf(member)); facts.Only != nil {
			member = p.asRange(member.Term.Args[0], facts)[0]
		}
	}
	if !isRange(member) || global[member.Term.Name] || p.length(member.Guards[0].Term, free.Body) <= float64(limits.Small) {
		return nil
	}
	column := onlyColumn(e.Head, member.Term.Name)
	if column < 0 {
		return nil
	}
	keys := asValue(e.Head, "", column).Term
	if !within(keys, global) || slices.ContainsFunc(keys.Args, hasArithmetic) || !within(member.Guards[0].Term, global) {
		return nil
	}
	rule := *free
	rule.Head = &flp.Literal{Kind: flp.Assignment, Op: flp.In, Pos: e.Head.Pos, Elements: []*flp.Element{{Terms: []*flp.Term{member.Term}, Condition: []*flp.Literal{member}}}}
	measure := &flp.Statement{Kind: Measure, Pos: free.Pos, Body: free.Body, Terms: slices.Concat(keys.Args, member.Guards[0].Term.Args)}
	return &Functional{Column: column, rule: &rule, atom: e.Head, Measure: measure, Chooses: true, Total: !allows(0)}
}

func hasArithmetic(t *flp.Term) bool {
	return isArithmetic(t) || slices.ContainsFunc(t.Args, hasArithmetic)
}

// Rule returns the rule for a function of the given name that holds the predicate.
func (f *Functional) Rule(name string) *flp.Statement {
	rule, value := *f.rule, asValue(f.atom, name, f.Column)
	if !f.Chooses {
		rule.Head = value
		return &rule
	}
	choice := *rule.Head
	choice.Term, rule.Head = value.Term, &choice
	return &rule
}

// AsIntervals returns a statement that measures a rule for a predicate of one argument: it gives
// two bounds for "p(a..b) :- …", and else the argument alone. long says that there may be a long interval.
func (r *Rewriter) AsIntervals(s *flp.Statement) (measure *flp.Statement, long bool) {
	if s.Kind != flp.Rule || s.Head.Kind != flp.Atom {
		return nil, false
	}
	t := s.Head.Term.Args[0]
	measure = &flp.Statement{Kind: Measure, Pos: s.Pos, Body: s.Body, Terms: []*flp.Term{t}}
	i := slices.IndexFunc(s.Body, func(l *flp.Literal) bool { return isRange(l) && isVariable(t) && l.Term.Name == t.Name })
	if i < 0 || occurrences(s)[t.Name] != 2 {
		return measure, false
	}
	interval := s.Body[i].Guards[0].Term
	measure.Body, measure.Terms = slices.Delete(slices.Clone(s.Body), i, i+1), interval.Args
	return measure, pass{Rewriter: r}.length(interval, s.Body) > float64(limits.Small)
}
