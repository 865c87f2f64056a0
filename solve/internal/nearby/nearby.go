// Package nearby picks neighbourhoods of a model, for large neighbourhood search
// (Shaw, 1998). It frees some parts of the model, and returns the literals that
// hold the rest in place. It learns which way of picking pays, and how much each may free.
package nearby

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// A Label is a term that names a part, or anything else that parts can have in common. 0 is none.
type Label uint64

// The places of a part's labels: its first arguments, its value, and the machine or resource that it is on.
const (
	Arguments  = 3
	valuePlace = Arguments
	groupPlace = Arguments + 1
	places     = Arguments + 2
)

// A Part is what a user would change as one: a task, a cell, an atom.
type Part struct {
	Arguments [Arguments]Label
	// Numbers are its chosen integers. The first is its time.
	Numbers []integer.Var
	// IsTask says that its numbers are never pinned, as its order among the others is held instead.
	IsTask bool
}

// A Choice is a literal that stays true, if it is in the model, unless one of its parts is freed.
type Choice struct {
	Lit          cdcl.Lit
	Parts        [2]int32
	Value, Group Label
}

// A Model is the truth of the first variables of a solver, and the values of its integers.
type Model struct {
	Holds  []bool
	Values []int64 // by variable
}

func (m *Model) has(l cdcl.Lit) bool { return m.Holds[l.Var()] == (l&1 == 0) }

// A Picker makes one neighbourhood after the other, and is told how each went.
type Picker struct {
	parts    []Part
	choices  []Choice
	integers *integer.Bounds
	random   *rand.Rand

	model  *Model
	held   []Choice // those of the model
	active []int32  // the parts that they touch
	labels [][places]Label
	byTime []int32
	with   map[placedLabel][]int32

	ways   []way
	way    *way
	isFree []bool
	quota  int // the parts that are yet to be freed
	lits   []cdcl.Lit
	owners [][2]int32 // by place in lits
}

// A way is one manner of picking, with its record.
type way struct {
	free        func(*Picker)
	pinsNumbers bool
	manner      Manner
	share       float64 // of the parts, to be freed
	tries       float64
	gain, cost  float64 // fading sums
	due         float64 // its ticks so far, each over its weight
}

// New returns a picker, or nil if there is too little to hold in place.
func New(parts []Part, choices []Choice, integers *integer.Bounds, seed uint64) *Picker {
	if len(parts) < 2 {
		return nil
	}
	return &Picker{
		parts: parts, choices: choices, integers: integers, random: rand.New(rand.NewPCG(seed, 0x10ca1)),
		labels: make([][places]Label, len(parts)), isFree: make([]bool, len(parts)),
	}
}

// Size returns the number of parts of the last model.
func (p *Picker) Size() int { return max(1, len(p.active)) }

// Pick returns, at level 0, the assumptions for a neighbourhood of m. They last until the next call.
func (p *Picker) Pick(m *Model) []cdcl.Lit {
	if m != p.model {
		p.moveTo(m)
	}
	if p.ways == nil {
		p.ways = p.usefulWays()
	}
	p.way = p.nextWay()
	clear(p.isFree)
	p.quota = min(len(p.active), 1+int(p.way.share*float64(len(p.active))))
	p.way.free(p)
	p.freeAtRandom()
	return p.assumptions()
}

// A Manner is how a neighbourhood is searched.
type Manner uint8

// The manners.
const (
	Learning    Manner = iota
	Dispatching        // its tasks are first placed one after the other
	Relaxing           // the linear relaxation leads
)

// Manner says how to search the last neighbourhood.
func (p *Picker) Manner() Manner { return p.way.manner }

// AllowRelaxing adds a way for each so far, in which the relaxation leads.
func (p *Picker) AllowRelaxing() {
	if slices.ContainsFunc(p.ways, func(w way) bool { return w.manner == Relaxing }) {
		return
	}
	for _, w := range p.ways {
		if w.manner == Learning {
			p.ways = append(p.ways, way{free: w.free, pinsNumbers: w.pinsNumbers, manner: Relaxing, share: w.share, due: w.due})
		}
	}
}

// Widen frees a few of the parts behind assumptions that cannot all hold, and returns the new assumptions, or false if it finds none.
func (p *Picker) Widen(core []cdcl.Lit) ([]cdcl.Lit, bool) {
	isInCore := map[cdcl.Lit]bool{}
	for _, l := range core {
		isInCore[l] = true
	}
	var blamed []int32
	for i, l := range p.lits {
		if isInCore[l] {
			blamed = append(blamed, p.owners[i][p.random.IntN(2)])
		}
	}
	for i := 0; i < len(blamed) && i*i < len(blamed); i++ {
		p.isFree[blamed[p.random.IntN(len(blamed))]] = true
	}
	return p.assumptions(), blamed != nil
}

func (p *Picker) assumptions() []cdcl.Lit {
	p.lits, p.owners = p.lits[:0], p.owners[:0]
	for _, c := range p.held {
		if !p.isFree[c.Parts[0]] && !p.isFree[c.Parts[1]] {
			p.lits, p.owners = append(p.lits, c.Lit), append(p.owners, c.Parts)
		}
	}
	for i := 0; p.way.pinsNumbers && i < len(p.active); i++ {
		part := p.active[i]
		for j := 0; !p.isFree[part] && !p.parts[part].IsTask && j < len(p.parts[part].Numbers); j++ {
			x := p.parts[part].Numbers[j]
			n := p.model.Values[x/2]
			p.lits = append(p.lits, p.integers.AtLeast(x, n), p.integers.AtMost(x, n))
			p.owners = append(p.owners, [2]int32{part, part}, [2]int32{part, part})
		}
	}
	return p.lits
}

func (p *Picker) nextWay() *way {
	next := &p.ways[0]
	for i, w := range p.ways {
		if w.due < next.due {
			next = &p.ways[i]
		}
	}
	return next
}

// weight is the time that a way gets beside the others. It grows with its recent gain for its cost.
func (p *Picker) weight(w *way) float64 {
	const least = 0.1
	best := math.SmallestNonzeroFloat64
	for _, other := range p.ways {
		best = max(best, other.gain/max(1, other.cost))
	}
	return least + w.gain/max(1, w.cost)/best
}

// Report says what the last neighbourhood gained and cost, and whether it was searched to its end.
// The share of its way moves so that about half are.
func (p *Picker) Report(gain float64, ticks int64, wasExhausted bool) {
	const fading = 0.95
	w := p.way
	w.tries++
	w.gain, w.cost = fading*w.gain+gain, fading*w.cost+float64(ticks+1)
	w.due += float64(ticks+1) / p.weight(w)
	factor := 1 + max(0.05, 0.7/math.Sqrt(w.tries))
	if wasExhausted {
		w.share = min(w.share*factor, 1-(1-w.share)/factor, 0.95)
	} else {
		w.share = max(w.share/factor, 1-(1-w.share)*factor)
	}
}
