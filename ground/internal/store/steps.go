package store

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// In steps, a relation is opened again by each grounding that derives it. A step is the
// groundings between two solves. Its atoms, and the external ones, may get more rules.

// Steps is what a store keeps from one grounding to the next.
type Steps struct {
	// Changed has the relations that this grounding has finished.
	Changed []*Relation
	// Totals has the places of the ranks, whose choices leave the cells of earlier groundings alone.
	Totals map[flp.Pos]bool

	first, sealed lit // the first atom of this grounding, and the last of earlier steps
	externals     map[lit]bool
	derived       map[lit]bool    // the external atoms that this step has given rules
	redefined     map[lit]flp.Pos // the earlier atoms that this grounding derives
}

// InSteps prepares an empty store for several groundings.
func (st *Store) InSteps() {
	st.Steps = &Steps{Totals: map[flp.Pos]bool{}, sealed: program.True, externals: map[lit]bool{}, derived: map[lit]bool{}, redefined: map[lit]flp.Pos{}}
	st.enc.InSteps(func(atom lit) bool {
		return atom < st.Steps.first && st.Steps.mayGetRules(atom) || st.Steps.externals[atom]
	})
}

func (s *Steps) mayGetRules(atom lit) bool {
	return atom > s.sealed || s.externals[atom] || s.derived[atom]
}

// IsExternal reports whether an atom is declared so, and neither derived nor released.
func (s *Steps) IsExternal(atom lit) bool { return s.externals[atom] }

// BeginGrounding comes before all rules.
func (st *Store) BeginGrounding() {
	st.Steps.first = lit(st.enc.Atoms + 1)
	clear(st.Steps.redefined)
}

// EndStep closes all atoms but the external ones.
func (st *Store) EndStep() {
	st.Steps.sealed = lit(st.enc.Atoms)
	clear(st.Steps.derived)
}

const redefinitionHint = "give each step atoms of its own, with the step as an argument; or declare this one #external where it first occurs"

// redefine checks a rule for a row of an earlier grounding.
func (st *Store) redefine(r *Relation, row table.Row) {
	switch atom := r.Atoms.Lit(row); {
	case atom == program.True:
	case st.Steps.mayGetRules(atom):
		st.Steps.redefined[atom] = st.Place
	default:
		st.report.Fail(st.Place, fmt.Sprintf("redefinition of the atom %s: an earlier step defines it, at %s",
			st.report.Brief(r.Term(r.Atoms.At(row))), st.report.Source.Place(r.Origins[row])), redefinitionHint)
	}
}

// IsDefined reports whether an earlier grounding has given an atom rules.
func (st *Store) IsDefined(r *Relation, tuple []symbol) bool {
	if r.Atoms.Earlier == 0 {
		return false
	}
	row := r.Atoms.Find(tuple)
	return row != table.NoRow && row < r.Atoms.Earlier && !st.Steps.externals[r.Atoms.Lit(row)]
}

// RedefineCell checks a rule for a cell of an earlier grounding, which it must not change.
// assigned is the value of an assignment, if that is ground.
func (st *Store) RedefineCell(r *Relation, at table.Row, assigns bool, assigned symbol) {
	c := &r.State[at]
	isDeclared := !assigns && st.Steps.Totals[st.Place] || r.Name[0] == '#' && r.Presents == nil
	if isDeclared || c.Fixed != program.None && (!assigns || assigned == c.Fixed) {
		return
	}
	st.report.Fail(st.Place, fmt.Sprintf("redefinition of the cell %s: an earlier step defines it, at %s", r.CellName(at), st.report.Source.Place(c.origin)),
		"give each step cells of its own, with the step as an argument")
}

// NoteExternals takes what a grounding has added to the program. An atom with a rule is not external.
func (st *Store) NoteExternals(added *program.Program) {
	s := st.Steps
	for _, x := range added.Externals {
		if x.Truth == program.ExternalReleased {
			delete(s.externals, x.Atom)
		} else if x.Atom >= s.first {
			s.externals[x.Atom] = true
		}
	}
	if len(s.externals) == 0 {
		return
	}
	for r := range added.Rules.All() {
		for _, atom := range r.Head {
			if s.externals[atom] {
				delete(s.externals, atom)
				s.derived[atom] = true
			}
		}
	}
}

