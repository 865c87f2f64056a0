package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// A relation is the possible atoms of a predicate, or the possible values of a function.
type relation struct {
	translate.Signature
	atoms     source // for a function, each tuple is the arguments and then a value
	*function        // nil for a predicate

	node    int32 // in the graph of dependencies
	loop    int32 // its component among the positive dependencies
	open    bool  // its component is being grounded
	certain bool  // it is finished, and all facts
	facts   []*flp.FactList

	awaited *awaitedAtoms
	ranked  bool
	origins []flp.Pos // of each atom, if ranked
}

// A source is a set of tuples that joins read.
type source struct {
	table.Set
	// lits has the literal of each row up to the last that was not a fact from the start.
	lits []lit
	// Joins see the rows below end, of which those from old on are new in this round.
	old, end table.Row
	growing  bool // rows have come since the round began
	indexes  []*table.Index
	ranges   []*table.Ordered
	columns  []table.Column
	measured table.Row // the size at which columns were described
	watches  *watchList
}

// awaitedAtoms gives atoms to the tuples that occur under "not" before anything derives them.
type awaitedAtoms struct {
	table.Set
	atoms []lit
}

func (g *grounder) relation(s translate.Signature) *relation {
	r := g.relations[s]
	if r == nil {
		r = &relation{Signature: s, node: -1, loop: -1, certain: true}
		r.clear()
		g.relations[s], g.ordered = r, append(g.ordered, r)
		g.hasFunctions = g.hasFunctions || s.Function
	}
	return r
}

func (r *relation) clear() {
	r.atoms, r.awaited, r.origins = source{Set: table.Set{Width: r.Arity}}, nil, nil
	if r.Function {
		r.atoms.Width++
		r.function = &function{cells: source{Set: table.Set{Width: r.Arity}}}
	}
}

func (s *source) lit(row table.Row) lit {
	if int(row) < len(s.lits) {
		return s.lits[row]
	}
	return program.True
}

func (s *source) setLit(row table.Row, l lit) {
	for len(s.lits) <= int(row) {
		s.lits = append(program.Grow(s.lits, 1), program.True)
	}
	s.lits[row] = l
}

func (s *source) findIndex(key table.Key) *table.Index {
	if i := slices.IndexFunc(s.indexes, func(x *table.Index) bool { return x.Key.Equal(key) }); i >= 0 {
		return s.indexes[i]
	}
	return nil
}

func (s *source) index(symbols *program.Symbols, key table.Key) *table.Index {
	x := s.findIndex(key)
	if x == nil {
		x = table.NewIndex(key)
		x.Sync(symbols, &s.Set, s.end)
		s.indexes = append(s.indexes, x)
	}
	return x
}

func (s *source) orderedIndex(symbols *program.Symbols, key table.Key, column int) *table.Ordered {
	i := slices.IndexFunc(s.ranges, func(x *table.Ordered) bool { return x.Column == column && x.Key.Equal(key) })
	if i < 0 {
		i, s.ranges = len(s.ranges), append(s.ranges, table.NewOrdered(symbols, &s.Set, key, column))
	}
	return s.ranges[i]
}

// reveal lets joins see all rows.
func (s *source) reveal(symbols *program.Symbols) {
	s.old, s.end, s.growing = s.end, s.Len(), false
	for _, x := range s.indexes {
		x.Sync(symbols, &s.Set, s.end)
	}
}

func (s *source) column(i int) table.Column {
	if s.columns == nil || s.Len() > 2*s.measured {
		s.columns, s.measured = make([]table.Column, s.Width), s.Len()
	}
	if s.columns[i].Distinct == 0 {
		s.columns[i] = s.Describe(i)
	}
	return s.columns[i]
}

// finish closes a relation. value gives the truth that propagation found for an atom.
func (r *relation) finish(symbols *program.Symbols, value func(lit) lit) {
	r.open, r.certain, r.awaited = false, true, nil
	for row, l := range r.atoms.lits {
		r.atoms.lits[row] = value(l)
		r.certain = r.certain && value(l).Atom() == program.True
	}
	sources := []*source{&r.atoms}
	if r.Function {
		sources = append(sources, &r.cells)
	}
	for _, s := range sources {
		s.reveal(symbols)
		s.old, s.watches, s.columns = s.end, nil, nil
	}
}

