package order

import (
	"cmp"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/program"
)

// A graph has a node for each relation and for each rule that derives something.
type graph struct {
	*Schedule
	nodes        []node
	reads, heads []edge
}

// A node has one of its two fields.
type node struct {
	relation  *store.Relation
	statement *Statement
}

type edge struct {
	rule, relation int32
	negated        bool
}

func (g *graph) addNode(n node) int32 {
	g.nodes = append(program.Grow(g.nodes, 1), n)
	return int32(len(g.nodes) - 1)
}

func (g *graph) nodeOf(r *store.Relation) int32 {
	use := g.Use(r)
	if use.node == 0 {
		use.node = g.addNode(node{relation: r}) + 1
	}
	return use.node - 1
}

func (g *graph) add(s *Statement) {
	rule := g.addNode(node{statement: s})
	rewrite.EachReadOf(s.Statement, func(l *flp.Literal, negated bool) {
		g.reads = append(program.Grow(g.reads, 1), edge{rule, g.nodeOf(g.store.Relation(rewrite.SignatureOf(l))), negated})
	})
	eachHeadOf(s.Statement, func(l *flp.Literal) {
		g.heads = append(program.Grow(g.heads, 1), edge{rule: rule, relation: g.nodeOf(g.store.Relation(rewrite.SignatureOf(l)))})
	})
}

func (g *graph) positiveEdges(visit func(from, to int32)) {
	for _, e := range g.reads {
		if !e.negated {
			visit(e.rule, e.relation)
		}
	}
	for _, e := range g.heads {
		visit(e.relation, e.rule)
	}
}

func (g *graph) allEdges(visit func(from, to int32)) {
	for _, e := range g.reads {
		visit(e.rule, e.relation)
	}
	for _, e := range g.heads {
		visit(e.relation, e.rule)
		visit(e.rule, e.relation) // a rule is grounded together with all that it derives
	}
}

// late is 1 for each component that depends on a function.
func (g *graph) late(components []int32, count int) []int8 {
	late := make([]int8, count)
	for i, n := range g.nodes {
		if n.relation != nil && n.relation.Function {
			late[components[i]] = 1
		}
	}
	if slices.Contains(late, 1) {
		var edges [][2]int32
		g.allEdges(func(from, to int32) { edges = append(edges, [2]int32{components[from], components[to]}) })
		slices.SortFunc(edges, func(a, b [2]int32) int { return cmp.Compare(a[0], b[0]) })
		for _, e := range edges {
			late[e[0]] |= late[e[1]]
		}
	}
	return late
}

// sort puts first what depends on no function, so that the constraints on a cell can come before its other readers.
func (g *graph) sort() {
	loops, _ := program.Components(len(g.nodes), g.positiveEdges)
	components, cyclic := program.Components(len(g.nodes), g.allEdges)
	late, places := g.late(components, len(cyclic)), make([]int32, len(cyclic))
	g.Components = make([]Component, 0, len(cyclic))
	for turn := range int8(2) {
		for c := range places {
			if late[c] == turn {
				places[c], g.Components = int32(len(g.Components)), append(g.Components, Component{})
			}
		}
	}
	for i, n := range g.nodes {
		place := places[components[i]]
		if c := &g.Components[place]; n.relation != nil {
			use := g.Use(n.relation)
			use.loop, use.component, c.Relations = loops[i], place, append(c.Relations, n.relation)
		} else {
			n.statement.loop, c.Statements = loops[i]+1, append(c.Statements, n.statement)
		}
	}
	for _, e := range g.reads {
		if components[e.rule] == components[e.relation] {
			g.Components[places[components[e.rule]]].Recursive = true
		}
	}
}
