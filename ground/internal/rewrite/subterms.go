package rewrite

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

const (
	// minSharedDomain is the mean number of values from which a join of two cells is worth a function of its own.
	minSharedDomain = 2
	// maxSharedRules bounds that function, which knows nothing of the rule's other literals.
	maxSharedRules = 5e6
)

// A nesting is f(…, g(…), …): the value of inner is an argument of outer, and is used nowhere else.
type nesting struct{ inner, outer *flp.Literal }

// shareSubterms gives a nested term a function of its own if the scope would
// otherwise multiply its inner values with those of another nested term. So
// f(f(f(f(X)))) costs a few times d² for each X, and not d⁴.
func (p pass) shareSubterms(s *flp.Statement, outer names) []*flp.Literal {
	for {
		nestings := p.nestings(s, outer)
		i := slices.IndexFunc(nestings, func(n nesting) bool {
			own := scopeVariables(nil, []*flp.Literal{n.inner, n.outer})
			return p.isWorthSharing(n) && slices.ContainsFunc(nestings, func(other nesting) bool { return !own[other.inner.Value.Name] })
		})
		if i < 0 {
			return s.Body
		}
		n := nestings[i]
		cell := &flp.Term{Kind: flp.Function, Pos: n.outer.Pos}
		seen := names{n.inner.Value.Name: true}
		for _, arg := range slices.Concat(n.inner.Term.Args, n.outer.Term.Args) {
			if isVariable(arg) && !seen[arg.Name] {
				seen[arg.Name], cell.Args = true, append(cell.Args, arg)
			}
		}
		cell.Name = p.sharedName(n, cell)
		body := slices.DeleteFunc(slices.Clone(s.Body), func(l *flp.Literal) bool { return l == n.inner })
		body[slices.Index(body, n.outer)] = holds(cell, n.outer.Value)
		s.Body = body
	}
}

// sharedName defines the function for a nesting, unless another rule has done so.
func (p pass) sharedName(n nesting, cell *flp.Term) string {
	value := &flp.Term{Kind: flp.Variable, Name: "#value"}
	rule := &flp.Statement{Pos: n.outer.Pos, Head: holds(cell, value), Body: []*flp.Literal{n.inner, holds(n.outer.Term, value)}}
	numbers := map[string]*flp.Term{}
	rule = rule.MapTerms(substitution(func(v *flp.Term) *flp.Term {
		if numbers[v.Name] == nil {
			numbers[v.Name] = &flp.Term{Kind: flp.Variable, Name: "V" + strconv.Itoa(len(numbers))}
		}
		return numbers[v.Name]
	}))
	key := rule.Format(flp.FLP)
	if p.shared[key] == "" {
		if p.shared == nil {
			p.shared = map[string]string{}
		}
		p.shared[key] = p.freshName()
		rule.Head.Term.Name = p.shared[key]
		p.Define(rule)
	}
	return p.shared[key]
}

func (p pass) nestings(s *flp.Statement, outer names) (found []nesting) {
	producers := map[string]*flp.Literal{}
	for _, l := range s.Body {
		if l.Kind == flp.Holds && isVariable(l.Value) && !outer[l.Value.Name] && !p.Facts(SignatureOf(l)).Certain {
			producers[l.Value.Name] = l
		}
	}
	if len(producers) < 3 {
		return nil
	}
	count := occurrences(s)
	for _, l := range s.Body {
		if l.Kind != flp.Holds {
			continue
		}
		for _, arg := range l.Term.Args {
			if inner := producers[arg.Name]; isVariable(arg) && inner != nil && inner != l && count[arg.Name] == 2 {
				found = append(found, nesting{inner, l})
			}
		}
	}
	return found
}

func (p pass) isWorthSharing(n nesting) bool {
	f, g := p.Facts(SignatureOf(n.inner)), p.Facts(SignatureOf(n.outer))
	compound := func(t *flp.Term) bool { return len(t.Args) > 0 }
	return !f.Open && !g.Open && !f.Wide && !g.Wide && f.Atoms >= minSharedDomain*f.Cells && f.Atoms*g.Atoms <= maxSharedRules*f.Values &&
		!slices.ContainsFunc(n.inner.Term.Args, compound) && !slices.ContainsFunc(n.outer.Term.Args, compound)
}