// grew notes that s has rows for the next round.
func (c *component) grew(s *source) {
	if !s.growing {
		s.growing, c.grown = true, append(c.grown, s)
	}
}

// awaitedAtom returns the atom for a tuple of an open relation that has no row yet.
func (c *component) awaitedAtom(r *relation, tuple []symbol) lit {
	if r.awaited == nil {
		r.awaited = &awaitedAtoms{Set: table.Set{Width: r.Arity}}
	}
	row, fresh := r.awaited.Add(tuple)
	if fresh {
		r.awaited.atoms = append(r.awaited.atoms, c.enc.NewAtom())
	}
	return r.awaited.atoms[row]
}

// insert adds a tuple to a predicate. A new row has the literal False, unless it was awaited.
func (c *component) insert(r *relation, tuple []symbol, fact bool) table.Row {
	row, fresh := r.atoms.Add(tuple)
	if !fresh {
		return row
	}
	c.added(r)
	if r.awaited != nil {
		if i := r.awaited.Find(tuple); i != table.NoRow {
			r.atoms.setLit(row, r.awaited.atoms[i])
			return row
		}
	}
	if !fact {
		r.atoms.setLit(row, program.False)
	}
	return row
}

func (c *component) added(r *relation) {
	c.grew(&r.atoms)
	if r.ranked {
		r.origins = append(r.origins, c.place)
	}
}

// atomOf returns the literal of a row, which it makes possible.
func (c *component) atomOf(r *relation, row table.Row) lit {
	l := r.atoms.lit(row)
	if c.resolving && c.enc.Value(l) != program.False {
		return c.enc.MarkOpaque(l) // propagation does not see the rule to come
	}
	if l == program.False || c.resolving {
		l = c.enc.NewAtom()
		r.atoms.setLit(row, l)
	}
	return l
}

func (c *component) makeFact(r *relation, row table.Row) {
	if l := r.atoms.lit(row); l != program.True {
		if c.enc.Value(l) != program.False {
			c.enc.Rule(c.enc.MarkOpaque(l))
		}
		r.atoms.lits[row] = program.True
	}
}

// derive adds the rule "tuple :- body" to a predicate.
func (c *component) derive(r *relation, tuple []symbol, body []lit) {
	row := c.insert(r, tuple, len(body) == 0)
	if len(body) == 0 {
		c.makeFact(r, row)
	} else if atom := c.atomOf(r, row); atom != program.True {
		c.enc.Rule(atom, body...)
	}
}

func (c *component) loadFacts(r *relation) {
	tuple := make([]symbol, r.atoms.Width)
	for _, list := range r.facts {
		c.Monitor.watch(list.Pos[0], func() {
			if !r.Function {
				r.atoms.Reserve(int(r.atoms.Len()) + len(list.Pos))
			}
			for i, pos := range list.Pos {
				c.poll()
				for j, arg := range list.Args[i*len(tuple) : (i+1)*len(tuple)] {
					tuple[j] = c.factArgument(arg)
				}
				if c.place = pos; r.Function {
					c.assign(r, tuple, nil)
				} else {
					c.derive(r, tuple, nil)
				}
			}
		})
		if cost := c.Monitor.cost(list.Pos[0]); cost != nil {
			cost.Instances = int64(len(list.Pos))
		}
	}
}

func (g *grounder) factArgument(arg flp.FactArg) symbol {
	if arg&1 == 0 {
		return g.symbols.Integer(int64(arg >> 1))
	}
	if g.constants == nil {
		g.constants = make([]symbol, len(g.input.Source.Constants))
	}
	if g.constants[arg>>1] == none {
		g.constants[arg>>1] = g.atomicSymbol(g.input.Source.Constants[arg>>1])
	}
	return g.constants[arg>>1]
}
