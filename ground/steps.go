package ground

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/catalog"
	"github.com/fasp-solver/fasp/ground/internal/cells"
	"github.com/fasp-solver/fasp/ground/internal/heads"
	"github.com/fasp-solver/fasp/ground/internal/limits"
	"github.com/fasp-solver/fasp/ground/internal/order"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// Steps grounds rules on top of those before, at the cost of what they add. A step is the calls of
// [Steps.Add] between two of [Steps.Program]. Rules may read what is there, but derive an atom of an earlier
// step only if it is external, and no cell of an earlier call. No positive loop may pass through two calls.
type Steps struct {
	g       *grounder
	history program.History
	// unlisted has the atoms with too many values for rows, for as long as no rule reads them.
	unlisted map[*store.Relation][]heads.Unlisted
	failure  error
}

// NewSteps returns a grounder for an empty program.
func NewSteps(options Options) *Steps {
	g := newGrounder(options)
	g.store.InSteps()
	return &Steps{g: g, unlisted: map[*store.Relation][]heads.Unlisted{}}
}

// Symbols returns the table of the program's terms.
func (s *Steps) Symbols() *program.Symbols { return s.g.enc.Symbols }

// Add grounds what [translate.Steps] has made. Its errors are those of [Program], and a
// breach of the order of steps. After one, the program is lost, and every call returns it again.
func (s *Steps) Add(ctx context.Context, rules *translate.Result) error {
	if s.failure == nil {
		s.g.input, s.g.report.Source = rules, rules.Source
		s.failure = s.g.guard(ctx, s.add)
	}
	return s.failure
}

func (s *Steps) add() {
	g, before := s.g, s.g.enc.Flush()
	g.store.BeginGrounding()
	g.heads.BeginGrounding()
	g.rewriter.Restart()
	for _, check := range g.input.Sorts {
		if check.Predicate.Function {
			g.store.Steps.Totals[check.Pos] = true
		}
	}
	g.orderRules()
	s.listWhatIsRead()
	g.groundAll()
	changed := g.store.Steps.Changed
	slices.SortFunc(changed, func(a, b *store.Relation) int { return a.Number - b.Number })
	g.store.Steps.Changed = slices.Compact(changed)
	g.store.ForbidNewContradictions()
	g.checkSorts()
	g.writeOutputs(g.store.Steps.Changed, g.enc.Externals[len(before.Externals):])
	for _, u := range g.heads.Unlisted {
		if u.Rel != nil {
			s.unlisted[u.Rel] = append(s.unlisted[u.Rel], u)
		}
	}
	after := g.enc.Flush()
	if loop := s.history.Add(after); loop != nil {
		g.store.ReportLoop(loop)
	}
	g.store.NoteExternals(after.Since(before))
	for _, r := range g.store.EndGrounding() {
		*g.catalog.Entry(r) = catalog.Entry{}
		delete(s.unlisted, r)
	}
}

// listWhatIsRead gives rows to the predicates that have done without them, if the new rules need those.
func (s *Steps) listWhatIsRead() {
	g := s.g
	for _, r := range g.store.Relations {
		use := g.schedule.Use(r)
		if e := g.catalog.Entry(r); e.Function != nil && use.Listed {
			g.listFunctional(r)
		}
		if len(s.unlisted) == 0 || s.unlisted[r] == nil || !use.Read && !use.Chosen && !use.Listed {
			continue
		}
		for _, u := range s.unlisted[r] {
			g.report.SetRule(u.Pos)
			g.store.Place = u.Pos
			g.listAtom(u, nil, u.Condition)
		}
		delete(s.unlisted, r)
		g.store.FinishNamed(r)
	}
}

func (g *grounder) listAtom(u heads.Unlisted, tuple []program.Symbol, condition program.Lit) {
	if len(tuple) == len(u.Terms) {
		g.store.Widen(u.Rel, tuple, condition)
		return
	}
	for _, o := range g.terms.Outcomes(u.Terms[len(tuple)], nil) {
		if g.report.Poll(); u.Rel.Atoms.Len() > limits.Listed {
			g.report.TooManyValues(u.Rel.String(), limits.Listed+1)
		}
		g.listAtom(u, append(tuple, o.Value), g.enc.And(condition, o.Lit))
	}
}

