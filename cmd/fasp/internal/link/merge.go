package link

import (
	"cmp"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/ground/program"
)

// Merge adds the ground programs to the grounding of the source, which must have kept its hidden names.
func (l *Linker) Merge(into *program.Program) {
	if l.IsEmpty() {
		return
	}
	named, hooks := map[program.Symbol]program.Lit{}, map[program.Lit]bool{}
	into.Outputs = slices.DeleteFunc(into.Outputs, func(o program.Output) bool {
		if o.Derived || o.Value != program.None {
			return false
		}
		name := into.Symbols.Name(o.Term)
		if named[o.Term] = o.Condition; name == hookName {
			hooks[o.Condition] = true
		}
		return strings.HasPrefix(name, hookName)
	})
	into.Externals = slices.DeleteFunc(into.Externals, func(e program.External) bool { return hooks[e.Atom] })
	for i, p := range l.parts {
		m := &merger{from: p, into: into, atoms: make([]program.Lit, p.Atoms+1)}
		m.atoms[program.True] = program.True
		if m.outputs(i, named); !p.canHide {
			m.reveal()
		}
		m.rules()
		m.objectives()
		m.directives()
	}
}

// A merger copies one part.
type merger struct {
	from  part
	into  *program.Program
	atoms []program.Lit // by atom of from
}

func (m *merger) lit(l program.Lit) program.Lit {
	if l < 0 {
		return -m.lit(-l)
	}
	if m.atoms[l] == 0 {
		m.atoms[l] = m.into.NewAtom()
	}
	return m.atoms[l]
}

func (m *merger) lits(lits []program.Lit) (copied []program.Lit) {
	for _, l := range lits {
		copied = append(copied, m.lit(l))
	}
	return copied
}

func (m *merger) weighted(terms []program.Weighted) (copied []program.Weighted) {
	for _, t := range terms {
		copied = append(copied, program.Weighted{Lit: m.lit(t.Lit), Weight: t.Weight})
	}
	return copied
}

func (m *merger) symbol(s program.Symbol) program.Symbol {
	if s == program.None {
		return s
	}
	text := m.from.Symbols.Format(s)
	if m.from.Symbols.Find(text) != s {
		return m.into.Symbols.Function(m.into.Symbols.Intern(text), false)
	}
	return m.into.Symbols.Parse(text)
}

// outputs makes each atom that has a name the source's atom of that name. Any other condition derives its hook.
func (m *merger) outputs(index int, named map[program.Symbol]program.Lit) {
	symbols := m.into.Symbols
	var rest []int
	for j, o := range m.from.Outputs {
		atom := named[m.symbol(o.Term)]
		if !m.from.isNamed(o) || o.Value != program.None || o.Condition <= program.True || m.atoms[o.Condition] != 0 || atom < program.True {
			rest = append(rest, j)
		} else if atom == program.True {
			m.into.Rules.Add(program.Rule{Head: m.lits([]program.Lit{o.Condition})})
		} else {
			m.atoms[o.Condition] = atom
		}
	}
	for _, j := range rest {
		o := m.from.Outputs[j]
		hook := named[symbols.Function(symbols.Intern(hookName), false, symbols.Integer(int64(index)), symbols.Integer(int64(j)))]
		if !m.from.isNamed(o) {
			o.Term, o.Value, o.Condition = m.symbol(o.Term), m.symbol(o.Value), m.lit(o.Condition)
			m.into.Outputs = append(m.into.Outputs, o)
		} else if hook > program.True {
			m.into.Rules.Add(program.Rule{Head: []program.Lit{hook}, Body: []program.Lit{m.lit(o.Condition)}})
		}
	}
}

func (m *merger) reveal() {
	shown := map[[2]program.Symbol]bool{}
	for _, o := range m.from.Outputs {
		shown[[2]program.Symbol{m.symbol(o.Term), m.symbol(o.Value)}] = true
	}
	for i, o := range m.into.Outputs {
		m.into.Outputs[i].Hidden = o.Hidden && !shown[[2]program.Symbol{o.Term, o.Value}]
	}
}

func (m *merger) rules() {
	for r := range m.from.Rules.All() {
		m.into.Rules.Add(program.Rule{Choice: r.Choice, Head: m.lits(r.Head), Body: m.lits(r.Body)})
	}
	for _, r := range m.from.Sums {
		m.into.Sums = append(m.into.Sums, program.SumRule{Head: m.lit(r.Head), Bound: r.Bound, Terms: m.weighted(r.Terms)})
	}
}

func (m *merger) objectives() {
	all := m.into.Objectives
	for _, o := range m.from.Objectives {
		i, found := slices.BinarySearchFunc(all, o, func(a, b program.Objective) int { return cmp.Compare(b.Priority, a.Priority) })
		if !found {
			all = slices.Insert(all, i, program.Objective{Priority: o.Priority})
		}
		all[i].Terms = append(all[i].Terms, m.weighted(o.Terms)...)
	}
	m.into.Objectives = all
}

func (m *merger) directives() {
	into := m.into
	if m.from.Projection != nil {
		into.Projection = append(append([]program.Lit{}, into.Projection...), m.lits(m.from.Projection)...)
	}
	for _, e := range m.from.Externals {
		into.Externals = append(into.Externals, program.External{Atom: m.lit(e.Atom), Truth: e.Truth})
	}
	for _, h := range m.from.Heuristics {
		h.Atom, h.Condition = m.lit(h.Atom), m.lit(h.Condition)
		into.Heuristics = append(into.Heuristics, h)
	}
	nodes := int32(0) // aspif has no names for nodes, so each part has its own
	for _, e := range into.Edges {
		nodes = max(nodes, e.From+1, e.To+1)
	}
	for _, e := range m.from.Edges {
		into.Edges = append(into.Edges, program.Edge{From: nodes + e.From, To: nodes + e.To, Condition: m.lit(e.Condition)})
	}
}
