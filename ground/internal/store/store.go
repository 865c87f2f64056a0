// Package store holds the possible atoms of each predicate, and the cells and
// listed values of each function, with the literals that stand for them.
package store

import (
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

type (
	lit    = program.Lit
	symbol = program.Symbol
)

// A Store has the relations of one program.
type Store struct {
	// Relations are in the order of their first mention.
	Relations []*Relation
	// Grown has the sources with rows that joins do not see yet.
	Grown []*Source
	// Place is that of the rule or fact at work.
	Place flp.Pos
	// Steps is nil if there is only one grounding.
	Steps *Steps

	enc         *encode.Encoder
	report      *report.Reporter
	bySignature directory
	tuple       []symbol
	constants   []symbol // for those of the plain facts
}

// New returns an empty store.
func New(enc *encode.Encoder, reporter *report.Reporter) *Store {
	return &Store{enc: enc, report: reporter, bySignature: newDirectory()}
}

// A Relation is the possible atoms of a predicate, or the possible values of a function.
type Relation struct {
	translate.Signature
	Number    int    // among [Store.Relations]
	Atoms     Source // for a function, each tuple is the arguments and then a value
	*function        // nil for a predicate

	Open    bool // its component is being grounded
	Certain bool // it is finished, and all facts
	// Ranked asks for Origins, the place of the rule that first gave each row.
	Ranked  bool
	Origins []flp.Pos

	awaited *awaitedAtoms
	store   *Store
}

// awaitedAtoms gives atoms to the tuples that occur under "not" before anything derives them.
type awaitedAtoms struct {
	table.Set
	atoms []lit
}

// Find returns a relation, or nil if nothing has mentioned it.
func (st *Store) Find(s translate.Signature) *Relation {
	return st.bySignature.find(st.Relations, s)
}

// Relation returns the relation with a signature.
func (st *Store) Relation(s translate.Signature) *Relation {
	r := st.Find(s)
	if r == nil {
		r = st.newRelation(s, len(st.Relations))
		st.bySignature.add(r)
		st.Relations = append(program.Grow(st.Relations, 1), r)
	}
	return r
}

func (st *Store) newRelation(s translate.Signature, number int) *Relation {
	r := &Relation{Signature: s, Number: number, Atoms: Source{Set: table.Set{Width: s.Arity}}, Certain: true, Ranked: st.Steps != nil, store: st}
	if s.Function {
		r.Atoms.Width++
		r.function = &function{Cells: Source{Set: table.Set{Width: s.Arity}}}
	}
	return r
}

// Term returns the atom, or the cell, of a tuple.
func (r *Relation) Term(tuple []symbol) symbol {
	name, negated := strings.CutPrefix(r.Name, "-")
	symbols := r.store.enc.Symbols
	return symbols.Function(symbols.Intern(name), negated, tuple[:r.Arity]...)
}

// Finish closes a relation, with the truth that propagation has found for its atoms.
func (st *Store) Finish(r *Relation) {
	if r.Open, r.awaited = false, nil; st.Steps != nil {
		st.Steps.Changed = append(st.Steps.Changed, r)
	}
	for row := int(r.Atoms.Earlier); row < len(r.Atoms.lits); row++ {
		r.Atoms.lits[row] = st.enc.Value(r.Atoms.lits[row])
		r.Certain = r.Certain && r.Atoms.lits[row].Atom() == program.True
	}
	if r.Atoms.finish(st.enc.Symbols); r.Function {
		st.finishCells(r)
	}
}

func (st *Store) grew(s *Source) {
	if !s.growing {
		s.growing, st.Grown = true, append(st.Grown, s)
	}
}

// AwaitedAtom returns the atom for a tuple of an open predicate that has no row yet.
func (st *Store) AwaitedAtom(r *Relation, tuple []symbol) lit {
	if r.awaited == nil {
		r.awaited = &awaitedAtoms{Set: table.Set{Width: r.Arity}}
	}
	row, fresh := r.awaited.Add(tuple)
	if fresh {
		r.awaited.atoms = append(r.awaited.atoms, st.enc.NewAtom())
	}
	return r.awaited.atoms[row]
}

// insert adds a tuple to a predicate. A new row has the literal False, unless it is a fact or was awaited.
func (st *Store) insert(r *Relation, tuple []symbol, fact bool) table.Row {
	row, fresh := r.Atoms.Add(tuple)
	if !fresh {
		if row < r.Atoms.Earlier {
			st.redefine(r, row)
		}
		return row
	}
	st.added(r)
	if r.awaited != nil {
		if i := r.awaited.Find(tuple); i != table.NoRow {
			r.Atoms.setLit(row, r.awaited.atoms[i])
			return row
		}
	}
	if !fact {
		r.Atoms.setLit(row, program.False)
	}
	return row
}

func (st *Store) added(r *Relation) {
	st.grew(&r.Atoms)
	if r.Ranked {
		r.Origins = append(r.Origins, st.Place)
	}
}

// atomOf returns the literal of a row, which it makes possible.
func (st *Store) atomOf(r *Relation, row table.Row) lit {
	l := r.Atoms.Lit(row)
	if l == program.False {
		l = st.enc.NewAtom()
		r.Atoms.setLit(row, l)
	}
	return l
}

// Possible returns the literal of a predicate's tuple, which some rule may derive.
func (st *Store) Possible(r *Relation, tuple []symbol) lit {
	return st.atomOf(r, st.insert(r, tuple, false))
}

func (st *Store) makeFact(r *Relation, row table.Row) {
	if l := r.Atoms.Lit(row); l != program.True {
		if st.enc.Value(l) != program.False {
			st.enc.Rule(l)
		}
		r.Atoms.lits[row] = program.True
	}
}

// Derive adds the rule "tuple :- body" to a predicate.
func (st *Store) Derive(r *Relation, tuple []symbol, body []lit) {
	row := st.insert(r, tuple, len(body) == 0)
	if len(body) == 0 {
		st.makeFact(r, row)
	} else if atom := st.atomOf(r, row); atom != program.True {
		st.enc.Rule(atom, body...)
	}
}

// DeriveIf is [Store.Derive] for a body of one literal, which may be a constant.
func (st *Store) DeriveIf(r *Relation, tuple []symbol, l lit) {
	if l == program.True {
		st.Derive(r, tuple, nil)
	} else if l != program.False {
		st.Derive(r, tuple, []lit{l})
	}
}

// Largest returns the greatest absolute value of an integer in a column.
func (r *Relation) Largest(column int) float64 {
	rows := &r.Atoms
	if r.Function && column < r.Arity {
		rows = &r.Cells
	}
	d := rows.tables()
	if d.extremes == nil {
		d.extremes = make([]extreme, rows.Width)
	}
	e := &d.extremes[column]
	for ; e.rows < rows.Len(); e.rows++ {
		n, _ := r.store.enc.Symbols.Int(rows.At(e.rows)[column])
		e.largest = max(e.largest, float64(n), -float64(n))
	}
	return e.largest
}

// Opposite returns the predicate of which r is the classical negation, or nil.
func (st *Store) Opposite(r *Relation) *Relation {
	if r.Name[0] != '-' {
		return nil
	}
	return st.Find(translate.Signature{Name: r.Name[1:], Arity: r.Arity})
}

// ForbidContradictions keeps each atom and its classical negation apart.
func (st *Store) ForbidContradictions() {
	for _, negative := range st.Relations {
		positive := st.Opposite(negative)
		for row := table.Row(0); positive != nil && row < negative.Atoms.Len(); row++ {
			if other := positive.Atoms.Find(negative.Atoms.At(row)); other != table.NoRow {
				st.enc.Forbid(negative.Atoms.Lit(row), positive.Atoms.Lit(other))
			}
		}
	}
}
