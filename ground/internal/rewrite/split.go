package rewrite

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/limits"
)

// longChoice is the number of elements, and of literals in the body, from which a choice does not copy its body for each element.
const longChoice = max(2, 12/int(limits.Forced))

// Split gives each element of a choice a rule of its own, with a Set of one
// unconditional element as its head. For the choice of a value it also returns
// the constraint that one member is taken, which goes with the first rule.
func (r *Rewriter) Split(s *flp.Statement) (rules []*flp.Statement, must *flp.Statement) {
	head := s.Head
	if s.Kind == flp.Project || s.Kind == flp.Heuristic { // the atom binds its variables
		c := *s
		c.Body = append(slices.Clip(s.Body), head)
		s = &c
	}
	if head == nil || head.Op != flp.Set && head.Op != flp.In && head.Op != flp.Some {
		return []*flp.Statement{s}, nil
	}
	global, body := scopeVariables(nil, s.Body), s.Body
	var named []*flp.Statement
	if min(len(head.Elements), len(body)) >= longChoice {
		named = append(named, r.nameBody(s, global))
		body = []*flp.Literal{named[0].Head}
	}
	for _, e := range head.Elements {
		chosen := e.Head
		if chosen == nil {
			chosen = holds(head.Term, e.Terms[0])
		}
		element := &flp.Statement{Head: chosen, Body: e.Condition}
		if len(e.Condition) > 0 {
			element = element.MapTerms(r.renameLocals(global))
		}
		rule := *s
		rule.Head = &flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Pos: head.Pos, Elements: []*flp.Element{{Head: element.Head}}}
		rule.Body = slices.Concat(body, element.Body)
		rules = append(rules, &rule)
	}
	if head.Op != flp.Set {
		must = r.mustChoose(s)
	}
	return append(rules, named...), must
}

// nameBody returns a rule that derives a new atom, over the variables that the head needs, from the body of s.
func (r *Rewriter) nameBody(s *flp.Statement, global names) *flp.Statement {
	atom, seen := &flp.Term{Kind: flp.Function, Pos: s.Head.Pos, Name: r.freshName()}, names{}
	s.Head.WalkAllTerms(func(t *flp.Term) {
		if isVariable(t) && global[t.Name] && !seen[t.Name] {
			seen[t.Name], atom.Args = true, append(atom.Args, t)
		}
	})
	return &flp.Statement{Pos: s.Pos, End: s.End, Head: &flp.Literal{Kind: flp.Atom, Pos: atom.Pos, Term: atom}, Body: s.Body}
}

// possibleDisjuncts returns a statement for each disjunct of s whose condition
// is still being grounded. The disjunction itself must wait until that is done.
func (r *Rewriter) possibleDisjuncts(s *flp.Statement) (rules []*flp.Statement) {
	if s.Head == nil || s.Head.Kind != flp.Disjunction || !slices.ContainsFunc(s.Head.Elements, func(e *flp.Element) bool {
		return slices.ContainsFunc(e.Condition, r.readsOpen)
	}) {
		return nil
	}
	global := scopeVariables(nil, s.Body)
	for _, e := range s.Head.Elements {
		element := (&flp.Statement{Head: e.Head, Body: e.Condition}).MapTerms(r.renameLocals(global))
		rules = append(rules, &flp.Statement{Kind: Possible, Pos: s.Pos, Head: element.Head, Body: slices.Concat(s.Body, element.Body)})
	}
	return rules
}

func holds(cell, value *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Holds, Pos: cell.Pos, Term: cell, Value: value}
}

func (r *Rewriter) mustChoose(s *flp.Statement) *flp.Statement {
	must, cell := &flp.Statement{Pos: s.Pos, End: s.End, Body: slices.Clone(s.Body)}, *s.Head.Term
	cell.Args = slices.Clone(cell.Args)
	for i, arg := range cell.Args {
		if len(arg.Args) > 0 { // if it is undefined, the rule says nothing
			cell.Args[i] = r.freshVariable(arg.Pos)
			must.Body = append(must.Body, compare(cell.Args[i], flp.Equal, arg))
		}
	}
	taken := &flp.Literal{Kind: flp.Exists, Sign: flp.Not, Pos: s.Head.Pos}
	offered := &flp.Literal{Kind: flp.Exists, Pos: s.Head.Pos}
	name := r.freshName()
	for _, e := range s.Head.Elements {
		value := &flp.Term{Kind: flp.Variable, Pos: e.Terms[0].Pos, Name: name}
		member := append(slices.Clip(e.Condition), compare(value, flp.Equal, e.Terms[0]))
		offered.Elements = append(offered.Elements, &flp.Element{Condition: member})
		taken.Elements = append(taken.Elements, &flp.Element{Condition: append(slices.Clip(member), holds(&cell, value))})
	}
	if must.Body = append(must.Body, taken); s.Head.Op == flp.Some {
		must.Body = append(must.Body, offered)
	}
	return must
}

// countLiterals turns each Set in the body of s, which it changes in place, into a #count.
func countLiterals(s *flp.Statement) {
	for _, outer := range s.Body {
		outer.Walk(func(l *flp.Literal) {
			if l.Op != flp.Set {
				return
			}
			l.Op = flp.Count
			alike := !slices.ContainsFunc(l.Elements, func(e *flp.Element) bool {
				return SignatureOf(e.Head) != SignatureOf(l.Elements[0].Head) || e.Head.Sign != l.Elements[0].Head.Sign
			})
			for _, e := range l.Elements {
				if !alike {
					e.Terms = []*flp.Term{{Kind: flp.String, Name: e.Head.Term.Name}, {Int: 16*int64(e.Head.Sign) + int64(e.Head.Kind)}}
				}
				if e.Terms = append(e.Terms, e.Head.Term.Args...); e.Head.Value != nil {
					e.Terms = append(e.Terms, e.Head.Value)
				}
				e.Condition, e.Head = append(e.Condition, e.Head), nil
			}
		})
	}
}
