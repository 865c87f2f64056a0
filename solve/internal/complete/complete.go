// Package complete turns a ground program into a solver whose solutions are its
// stable models: Clark's completion as clauses, with shared bodies and
// equivalent atoms merged, and a propagator for all that clauses cannot say.
// The program's atoms determine every variable, so no model comes twice.
package complete

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/relax"
	"github.com/fasp-solver/fasp/solve/internal/schedule"
	"github.com/fasp-solver/fasp/solve/internal/structure"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// Options say what the search will need.
type Options struct {
	cdcl.Config
	// Needed lists the literals that the search will assume or put in clauses.
	Needed []program.Lit
	// Enumerate keeps elimination from merging models.
	Enumerate bool
	// Externals overrides the truth of external atoms.
	Externals map[program.Lit]bool
	// Objectives and Heuristics say whether those parts of the program count.
	Objectives, Heuristics bool
	// Supported leaves out the check for unfounded sets.
	Supported bool
}

// An Engine is a solver for one program.
type Engine struct {
	*cdcl.Solver
	Sums     *theory.Sums
	Integers *integer.Bounds // nil if no cell is used as a number
	Costs    Costs           // nil without objectives
	// Weights has the objectives in normal form, if they are sums of literals.
	Weights []theory.Objective
	// Relaxation advises the search, except that of a [Growing] engine with integers.
	Relaxation *relax.Relaxation
	// Found counts the kinds of structure that the program has, under the names that the statistics show.
	Found map[string]int

	source *program.Program
	lits   []cdcl.Lit    // by atom
	vars   []integer.Var // by cell

	groups      [][]schedule.Task // the tasks of each machine and resource
	precedences []structure.Precedence

	// These are nil until the program needs them.
	unfounded *theory.Unfounded
	acyclic   *theory.Acyclic
	domain    *theory.Domain
}

func (e *Engine) noteFound(name string, count int) {
	if count == 0 {
		return
	}
	if e.Found == nil {
		e.Found = map[string]int{}
	}
	e.Found[name] += count
}

// New returns a settled engine, or nil if it is stopped first.
func New(p *program.Program, options Options) *Engine {
	b := &builder{Engine: &Engine{Solver: cdcl.New(options.Config), source: p}, options: options}
	b.Sums = theory.NewSums(b.Solver)
	for _, stage := range []func(){
		b.markExternals, b.countRules, b.mergeEquivalents, b.findLoops, b.addSumRules, b.addRules, b.addSupports,
		b.addCells, b.addTests, b.addStructure, b.addSums, b.addMatchings, b.addLoops, b.addEdges, b.addCosts, b.addHeuristics,
		b.addTours, b.freeze, b.addRelaxation,
	} {
		if stage(); options.Stop.Load() {
			return nil
		}
	}
	b.Settle()
	return b.Engine
}

type builder struct {
	*Engine
	options   Options
	knownVars []integer.Var // of the first cells, which belong to earlier steps

	isExternal       []bool // by atom; nil if none is
	rules            []ruleCount
	manyHeaded       int           // the number of rules with several atoms in the head
	same             []program.Lit // by atom: the literal that stands for it
	bodies           conjunctions
	supports         []support
	supportTable     supportTable
	loops            loopFinder
	relaxed          relax.Source
	sums             []*pendingSum
	disjunctions     []disjunction
	disjunctionIndex map[string]int // by head
	clause           []cdcl.Lit
}

// Lit returns the solver's literal for one that [Options.Needed] lists.
func (e *Engine) Lit(l program.Lit) cdcl.Lit {
	if l < 0 {
		return e.lits[-l].Not()
	}
	return e.lits[l]
}

// Holds reports whether l is true in the model that the solver holds, once that is extended.
func (e *Engine) Holds(l program.Lit) bool { return e.Value(e.Lit(l)) == cdcl.IsTrue }

