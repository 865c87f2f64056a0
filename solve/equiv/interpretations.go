package equiv

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// An item is an atom, or a cell with its value as the last argument.
type item struct {
	signature
	args program.Symbol // a tuple
}

func (c *comparison) newItem(s signature, args []program.Symbol) item {
	return item{s, c.symbols.Function(0, false, args...)}
}

func (c *comparison) atomIn(w world, it item) *flp.Literal {
	return w.atom(it.signature, treesOf(c.symbols, c.symbols.Args(it.args))...)
}

// maxItems bounds the atoms and values of cells that an interpretation chooses from.
const maxItems = 1_000_000

// findRelations notes all that the programs mention, and what a sort rests on, which no context may leave open.
func (c *comparison) findRelations() error {
	c.relations, c.fixed = map[signature]bool{}, map[signature]bool{}
	readBy := map[signature][]signature{}
	var sorts []signature
	for _, s := range c.sides {
		for _, r := range s.flat {
			var mentioned []signature
			r.Walk(func(l *flp.Literal) {
				if isRelational(l) && !isAuxiliary(l) {
					c.relations[relationOf(l)], mentioned = true, append(mentioned, relationOf(l))
				}
			})
			if r.Head != nil && r.Head.Kind == flp.Atom {
				readBy[relationOf(r.Head)] = append(readBy[relationOf(r.Head)], mentioned...)
			}
		}
		for _, check := range s.sortChecks() {
			sorts = append(sorts, signature{Name: check.Sort, Arity: 1})
		}
	}
	for i := 0; i < len(sorts); i++ {
		if s := sorts[i]; !c.fixed[s] {
			c.relations[s], c.fixed[s], sorts = true, true, append(sorts, readBy[s]...)
		}
	}
	size := 0.0
	for _, s := range sorted(c.relations) {
		if size += math.Pow(float64(len(c.values)), float64(columnsOf(s))); size > maxItems {
			what := fmt.Sprintf("%v over %d values, as the limit is %d atoms in all", s, len(c.values), maxItems)
			return flp.Diagnostics{c.refusalAt(s, what)}
		}
	}
	return nil
}

// refusalAt points to the first literal of a relation.
func (c *comparison) refusalAt(relation signature, what string) *flp.Diagnostic {
	for _, s := range c.sides {
		for _, r := range s.flat {
			var pos flp.Pos
			r.Walk(func(l *flp.Literal) {
				if pos == 0 && isRelational(l) && relationOf(l) == relation {
					pos = l.Pos
				}
			})
			if pos != 0 {
				return s.refusal(pos, what, narrowValues)
			}
		}
	}
	return c.sides[0].refusal(0, what, narrowValues)
}

func (s *side) sortChecks() []translate.SortCheck {
	return slices.DeleteFunc(slices.Clone(s.result.Sorts), func(check translate.SortCheck) bool { return check.Sort[0] == '#' })
}

// anyState returns the rules that choose the state there.
func (c *comparison) anyState() (rules []*flp.Statement) {
	for _, s := range sorted(c.relations) {
		args := variables(columnsOf(s))
		var values []*flp.Literal
		for _, arg := range args {
			values = append(values, atom("#value", arg))
		}
		rules = append(rules, rule(choice(there.atom(s, args...)), possible.atom(s, args...)), rule(possible.atom(s, args...), values...))
	}
	for _, value := range c.values {
		rules = append(rules, rule(atom("#value", treeOf(c.symbols, value))))
	}
	for _, it := range c.beyond {
		rules = append(rules, rule(c.atomIn(possible, it)))
	}
	return rules
}

// coherence returns the constraints that every state meets in a context without errors.
func (c *comparison) coherence() (rules []*flp.Statement) {
	forbid := func(body ...*flp.Literal) { rules = append(rules, rule(nil, body...)) }
	for _, s := range sorted(c.relations) {
		args, v := variables(s.Arity), variable("#value")
		if name, negated := strings.CutPrefix(s.Name, "-"); negated {
			forbid(there.atom(s, args...), there.atom(signature{Name: name}, args...))
		}
		if s.Function {
			values := &flp.Element{Terms: []*flp.Term{v}, Condition: []*flp.Literal{there.atom(s, with(args, v)...)}}
			forbid(possible.atom(s, with(args, variable("#some"))...),
				&flp.Literal{Kind: flp.Aggregate, Op: flp.Count, Elements: []*flp.Element{values}, Guards: []flp.Guard{{Op: flp.Greater, Term: number(1)}}})
		}
	}
	member := func(sort string, t *flp.Term) *flp.Literal { return there.atom(signature{Name: sort}, t) }
	for _, check := range slices.Concat(c.sides[0].sortChecks(), c.sides[1].sortChecks()) {
		switch x := variable("#member"); {
		case check.Predicate.Name != "":
			args := variables(columnsOf(check.Predicate))
			forbid(there.atom(check.Predicate, args...), not(member(check.Sort, args[check.Column])))
		case check.Member != nil:
			forbid(not(member(check.Sort, check.Member)))
		case check.Other == "":
			forbid(none([]*flp.Literal{member(check.Sort, x)}))
		case check.Overlap:
			forbid(none([]*flp.Literal{member(check.Sort, x), member(check.Other, x)}))
		default:
			forbid(member(check.Other, x), not(member(check.Sort, x)))
		}
	}
	return rules
}

// anyPart returns the rules that choose the state here, below that there.
func (c *comparison) anyPart() (rules []*flp.Statement) {
	for _, s := range sorted(c.relations) {
		args := variables(columnsOf(s))
		head := here.atom(s, args...)
		if !c.fixed[s] {
			head = choice(head)
		}
		rules = append(rules, rule(head, there.atom(s, args...)))
	}
	return rules
}

// ground takes flat rules, whose positions are those of source.
func (c *comparison) ground(ctx context.Context, source *flp.Program, rules ...[]*flp.Statement) (*program.Program, error) {
	p, err := ground.Program(ctx, &translate.Result{Source: source, Rules: slices.Concat(rules...)}, ground.Options{Threads: c.Threads})
	if err != nil && ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return p, err
}
