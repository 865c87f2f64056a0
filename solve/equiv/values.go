package equiv

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

const (
	defaultExtra = 3
	// maxValues is far above what tells two rules apart, and keeps a range of 10^12 from being listed.
	maxValues = 10_000
)

const narrowValues = "declare a few values with #universe in either program, or " + tryModels

// findValues takes those of #universe, or else those that the programs write and some new ones.
func (c *comparison) findValues(ctx context.Context) error {
	declared := c.sides[0].hasUniverse() || c.sides[1].hasUniverse()
	for _, s := range c.sides {
		if declared && !s.hasUniverse() {
			continue
		}
		values, err := c.evaluate(ctx, s, s.valueTerms(declared))
		if err != nil {
			return err
		}
		if declared && c.values != nil && !slices.Equal(values, c.values) {
			at := s.written[slices.IndexFunc(s.written, func(st *flp.Statement) bool { return st.Kind == flp.Universe })]
			return flp.Diagnostics{s.refusal(at.Pos, "programs with different universes", "give both the same #universe, or only one of them")}
		}
		c.addValues(values...)
	}
	if !declared {
		c.addValues(c.newValues()...)
	}
	if len(c.values) > maxValues {
		return flp.Diagnostics{c.sides[0].refusal(0, fmt.Sprintf("%d values, where the limit is %d", len(c.values), maxValues), narrowValues)}
	}
	return nil
}

func (c *comparison) addValues(values ...program.Symbol) {
	c.values = slices.Compact(slices.SortedFunc(slices.Values(append(c.values, values...)), c.symbols.Compare))
}

// valueTerms returns the members of the universe, or else all terms and subterms without variables.
func (s *side) valueTerms(ofUniverse bool) (terms []*flp.Term) {
	var collect func(t *flp.Term) (isGround bool)
	collect = func(t *flp.Term) bool {
		isGround := !isVariable(t)
		for _, arg := range t.Args {
			isGround = collect(arg) && isGround
		}
		if isGround {
			terms = append(terms, t)
		}
		return isGround
	}
	for _, st := range s.written {
		switch {
		case st.Kind == flp.Universe:
			for _, e := range st.Head.Elements {
				terms = append(terms, e.Terms...)
			}
		case !ofUniverse && (st.Kind == flp.Rule || st.Kind == flp.Formula || st.Kind == flp.DeclareSort):
			st.MapTerms(func(t *flp.Term) *flp.Term {
				collect(t)
				return t
			})
		}
	}
	return terms
}

// evaluate returns, in order, the values of some terms. A term with a cell has none.
func (c *comparison) evaluate(ctx context.Context, s *side, terms []*flp.Term) (values []program.Symbol, err error) {
	var bounds, members []*flp.Literal
	for _, t := range terms {
		t.Walk(func(sub *flp.Term) {
			if sub.Kind == flp.Interval {
				bounds = append(bounds, atom("bounds", with(sub.Args, number(int64(sub.Pos)))...))
			}
		})
		members = append(members, atom("value", t))
	}
	rows, err := c.rowsOf(ctx, s, bounds)
	for _, row := range rows {
		low, isLow := c.symbols.Int(row[0])
		high, isHigh := c.symbols.Int(row[1])
		if pos, _ := c.symbols.Int(row[2]); isLow && isHigh && float64(high)-float64(low) >= maxValues {
			return nil, flp.Diagnostics{s.refusal(flp.Pos(pos), fmt.Sprintf("an interval of more than %d values", maxValues), narrowValues)}
		}
	}
	if err == nil {
		rows, err = c.rowsOf(ctx, s, members)
	}
	return slices.SortedFunc(slices.Values(slices.Concat(rows...)), c.symbols.Compare), err
}