// freeze keeps, for enumeration, the atoms that fix the reduct and the choices, since no two models agree on all of those.
func (b *builder) freeze() {
	for _, l := range b.options.Needed {
		b.Freeze(b.Lit(l).Var())
	}
	if !b.options.Enumerate {
		return
	}
	keep := func(atom program.Lit) { b.Freeze(b.lits[atom].Var()) }
	for atom := 1; b.options.Supported && atom < len(b.lits); atom++ {
		keep(program.Lit(atom))
	}
	for r := range b.eachRule {
		for i := 0; i < len(r.Head) && (r.Choice || len(r.Head) > 1); i++ {
			keep(r.Head[i])
		}
		for i := 0; i < len(r.Body) && len(r.Head) > 0; i++ {
			if r.Body[i] < 0 {
				keep(-r.Body[i])
			}
		}
	}
	for _, run := range b.sumRuns() {
		for _, t := range run[0].Terms {
			keep(t.Lit.Atom())
		}
	}
	for _, x := range b.source.Externals {
		keep(x.Atom)
	}
	for _, t := range b.source.Tests {
		keep(t.Atom)
	}
	for i := range b.source.Cells {
		for c, j := &b.source.Cells[i], 0; c.Ranges != nil && j < len(c.Atoms); j++ {
			keep(c.Atoms[j])
		}
	}
}

func (b *builder) addEdges() {
	var edges []theory.Edge
	for _, e := range b.source.Edges {
		edges = append(edges, theory.Edge{From: e.From, To: e.To, Lit: b.lit(e.Condition)})
	}
	if edges != nil && b.acyclic == nil {
		b.acyclic = theory.AddAcyclic(b.Solver, edges)
	} else if edges != nil {
		b.acyclic.Extend(edges)
	}
}

func (b *builder) addHeuristics() {
	if !b.options.Heuristics || len(b.source.Heuristics) == 0 || !b.Settle() {
		return
	}
	var levels, signs []theory.Preference
	for _, h := range slices.SortedStableFunc(slices.Values(b.source.Heuristics), func(a, b program.Heuristic) int { return cmp.Compare(a.Priority, b.Priority) }) {
		p := theory.Preference{Atom: b.lit(h.Atom), Condition: b.lit(h.Condition), Value: h.Bias, Priority: h.Priority}
		switch h.Modifier {
		case program.Level:
			levels = append(levels, p)
		case program.Sign:
			signs = append(signs, p)
		case program.Init:
			if b.Value(p.Condition) == cdcl.IsTrue {
				b.Prefer(p.Atom.Var(), float64(h.Bias))
			}
		case program.Factor:
			b.Scale(p.Atom.Var(), float64(h.Bias), p.Condition)
		default:
			levels = append(levels, p)
			if p.Value = 1; h.Modifier == program.PreferFalse {
				p.Value = -1
			}
			signs = append(signs, p)
		}
	}
	if b.domain == nil {
		b.domain = theory.AddDomain(b.Solver)
	}
	b.domain.Extend(levels, signs)
}

// Choices returns literals to split the search on: the chosen atoms and bounds of cells if there are any, else all atoms.
func (e *Engine) Choices() (lits []cdcl.Lit) {
	seen := map[cdcl.Var]bool{}
	add := func(l cdcl.Lit) {
		if e.Value(l) == cdcl.Unassigned && !seen[l.Var()] {
			seen[l.Var()], lits = true, append(lits, l)
		}
	}
	for r := range e.source.Rules.All() {
		if r.Choice || len(r.Head) > 1 {
			for _, atom := range r.Head {
				add(e.lits[atom])
			}
		}
	}
	for i := range e.source.Cells {
		switch c := &e.source.Cells[i]; {
		case c.Ranges == nil || c.Operation != program.Chosen:
		case e.vars[i] != noVar:
			for _, l := range e.Integers.Quantiles(e.vars[i], 16) {
				add(l)
			}
		default:
			for _, atom := range c.Atoms {
				add(e.lits[atom])
			}
		}
	}
	const plenty = 64
	for i := 1; i < len(e.lits) && len(lits) < plenty*plenty && (i > 1 || len(lits) < plenty); i++ {
		add(e.lits[i])
	}
	for _, l := range lits {
		e.Freeze(l.Var())
	}
	return lits
}
