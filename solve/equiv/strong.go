package equiv

import (
	"context"
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// A comparison is one call of [Strong].
type comparison struct {
	Options
	sides                   [2]*side
	functions, constructors map[signature]bool
	symbols                 *program.Symbols
	values                  []program.Symbol // in term order
	lendsUniverse           bool
	relations, fixed        map[signature]bool
	beyond                  []item          // those that interpretations may have beside all over the values
	sure                    func(item) bool // both programs derive it in any context
	size                    int             // of the last grounding of the wishes
}

// Strong decides whether two programs hold in the same interpretations of the logic of
// here-and-there. For programs with variables or functions, "equivalent" holds over the
// [Verdict.Values], and is no proof for all. A difference is one in any case.
//
// #show, #project and #heuristic play no part. A fault of a program, or a construct that
// cannot be compared, such as a weak constraint, is a [flp.Diagnostics].
func Strong(ctx context.Context, a, b *flp.Program, options Options) (*Verdict, error) {
	c := &comparison{Options: options, sides: [2]*side{newSide(0, a), newSide(1, b)}, symbols: program.NewSymbols()}
	if err := c.prepare(ctx); err != nil {
		return nil, err
	}
	d, err := c.decide(ctx)
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{Equivalent: d == nil}
	if c.dependsOnValues() {
		for _, value := range c.values {
			verdict.Values = append(verdict.Values, c.symbols.Format(value))
		}
	}
	if d != nil {
		verdict.Owner, verdict.Model = d.owner.index, c.texts(d.there)
		if verdict.Context, err = c.context(ctx, d); err != nil {
			return nil, err
		}
	}
	return verdict, nil
}

func (c *comparison) prepare(ctx context.Context) error {
	if errs := append(c.sides[0].refusals(), c.sides[1].refusals()...); errs != nil {
		return errs
	}
	if err := c.shareSignature(); err != nil {
		return err
	}
	if err := c.findValues(ctx); err != nil {
		return err
	}
	if err := c.translateBoth(ctx); err != nil {
		return err
	}
	for _, s := range c.sides {
		for _, r := range s.flat {
			if i := longRange(r.Body); i >= 0 {
				return flp.Diagnostics{s.refusal(r.Body[i].Pos, fmt.Sprintf("a rule with more than %d instances of one interval", maxValues), "shorten the interval, or "+tryModels)}
			}
		}
	}
	return c.findRelations()
}

func (c *comparison) dependsOnValues() (depends bool) {
	for _, s := range c.sides {
		for _, st := range s.written {
			st.Walk(func(l *flp.Literal) { l.WalkAllTerms(func(t *flp.Term) { depends = depends || isVariable(t) }) })
		}
	}
	return depends || len(c.functions) > 0 || len(c.fixed) > 0
}

// decide looks for a difference within the values first, where it is smallest.
func (c *comparison) decide(ctx context.Context) (*difference, error) {
	wishes, err := c.wishes(ctx) // first, as only this grounding can say which program an overflow is in
	if err != nil {
		return nil, err
	}
	if d, err := c.search(ctx, false); d != nil || err != nil || len(wishes) == 0 {
		return d, err
	}
	if wishes, err = c.grant(ctx, wishes); err != nil {
		return nil, err
	}
	if d, err := c.search(ctx, false); d != nil || err != nil || len(wishes) == 0 {
		return d, err
	}
	// No finite interpretation starts the recursion, so they must also agree on the steps that it takes.
	if d, err := c.search(ctx, true); d == nil {
		return nil, err
	}
	w := wishes[0]
	what := fmt.Sprintf("these programs: they seem to differ only where %v gets more new values than can be listed", w.signature)
	return nil, flp.Diagnostics{w.side.refusal(w.side.placeOfHead(w.signature), what, "bound the rule, as in X < 10")}
}

// A difference is an interpretation in which only one program holds. In its context, there is a model of the owner alone.
type difference struct {
	here, there []item
	owner       *side
}

// search prefers a state that is a model of one program only, since facts then tell them apart.
func (c *comparison) search(ctx context.Context, lenient bool) (*difference, error) {
	rules := slices.Concat(c.anyState(), c.coherence())
	for _, s := range sorted(c.relations) {
		args := variables(columnsOf(s))
		tuple := append([]*flp.Term{number(1), number(0), {Kind: flp.String, Name: tag(s)}}, args...)
		rules = append(rules, &flp.Statement{Kind: flp.Weak, Terms: tuple, Body: []*flp.Literal{there.atom(s, args...)}})
	}
	for _, w := range []world{there, here} {
		if w == here {
			rules = append(append(rules, rule(nil, c.sides[0].broken(there)), rule(nil, c.sides[1].broken(there))), c.anyPart()...)
		}
		rules = slices.Concat(rules, c.sides[0].breaches(w, lenient), c.sides[1].breaches(w, lenient))
		a, b := c.sides[0].broken(w), c.sides[1].broken(w)
		p, err := c.ground(ctx, &flp.Program{}, []*flp.Statement{rule(nil, a, b), rule(nil, not(a), not(b))}, rules)
		if err != nil {
			return nil, err
		}
		switch m, err := c.smallModel(ctx, p); {
		case err != nil:
			return nil, err
		case m != nil:
			return c.differenceIn(m, w), nil
		}
	}
	return nil, nil
}

// shrinkingEffort is the number of conflicts that a smaller difference is worth.
const shrinkingEffort = 20_000

func (c *comparison) smallModel(ctx context.Context, p *program.Program) (best *solve.Model, err error) {
	for _, options := range []solve.Options{{OptMode: solve.OptEnum, Limit: 1, Threads: c.Threads}, {MaxConflicts: shrinkingEffort}} {
		options.Seed = c.Seed
		for m, err := range solve.Models(ctx, p, options) {
			if err != nil {
				return nil, err
			}
			if best == nil || slices.Compare(m.Costs, best.Costs) <= 0 {
				best = m
			}
		}
		if best == nil {
			break
		}
	}
	return best, nil
}

func (c *comparison) differenceIn(m *solve.Model, w world) *difference {
	d := &difference{here: c.itemsIn(m, w), there: c.itemsIn(m, there), owner: c.sides[0]}
	// A program that fails there has not the model. One that fails only here has, as nothing smaller satisfies it.
	if m.Contains(c.sides[0].broken(w).Term.String()) == (w == there) {
		d.owner = c.sides[1]
	}
	return d
}

// itemsIn returns atoms and then values, each in term order, as a model prints them.
func (c *comparison) itemsIn(m *solve.Model, w world) (items []item) {
	for a := range m.Atoms() {
		if relation, ok := w.relationIn(a.Name(), len(a.Args())); ok {
			var args []program.Symbol
			for _, arg := range a.Args() {
				args = append(args, c.symbols.Parse(arg.String()))
			}
			items = append(items, c.newItem(relation, args))
		}
	}
	slices.SortStableFunc(items, func(a, b item) int {
		if a.Function == b.Function {
			return c.symbols.Compare(c.subject(a), c.subject(b))
		}
		if a.Function {
			return 1
		}
		return -1
	})
	return items
}
