package ground

import (
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// Tests on cells are left to the solver, so the grounder takes a body such as
// "x < y, y < x" for possible, where the plain translation would drop it. That
// changes no model. But it can keep a recursion from ending, or reach an overflow
// or a breach of a rank. So when a recursion runs long or a rule fails, a trial
// grounds what it depends on value by value, with a budget. If the trial gets
// through, grounding starts over, with those statements joined on values.

// places is a set of statements of the source. All rules made from one share its place.
type places map[flp.Pos]bool

type fallback struct {
	all          []*statement
	hasFunctions bool
	byValue      places
	blamed       []flp.Pos // for a failure, besides the rule at work
	isTrial      bool
	meter        *meter
}

const (
	// firstTrial is the number of steps of a recursion before its first trial. Each
	// trial gets a quarter of the steps so far, so together they add at most a third.
	firstTrial     = max(32, 1<<16/int64(forced))
	minTrialSteps  = 1 << 14
	stepsOnFailure = 1 << 22
)

// A meter counts steps of the main thread, so it runs only while no worker does.
type meter struct {
	steps, limit int64
	atLimit      func()
}

func (m *meter) step() {
	if m.steps++; m.steps >= m.limit {
		m.atLimit()
	}
}

// startOver unwinds the grounder, with the statements to join on values.
type startOver struct{ byValue places }

// overBudget unwinds a trial.
type overBudget struct{}

// runToFixpoint runs the rounds of a component, with a trial whenever their steps have grown fourfold.
func (c *component) runToFixpoint() {
	if c.recursive && c.hasFunctions && !c.isTrial {
		c.meter = &meter{limit: firstTrial, atLimit: c.doubtRecursion}
		defer func() { c.meter = nil }()
	}
	for c.round() || c.applyDefaults() {
	}
}

func (c *component) doubtRecursion() {
	m := c.meter
	c.meter = nil
	if c.isFinite(c.goesByCell()) {
		return
	}
	if suspects := c.suspectsOf(c.statements[0].Pos); suspects != nil {
		if c.endsByValue(suspects, max(m.steps/4, minTrialSteps)) {
			panic(startOver{suspects})
		}
		c.meter, m.limit = m, 4*m.limit
	}
}

// excuse returns the statements to join on values if that avoids the failure of the blamed ones, or nil.
func (g *grounder) excuse() places {
	if g.isTrial || !g.hasFunctions {
		return nil
	}
	if suspects := g.suspectsOf(append(g.blamed, g.Monitor.Rule())...); suspects != nil && g.endsByValue(suspects, stepsOnFailure) {
		return suspects
	}
	return nil
}

// suspectsOf returns the given statements, all that they depend on, and those that
// are joined on values already. It returns nil if none could have kept a cell symbolic.
func (g *grounder) suspectsOf(start ...flp.Pos) places {
	made, derivers := map[flp.Pos][]*statement{}, map[*relation][]flp.Pos{}
	for _, s := range g.all {
		made[s.Pos] = append(made[s.Pos], s)
		eachHeadOf(s.Statement, func(l *flp.Literal) { derivers[g.relationOf(l)] = append(derivers[g.relationOf(l)], s.Pos) })
	}
	found, symbolic := places{}, false
	follow := func(l *flp.Literal) {
		start = append(start, derivers[g.relationOf(l)]...)
		delete(derivers, g.relationOf(l))
	}
	for len(start) > 0 {
		pos := start[len(start)-1]
		if start = start[:len(start)-1]; found[pos] {
			continue
		}
		found[pos] = true
		for _, s := range made[pos] {
			eachHeadOf(s.Statement, follow)
			eachReadOf(s.Statement, func(l *flp.Literal, _ bool) {
				r := g.relationOf(l)
				symbolic = symbolic || r.Function && (r.open || !r.certain) && !g.byValue[pos]
				follow(l)
			})
		}
	}
	if !symbolic {
		return nil
	}
	maps.Copy(found, g.byValue)
	return found
}

// endsByValue is a trial: it grounds the given statements alone.
func (g *grounder) endsByValue(statements places, steps int64) (ends bool) {
	trial := newGrounder(g.input, Options{Monitor: &Monitor{}}, g.stop, statements)
	trial.isTrial, trial.meter = true, &meter{limit: steps, atLimit: func() { panic(overBudget{}) }}
	defer func() {
		switch failure := recover(); failure.(type) {
		case nil, overBudget, interrupted, flp.Diagnostics, program.LimitError:
		default:
			panic(failure)
		}
	}()
	trial.groundAll()
	return true
}

// needed returns the statements that this run has to ground.
func (g *grounder) needed(statements []*statement) []*statement {
	if !g.isTrial {
		return statements
	}
	return slices.DeleteFunc(statements, func(s *statement) bool { return !g.byValue[s.Pos] })
}
