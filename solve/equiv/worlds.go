package equiv

import (
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// Each relation gets a copy for each world, as in Lin's reduction (2002), and a cell
// becomes a predicate with its value last. Whether an interpretation breaks a rule is
// then a question without recursion about those copies, in which aggregates stay as they are.

// A world is also the prefix of its copies.
type world string

const (
	here  world = "here#"
	there world = "there#"
	// These are no worlds, but more copies: what an interpretation may have, and what a head could ask for.
	possible world = "possible#"
	wanted   world = "wanted#"
)

func tag(s signature) string {
	if s.Function {
		return "=" + s.Name
	}
	return s.Name
}

func (w world) atom(s signature, args ...*flp.Term) *flp.Literal {
	return atom(string(w)+tag(s), args...)
}

// relationIn returns the relation that a predicate is the copy of.
func (w world) relationIn(name string, columns int) (s signature, ok bool) {
	if s.Name, ok = strings.CutPrefix(name, string(w)); !ok {
		return s, false
	}
	if s.Name, s.Function = strings.CutPrefix(s.Name, "="); s.Function {
		columns--
	}
	s.Arity = columns
	return s, true
}

func columnsOf(s signature) int {
	if s.Function {
		return s.Arity + 1
	}
	return s.Arity
}

func relationOf(l *flp.Literal) signature {
	return signature{Name: l.Term.Name, Arity: len(l.Term.Args), Function: l.Kind != flp.Atom}
}

func isRelational(l *flp.Literal) bool {
	return l.Kind == flp.Atom || l.Kind == flp.Holds || l.Kind == flp.Assignment
}

// isAuxiliary finds the atoms that the translation adds. The rules with such an atom alone as their head define it.
func isAuxiliary(l *flp.Literal) bool { return l.Kind == flp.Atom && l.Term.Name[0] == '#' }

func holds(cell, value *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Holds, Term: cell, Value: value}
}

// copyIn reads a literal in one world, and what it negates there.
func (s *side) copyIn(w world, l *flp.Literal) *flp.Literal {
	c := *l
	if l.Sign != flp.Positive {
		w = there
	}
	switch {
	case isAuxiliary(l):
		c.Term = apply("#"+strconv.Itoa(s.index)+string(w)+l.Term.Name, l.Term.Args...)
	case l.Kind == flp.Atom:
		c.Term = w.atom(relationOf(l), l.Term.Args...).Term
	case l.Kind == flp.Holds:
		c.Kind, c.Term, c.Value = flp.Atom, w.atom(relationOf(l), with(l.Term.Args, l.Value)...).Term, nil
	}
	c.Elements = nil
	for _, e := range l.Elements {
		element := &flp.Element{Terms: e.Terms, Condition: s.allIn(w, e.Condition)}
		if e.Head != nil {
			element.Head = s.copyIn(w, e.Head)
		}
		c.Elements = append(c.Elements, element)
	}
	return &c
}

// allIn says that a conjunction holds in a world. An implication or an aggregate holds here only if it does there too.
func (s *side) allIn(w world, literals []*flp.Literal) (copies []*flp.Literal) {
	for _, l := range literals {
		copies = append(copies, s.copyIn(w, l))
		if w == here && l.Sign == flp.Positive && (l.Kind == flp.Conditional || l.Kind == flp.Aggregate) {
			also := s.copyIn(there, l)
			if also.Value != nil {
				also.Guards, also.Value = []flp.Guard{{Op: flp.Equal, Term: also.Value}}, nil
			}
			copies = append(copies, also)
		}
	}
	return copies
}

// definitions returns the rules that give the auxiliary atoms their truth in a world.
func (s *side) definitions(w world) (rules []*flp.Statement) {
	for _, r := range s.flat {
		if r.Head != nil && isAuxiliary(r.Head) {
			rules = append(rules, &flp.Statement{Pos: r.Pos, Head: s.copyIn(w, r.Head), Body: s.allIn(w, r.Body)})
		}
	}
	return rules
}

// broken says that a rule of the program fails in a world.
func (s *side) broken(w world) *flp.Literal {
	return atom("broken", number(int64(s.index)), apply(strings.TrimSuffix(string(w), "#")))
}

// breaches returns the rules for broken. Those for here take it that none is broken there.
// If lenient, a rule need not derive what no interpretation may have.
func (s *side) breaches(w world, lenient bool) []*flp.Statement {
	rules := s.definitions(w)
	for _, r := range s.flat {
		if r.Head == nil && w == here || r.Head != nil && isAuxiliary(r.Head) {
			continue
		}
		for _, failure := range s.failures(w, ownVariablesApart(r), lenient) {
			rules = append(rules, &flp.Statement{Pos: r.Pos, Head: s.broken(w), Body: append(s.allIn(w, r.Body), failure...)})
		}
	}
	return rules
}

