package equiv

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// Heads such as p(X+1) and p(g(X)) lead beyond the values. Interpretations may have what they ask for
// too, or else their bodies would count as false. A recursion can ask for more without end, so these limits stop it.
const (
	maxRounds = 16
	maxBeyond = 2000
	// No round follows one whose ground rules are this many more than twice those of the first.
	maxGrowth = 20_000
)

// A wish is an item that a rule could ask for, and no interpretation has yet.
type wish struct {
	item
	side *side
}

// wishes also notes the items that both programs derive in any case.
func (c *comparison) wishes(ctx context.Context) (wishes []wish, err error) {
	known, sure := map[item]bool{}, map[item]int{}
	for _, it := range c.beyond {
		known[it] = true
	}
	isBeyond := func(s program.Symbol) bool {
		_, isValue := slices.BinarySearchFunc(c.values, s, c.symbols.Compare)
		return !isValue
	}
	c.size = 0
	for _, s := range c.sides {
		p, err := c.ground(ctx, s.source, c.anyState(), s.wishRules())
		if err != nil {
			return nil, err
		}
		c.size += p.Rules.Len()
		if len(p.Templates) > 0 {
			relation, _ := wanted.relationIn(p.Symbols.Name(p.Templates[0].Term), len(p.Symbols.Args(p.Templates[0].Term)))
			return nil, flp.Diagnostics{c.refusalAt(relation, fmt.Sprintf("%v, which can get too many values", relation))}
		}
		for _, o := range p.Outputs {
			relation, isWanted := wanted.relationIn(p.Symbols.Name(o.Term), len(p.Symbols.Args(o.Term)))
			if !isWanted {
				continue
			}
			args := c.argumentsOf(p, o)
			it := c.newItem(relation, args)
			if o.Condition == program.True && c.fixed[relation] {
				sure[it]++
			}
			if !known[it] && slices.ContainsFunc(args, isBeyond) {
				known[it], wishes = true, append(wishes, wish{it, s})
			}
		}
	}
	c.sure = func(it item) bool { return sure[it] == len(c.sides) }
	return wishes, nil
}

// grant lets interpretations have what the heads ask for, round by round. It returns the wishes that the limits leave open.
func (c *comparison) grant(ctx context.Context, wishes []wish) (open []wish, err error) {
	maxSize := 2*c.size + maxGrowth
	for round := 0; len(wishes) > 0 && round < maxRounds && len(c.beyond) < maxBeyond && c.size < maxSize; round++ {
		before := len(c.beyond)
		for _, w := range wishes[:min(len(wishes), maxBeyond-before)] {
			c.beyond = append(c.beyond, w.item)
		}
		next, err := c.wishes(ctx)
		if _, overflows := errors.AsType[flp.Diagnostics](err); overflows {
			c.beyond = c.beyond[:before]
			break
		} else if err != nil {
			return nil, err
		}
		wishes = next
	}
	return wishes, nil
}

// wishRules returns the rules that list what the heads could ask for there.
func (s *side) wishRules() []*flp.Statement {
	rules := s.definitions(there)
	for _, r := range s.flat {
		head := ownVariablesApart(r)
		if head == nil {
			continue
		}
		elements := head.Elements
		if head.Op == flp.Default {
			elements = []*flp.Element{{Terms: []*flp.Term{head.Value}}}
		} else if head.Kind == flp.Atom || head.Kind == flp.Holds {
			elements = []*flp.Element{{Head: head}}
		}
		for _, e := range elements {
			if l := offer(head, e); !isAuxiliary(l) {
				rules = append(rules, &flp.Statement{Pos: r.Pos, Head: s.copyIn(wanted, l), Body: s.allIn(there, slices.Concat(r.Body, endsOnly(e.Condition)))})
			}
		}
	}
	return rules
}

// longRange returns the index of a long interval that a conjunction would list, or -1.
func longRange(conjunction []*flp.Literal) int {
	return slices.IndexFunc(conjunction, func(l *flp.Literal) bool {
		if l.Kind != flp.Comparison || l.Guards[0].Term.Kind != flp.Interval {
			return false
		}
		low, high := l.Guards[0].Term.Args[0], l.Guards[0].Term.Args[1]
		isRanging := func(t *flp.Term) bool { return isVariable(t) && t.Name == l.Term.Name }
		return low.Kind == flp.Number && high.Kind == flp.Number && float64(high.Int)-float64(low.Int) >= maxValues &&
			!slices.ContainsFunc(conjunction, func(other *flp.Literal) bool {
				switch {
				case other == l || other.Sign != flp.Positive:
					return false
				case other.Kind == flp.Comparison:
					return other.Guards[0].Op == flp.Equal && (isRanging(other.Term) || isRanging(other.Guards[0].Term))
				}
				return isRelational(other) && (contains(other.Term, isRanging) || other.Value != nil && isRanging(other.Value))
			})
	})
}

// endsOnly keeps the two ends of a long interval that a head chooses from.
func endsOnly(condition []*flp.Literal) []*flp.Literal {
	i := longRange(condition)
	if i < 0 {
		return condition
	}
	member, bounds := condition[i].Term, condition[i].Guards[0].Term.Args
	binary := func(a *flp.Term, op flp.Op, b *flp.Term) *flp.Term {
		return &flp.Term{Kind: flp.Binary, Op: op, Args: []*flp.Term{a, b}}
	}
	isHigh := variable("#end" + member.Name)
	end := binary(binary(binary(number(1), flp.Subtract, isHigh), flp.Multiply, bounds[0]), flp.Add, binary(isHigh, flp.Multiply, bounds[1]))
	either := compare(isHigh, flp.Equal, &flp.Term{Kind: flp.Interval, Args: []*flp.Term{number(0), number(1)}})
	return endsOnly(slices.Replace(slices.Clone(condition), i, i+1, either, compare(member, flp.Equal, end)))
}

// placeOfHead prefers a rule that builds a term.
func (s *side) placeOfHead(relation signature) (pos flp.Pos) {
	for _, r := range s.wishRules() {
		if r.Head.Term.Name == wanted.atom(relation).Term.Name && (pos == 0 || slices.ContainsFunc(r.Head.Term.Args, func(t *flp.Term) bool { return len(t.Args) > 0 })) {
			pos = r.Pos
		}
	}
	return pos
}
