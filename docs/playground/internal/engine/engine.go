// Package engine answers the requests of the playground's page with a stream of events. It uses only
// fasp's public API, and knows nothing of browsers. web/src/protocol.ts has the same types for the page.
package engine

import (
	"context"
	"fmt"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A Request is one job on one program.
type Request struct {
	// Action is check, solve, translate, conflict, why or why-not.
	Action  string `json:"action"`
	Text    string `json:"text"`
	Dialect string `json:"dialect"`
	// Subject is what why and why-not ask about.
	Subject string `json:"subject"`
}

// An Event has one field set. The last of a request is an Outcome.
type Event struct {
	// Problems add to the earlier ones.
	Problems []Problem `json:"problems,omitempty"`
	// Searching says that the first grounding has ended.
	Searching bool   `json:"searching,omitempty"`
	Model     *Model `json:"model,omitempty"`
	// Count is the number of models so far, once they are too many to send.
	Count       int64   `json:"count,omitempty"`
	Explanation []Claim `json:"explanation,omitempty"`
	Translation string  `json:"translation,omitempty"`
	// Outcome is done, failed, satisfiable, unsatisfiable or optimum.
	Outcome string `json:"outcome,omitempty"`
}

// A job is a request in progress.
type job struct {
	Request
	source flp.Program
	send   func(Event)
}

// Run sends the events of a request as they come.
func Run(ctx context.Context, request Request, send func(Event)) {
	j := &job{Request: request, send: send}
	outcome, err := j.act(ctx)
	if err != nil {
		j.reportError(err)
		outcome = "failed"
	}
	send(Event{Outcome: outcome})
}

func (j *job) act(ctx context.Context) (outcome string, err error) {
	if err := j.parse(ctx); err != nil {
		return "", err
	}
	switch j.Action {
	case "check":
		_, err = j.rules(ctx)
	case "solve":
		return j.solve(ctx)
	case "translate":
		err = j.translate(ctx)
	case "conflict", "why", "why-not":
		err = j.explain(ctx)
	default:
		err = fmt.Errorf("unknown action %q", j.Action)
	}
	return "done", err
}

func (j *job) translate(ctx context.Context) error {
	if j.source.Incmode != 0 {
		return j.refuse(j.source.Incmode, "a program that is solved in steps has no translation", "")
	}
	rules, err := j.rules(ctx)
	if err != nil {
		return err
	}
	var text strings.Builder
	if err := rules.Print(&text); err != nil {
		return err
	}
	j.send(Event{Translation: text.String()})
	return nil
}
