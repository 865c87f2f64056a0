package difference

import (
	"iter"
	"math"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve"
)

// A Reading gives the models of a rewritten program their atoms and values.
type Reading struct {
	// HasNoValues says that the program was rewritten for consequences.
	HasNoValues bool
	// OnlyConstrained leaves out the variables on which a model has no constraint, as clingo-dl does.
	OnlyConstrained bool
	// OnOther, if not nil, is told of a constraint that is no difference. The solver's values then stay as they are.
	OnOther func(flp.Pos)

	functions map[signature]bool
	nodes     map[string]int
	edges     map[solve.Term][]edge
}

// An edge says that high is at least low plus gap. Node 0 is zero.
type edge struct {
	low, high int
	gap       int64
}

// Atoms yields those that the program itself shows.
func (r *Reading) Atoms(m *solve.Model) iter.Seq[solve.Term] {
	return func(yield func(solve.Term) bool) {
		for atom := range m.Atoms() {
			if atom.Name() != edgeName && !yield(atom) {
				return
			}
		}
	}
}

// Values yields each shown cell and variable with its value.
func (r *Reading) Values(m *solve.Model) iter.Seq2[solve.Term, string] {
	return func(yield func(solve.Term, string) bool) {
		edges, areDifferences := r.edgesOf(m)
		constrained := make([]bool, len(r.nodes)+1)
		for _, e := range edges {
			constrained[e.low], constrained[e.high] = true, true
		}
		var values []int64
		if areDifferences {
			values = least(len(constrained), edges)
		}
		for name, value := range m.Values() {
			text := value.String()
			switch node := r.nodes[name.String()]; {
			case !areDifferences || r.functions[signature{name.Name(), len(name.Args())}]:
			case r.OnlyConstrained && (node == 0 || !constrained[node]):
				continue
			default:
				text = strconv.FormatInt(values[node], 10)
			}
			if !yield(name, text) {
				return
			}
		}
	}
}

func (r *Reading) edgesOf(m *solve.Model) (all []edge, ok bool) {
	if r.edges == nil {
		r.edges, r.nodes = map[solve.Term][]edge{}, map[string]int{}
	}
	for atom := range m.Atoms() {
		if atom.Name() != edgeName {
			continue
		}
		if r.edges[atom] == nil {
			r.edges[atom] = r.read(atom)
		}
		if r.edges[atom] == nil {
			if pos, _ := atom.Args()[0].Int(); r.OnOther != nil {
				r.OnOther(flp.Pos(pos))
			}
			return nil, false
		}
		all = append(all, r.edges[atom]...)
	}
	return all, true
}

// read returns the edges that an atom stands for, or nil if it is no difference.
func (r *Reading) read(atom solve.Term) []edge {
	args := atom.Args()
	sum, ok := linearize(args[2])
	if !ok {
		return nil
	}
	var plus, minus int
	for name, factor := range sum.factors {
		if r.nodes[name] == 0 {
			r.nodes[name] = len(r.nodes) + 1
		}
		switch {
		case factor == 1 && plus == 0:
			plus = r.nodes[name]
		case factor == -1 && minus == 0:
			minus = r.nodes[name]
		case factor != 0:
			return nil
		}
	}
	atMost, atLeast := edge{plus, minus, sum.constant}, edge{minus, plus, -sum.constant}
	switch op, _ := args[1].Int(); flp.Op(op) {
	case flp.Less:
		return []edge{{plus, minus, atMost.gap + 1}}
	case flp.LessEqual:
		return []edge{atMost}
	case flp.Greater:
		return []edge{{minus, plus, atLeast.gap + 1}}
	case flp.GreaterEqual:
		return []edge{atLeast}
	}
	return []edge{atMost, atLeast}
}

type linear struct {
	factors  map[string]int64
	constant int64
}

func linearize(t solve.Term) (sum linear, ok bool) {
	if n, isNumber := t.Int(); isNumber {
		return linear{factors: map[string]int64{}, constant: n}, true
	}
	if t.Name() != operationName {
		return linear{factors: map[string]int64{t.String(): 1}}, true
	}
	args := t.Args()
	code, _ := args[0].Int()
	left, leftOK := linearize(args[1])
	right, rightOK := left, true
	if len(args) > 2 {
		right, rightOK = linearize(args[2])
	}
	op := flp.Op(code)
	constant, defined, exact := op.Apply(left.constant, right.constant)
	sum = linear{map[string]int64{}, constant}
	add := func(part linear, times int64) {
		for name, factor := range part.factors {
			sum.factors[name] += times * factor
		}
	}
	switch {
	case op == flp.Minus:
		add(left, -1)
	case op == flp.Add:
		add(left, 1)
		add(right, 1)
	case op == flp.Subtract:
		add(left, 1)
		add(right, -1)
	case op == flp.Multiply && (len(left.factors) == 0 || len(right.factors) == 0):
		add(left, right.constant)
		add(right, left.constant)
	case len(left.factors)+len(right.factors) > 0:
		return sum, false
	}
	return sum, leftOK && rightOK && defined && exact
}

// least returns the least values that are not negative. A variable that must be negative starts from its highest value.
// The edges have a solution, so no cycle gains.
func least(nodes int, edges []edge) []int64 {
	const unreached = math.MinInt64
	belowZero := make([]int64, nodes)
	reversed := make([]edge, len(edges))
	for i, e := range edges {
		reversed[i] = edge{e.high, e.low, e.gap}
	}
	for node := 1; node < nodes; node++ {
		belowZero[node] = unreached
	}
	raise(belowZero, reversed, []int{0})
	values, all := make([]int64, nodes), make([]int, nodes)
	for node := range nodes {
		values[node], all[node] = -max(0, belowZero[node]), node
	}
	raise(values, edges, all)
	return values
}

// raise follows the edges from some nodes until all hold, as Bellman and Ford do.
func raise(values []int64, edges []edge, queue []int) {
	from, queued := make([][]edge, len(values)), make([]bool, len(values))
	for _, e := range edges {
		from[e.low] = append(from[e.low], e)
	}
	for _, node := range queue {
		queued[node] = true
	}
	for ; len(queue) > 0; queue = queue[1:] {
		queued[queue[0]] = false
		for _, e := range from[queue[0]] {
			if bound := values[e.low] + e.gap; bound > values[e.high] {
				if values[e.high] = bound; !queued[e.high] {
					queued[e.high], queue = true, append(queue, e.high)
				}
			}
		}
	}
}
