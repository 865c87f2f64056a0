package engine

import (
	"context"

	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/explain"
)

// A Claim is an [explain.Node] in a list, whose first is the root. Nested JSON would overflow the stack of a browser.
type Claim struct {
	Text  string `json:"text"`
	Kind  string `json:"kind"`
	Place string `json:"place"`
	Rule  string `json:"rule"`
	// Children are indices into the list.
	Children []int `json:"children"`
}

func claimsOf(root *explain.Node) (claims []Claim) {
	for queue := []*explain.Node{root}; len(claims) < len(queue); {
		n := queue[len(claims)]
		claim := Claim{Text: n.Text, Kind: n.Kind, Place: n.Place, Rule: n.Rule, Children: []int{}}
		for _, child := range n.Children {
			claim.Children, queue = append(claim.Children, len(queue)), append(queue, child)
		}
		claims = append(claims, claim)
	}
	return claims
}

func (j *job) explain(ctx context.Context) error {
	if atoms := j.theoryAtoms(); atoms != nil && j.Action != "conflict" {
		return j.refuse(atoms[0].Pos, "a derivation cannot follow theory atoms", "write the variables as functions, as in x in 1..9.")
	}
	e, err := j.explainer(ctx)
	if err != nil {
		return err
	}
	var root *explain.Node
	switch j.Action {
	case "why":
		root, err = e.Why(ctx, j.Subject)
	case "why-not":
		root, err = e.WhyNot(ctx, j.Subject)
	default:
		root, err = e.Conflict(ctx)
	}
	if err != nil {
		return err
	}
	if root == nil {
		root = &explain.Node{Kind: "note", Text: "The program has a model. Ask why an atom or a value is in it, or why not."}
	}
	j.send(Event{Explanation: claimsOf(root)})
	return nil
}

// explainer takes the last step of a program that has several.
func (j *job) explainer(ctx context.Context) (*explain.Explainer, error) {
	if j.source.Incmode == 0 {
		rules, err := j.rules(ctx)
		return &explain.Explainer{Rules: rules, Ground: ground.Program, Warn: j.warn}, err
	}
	c := j.control()
	err := c.Incmode(ctx, func(int) (_ solve.Summary, err error) {
		var monitor solve.Monitor
		for _, err = range c.Solve(ctx, solve.Options{Limit: 1, CountOnly: true, OptMode: solve.OptIgnore, Monitor: &monitor}) {
			break
		}
		return monitor.Summary(), err
	})
	if err != nil {
		return nil, err
	}
	return c.Explain(ctx)
}
