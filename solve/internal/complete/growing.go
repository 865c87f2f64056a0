package complete

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/relax"
	"github.com/fasp-solver/fasp/solve/internal/theory"
)

// A Growing engine completes a program step by step, and keeps all that it has
// learnt. Each external atom is a free variable, which a search assumes. It has no costs.
type Growing struct {
	*Engine
	options  Options
	supports supportTable // of the latest step
	mutexes  mutexSchedule
	open     map[program.Lit]program.Truth // the external atoms without rules
	order    []program.Lit                 // those in rising order, or nil
	frozen   int                           // the atoms before this one are all frozen
}

// NewGrowing returns an engine for the empty program.
func NewGrowing(options Options) *Growing {
	options.Objectives, options.Externals, options.Restorable = false, nil, true
	e := &Engine{Solver: cdcl.New(options.Config), source: &program.Program{Atoms: 1}, lits: []cdcl.Lit{cdcl.False, cdcl.True}}
	e.Sums = theory.NewSums(e.Solver)
	e.relax(relax.Source{})
	return &Growing{Engine: e, options: options, open: map[program.Lit]program.Truth{}}
}

// Grow takes in what p has beyond the last program. If it is stopped first, it reports false, and the engine is of no use.
func (g *Growing) Grow(p *program.Program) bool {
	added := p.Since(g.source)
	g.Assume(nil)
	if p.Atoms > g.source.Atoms || len(p.Cells) > len(g.source.Cells) ||
		added.Rules.Len()+len(added.Sums)+len(added.AtMostOne)+len(added.Templates)+len(added.Heuristics)+len(added.Edges) > 0 {
		if !g.complete(newModule(g, added)) {
			return false
		}
	}
	for _, x := range added.Externals {
		switch _, isOpen := g.open[x.Atom]; {
		case !isOpen:
		case x.Truth == program.ExternalReleased:
			g.close(x.Atom)
			g.AddClause(g.lits[x.Atom].Not())
		default:
			g.open[x.Atom] = x.Truth
		}
	}
	for _, t := range added.Templates {
		g.Need(t.Condition)
	}
	g.source = p
	return true
}

func (g *Growing) litsOf(atoms []program.Lit) []cdcl.Lit {
	lits := make([]cdcl.Lit, len(atoms))
	for i, l := range atoms {
		lits[i] = g.Lit(l)
	}
	return lits
}

// Need lets a search assume literals, or put them in clauses.
func (g *Growing) Need(lits ...program.Lit) { g.keep(g.litsOf(lits)) }

// NeedAll is [Growing.Need] for every atom so far, as a search for more than one model must.
// The solver holds a model, and will find that again at once.
func (g *Growing) NeedAll() {
	if g.Eliminated > 0 && g.frozen < len(g.lits) {
		g.Extend()
		g.KeepModel()
	}
	g.keep(g.lits[g.frozen:])
	g.frozen = len(g.lits)
}

func (g *Growing) keep(lits []cdcl.Lit) {
	g.Restore(lits)
	for _, l := range lits {
		g.Freeze(l.Var())
	}
}

func (g *Growing) close(atom program.Lit) {
	delete(g.open, atom)
	g.order = nil
}

func (g *Growing) complete(m *module) bool {
	if m.earlier > program.True {
		g.mutexes.waiting = append(g.mutexes.waiting, g.stateFor(m.imported))
		g.mutexes.catchUp(g.Solver)
	}
	g.Restore(g.litsOf(m.imported))
	local, first := *g.Engine, cdcl.Var(g.Vars())
	local.source, local.lits, local.vars = m.Program, nil, nil
	b := &builder{Engine: &local, options: g.options, knownVars: m.knownVars}
	var defined []program.Lit // the external atoms of earlier steps that get rules
	for _, stage := range []func(){
		b.markExternals, b.countRules, func() { defined = g.importAtoms(b, m) }, b.findLoops, b.addSumRules, b.addRules, b.addSupports,
		b.addCells, b.addTests, b.addSums, b.addLoops, b.addEdges, b.addHeuristics,
	} {
		if stage(); g.options.Stop.Load() {
			return false
		}
	}
	for _, atom := range defined {
		l := b.lits[m.localAtom[atom]]
		g.AddClause(g.lits[atom], l.Not())
		g.AddClause(g.lits[atom].Not(), l)
	}
	lits, vars := append(g.lits, b.lits[2:2+m.own]...), g.vars
	for _, x := range m.Externals {
		g.Freeze(b.lits[x.Atom].Var())
	}
	for i, cell := range m.cells {
		vars[cell] = b.vars[i]
	}
	local.source, local.lits, local.vars = g.source, lits, append(vars, b.vars[len(m.cells):]...)
	*g.Engine, g.supports = local, b.supportTable
	g.supports.earlier, g.supports.vars = m.earlier, g.Vars()-int(first)
	if g.Settle() && m.earlier > program.True {
		g.NextStep(first)
	}
	if g.Relaxation.Renew(); g.Integers != nil {
		g.Advisor = nil
	}
	return true
}

// importAtoms gives the earlier atoms the literals that they have. It returns those that get rules instead.
func (g *Growing) importAtoms(b *builder, m *module) (defined []program.Lit) {
	var known []program.Lit
	for _, atom := range m.imported {
		if _, isOpen := g.open[atom]; isOpen && b.rules[m.localAtom[atom]] != noRule {
			g.close(atom)
			defined = append(defined, atom)
		} else {
			b.rules[m.localAtom[atom]], known = always, append(known, atom)
		}
	}
	for _, x := range m.Externals {
		if int(x.Atom) < 2+m.own && b.rules[x.Atom] == noRule {
			g.open[x.Atom+m.earlier-1], g.order = program.ExternalFalse, nil
		}
	}
	b.mergeEquivalents()
	for _, atom := range known {
		b.lits[m.localAtom[atom]] = g.lits[atom]
	}
	return defined
}

// IsExternal reports whether an atom still takes its truth from outside.
func (g *Growing) IsExternal(atom program.Lit) bool {
	_, isOpen := g.open[atom]
	return isOpen
}

// Externals returns what a search must assume of the external atoms, of which some are overridden.
func (g *Growing) Externals(overrides map[program.Lit]bool) (lits []cdcl.Lit) {
	if g.order == nil {
		g.order = slices.Sorted(maps.Keys(g.open))
	}
	for _, atom := range g.order {
		holds, isSet := overrides[atom]
		switch truth := g.open[atom]; {
		case holds || !isSet && truth == program.ExternalTrue:
			lits = append(lits, g.lits[atom])
		case isSet || truth == program.ExternalFalse:
			lits = append(lits, g.lits[atom].Not())
		}
	}
	return lits
}
