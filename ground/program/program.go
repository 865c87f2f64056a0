// Package program holds a ground program: what package ground makes and
// package solve takes. It reads and writes aspif, the format of gringo and
// clasp. A finished Program is only read, so any number of solves may share it.
package program

import "iter"

// A Lit is an atom, counted from 1, or the default negation of one, as its negative.
type Lit int32

// Atom 1 is true in every program.
const (
	True  Lit = 1
	False Lit = -1
)

// maxAtoms leaves the solver room for a variable for each rule body.
const maxAtoms = 1 << 28

// Atom returns the atom of l.
func (l Lit) Atom() Lit { return max(l, -l) }

// A Program is a ground logic program with cells.
type Program struct {
	Symbols *Symbols
	Atoms   int // the highest atom

	Rules Rules
	Sums  []SumRule
	Cells []Cell
	Tests []LinearTest
	// AtMostOne lists groups of literals of which no two may hold.
	AtMostOne [][]Lit

	// Objectives are in order of falling priority.
	Objectives []Objective
	Outputs    []Output
	Templates  []Template
	Externals  []External
	Heuristics []Heuristic
	Edges      []Edge
	// Projection is nil unless the program has #project.
	Projection []Lit
	// Query says that the answer is what all models show.
	Query bool
}

// New returns an empty program.
func New() *Program { return &Program{Symbols: NewSymbols(), Atoms: 1} }

// NewAtom adds an atom.
func (p *Program) NewAtom() Lit {
	if p.Atoms++; p.Atoms >= maxAtoms {
		panic(LimitError("the ground program passes the limit of 268 million atoms"))
	}
	return Lit(p.Atoms)
}

// A Rule has a disjunction or a choice of atoms as its head. With no atom and no choice it is a constraint.
type Rule struct {
	Choice     bool
	Head, Body []Lit
}

// Rules is a list of rules in a few flat blocks, which never move.
type Rules struct {
	blocks [][]Lit // each rule: twice the size of its head, plus one for a choice; the size of its body; both
	count  int
}

const (
	maxBlock = 1 << 18
	maxRules = 1 << 29
)

// Len returns the number of rules.
func (rs *Rules) Len() int { return rs.count }

// Add appends a copy of r.
func (rs *Rules) Add(r Rule) {
	size, last := 2+len(r.Head)+len(r.Body), len(rs.blocks)-1
	if last < 0 || len(rs.blocks[last])+size > cap(rs.blocks[last]) {
		if rs.count >= maxRules {
			panic(LimitError("the ground program passes the limit of 536 million rules"))
		}
		rs.blocks = append(rs.blocks, make([]Lit, 0, max(size, min(maxBlock, 64+4*rs.count))))
		last++
	}
	header := Lit(2 * len(r.Head))
	if r.Choice {
		header++
	}
	rs.blocks[last] = append(append(append(rs.blocks[last], header, Lit(len(r.Body))), r.Head...), r.Body...)
	rs.count++
}

// All yields the rules in order. The caller must not change their slices.
func (rs *Rules) All() iter.Seq[Rule] {
	return func(yield func(Rule) bool) {
		for _, block := range rs.blocks {
			for len(block) > 0 {
				body := 2 + block[0]/2
				end := body + block[1]
				if !yield(Rule{block[0]&1 != 0, block[2:body:body], block[body:end:end]}) {
					return
				}
				block = block[end:]
			}
		}
	}
}

// A Weighted is a literal with a weight.
type Weighted struct {
	Lit    Lit
	Weight int64
}

// A SumRule derives Head if the weights of the true literals reach Bound.
// The weights are positive, and their total fits in 64 bits.
type SumRule struct {
	Head  Lit
	Bound int64
	Terms []Weighted
}

// An Objective is a cost to be made least: the weights of the true Terms, plus multiples
// of Cells. The total of its absolute weights fits in 64 bits. If any objective
// has Cells, each stays below [MaxMagnitude].
type Objective struct {
	Priority int64
	Terms    []Weighted
	Cells    []LinearTerm
}

// An Output is the name of a literal: an atom or a shown term, or a cell's Term with a Value.
type Output struct {
	Term, Value Symbol
	Condition   Lit
	// Hidden marks a name that models do not print, and Derived a #show of a term, which is no atom.
	Hidden, Derived bool
}

// An External atom has no rule, and takes its truth from outside.
type External struct {
	Atom  Lit
	Truth Truth
}

// A Truth is the value of an external atom, numbered as in aspif.
type Truth uint8

// The values of an external atom.
const (
	ExternalFree Truth = iota
	ExternalTrue
	ExternalFalse
	ExternalReleased
)

func (t Truth) String() string { return [...]string{"free", "true", "false", "release"}[t] }

// A Heuristic steers decisions on Atom while Condition holds.
type Heuristic struct {
	Atom, Condition Lit
	Modifier        Modifier
	Bias, Priority  int64
}

// A Modifier is the kind of a [Heuristic], numbered as in aspif.
type Modifier uint8

// The modifiers of #heuristic.
const (
	Level Modifier = iota
	Sign
	Factor
	Init
	PreferTrue
	PreferFalse
)

func (m Modifier) String() string {
	return [...]string{"level", "sign", "factor", "init", "true", "false"}[m]
}

// An Edge is in a graph, which must have no cycle, if its Condition holds. Nodes count from 0.
type Edge struct {
	From, To  int32
	Condition Lit
}
