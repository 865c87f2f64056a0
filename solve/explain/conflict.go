package explain

import (
	"context"
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// Each rule gets a free selector atom in its body. Statements
// whose selectors cannot all be true conflict whichever other rules apply: they
// are strongly inconsistent (Brewka, Thimm and Ulbricht, 2019).

// maxInstances is the number of instances that are listed for one rule.
const maxInstances = 20

// Conflict returns a minimal set of statements that leave no model, or nil if there is a model.
func (e *Explainer) Conflict(ctx context.Context) (*Node, error) {
	p, err := e.Ground(ctx, e.Rules, ground.Options{Warn: e.Warn})
	if err != nil {
		return nil, err
	}
	if _, found, err := solve.Conflict(ctx, p, nil); err != nil || !found {
		return nil, err
	}
	root := &Node{Kind: "conflict", Text: "There is no model. These rules conflict, whatever else the program says:"}
	return root, e.addConflict(ctx, root, nil)
}

// namedVariables returns those that tell instances apart: the user's, and those for intervals.
func (e *Explainer) namedVariables(s *flp.Statement) []*flp.Term {
	isWide := e.dependsOnWide(s)
	return slices.DeleteFunc(variablesOf(s.Body), func(v *flp.Term) bool {
		return isWide(v) || userName(v) == "" && !slices.ContainsFunc(s.Body, func(l *flp.Literal) bool { return isMember(l) && l.Term.Name == v.Name })
	})
}

// selector has a predicate for each rule, so that selectors put no rules into one recursion.
func selector(rule int, variables ...*flp.Term) *flp.Literal {
	return atom(fmt.Sprint(selectorName, rule), number(rule), apply("", variables...))
}

// withSelectors grounds the statements, each with a selector, beside the given
// constraints. A statement of the user has one selector for all the rules made from
// it, so that it applies whole or not at all, unless split says to give one to each instance.
func (e *Explainer) withSelectors(ctx context.Context, given []*flp.Statement, split map[flp.Pos]bool) (*program.Program, []row, error) {
	statements, rules := e.statements(), slices.Clone(given)
	var externals []*flp.Statement
	first := 0 // of the rules made from one statement
	for i, s := range statements {
		if s.Pos != statements[first].Pos {
			first = i
		}
		free := &flp.Statement{Kind: flp.External, Pos: s.Pos, Head: selector(first), Terms: []*flp.Term{apply("free")}}
		if split[s.Pos] && !e.choosesWideAtoms(s.Pos) {
			free.Head, free.Body = selector(i, e.namedVariables(s)...), s.Body
		}
		guarded := *s
		if s.Kind == flp.External {
			guarded = externalAsRule(s, statements)
		}
		guarded.Body = append([]*flp.Literal{free.Head}, s.Body...)
		rules, externals = append(rules, &guarded), append(externals, free)
	}
	p, err := e.ground(ctx, append(externals, rules...))
	if err != nil {
		return nil, nil, err
	}
	selectors := rowsOf(p, selectorName)
	slices.SortStableFunc(selectors, func(a, b row) int { return int(statements[a.id].Pos) - int(statements[b.id].Pos) })
	return p, selectors, nil
}

// conflictingStatements returns the places of a minimal set of statements that conflict with the given constraints.
func (e *Explainer) conflictingStatements(ctx context.Context, given []*flp.Statement) (map[flp.Pos]bool, error) {
	p, selectors, err := e.withSelectors(ctx, given, nil)
	if err != nil {
		return nil, err
	}
	e.noteWide(p)
	groups, err := minimal(ctx, p, slices.Collect(slices.Chunk(selectors, 1)))
	places := map[flp.Pos]bool{}
	for _, group := range groups {
		places[e.statements()[group[0].id].Pos] = true
	}
	return places, err
}

// addConflict adds the rules that conflict with each other and with the given constraints.
func (e *Explainer) addConflict(ctx context.Context, root *Node, given []*flp.Statement) error {
	conflicting, err := e.conflictingStatements(ctx, given)
	if err != nil {
		return err
	}
	p, instances, err := e.withSelectors(ctx, given, conflicting)
	if err != nil {
		return err
	}
	statements := e.statements()
	instances = slices.DeleteFunc(instances, func(r row) bool { return !conflicting[statements[r.id].Pos] })
	describe := func(r row) string { return e.instance(p.Symbols, statements[r.id], r) }
	byInstance, err := minimal(ctx, p, groupBy(instances, func(r row) string { return fmt.Sprint(statements[r.id].Pos, describe(r)) }))
	for _, group := range groupBy(slices.Concat(byInstance...), func(r row) string { return fmt.Sprint(statements[r.id].Pos) }) {
		n := root.add("rule", "")
		e.cite(n, statements[group[0].id].Pos)
		distinct := groupBy(group, describe)
		for _, same := range distinct[:min(len(distinct), maxInstances)] {
			if text := describe(same[0]); text != "" {
				n.add("instance", text)
			}
		}
		if len(distinct) > maxInstances {
			n.add("note", fmt.Sprintf("and %d more instances", len(distinct)-maxInstances))
		}
	}
	return err
}

// externalAsRule returns the rule with the same effect, so that it can be left out as any other.
func externalAsRule(s *flp.Statement, all []*flp.Statement) flp.Statement {
	derived := slices.ContainsFunc(all, func(other *flp.Statement) bool {
		return other.Kind == flp.Rule && slices.ContainsFunc(derivations(other), func(d derivation) bool { return sameSignature(d.head, s.Head) })
	})
	switch truth := s.Terms[0].Name; {
	case !derived && truth == "true":
		return flp.Statement{Pos: s.Pos, Head: s.Head}
	case !derived && truth == "free":
		return flp.Statement{Pos: s.Pos, Head: &flp.Literal{Kind: flp.Aggregate, Op: flp.Set, Elements: []*flp.Element{{Head: s.Head}}}}
	}
	return *s
}

// groupBy keeps the order in which the keys first occur.
func groupBy(rows []row, key func(row) string) (groups [][]row) {
	index := map[string]int{}
	for _, r := range rows {
		k := key(r)
		if _, known := index[k]; !known {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], r)
	}
	return groups
}

