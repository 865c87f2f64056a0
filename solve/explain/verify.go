package explain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/translate"
)

// The verdict comes from the program itself, grounded as for solving and pinned to the items. Only the
// reasons come from variants of its rules: first the instances that the items break, and if there
// are none, the items that have no foundation.

// maxReasons is the number of reasons of one kind that are listed.
const maxReasons = 20

// Verify returns a node of the kind "stable", with the least costs, if some stable model
// shows just the given items. Otherwise the kind is "refuted", and the children say why.
func (e *Explainer) Verify(ctx context.Context, items []Item) (*Node, error) {
	started := time.Now()
	p, err := e.Ground(ctx, e.Rules, ground.Options{ShownOnly: true, Warn: e.Warn})
	if err != nil {
		return nil, err
	}
	x, took := pin(p, items), time.Since(started)
	if m, err := e.lastModel(ctx, p); err != nil {
		return nil, err
	} else if m != nil {
		return &Node{Kind: "stable", Text: "This is a stable model.", Costs: m.Costs}, nil
	}
	if slices.ContainsFunc(x.claims, func(c claim) bool { return !c.derivable }) {
		e = e.impatient(minPatience + patienceFactor*took)
		if err := e.findDerivable(ctx, x, items); err != nil {
			return nil, err
		}
	}
	root := &Node{Kind: "refuted", Text: "This is not a stable model:"}
	err = e.newCandidate(x, root).addReasons(ctx)
	if isTooLarge(err) {
		err = nil
	}
	if err == nil && len(root.Children) == 0 {
		err = x.addClash(ctx, root)
	}
	return root, err
}

// A value that the program cannot have may keep a recursion going for ever. Where the items have
// one, a variant gets so many times as long as the grounding of the program took, and a little more.
const (
	patienceFactor = 20
	minPatience    = 2 * time.Second
)

var errEndless = errors.New("the grounding does not seem to end")

// impatient returns an explainer that gives up each grounding after a while.
func (e *Explainer) impatient(patience time.Duration) *Explainer {
	other := *e
	other.Ground = func(ctx context.Context, rules *translate.Result, options ground.Options) (*program.Program, error) {
		ctx, cancel := context.WithTimeoutCause(ctx, patience, errEndless)
		defer cancel()
		return e.Ground(ctx, rules, options)
	}
	return &other
}

// findDerivable looks again, without the constraints, for the claims that the grounding
// lacks. A constraint may have narrowed a range, and then that is the reason to give.
func (e *Explainer) findDerivable(ctx context.Context, x *pinned, items []Item) error {
	e.statements()
	rules := *e.Rules
	rules.Sorts, rules.Rules = nil, slices.DeleteFunc(slices.Clone(rules.Rules), func(s *flp.Statement) bool {
		return s.Kind == flp.Rule && s.Head == nil && e.written[s.Pos].Head == nil
	})
	p, err := e.Ground(ctx, &rules, ground.Options{ShownOnly: true})
	if x.narrowed = isTooLarge(err); x.narrowed {
		return nil
	} else if err != nil {
		return err
	}
	for i, c := range pin(p, items).claims {
		x.claims[i].derivable, x.claims[i].isTerm = x.claims[i].derivable || c.derivable, x.claims[i].isTerm || c.isTerm
	}
	return nil
}

// isTooLarge recognises an overflow, a list that is too long or an endless grounding, which a variant may have where the program has none.
func isTooLarge(err error) bool {
	return errors.As(err, new(flp.Diagnostics)) || errors.Is(err, errEndless)
}

func (c *candidate) addReasons(ctx context.Context) error {
	if c.addContradictions() {
		return nil
	}
	rest, err := c.ground(ctx, c.hiddenPart())
	if errors.As(err, new(flp.Diagnostics)) {
		c.narrowsHidden = true
		rest, err = c.ground(ctx, c.hiddenPart())
	}
	if err != nil {
		return err
	}
	c.noteHidden(rest)
	broken, err := c.addBroken(ctx)
	if err == nil && !broken {
		err = c.addUnfounded(ctx)
	}
	if err != nil {
		return err
	}
	return c.addBlockers(ctx, broken)
}

// addClash names items, and absences, that no stable model has together. It needs no variant of the rules, so it is the last resort.
func (x *pinned) addClash(ctx context.Context, root *Node) error {
	x.release()
	groups := make([][]program.Lit, len(x.demands))
	for i, d := range x.demands {
		groups[i] = []program.Lit{d.lit}
	}
	core, _, err := solve.Conflict(ctx, x.Program, groups)
	if len(core) == 0 {
		root.add("clash", "the program has no stable model; fasp explain says why")
		return err
	}
	n := root.add("clash", "no stable model agrees with it in all of this:")
	for _, i := range core[:min(len(core), maxReasons)] {
		switch d := x.demands[i]; {
		case d.isShown:
			n.add("test", "it has "+outputText(x.Symbols, d.output))
		case x.Symbols.Holes(d.output) != nil:
			n.add("absent", "it has no further "+outputText(x.Symbols, d.output))
		default:
			n.add("absent", "it lacks "+outputText(x.Symbols, d.output))
		}
	}
	n.addRest(len(core)-maxReasons, "")
	return err
}

// addRest says how many more there are than a list has.
func (n *Node) addRest(count int, what string) {
	if count > 0 {
		n.add("note", fmt.Sprintf("and %d more%s", count, what))
	}
}
