package complete

import (
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
	"github.com/fasp-solver/fasp/solve/internal/nearby"
)

// A divider cuts a program into the parts of its neighbourhoods. Cells and atoms
// with the same arguments, such as start(j,2) and machine(j,2), are one part.
type divider struct {
	*Engine
	parts     []nearby.Part
	choices   []nearby.Choice
	byName    map[partName]int32
	ofNumber  map[integer.Var]int32
	ofLiteral map[cdcl.Lit]int32 // for the presence of a task
	names     map[program.Lit]program.Output
}

type partName struct {
	arguments [nearby.Arguments]nearby.Label
	rest      uint64
}

// Neighbourhoods returns what picks them for this program, or nil if it has none.
func (e *Engine) Neighbourhoods(seed uint64) *nearby.Picker {
	d := &divider{
		Engine: e, byName: map[partName]int32{}, ofNumber: map[integer.Var]int32{}, ofLiteral: map[cdcl.Lit]int32{}, names: map[program.Lit]program.Output{},
	}
	for _, o := range e.source.Outputs {
		if o.Condition > program.True {
			d.names[o.Condition] = o
		}
	}
	d.addNumbers()
	d.addTasks()
	d.addTests()
	d.addAtoms()
	e.Charge(e.source.Atoms + len(d.choices))
	return nearby.New(d.parts, d.choices, e.Integers, seed)
}

// Snapshot returns the model that the solver holds, as far as every engine for the program numbers it alike.
func (e *Engine) Snapshot() *nearby.Model {
	e.Extend()
	m := &nearby.Model{Holds: make([]bool, e.Vars())}
	for v := range m.Holds {
		m.Holds[v] = e.Value(cdcl.Var(v).Lit()) == cdcl.IsTrue
	}
	for i := 0; e.Integers != nil && i < e.Integers.Count(); i++ {
		m.Values = append(m.Values, e.Integers.Low(integer.Var(2*i)))
	}
	return m
}

// Steer makes the search try the values of a model of another engine first.
func (e *Engine) Steer(m *nearby.Model) {
	for _, l := range e.lits {
		e.SetPhase(l.Var(), m.Holds[l.Var()])
	}
}

func labelOf(term program.Symbol) nearby.Label { return nearby.Label(term) << 1 }

// partFor returns the part with the arguments of a term, or a new one if it has none.
func (d *divider) partFor(term program.Symbol) int32 {
	var name partName
	if term != program.None && d.source.Symbols.Kind(term) == program.KindCompound {
		for i, argument := range d.source.Symbols.Args(term) {
			if i < nearby.Arguments {
				name.arguments[i] = labelOf(argument)
			} else {
				name.rest = (name.rest + uint64(argument)) * 0x9E3779B97F4A7C15
			}
		}
	}
	if part, known := d.byName[name]; known && name != (partName{}) {
		return part
	}
	d.byName[name], d.parts = int32(len(d.parts)), append(d.parts, nearby.Part{Arguments: name.arguments})
	return d.byName[name]
}

func (d *divider) addNumbers() {
	for i, x := range d.vars {
		if c := &d.source.Cells[i]; x != noVar && c.Operation == program.Chosen && c.Ranges != nil {
			part := d.partFor(d.source.Symbols.Find(c.Name))
			d.ofNumber[x], d.parts[part].Numbers = part, append(d.parts[part].Numbers, x)
		}
	}
}

func (d *divider) addTasks() {
	task := func(x integer.Var) int32 {
		if _, known := d.ofNumber[x]; !known {
			d.ofNumber[x] = d.partFor(program.None)
			d.parts[d.ofNumber[x]].Numbers = []integer.Var{x}
		}
		d.parts[d.ofNumber[x]].IsTask = true
		return d.ofNumber[x]
	}
	for _, p := range d.precedences {
		d.choices = append(d.choices, nearby.Choice{Lit: p.Lit, Parts: [2]int32{task(p.First), task(p.Second)}})
	}
	for i, tasks := range d.groups {
		for _, t := range tasks {
			part := task(t.Start)
			d.ofLiteral[t.Present] = part
			d.choices = append(d.choices, nearby.Choice{Lit: t.Present, Parts: [2]int32{part, part}, Group: nearby.Label(2*i + 1)})
		}
	}
}

// addTests holds the outcome of each test that the search decides, unless it is about tasks.
func (d *divider) addTests() {
	worthDeciding := testsToDecide(d.source)
	for _, t := range d.source.Tests {
		if len(t.Terms) == 0 || len(t.Terms) > 2 || !worthDeciding[t.Atom] {
			continue
		}
		first, isFirstChosen := d.ofNumber[d.vars[t.Terms[0].Cell]]
		last, isLastChosen := d.ofNumber[d.vars[t.Terms[len(t.Terms)-1].Cell]]
		if l := d.Lit(t.Atom); isFirstChosen && isLastChosen && !d.parts[first].IsTask && !d.parts[last].IsTask {
			d.choices = append(d.choices, nearby.Choice{Lit: l, Parts: [2]int32{first, last}}, nearby.Choice{Lit: l.Not(), Parts: [2]int32{first, last}})
		}
	}
}

// addAtoms holds the chosen atoms that are true. The grounder has choices of its own, which have no
// name and must stay free, so atoms without one count only if there is nothing else.
func (d *divider) addAtoms() {
	isChosen := make([]bool, d.source.Atoms+1)
	for r := range d.source.Rules.All() {
		for i := 0; i < len(r.Head) && (r.Choice || len(r.Head) > 1); i++ {
			isChosen[r.Head[i]] = true
		}
	}
	for i := range d.source.Cells {
		c := &d.source.Cells[i]
		if c.Ranges != nil && d.vars[i] == noVar || slices.ContainsFunc(c.Atoms, func(atom program.Lit) bool { return isChosen[atom] }) {
			d.addValues(c)
		}
		for _, atom := range c.Atoms {
			isChosen[atom] = false
		}
	}
	isNamed := func(atom program.Lit) bool { _, ok := d.names[atom]; return ok }
	for pass, counts := range []func(program.Lit) bool{
		func(atom program.Lit) bool { return isChosen[atom] && isNamed(atom) }, func(atom program.Lit) bool { return isChosen[atom] }, isNamed,
	} {
		if pass > 0 && len(d.choices)+len(d.ofNumber) > 0 {
			return
		}
		for atom := program.True + 1; int(atom) < d.source.Atoms; atom++ {
			if counts(atom) {
				d.addValues(&program.Cell{Atoms: []program.Lit{atom}, Values: []program.Symbol{program.None}})
			}
		}
	}
}

func (d *divider) addValues(c *program.Cell) {
	part := int32(-1)
	for _, atom := range c.Atoms {
		if task, isPresence := d.ofLiteral[d.Lit(atom)]; isPresence && d.Lit(atom) != cdcl.True {
			part = task
		}
	}
	if part < 0 && len(c.Atoms) > 0 {
		part = d.partFor(d.names[c.Atoms[0]].Term)
	}
	for i, atom := range c.Atoms {
		d.choices = append(d.choices, nearby.Choice{Lit: d.Lit(atom), Parts: [2]int32{part, part}, Value: labelOf(c.Values[i])})
	}
}