// minimal returns groups of selectors that conflict, none of which can be left out.
func minimal(ctx context.Context, p *program.Program, groups [][]row) (needed [][]row, err error) {
	indices, _, err := solve.Conflict(ctx, p, literalsOf(groups))
	for _, i := range indices {
		needed = append(needed, groups[i])
	}
	return needed, err
}

// instance returns the user's statement with the values of its variables, or "" if it has none.
func (e *Explainer) instance(symbols *program.Symbols, s *flp.Statement, r row) string {
	variables := e.namedVariables(s)
	if len(r.values) == 0 {
		return ""
	}
	return e.substituted(s.Pos, variables, r.binding(symbols, variables))
}

// substituted returns the user's statement at pos with values for its variables and intervals.
func (e *Explainer) substituted(pos flp.Pos, variables []*flp.Term, b binding) string {
	if e.written[pos].Kind == flp.Formula {
		return formulaInstance(variables, b)
	}
	members := map[flp.Pos]*flp.Term{} // by the place of their interval
	for _, v := range variables {
		if isMade(v) {
			members[v.Pos] = b[v.Name]
		}
	}
	written := e.written[pos].MapTerms(func(t *flp.Term) *flp.Term {
		return b.term(t).Rewrite(func(sub *flp.Term) *flp.Term {
			if member := members[sub.Pos]; member != nil && sub.Kind == flp.Interval {
				return member
			}
			return sub
		})
	})
	if written.Head != nil && written.Head.Op == flp.In { // the variable of {X | …} is not the rule's
		for i, member := range e.written[pos].Head.Elements {
			if t := member.Terms[0]; t.Kind == flp.Variable && len(member.Condition) > 0 && b[t.Name] != nil {
				written.Head.Elements[i] = member
			}
		}
	}
	return written.Format(flp.FLP)
}