// rowsOf grounds some facts under the constants of a program, and returns their arguments.
func (c *comparison) rowsOf(ctx context.Context, s *side, facts []*flp.Literal) (rows [][]program.Symbol, err error) {
	source := *s.source
	source.Facts, source.Statements = nil, c.declarations()
	for _, st := range s.written {
		if st.Kind == flp.Const {
			source.Statements = append(source.Statements, st)
		}
	}
	for _, l := range facts {
		source.Statements = append(source.Statements, &flp.Statement{Pos: l.Term.Args[0].Pos, Head: l})
	}
	rules, err := translate.Program(ctx, &source)
	if err != nil {
		return nil, err
	}
	p, err := ground.Program(ctx, rules, ground.Options{})
	if err != nil {
		return nil, err
	}
	for _, o := range p.Outputs {
		rows = append(rows, c.argumentsOf(p, o))
	}
	return rows, nil
}

// argumentsOf moves the arguments of an atom into the table of the comparison.
func (c *comparison) argumentsOf(p *program.Program, o program.Output) (args []program.Symbol) {
	for _, arg := range p.Symbols.Args(o.Term) {
		args = append(args, c.symbols.Parse(p.Symbols.Format(arg)))
	}
	return args
}

// newValues returns names. Where order or arithmetic could matter, most are integers beside those that are written.
func (c *comparison) newValues() (values []program.Symbol) {
	count := c.Extra
	if count == 0 {
		count = defaultExtra
	}
	if len(c.values) == 0 {
		count = max(count, 1) // the logic has no empty universe
	}
	taken, numeric, sums := c.survey()
	var integers []int64
	if numeric {
		integers = c.newIntegers(min(count, maxValues+1), sums)
	}
	for suffix := 1; len(values) < min(count, maxValues+1); {
		name := "v" + strconv.Itoa(suffix)
		if len(integers) > 0 && len(values)%3 != 1 {
			values, integers = append(values, c.symbols.Integer(integers[0])), integers[1:]
		} else if suffix++; !taken[name] {
			values = append(values, c.symbols.Parse(name))
		}
	}
	return values
}

// survey returns the names in the programs, whether they can tell an integer from a name, and whether they have a sum.
func (c *comparison) survey() (names map[string]bool, numeric, sums bool) {
	names = map[string]bool{}
	for _, s := range c.sides {
		for _, st := range s.written {
			names[st.Name] = true
			st.Walk(func(l *flp.Literal) {
				sums = sums || l.Op == flp.Sum || l.Op == flp.SumPlus
				numeric = numeric || sums || l.Op == flp.Min || l.Op == flp.Max || l.Kind == flp.Comparison &&
					slices.ContainsFunc(l.Guards, func(g flp.Guard) bool { return g.Op.Mirror() != g.Op })
				numeric = numeric || l.Kind == flp.Aggregate && slices.ContainsFunc(l.Guards, func(g flp.Guard) bool { return g.Term.Kind != flp.Number })
				l.WalkAllTerms(func(t *flp.Term) {
					names[t.Name], numeric = true, numeric || t.Kind == flp.Interval || isArithmetic(t) && (l.Kind != flp.Atom || t != l.Term)
				})
			})
		}
	}
	return names, numeric, sums
}

// newIntegers returns one below those that are written, one in each gap between them, and then more at both ends.
func (c *comparison) newIntegers(count int, negative bool) (integers []int64) {
	var written []int64
	for _, value := range c.values {
		if n, isInteger := c.symbols.Int(value); isInteger && max(n, -n) < math.MaxInt64/2 && n != math.MinInt64 {
			written = append(written, n)
		}
	}
	below, above := int64(1), int64(2)
	if written != nil {
		below, above = written[0]-1, written[len(written)-1]+1
	}
	if negative { // for a weight, the sign matters most
		below = min(below, -1)
	}
	integers = []int64{below}
	for i := 1; i < len(written); i++ {
		if written[i] > written[i-1]+1 {
			integers = append(integers, written[i-1]+1)
		}
	}
	for ; len(integers) < count; above++ {
		below--
		integers = append(integers, above, below)
	}
	return integers
}
