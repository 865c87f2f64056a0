// Package encode writes ground formulas into a ground program: conjunctions,
// disjunctions, aggregates and tests on cells. Each becomes a literal, with
// auxiliary atoms that the user's atoms determine, so that no model is doubled.
package encode

import (
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// Short names for what every file here speaks of.
type (
	Lit    = program.Lit
	Symbol = program.Symbol
)

// The constant literals. Unknown stands for any open formula while [Encoder.Probing].
const (
	True        = program.True
	False       = program.False
	Unknown Lit = math.MaxInt32
)

// An Encoder adds to one program.
type Encoder struct {
	*program.Program
	// Probing makes formulas come out as True, False or Unknown, and adds nothing to the program.
	Probing bool

	held   *held
	choice program.Rule // still open to more atoms with the same body
	body   []Lit

	cells    cellTable
	tests    map[string]Lit
	computed map[string]int
	tallies  map[uint64]*sum
	meanings map[Lit]meaning
	equal    equalities
	projects bool
	refuted  map[Lit]bool
	steps    *steps // nil in a program of one step
	doubtful map[Symbol]bool

	families  []family
	equations []equation
	times     []int32          // scratch, by atom: how often it stands in the family at work
	claims    []int32          // scratch, by atom: one more than the pigeon whose rival it is
	completed *program.Program // as it was when [Encoder.Complete] last ended
}

// New returns an encoder for an empty program.
func New() *Encoder {
	return &Encoder{
		Program: program.New(), cells: cellTable{required: map[Lit]bool{}},
		tests: map[string]Lit{}, computed: map[string]int{}, tallies: map[uint64]*sum{}, meanings: map[Lit]meaning{}, refuted: map[Lit]bool{},
		doubtful: map[Symbol]bool{}, completed: &program.Program{},
	}
}

// Complete adds what could wait until all rules were known.
func (e *Encoder) Complete() {
	e.defineEqualities()
	e.strengthenFamilies()
	e.equations, e.completed = nil, e.Snapshot()
}

// recent returns what has been added since then, so that a step costs no more for the steps before it.
func (e *Encoder) recent() *program.Program { return e.Since(e.completed) }

// Finish returns the program.
func (e *Encoder) Finish() *program.Program {
	e.Complete()
	e.closeChoice()
	e.settleValues()
	if !e.projects {
		e.Projection = nil
	}
	return e.Program
}

// Project adds an atom, which may be a fact, to the projection. As in clingo, a #project that names no possible atom counts for nothing.
func (e *Encoder) Project(atom Lit) {
	if e.projects = true; e.Projection == nil {
		e.Projection = []Lit{}
	}
	if atom != True {
		e.Projection = append(e.Projection, atom)
	}
}

// clean drops true literals, and reports whether none is false. The result lasts until the next call.
func (e *Encoder) clean(body []Lit) ([]Lit, bool) {
	kept := e.body[:0]
	for _, l := range body {
		if l == False {
			return nil, false
		}
		if l != True {
			kept = append(kept, l)
		}
	}
	e.body = kept
	return kept, true
}

func (e *Encoder) add(r program.Rule) {
	if e.held == nil {
		e.Rules.Add(r)
	} else if e.steps == nil || !e.derivesEarlierAtom(r) {
		e.held.rules.Add(r)
	}
}

// Rule adds head :- body.
func (e *Encoder) Rule(head Lit, body ...Lit) {
	if body, ok := e.clean(body); ok {
		e.add(program.Rule{Head: []Lit{head}, Body: body})
	}
}

// Disjunction adds a rule with any number of atoms in its head.
func (e *Encoder) Disjunction(head, body []Lit) {
	if len(head) == 0 {
		e.Forbid(body...)
	} else if body, ok := e.clean(body); ok {
		e.add(program.Rule{Head: head, Body: body})
	}
}

// Forbid adds a constraint.
func (e *Encoder) Forbid(body ...Lit) {
	body, ok := e.clean(body)
	if !ok || len(body) <= 3 && e.forbidEquality(body) {
		return
	}
	if len(body) == 1 {
		e.noteRefuted(body[0])
	}
	if len(body) <= 2 && len(e.meanings) > 0 {
		e.tighten(body)
	}
	e.add(program.Rule{Body: body})
}

// Choose adds {atom} :- body. Choices that follow each other with one body become one rule.
func (e *Encoder) Choose(atom Lit, body []Lit) {
	body, ok := e.clean(body)
	if !ok {
		return
	}
	if !slices.Equal(body, e.choice.Body) {
		e.closeChoice()
		e.choice.Body = append(e.choice.Body[:0], body...)
	}
	e.choice.Head = append(e.choice.Head, atom)
}

func (e *Encoder) closeChoice() {
	if len(e.choice.Head) > 0 {
		e.choice.Choice = true
		e.add(e.choice)
		e.choice.Head = e.choice.Head[:0]
	}
}

// And returns a literal for a conjunction.
func (e *Encoder) And(lits ...Lit) Lit {
	lits, ok := e.clean(lits)
	switch {
	case !ok:
		return False
	case len(lits) == 0:
		return True
	case e.Probing:
		return Unknown
	case len(lits) == 1:
		return lits[0]
	}
	all := e.NewAtom()
	e.add(program.Rule{Head: []Lit{all}, Body: lits})
	e.remember(all, conjunction, lits...)
	return all
}

// Or returns a literal for a disjunction. It may reorder lits.
func (e *Encoder) Or(lits ...Lit) Lit {
	if slices.Contains(lits, True) {
		return True
	}
	slices.Sort(lits)
	lits = slices.DeleteFunc(slices.Compact(lits), func(l Lit) bool { return l == False })
	switch {
	case len(lits) == 0:
		return False
	case e.Probing:
		return Unknown
	}
	if c, ok := e.commonCell(lits); ok && len(lits) == len(e.Cells[c].Atoms) && !e.tracksDefinitions() {
		// The atoms of a ranged cell need no foundation, but its being defined does.
		if e.Cells[c].Ranges == nil || !e.isHeld(e.Cells[c].Defined) {
			return e.Defined(c)
		}
	}
	if len(lits) == 1 {
		return lits[0]
	}
	some := e.NewAtom()
	for i := range lits {
		e.add(program.Rule{Head: []Lit{some}, Body: lits[i : i+1]})
	}
	e.remember(some, disjunction, lits...)
	return some
}

// Signed returns l under "not", as often as sign says.
func (e *Encoder) Signed(sign flp.Sign, l Lit) Lit {
	for range sign {
		l = e.Not(l)
	}
	return l
}

// Not returns the default negation of l. Two negations cancel only if the atom cannot be on a loop.
func (e *Encoder) Not(l Lit) Lit {
	switch {
	case l == Unknown || e.Probing && l.Atom() != True:
		return Unknown
	case l > 0 || !e.isHeld(-l) && (e.steps == nil || !e.steps.mayGetRules(-l)):
		return -l
	}
	absent := e.NewAtom()
	e.Rule(absent, l)
	return -absent
}
