// Package oracle finds the stable models of a small program by brute force,
// straight from their definition in the logic of here-and-there. It is the
// reference for the tests, and shares nothing with the solver but the parser.
package oracle

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// ErrTooLarge is returned for a program with too many states, or with values outside the universe.
var ErrTooLarge = errors.New("oracle: the program is too large")

// A Model is its atoms and values as sorted text, with its costs by priority.
type Model struct {
	Atoms []string
	Costs map[int64]int64
}

func (m Model) String() string { return strings.Join(m.Atoms, " ") }

// A state is a set of atoms and a value, or undefined, for each cell.
type state struct {
	atoms uint64
	cells [maxCells]value
}

const maxCells = 10

// A formula says whether it holds in the world w, which is "here" or "there", given "there".
type formula func(w, there *state) bool

// An evaluator is a program and all that a stable model of it could contain.
type evaluator struct {
	functions map[signature]bool
	atoms     map[key]int
	atomKeys  []key
	cells     map[key]int
	cellKeys  []key
	values    [][]value // of each cell
	grew      bool
	ranges    map[string][]value // of the sorts and the universe

	rules []formula
	costs []cost
	edges []edge
}

// Models returns the stable models, if there are at most maxStates states to try.
// Variables range over the integers from -2 to 5 and the constants a and b.
func Models(p *flp.Program, maxStates int) (models []Model, err error) {
	defer recoverSize(&err)
	statements := statementsOf(p)
	e := newEvaluator(statements)
	if !e.groundAll(statements, maxStates) {
		return nil, ErrTooLarge
	}
	var there state
	e.eachState(&there, len(e.values), func() {
		if e.satisfies(&there, &there) && e.isCoherent(&there) && e.isMinimal(&there) && e.isAcyclic(&there) {
			models = append(models, e.describe(&there))
		}
	})
	return models, nil
}

func recoverSize(err *error) {
	if failure := recover(); failure == ErrTooLarge { //nolint:errorlint // it is panicked as it is
		*err = ErrTooLarge
	} else if failure != nil {
		panic(failure)
	}
}

func statementsOf(p *flp.Program) []*flp.Statement {
	statements := slices.Clone(p.Statements)
	for _, list := range p.Facts {
		for i := range list.Pos {
			statements = append(statements, p.Fact(list, i))
		}
	}
	return statements
}

func newEvaluator(statements []*flp.Statement) *evaluator {
	e := &evaluator{functions: signatureOf(statements), atoms: map[key]int{}, cells: map[key]int{}}
	e.readRanges(statements)
	return e
}

// groundAll reports whether there are at most maxStates states.
func (e *evaluator) groundAll(statements []*flp.Statement, maxStates int) bool {
	for e.grew = true; e.grew; { // an atom or value that no head can give is in no stable model
		e.grew, e.rules, e.costs, e.edges = false, nil, nil, nil
		for _, s := range statements {
			e.ground(s)
		}
		states := 1 << len(e.atomKeys)
		for _, values := range e.values {
			states *= 1 + len(values)
		}
		if states > maxStates {
			return false
		}
	}
	return true
}

func (e *evaluator) eachState(s *state, cells int, visit func()) {
	if cells == 0 {
		for s.atoms = 0; s.atoms < 1<<len(e.atomKeys); s.atoms++ {
			visit()
		}
		return
	}
	for _, v := range append([]value{undefined}, e.values[cells-1]...) {
		s.cells[cells-1] = v
		e.eachState(s, cells-1, visit)
	}
}

func (e *evaluator) satisfies(w, there *state) bool {
	for i, rule := range e.rules {
		if !rule(w, there) {
			e.rules[i], e.rules[i/2] = e.rules[i/2], rule // it will probably fail again
			return false
		}
	}
	return true
}

// isMinimal reports whether no state strictly below there satisfies the rules.
func (e *evaluator) isMinimal(there *state) bool {
	return !e.someBelow(there, func(here *state) bool { return e.satisfies(here, there) })
}

// someBelow reports whether a state strictly below there passes a test.
func (e *evaluator) someBelow(there *state, test func(here *state) bool) bool {
	all := there.atoms
	for c := range e.values {
		if there.cells[c] != undefined {
			all |= 1 << (len(e.atomKeys) + c)
		}
	}
	for kept := all; kept != 0; {
		kept = (kept - 1) & all
		here := *there
		here.atoms &= kept
		for c := range e.values {
			if kept&(1<<(len(e.atomKeys)+c)) == 0 {
				here.cells[c] = undefined
			}
		}
		if test(&here) {
			return true
		}
	}
	return false
}

func (e *evaluator) isCoherent(s *state) bool {
	for _, k := range e.atomKeys {
		if positive, negated := strings.CutPrefix(k.name, "-"); negated && e.has(s, k) && e.has(s, key{positive, k.arity, k.args}) {
			return false
		}
	}
	return true
}

func (e *evaluator) has(s *state, k key) bool {
	i, ok := e.atoms[k]
	return ok && s.atoms&(1<<i) != 0
}

type edge struct {
	from, to term
	body     formula
}

func (e *evaluator) isAcyclic(s *state) bool {
	var arcs [][2]value
	for _, d := range e.edges {
		if from, to := d.from.in(s), d.to.in(s); from != undefined && to != undefined && d.body(s, s) {
			arcs = append(arcs, [2]value{from, to})
		}
	}
	for range len(arcs) { // an arc into a node with no way out is on no cycle
		all := slices.Clone(arcs)
		arcs = slices.DeleteFunc(arcs, func(a [2]value) bool {
			return !slices.ContainsFunc(all, func(b [2]value) bool { return b[0] == a[1] })
		})
	}
	return len(arcs) == 0
}

type cost struct {
	tuple []term
	body  formula
}

func (e *evaluator) describe(s *state) Model {
	m := Model{Costs: map[int64]int64{}}
	for _, k := range e.atomKeys {
		if e.has(s, k) {
			m.Atoms = append(m.Atoms, k.String())
		}
	}
	for c, k := range e.cellKeys {
		if s.cells[c] != undefined {
			m.Atoms = append(m.Atoms, k.String()+"="+s.cells[c].String())
		}
	}
	slices.Sort(m.Atoms)
	tuples := map[key]bool{}
	for _, c := range e.costs {
		if k, ok := keyIn(s, "", c.tuple); ok && c.body(s, s) && k.args[0].isInteger() && k.args[1].isInteger() {
			tuples[k] = true
		}
	}
	for k := range maps.Keys(tuples) {
		m.Costs[int64(k.args[1])] += int64(k.args[0])
	}
	return m
}
