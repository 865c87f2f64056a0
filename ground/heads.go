package ground

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

type headKind uint8

const (
	headConstraint headKind = iota
	headAtom
	headChoice
	headAssign
	headDefault
	headDisjunction
	headExclusive
	headDirective
)

// A head says what to make of each match of a rule's body.
type head struct {
	kind      headKind
	directive flp.StatementKind
	rel       *relation
	args      []*expr // the tuple of rel, and then the terms of a directive
	regs      []int32
	cells     []cellVariable // in an assigned value
	saved     []int32        // the registers that an assigned value needs
	number    int32          // among the rules of the kept assignments, from 1
	disjuncts *goal
	groups    *exclusiveGroups
}

func (k *compiler) head(s rewrite.Rule, visible map[int32]bool) (h head) {
	l := s.Head
	switch {
	case s.Exclusive != nil:
		h.kind, h.args = headExclusive, k.exprs(slices.Concat(s.Exclusive.Key, s.Exclusive.Member))
		h.groups = &exclusiveGroups{keys: table.Set{Width: len(s.Exclusive.Key)}, members: table.Set{Width: len(h.args)}}
	case s.Kind != flp.Rule:
		h.kind, h.directive = headDirective, s.Kind
	case l == nil:
	case l.Kind == flp.Disjunction:
		h.kind, h.disjuncts = headDisjunction, &goal{regs: k.shared(l, visible), composite: &composite{form: flp.Disjunction}}
		for _, e := range l.Elements {
			compiled := k.element(e, visible)
			h.disjuncts.elements, h.disjuncts.open = append(h.disjuncts.elements, compiled), h.disjuncts.open || compiled.open
		}
		h.regs = h.disjuncts.regs
		return h
	case l.Kind == flp.Aggregate:
		h.kind, l = headChoice, l.Elements[0].Head
	case l.Kind == flp.Assignment:
		h.kind = headDefault
	case l.Kind == flp.Holds:
		h.kind = headAssign
	default:
		h.kind = headAtom
	}
	if l != nil {
		h.rel, h.args = k.relationOf(l), k.tuple(l)
	}
	h.args = append(h.args, k.exprs(s.Terms)...)
	h.regs, h.cells = registersOf(h.args...), k.cellVariables(h.args...)
	if h.cells != nil {
		h.saved = registersOf(h.args[h.rel.Arity])
		for _, v := range h.cells {
			h.saved[slices.Index(h.saved, v.reg)]++ // the row of the cell
		}
	}
	return h
}

// emit adds the instance that the registers and the body describe.
func (x *executor) emit() {
	h := &x.rule.head
	if x.rule.cost != nil {
		x.rule.cost.Instances++
	}
	tuple := x.scratch(len(h.args))
	if h.cells != nil && x.loadCells(h.cells) != allFixed {
		if x.values(h.args[:h.rel.Arity], tuple) {
			x.keepAssignment(tuple[:h.rel.Arity], none)
		}
		return
	}
	if !x.values(h.args, tuple) {
		return
	}
	switch h.kind {
	case headAtom:
		x.derive(h.rel, tuple, x.body)
	case headConstraint:
		x.enc.Forbid(x.body...)
	case headAssign:
		x.assign(h.rel, tuple, x.body)
	case headDefault:
		x.keepAssignment(tuple[:h.rel.Arity], tuple[h.rel.Arity])
	case headChoice:
		if h.rel.Function {
			x.chooseValue(h.rel, tuple, x.body)
		} else if atom := x.possible(h.rel, tuple); atom != program.True {
			x.enc.Choose(atom, x.body)
		}
	case headDisjunction:
		x.emitDisjunction()
	case headExclusive:
		h.groups.add(tuple, x.enc.And(x.body...))
	case headDirective:
		x.emitDirective(h, tuple)
	}
}

// possible returns the literal of a predicate's tuple, which some rule may derive.
func (c *component) possible(r *relation, tuple []symbol) lit {
	return c.atomOf(r, c.insert(r, tuple, false))
}

// exclusiveGroups collects the instances of half a constraint.
type exclusiveGroups struct {
	keys, members table.Set
	instances     []encode.Member
	keyOf         []table.Row // by member
}

func (g *exclusiveGroups) add(tuple []symbol, l lit) {
	member, fresh := g.members.Add(tuple)
	if fresh {
		key, _ := g.keys.Add(tuple[:g.keys.Width])
		g.keyOf = append(g.keyOf, key)
	}
	g.instances = append(g.instances, encode.Member{Tuple: member, Lit: l})
}

func (g *exclusiveGroups) encode(enc *encode.Encoder) {
	instances, start := sortByPlace(g.instances, len(g.keyOf), func(m *encode.Member) int32 { return m.Tuple })
	groups := make([][]lit, g.keys.Len())
	var ways []lit
	for member, key := range g.keyOf {
		ways = ways[:0]
		for _, m := range instances[start[member]:start[member+1]] {
			ways = append(ways, m.Lit)
		}
		if len(ways) > 1 {
			ways[0] = enc.Or(ways...)
		}
		groups[key] = append(groups[key], ways[0])
	}
	enc.Exclusive(groups)
}