// listFunctional gives rows to a predicate that a function has held so far.
func (g *grounder) listFunctional(r *store.Relation) {
	e := g.catalog.Entry(r)
	cells.List(g.store, g.terms, e.Function)
	g.deriveFromFunction(r, e.Function, e.Column)
	e.Function = nil
	g.store.FinishNamed(r)
}

// groundInStep takes a component whose relations may have rows from earlier steps.
func (g *grounder) groundInStep(c order.Component) {
	if len(c.Statements) == 0 && !slices.ContainsFunc(c.Relations, func(r *store.Relation) bool { return g.schedule.Use(r).Facts != nil }) {
		return
	}
	for _, r := range c.Relations {
		if g.catalog.Entry(r).Virtual {
			g.report.Fail(firstPlace(c, g.schedule), fmt.Sprintf("%v has too many members to list, so a later step cannot add to it", r.Signature),
				"derive all its members in one step")
		}
		g.catalog.Reopen(r)
	}
	if !hasEarlierRows(c) && g.groundWithoutRows(c) {
		return
	}
	for _, r := range c.Relations {
		if g.catalog.Entry(r).Function != nil {
			g.report.SetRule(firstPlace(c, g.schedule))
			g.listFunctional(r)
		}
	}
	g.groundComponent(c)
}

func hasEarlierRows(c order.Component) bool {
	return slices.ContainsFunc(c.Relations, func(r *store.Relation) bool {
		return r.Atoms.End > 0 || r.Function && r.Cells.End > 0
	})
}

func firstPlace(c order.Component, schedule *order.Schedule) flp.Pos {
	if len(c.Statements) > 0 {
		return c.Statements[0].Pos
	}
	return schedule.Use(c.Relations[0]).Facts[0].Pos[0]
}

// Program ends the step, and returns a snapshot of the whole program.
func (s *Steps) Program() (p *program.Program, err error) {
	if g := s.g; s.failure == nil {
		s.failure = g.guard(context.Background(), func() {
			g.heads.UpdateObjectives()
			p = g.enc.EndStep()
			g.store.EndStep()
		})
	}
	return p, s.failure
}

// An Atom is one that may hold.
type Atom struct {
	Term     program.Symbol
	Lit      program.Lit
	External bool
}

func (s *Steps) atomAt(r *store.Relation, row table.Row) Atom {
	l := r.Atoms.Lit(row)
	return Atom{r.Term(r.Atoms.At(row)), l, s.g.store.Steps.IsExternal(l)}
}

// Atoms yields those so far, predicate by predicate. It leaves out the atoms with too many values to list.
func (s *Steps) Atoms() iter.Seq[Atom] {
	return func(yield func(Atom) bool) {
		for _, r := range s.g.store.Relations {
			for row := table.Row(0); !r.Function && r.Name[0] != '#' && row < r.Atoms.Earlier; row++ {
				if r.Atoms.Lit(row) != program.False && !yield(s.atomAt(r, row)) {
					return
				}
			}
		}
	}
}

func (s *Steps) rowOf(atom program.Symbol) (*store.Relation, table.Row) {
	symbols := s.Symbols()
	if kind := symbols.Kind(atom); atom == program.None || kind != program.KindConstant && kind != program.KindCompound {
		return nil, table.NoRow
	}
	signature := translate.Signature{Name: symbols.Name(atom), Arity: len(symbols.Args(atom))}
	if symbols.Negated(atom) {
		signature.Name = "-" + signature.Name
	}
	if r := s.g.store.Find(signature); r != nil {
		if row := r.Atoms.Find(symbols.Args(atom)); row < r.Atoms.Earlier {
			return r, row
		}
	}
	return nil, table.NoRow
}

// Atom finds one of [Steps.Atoms].
func (s *Steps) Atom(term program.Symbol) (Atom, bool) {
	r, row := s.rowOf(term)
	if row == table.NoRow {
		return Atom{}, false
	}
	return s.atomAt(r, row), true
}

// Assign adds the truth of an external atom to the program, and reports whether it is one.
// A released atom is false for good, and later rules take it for one that never was.
func (s *Steps) Assign(atom program.Symbol, truth program.Truth) bool {
	r, row := s.rowOf(atom)
	if row == table.NoRow || !s.g.store.Steps.IsExternal(r.Atoms.Lit(row)) {
		return false
	}
	s.g.enc.Externals = append(s.g.enc.Externals, program.External{Atom: r.Atoms.Lit(row), Truth: truth})
	if truth == program.ExternalReleased {
		s.g.store.Release(r, row)
	}
	return true
}