// ownVariablesApart returns the head, with new names for the variables that only its elements have.
func ownVariablesApart(r *flp.Statement) *flp.Literal {
	global := map[string]bool{}
	for _, l := range r.Body {
		l.WalkTerms(func(t *flp.Term) { global[t.Name] = global[t.Name] || isVariable(t) })
	}
	return r.Head.MapTerms(renaming("#head", func(name string) bool { return !global[name] }))
}

// renaming gives variables names that are not the user's, and so local to where they stand.
func renaming(prefix string, applies func(name string) bool) func(*flp.Term) *flp.Term {
	return func(t *flp.Term) *flp.Term {
		return t.Rewrite(func(sub *flp.Term) *flp.Term {
			if isVariable(sub) && applies(sub.Name) {
				return variable(prefix + sub.Name)
			}
			return sub
		})
	}
}

// failures returns the conjunctions under which a head does not hold in a world.
func (s *side) failures(w world, head *flp.Literal, lenient bool) (ways [][]*flp.Literal) {
	switch {
	case head == nil:
		return [][]*flp.Literal{nil}
	case head.Kind == flp.Disjunction:
		return [][]*flp.Literal{s.noDisjunct(w, head)}
	case head.Kind == flp.Aggregate || head.Op == flp.In || head.Op == flp.Some:
		if w == there {
			return s.noValueOfSet(head)
		}
		for _, e := range head.Elements { // what is chosen there must be here, if its condition is
			chosen := offer(head, e)
			ways = append(ways, append(s.allIn(here, e.Condition), s.copyIn(there, chosen), not(s.copyIn(here, chosen))))
		}
		return ways
	}
	var way []*flp.Literal
	if head.Op == flp.Default {
		other := variable("#other")
		way = append(way, none([]*flp.Literal{s.copyIn(there, holds(head.Term, other)), compare(other, flp.Apart, head.Value)}))
		head = holds(head.Term, head.Value)
	}
	if lenient {
		way = append(way, s.copyIn(possible, head))
	}
	return [][]*flp.Literal{append(way, not(s.copyIn(w, head)))}
}

// offer returns the atom or value that an element of a head can give.
func offer(head *flp.Literal, e *flp.Element) *flp.Literal {
	if e.Head != nil {
		return e.Head
	}
	return holds(head.Term, e.Terms[0])
}

// areDefined holds if the arithmetic in some terms has a value.
func areDefined(terms ...*flp.Term) []*flp.Literal {
	if all := apply("", terms...); contains(all, isArithmetic) {
		return []*flp.Literal{compare(variable("#defined"), flp.Equal, all)}
	}
	return nil
}

func (s *side) noValueOfSet(head *flp.Literal) [][]*flp.Literal {
	if head.Kind == flp.Aggregate {
		return nil
	}
	var members, taken [][]*flp.Literal
	for _, e := range head.Elements {
		condition := s.allIn(there, e.Condition)
		members = append(members, with(condition, compare(variable("#member"), flp.Equal, e.Terms[0])))
		taken = append(taken, with(condition, s.copyIn(there, offer(head, e))))
	}
	way := append(areDefined(head.Term.Args...), none(taken...))
	if head.Op == flp.Some {
		some := none(members...)
		some.Sign = flp.NotNot
		way = append(way, some)
	}
	return [][]*flp.Literal{way}
}

// noDisjunct reads "A : C" as "not not C and (C -> A)", for each value of the variables of A.
func (s *side) noDisjunct(w world, head *flp.Literal) (way []*flp.Literal) {
	for _, e := range head.Elements {
		if len(e.Condition) == 0 {
			way = append(way, not(s.copyIn(w, e.Head)))
			continue
		}
		condition := s.allIn(there, e.Condition)
		holding := [][]*flp.Literal{with(condition, s.copyIn(w, e.Head))}
		if defined := areDefined(e.Head.Term.Args...); defined != nil {
			holding = append(holding, with(condition, none(defined)))
		}
		if w == here {
			inAtom := func(name string) bool {
				return contains(e.Head.Term, func(t *flp.Term) bool { return isVariable(t) && t.Name == name })
			}
			again := rule(nil, e.Condition...).MapTerms(renaming("#again", func(name string) bool { return strings.HasPrefix(name, "#head") && !inAtom(name) }))
			holding = append(holding, with(condition, s.copyIn(there, e.Head), none(s.allIn(here, again.Body))))
		}
		way = append(way, none(holding...))
	}
	return way
}
