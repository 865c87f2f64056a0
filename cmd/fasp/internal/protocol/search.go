package protocol

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fasp-solver/fasp/solve"
)

type model struct {
	*solve.Model
	number     int64
	priorities []int64
}

var consequences = map[solve.EnumMode]string{solve.Brave: "brave", solve.Cautious: "cautious"}

var lists = []string{"shown", "atoms", "terms", "values"}

func checkLists(names []string) error {
	for _, name := range names {
		if !slices.Contains(lists, name) {
			return fmt.Errorf("a model has no list %q: there are %q", name, lists)
		}
	}
	return nil
}

func (s *Server) fieldsOf(m *model, with []string) object {
	fields := object{"number": m.number}
	if m.Costs != nil {
		fields["costs"], fields["priorities"], fields["optimal"] = m.Costs, m.priorities, m.Optimal
	}
	if kind := consequences[s.host.Consequences()]; kind != "" {
		fields["consequences"] = kind
	}
	for _, name := range with {
		switch name {
		case "shown":
			fields[name] = textsOf(m.Atoms())
		case "atoms":
			fields[name] = textsOf(m.AllAtoms())
		case "terms":
			fields[name] = textsOf(m.ShownTerms())
		case "values":
			values := [][2]string{}
			for cell, value := range m.Values() {
				values = append(values, [2]string{cell.String(), value.String()})
			}
			fields[name] = values
		}
	}
	return fields
}

var errNoModel = errors.New("there is no model to ask about")

func (s *Server) describeModel(r *request) (object, error) {
	if s.model == nil {
		return nil, errNoModel
	}
	return object{"model": s.fieldsOf(s.model, r.With)}, checkLists(r.With)
}

func (s *Server) holds(r *request) (object, error) {
	if s.model == nil {
		return nil, errNoModel
	}
	return object{"holds": s.model.Contains(r.Atom)}, nil
}

func (s *Server) value(r *request) (object, error) {
	if s.model == nil {
		return nil, errNoModel
	}
	if value, ok := s.model.Value(r.Cell); ok {
		return object{"value": value.String()}, nil
	}
	return nil, nil
}

// prepare ends the step, and returns the priorities of its objectives.
func (s *Server) prepare(r *request) (priorities []int64, err error) {
	if err := checkLists(r.With); err != nil {
		return nil, err
	}
	if !s.isCurrent { // without this, the Control would ground base unasked
		if _, err := s.ground(&request{ctx: s.ctx, Parts: []part{}}); err != nil {
			return nil, err
		}
	}
	p, err := s.control.Program()
	if err != nil {
		return nil, err
	}
	s.sizes.atoms, s.sizes.rules = p.Atoms-1, p.Rules.Len()+len(p.Sums)
	for _, objective := range p.Objectives {
		priorities = append(priorities, objective.Priority)
	}
	return priorities, nil
}

// search replies to "solve" and to each "next" with a model, and to the last of them, or to "stop", with the result.
func (s *Server) search(start *request) {
	s.model = nil
	priorities, err := s.prepare(start)
	if err != nil {
		s.reply(start, nil, err)
		return
	}
	due, began := start, time.Now()
	var count, number int64
	s.busy = true
	for m, failure := range s.host.Models(start.ctx, s.control, start.Assumptions, start.Quiet && !start.Last) {
		if err = failure; err != nil {
			break
		}
		if count, number = count+1, number+1; m.Optimal && s.model != nil && !s.model.Optimal {
			number = 1 // as in clingo, the optimal models are counted anew
		}
		if s.model = (&model{m, number, priorities}); start.Quiet {
			continue
		}
		s.reply(due, object{"model": s.fieldsOf(s.model, due.With)}, nil)
		if due = s.awaitNext(); due == nil || due.Op == "stop" {
			break
		}
		if start.ctx.Err() != nil {
			err = errCancelled
			break
		}
	}
	s.busy = false
	switch summary := s.host.Summary(); {
	case due == nil:
	case err != nil && !errors.Is(err, errCancelled):
		s.reply(due, nil, err)
	default:
		if !start.Quiet && (summary.Models > count || due.Op == "stop") { // other threads may have got further
			summary.Models, summary.Exhausted = count, false
		}
		s.reply(due, object{"result": s.resultOf(start, summary, err != nil, time.Since(began))}, nil)
	}
}

// awaitNext returns nil if the client has left the search without a word.
func (s *Server) awaitNext() *request {
	for {
		r, err := s.serveUntil(s.ctx, "next", "stop", "return")
		switch {
		case err != nil:
			return nil
		case r.Op == "return":
			s.held = r
			return nil
		case checkLists(r.With) == nil:
			return r
		}
		s.reply(r, nil, checkLists(r.With))
	}
}

func (s *Server) resultOf(start *request, summary solve.Summary, interrupted bool, took time.Duration) object {
	result := object{
		"models": summary.Models, "exhausted": summary.Exhausted, "interrupted": interrupted, "seconds": took.Seconds(),
		"choices": summary.Decisions, "conflicts": summary.Conflicts, "restarts": summary.Restarts, "variables": summary.Variables,
	}
	if summary.Costs != nil {
		result["costs"], result["optimum"], result["optimal"] = summary.Costs, summary.Optimum, summary.Optimal
	}
	if summary.LowerBound != nil {
		result["lower_bound"] = summary.LowerBound
	}
	if summary.Exhausted && summary.Models == 0 {
		result["core"] = append([]string{}, s.host.Core(s.control, start.Assumptions)...)
	}
	if s.model != nil {
		result["last"] = s.fieldsOf(s.model, nil)
	}
	return result
}