// ReportLoop fails for a positive loop through two groundings, as [program.History.Add] gives it.
func (st *Store) ReportLoop(loop []lit) {
	name, earlier := "an atom", flp.Pos(0)
	for _, r := range st.Relations {
		for row := range r.Atoms.Earlier {
			switch l := r.Atoms.Lit(row); {
			case l == loop[0]:
				if name = st.report.Brief(r.Term(r.Atoms.At(row))); earlier == 0 {
					earlier = r.Origins[row]
				}
			case slices.Contains(loop, l):
				earlier = r.Origins[row]
			}
		}
	}
	st.report.Fail(st.Steps.redefined[loop[0]],
		fmt.Sprintf("this rule for %s closes a positive loop through two steps, with the rule at %s", name, st.report.Source.Place(earlier)),
		"ground all rules of the loop together")
}

// ForbidNewContradictions is [Store.ForbidContradictions] for the rows of this grounding.
func (st *Store) ForbidNewContradictions() {
	for _, r := range st.Steps.Changed {
		other := st.Opposite(r)
		isNegative := other != nil
		if !isNegative && !r.Function {
			other = st.Find(translate.Signature{Name: "-" + r.Name, Arity: r.Arity})
		}
		for row := r.Atoms.Earlier; other != nil && row < r.Atoms.Len(); row++ {
			if found := other.Atoms.Find(r.Atoms.At(row)); found != table.NoRow && (isNegative || found < other.Atoms.Earlier) {
				st.enc.Forbid(r.Atoms.Lit(row), other.Atoms.Lit(found))
			}
		}
	}
}

// EndGrounding makes all rows earlier ones. It returns the auxiliary relations, whose names are free again.
func (st *Store) EndGrounding() (emptied []*Relation) {
	for _, r := range st.Steps.Changed {
		if isTemporary(r.Name) && (!r.Function || r.Presents == nil) {
			st.Relations[r.Number] = st.newRelation(r.Signature, r.Number)
			emptied = append(emptied, r)
		} else {
			st.Age(r)
		}
	}
	st.Steps.Changed = nil
	return emptied
}

// FinishNamed finishes a predicate whose new rows have been named by templates.
func (st *Store) FinishNamed(r *Relation) {
	st.Finish(r)
	r.Certain = false
	st.Age(r)
}

// isTemporary knows the names that the rewriter makes.
func isTemporary(name string) bool {
	number, ok := strings.CutPrefix(name, "#r")
	return ok && number != "" && strings.Trim(number, "0123456789") == ""
}

// Age makes the rows of a finished relation earlier ones. What turned out impossible is as if it had never been mentioned.
func (st *Store) Age(r *Relation) {
	for row := r.Atoms.Earlier; !r.Function && row < r.Atoms.Len(); row++ {
		if r.Atoms.Lit(row) == program.False {
			r.Atoms.Forget(row)
		}
	}
	if r.Atoms.Earlier = r.Atoms.Len(); !r.Function {
		return
	}
	for ; r.Cells.Earlier < r.Cells.Len(); r.Cells.Earlier++ {
		if c := &r.State[r.Cells.Earlier]; c.Fixed == program.None && c.Defined == program.False {
			r.Cells.Forget(r.Cells.Earlier)
			for row := c.First; row != table.NoRow; row = r.Next[row] {
				r.Atoms.Forget(row)
			}
		}
	}
}

// Release takes an external atom out of its predicate.
func (st *Store) Release(r *Relation, row table.Row) {
	delete(st.Steps.externals, r.Atoms.Lit(row))
	r.Atoms.setLit(row, program.False)
	r.Atoms.Forget(row)
}

// Widen makes a tuple of a finished predicate hold if l does, too.
func (st *Store) Widen(r *Relation, tuple []symbol, l lit) {
	if row := r.Atoms.Find(tuple); row != table.NoRow && row < r.Atoms.Earlier {
		r.Atoms.setLit(row, st.enc.Or(r.Atoms.Lit(row), l))
	} else {
		st.DeriveIf(r, tuple, l)
	}
}
