package equiv

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

type signature = translate.Signature

func sorted[V any](set map[signature]V) []signature {
	return slices.SortedFunc(maps.Keys(set), func(a, b signature) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), a.Arity-b.Arity, cmp.Compare(tag(a), tag(b)))
	})
}

// A side is one of the two programs.
type side struct {
	index   int
	source  *flp.Program
	written []*flp.Statement // with the plain facts
	result  *translate.Result
	flat    []*flp.Statement // the translated rules and facts
}

func newSide(index int, source *flp.Program) *side {
	s := &side{index: index, source: source, written: slices.Clone(source.Statements)}
	for _, list := range source.Facts {
		for i := range list.Pos {
			s.written = append(s.written, source.Fact(list, i))
		}
	}
	return s
}

func (s *side) refusal(pos flp.Pos, what, hint string) *flp.Diagnostic {
	return s.source.Diagnose(pos, "strong equivalence cannot be decided for "+what, hint)
}

const tryModels = "compare the models on an instance, with --models"

var incomparable = map[flp.StatementKind]string{
	flp.Weak: "weak constraints, #minimize and #maximize", flp.Query: "a query", flp.External: "#external", flp.Edge: "#edge",
}

// refusals names, once each, the constructs that mean more than their interpretations say.
func (s *side) refusals() (errs flp.Diagnostics) {
	seen := map[string]bool{"": true}
	refuse := func(pos flp.Pos, what string) {
		if !seen[what] {
			seen[what], errs = true, append(errs, s.refusal(pos, what, "leave that out of both programs, or "+tryModels))
		}
	}
	refuseCall := func(t *flp.Term) {
		if t.IsCall() {
			refuse(t.Pos, "external functions")
		}
	}
	if s.source.Incmode != 0 {
		return flp.Diagnostics{s.refusal(s.source.Incmode, "a program that is solved in steps", "fasp ground writes its last step as one program")}
	}
	for _, st := range s.written {
		if refuse(st.Pos, incomparable[st.Kind]); st.Unused {
			refuse(st.Pos, "a #program part other than base")
		}
		if st.Kind == flp.Const {
			st.Terms[0].Walk(refuseCall)
		}
		if st.Kind == flp.Universe && slices.ContainsFunc(st.Head.Elements, func(e *flp.Element) bool { return len(e.Condition) > 0 }) {
			errs = append(errs, s.refusal(st.Pos, "a #universe with a condition", "list its values, or "+tryModels))
		}
		st.Walk(func(l *flp.Literal) {
			if l.Kind == flp.Theory {
				refuse(l.Pos, "theory atoms")
			}
			l.WalkAllTerms(refuseCall)
		})
	}
	return errs
}

// shareSignature makes evaluable in both programs what is so in one, as it would be in any context that has it.
func (c *comparison) shareSignature() error {
	c.functions, c.constructors = map[signature]bool{}, map[signature]bool{}
	for _, s := range c.sides {
		for _, st := range s.written {
			if st.Kind == flp.DeclareConstructor {
				c.constructors[signature{Name: st.Name, Arity: st.Arity, Function: true}] = true
			}
		}
	}
	var errs flp.Diagnostics
	for _, s := range c.sides {
		add := func(name string, arity int, pos flp.Pos) {
			f := signature{Name: name, Arity: arity, Function: true}
			if c.constructors[f] && !c.functions[f] {
				errs = append(errs, s.source.Diagnose(pos, fmt.Sprintf("%v is evaluable here, but one of the programs declares it a constructor", f), "use another name for one of the two"))
			}
			c.functions[f] = true
		}
		for _, st := range s.written {
			if st.Kind == flp.DeclareFunction {
				add(st.Name, st.Arity, st.Pos)
			}
			st.Walk(func(l *flp.Literal) {
				isAssigned := func(t *flp.Term) bool {
					return l.Kind == flp.Assignment && (st.Kind == flp.Rule || st.Kind == flp.Formula) && (t == l.Term || l.Term.Kind == flp.Pool && slices.Contains(l.Term.Args, t))
				}
				l.WalkAllTerms(func(t *flp.Term) {
					if t.Kind == flp.Function && (isAssigned(t) || t.Evaluable && !c.constructors[signature{Name: t.Name, Arity: len(t.Args), Function: true}]) {
						add(t.Name, len(t.Args), t.Pos)
					}
				})
			})
		}
	}
	if errs != nil {
		return errs
	}
	return nil
}

func (c *comparison) declarations() (statements []*flp.Statement) {
	for _, f := range sorted(c.functions) {
		statements = append(statements, &flp.Statement{Kind: flp.DeclareFunction, Name: f.Name, Arity: f.Arity})
	}
	for _, f := range sorted(c.constructors) {
		statements = append(statements, &flp.Statement{Kind: flp.DeclareConstructor, Name: f.Name, Arity: f.Arity})
	}
	return statements
}

func (s *side) hasUniverse() bool {
	return slices.ContainsFunc(s.written, func(st *flp.Statement) bool { return st.Kind == flp.Universe })
}

func (c *comparison) universe() *flp.Statement {
	members := &flp.Literal{Kind: flp.Assignment, Op: flp.In, Term: apply("#universe")}
	for _, value := range treesOf(c.symbols, c.values) {
		members.Elements = append(members.Elements, &flp.Element{Terms: []*flp.Term{value}})
	}
	return &flp.Statement{Kind: flp.Universe, Head: members}
}

// translateBoth lends the programs a universe only if one declares or needs it, as it also limits guarded variables.
func (c *comparison) translateBoth(ctx context.Context) (err error) {
	c.lendsUniverse = c.sides[0].hasUniverse() != c.sides[1].hasUniverse()
	for _, s := range c.sides {
		c.lendsUniverse = c.lendsUniverse || !s.hasUniverse() && s.translate(ctx, c.declarations()) != nil
	}
	for _, s := range c.sides {
		added := c.declarations()
		if c.lendsUniverse && !s.hasUniverse() {
			added = append(added, c.universe())
		}
		if err := s.translate(ctx, added); err != nil {
			return err
		}
	}
	return nil
}

func (s *side) translate(ctx context.Context, added []*flp.Statement) (err error) {
	source := *s.source
	source.Statements, source.Facts = with(s.written, added...), nil
	if s.result, err = translate.Program(ctx, &source); err == nil {
		s.flat = slices.DeleteFunc(slices.Clone(s.result.Rules), func(st *flp.Statement) bool { return st.Kind != flp.Rule })
	}
	return err
}
