package explain

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
)

// A pinned program has, as its models, those of a ground program that show just some items.
// A template is tied to the items that fit it by bounds on its cells, so no range is listed.
type pinned struct {
	*program.Program
	claims  []claim
	demands []demand
	atLeast map[cellBound]program.Lit
	// narrowed says that the rules cannot be grounded without the constraints, so that any claim may be derivable.
	narrowed bool
}

// A name is an item in the symbols of the program.
type name struct{ term, value program.Symbol }

// A claim is an item with the literals of which one holds if a model shows it.
type claim struct {
	Item
	name
	ways []program.Lit
	// derivable says that a rule can give it, and isTerm that "#show term" can.
	derivable, isTerm bool
}

// A demand is a literal that must hold, for an item or against an output that is none.
type demand struct {
	lit     program.Lit
	output  program.Output
	isShown bool
}

type cellBound struct {
	cell int
	low  int64
}

// pin changes p. It counts an item once, however often it is listed.
func pin(p *program.Program, items []Item) *pinned {
	x, index := &pinned{Program: p, atLeast: map[cellBound]program.Lit{}}, map[name]int{}
	for _, item := range items {
		n := name{p.Symbols.Parse(item.Term), p.Symbols.Parse(item.Value)}
		if _, known := index[n]; !known {
			index[n], x.claims = len(x.claims), append(x.claims, claim{Item: item, name: n})
		}
	}
	for _, o := range p.Outputs {
		if i, claimed := index[name{o.Term, o.Value}]; claimed && !o.Hidden {
			x.claims[i].addWay(o.Condition, o)
		} else if !o.Hidden {
			x.demands = append(x.demands, demand{-o.Condition, o, false})
		}
	}
	x.pinTemplates()
	for _, c := range x.claims {
		x.demands = append(x.demands, demand{x.or(c.ways), program.Output{Term: c.term, Value: c.value}, true})
	}
	binding := p.NewAtom()
	p.Externals, p.Query = append(p.Externals, program.External{Atom: binding, Truth: program.ExternalTrue}), false
	for _, d := range x.demands {
		p.Rules.Add(program.Rule{Body: []program.Lit{binding, -d.lit}})
	}
	return x
}

// release gives the program all its models back.
func (x *pinned) release() { x.Externals[len(x.Externals)-1].Truth = program.ExternalFalse }

func (c *claim) addWay(l program.Lit, o program.Output) {
	if l != program.False {
		c.ways, c.derivable = append(c.ways, l), true
	}
	c.isTerm = c.isTerm || o.Derived
}

// An outline is a name without its integers. Those follow from left to right, with the holes of a template among them.
func (x *pinned) outline(n name) (text string, numbers []program.Symbol) {
	var outline []byte
	var visit func(program.Symbol)
	visit = func(s program.Symbol) {
		if _, isHole := x.Symbols.Operand(s); isHole || x.Symbols.Kind(s) == program.KindInteger {
			outline, numbers = append(outline, '#'), append(numbers, s)
			return
		}
		args := x.Symbols.Args(s)
		outline = fmt.Appendf(outline, "%d%t%q%d;", x.Symbols.Kind(s), x.Symbols.Negated(s), x.Symbols.Name(s), len(args))
		for _, arg := range args {
			visit(arg)
		}
	}
	if visit(n.term); n.value != program.None {
		visit(n.value)
	}
	return string(outline), numbers
}

// pinTemplates looks up the claims that fit a template by the integers outside its holes.
func (x *pinned) pinTemplates() {
	if len(x.Templates) == 0 {
		return
	}
	byOutline, numbers := map[string][]int{}, make([][]program.Symbol, len(x.claims))
	for i, c := range x.claims {
		var outline string
		outline, numbers[i] = x.outline(c.name)
		byOutline[outline] = append(byOutline[outline], i)
	}
	indices := map[string]map[string][]int{} // by an outline and the places of its holes
	for _, t := range x.Templates {
		if t.Hidden {
			continue
		}
		outline, pattern := x.outline(name{t.Term, t.Value})
		form := outline + x.outsideHoles(pattern, slices.Repeat([]program.Symbol{program.Infimum}, len(pattern)))
		if indices[form] == nil {
			indices[form] = map[string][]int{}
			for _, i := range byOutline[outline] {
				fixed := x.outsideHoles(pattern, numbers[i])
				indices[form][fixed] = append(indices[form][fixed], i)
			}
		}
		unclaimed := []program.Lit{t.Condition}
		for _, i := range indices[form][x.outsideHoles(pattern, pattern)] {
			gives := x.gives(t, pattern, numbers[i])
			x.claims[i].addWay(gives, t.Output)
			unclaimed = append(unclaimed, -gives)
		}
		x.demands = append(x.demands, demand{-x.and(unclaimed), t.Output, false})
	}
}

// outsideHoles returns a key for the numbers in whose places the pattern has no hole.
func (x *pinned) outsideHoles(pattern, numbers []program.Symbol) string {
	fixed := slices.Clone(numbers)
	for i, s := range pattern {
		if _, isHole := x.Symbols.Operand(s); isHole {
			fixed[i] = program.None
		}
	}
	return fmt.Sprint(fixed)
}

// gives returns the literal that says that a template is shown with these numbers.
func (x *pinned) gives(t program.Template, pattern, numbers []program.Symbol) program.Lit {
	lits := []program.Lit{t.Condition}
	for i, s := range pattern {
		hole, isHole := x.Symbols.Operand(s)
		if !isHole {
			continue
		}
		n, _ := x.Symbols.Int(numbers[i])
		if n < -program.MaxMagnitude || n > program.MaxMagnitude || (n-hole.Offset)%hole.Factor != 0 {
			return program.False
		}
		value, ranges := (n-hole.Offset)/hole.Factor, x.Cells[hole.Cell].Domain(x.Symbols)
		if !slices.ContainsFunc(ranges, func(r program.Range) bool { return r.Low <= value && value <= r.High }) {
			return program.False
		}
		if value > ranges[0].Low { // an undefined cell passes no test, and counts as its least value
			lits = append(lits, x.test(cellBound{hole.Cell, value}))
		}
		if value < ranges[len(ranges)-1].High {
			lits = append(lits, -x.test(cellBound{hole.Cell, value + 1}))
		}
	}
	return x.and(lits)
}

func (x *pinned) test(b cellBound) program.Lit {
	if x.atLeast[b] == 0 {
		x.atLeast[b] = x.NewAtom()
		x.Tests = append(x.Tests, program.LinearTest{Atom: x.atLeast[b], Bound: -b.low, Terms: []program.LinearTerm{{Cell: b.cell, Factor: -1}}})
	}
	return x.atLeast[b]
}

func (x *pinned) and(lits []program.Lit) program.Lit {
	all := x.NewAtom()
	x.Rules.Add(program.Rule{Head: []program.Lit{all}, Body: lits})
	return all
}

func (x *pinned) or(lits []program.Lit) program.Lit {
	if len(lits) == 1 {
		return lits[0]
	}
	some := x.NewAtom()
	for _, l := range lits {
		x.Rules.Add(program.Rule{Head: []program.Lit{some}, Body: []program.Lit{l}})
	}
	return some
}

// outputText prints an output, with "_" for each hole.
func outputText(symbols *program.Symbols, o program.Output) string {
	blank := func(text []byte, _ program.Operand) []byte { return append(text, '_') }
	text := symbols.AppendFilled(nil, o.Term, blank)
	if o.Value != program.None {
		text = symbols.AppendFilled(append(text, '='), o.Value, blank)
	}
	return string(text)
}
