package main

import (
	"bufio"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// These methods turn clingo's flags into the options of a search, and into changes to the ground program.

func (d *dropIn) chooseSearch() {
	o := &d.options
	if o.IgnoreHeuristics && (d.domain.IsSet() || o.RecordHeuristics) {
		sayNote("note: --dom-mod and --enum-mode=domRec have no effect without --heuristic=Domain")
	}
	if d.stopCosts != nil && o.EnumMode == solve.Each && (o.OptMode == solve.Opt || o.OptMode == solve.OptN) {
		d.goodEnough = func(m *solve.Model) bool {
			levels := min(len(m.Costs), len(d.stopCosts))
			return levels > 0 && slices.Compare(m.Costs[:levels], d.stopCosts[:levels]) <= 0
		}
	}
	o.CountOnly = d.text.Quiet == report.Quiet{Models: report.Nothing, Costs: report.Nothing} && o.EnumMode == solve.Each && d.goodEnough == nil
	d.needsHidden, d.adjust = d.followsDomain(), d.adjustTo
}

func (d *dropIn) followsDomain() bool { return d.domain.IsSet() && !d.options.IgnoreHeuristics }

func (d *dropIn) adjustTo(ctx context.Context, p *program.Program) error {
	o := &d.options
	if o.OptMode == solve.OptIgnore && !d.inSteps { // a later call may have another mode
		p.Objectives = nil
	}
	if !d.limitGiven && o.EnumMode == solve.Each {
		if o.Limit = 0; len(p.Objectives) == 0 || o.OptMode == solve.OptEnum || o.OptMode == solve.OptIgnore {
			o.Limit = 1
		}
	}
	if d.hidesAuxiliary {
		eachOutput(p, func(out *program.Output) { out.Hidden = out.Hidden || isAuxiliary(p, *out) })
	}
	if d.followsDomain() && d.inSteps {
		return usageError("--dom-mod cannot steer a program that is solved in steps", "write #heuristic statements in its parts")
	}
	if d.followsDomain() {
		if err := listValues(ctx, p); err != nil {
			return fmt.Errorf("--dom-mod needs the program as aspif: %w", err)
		}
		d.domain.Apply(p, d.parsed.Load().ground == nil)
	}
	d.project(p)
	var facts, candidates int64
	if o.EnumMode != solve.Each {
		facts, candidates = countCandidates(p)
	}
	d.out.use(func(*bufio.Writer) {
		d.text.ListsCosts = len(p.Objectives) > 0 && o.OptMode == solve.OptEnum
		d.text.Facts, d.text.Candidates, d.text.Projected = facts, candidates, p.Projection != nil
	})
	return nil
}

func eachOutput(p *program.Program, visit func(*program.Output)) {
	for i := range p.Outputs {
		visit(&p.Outputs[i])
	}
	for i := range p.Templates {
		visit(&p.Templates[i].Output)
	}
}

func isAuxiliary(p *program.Program, o program.Output) bool {
	return p.Symbols.Kind(o.Term) != program.KindString && !p.Symbols.Negated(o.Term) && strings.HasPrefix(p.Symbols.Name(o.Term), "_")
}

func (d *dropIn) project(p *program.Program) {
	if d.projectsOnShown {
		p.Projection = nil
	} else if d.projection == "project" && p.Projection == nil {
		p.Projection = []program.Lit{}
	}
	if !d.options.Project || d.options.EnumMode != solve.Each || p.Query || p.Projection != nil {
		return
	}
	// A projection on what is shown leaves out the atoms that start with _.
	showsAuxiliary := false
	eachOutput(p, func(o *program.Output) { showsAuxiliary = showsAuxiliary || !o.Hidden && isAuxiliary(p, *o) })
	if !showsAuxiliary {
		return
	}
	p.Projection = []program.Lit{}
	for _, o := range p.Outputs {
		if !o.Hidden && !isAuxiliary(p, o) && o.Condition.Atom() != program.True {
			p.Projection = append(p.Projection, o.Condition)
		}
	}
	for i, t := range p.Templates {
		p.Templates[i].Projected = !t.Hidden && !isAuxiliary(p, t.Output)
	}
}

// countCandidates returns how many consequences are facts, and how many others there can be at most.
func countCandidates(p *program.Program) (facts, others int64) {
	projected := map[program.Lit]bool{}
	for _, l := range p.Projection {
		projected[l] = true
	}
	isFact := map[[2]program.Symbol]bool{}
	for _, o := range p.Outputs {
		if name := [2]program.Symbol{o.Term, o.Value}; !o.Hidden && (o.Condition == program.True || p.Projection == nil || projected[o.Condition]) {
			isFact[name] = isFact[name] || o.Condition == program.True
		}
	}
	for _, fact := range isFact {
		if fact {
			facts++
		}
	}
	total := float64(len(isFact))
	for _, t := range p.Templates {
		if t.Hidden || p.Projection != nil && !t.Projected {
			continue
		}
		instances := 1.0
		for _, hole := range p.Symbols.Holes(t.Output) {
			instances *= float64(program.Count(p.Cells[hole.Cell].Domain(p.Symbols)))
		}
		total += instances
	}
	return facts, int64(min(total, program.MaxMagnitude)) - facts
}

// listValues gives an atom to each value that is shown or has a cost, since a heuristic can only name atoms.
func listValues(ctx context.Context, p *program.Program) error {
	if len(p.Templates) == 0 && !slices.ContainsFunc(p.Objectives, func(o program.Objective) bool { return len(o.Cells) > 0 }) {
		return nil
	}
	// aspif drops the names of what is hidden, so each of those travels inside a term that marks it.
	const marker = "_hidden'"
	eachOutput(p, func(o *program.Output) {
		if o.Hidden {
			o.Term, o.Hidden = p.Symbols.Function(p.Symbols.Intern(marker), false, o.Term), false
		}
	})
	plain, err := plainProgram(ctx, p)
	if err != nil {
		return err
	}
	plain.Query = p.Query
	*p = *plain
	eachOutput(p, func(o *program.Output) {
		if args := p.Symbols.Args(o.Term); len(args) == 1 && p.Symbols.Name(o.Term) == marker {
			o.Term, o.Hidden = args[0], true
		}
	})
	return nil
}
