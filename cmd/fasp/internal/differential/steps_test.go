package differential

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

// A cut is a program as declarations, and the statements of each step.
type cut struct {
	declarations string
	steps        []string
}

// A cutter makes steps of which each only reads those before it.
type cutter struct {
	*rand.Rand
	subject
	rules     []*flp.Statement
	others    []*flp.Statement
	functions map[string]bool
}

func newCutter(s subject) *cutter {
	c, source := &cutter{Rand: rand.New(rand.NewPCG(s.seed, 15)), subject: s, functions: map[string]bool{}}, s.parse()
	statements := source.Statements
	for _, list := range source.Facts {
		for i := range list.Pos {
			statements = append(statements, source.Fact(list, i))
		}
	}
	for _, st := range statements {
		if st.Kind >= flp.Const && st.Kind != flp.Formula {
			c.others = append(c.others, st)
		} else {
			c.rules = append(c.rules, st)
		}
		if st.Kind == flp.DeclareFunction {
			c.functions[st.Name] = true
		}
		st.Walk(func(l *flp.Literal) {
			if l.Kind == flp.Assignment {
				c.functions[nameOf(l.Term)] = true
			}
		})
	}
	return c
}

func nameOf(t *flp.Term) string {
	for t.Kind != flp.Function {
		t = t.Args[0]
	}
	return t.Name
}

func (c *cutter) text(statements ...*flp.Statement) (text string) {
	for _, s := range statements {
		text += s.Format(c.dialect) + "\n"
	}
	return text
}

// eachDemand visits the literals that a formula can make true. As the manual says, a deep nest of "<->" counts so anywhere.
func eachDemand(l *flp.Literal, demanded bool, visit func(*flp.Literal)) {
	if l.Kind != flp.Compound {
		if demanded {
			visit(l)
		}
		return
	}
	if l.Op == flp.Iff && iffDepth(l) > 3 {
		l.Walk(func(inner *flp.Literal) {
			for i := 0; inner.Kind == flp.Compound && i < len(inner.Elements[0].Condition); i++ {
				if operand := inner.Elements[0].Condition[i]; operand.Kind != flp.Compound {
					visit(operand)
				}
			}
		})
		return
	}
	for i, operand := range l.Elements[0].Condition {
		isPremise := l.Op == flp.Negation || l.Op == flp.Implies && i == 0 || l.Op == flp.If && i == 1
		eachDemand(operand, demanded && !isPremise, visit)
	}
}

func iffDepth(l *flp.Literal) (depth int) {
	for i := 0; l.Kind == flp.Compound && i < len(l.Elements[0].Condition); i++ {
		depth = max(depth, iffDepth(l.Elements[0].Condition[i]))
	}
	if l.Op == flp.Iff {
		depth++
	}
	return depth
}

// eachDemandedCell visits those that a formula can define by an equality, or as an argument.
func (c *cutter) eachDemandedCell(s *flp.Statement, visit func(*flp.Term)) {
	if s.Kind != flp.Formula {
		return
	}
	eachDemand(s.Body[0], true, func(l *flp.Literal) {
		l.WalkAllTerms(func(t *flp.Term) {
			if t.Kind == flp.Function && c.functions[t.Name] {
				visit(t)
			}
		})
	})
}

func eachHead(s *flp.Statement, visit func(*flp.Literal)) {
	if s.Kind == flp.Formula {
		eachDemand(s.Body[0], true, func(l *flp.Literal) {
			if l.Kind == flp.Atom || l.Kind == flp.Assignment {
				visit(l)
			}
		})
	}
	if s.Head == nil || s.Kind != flp.Rule && s.Kind != flp.External {
		return
	}
	if s.Head.Kind == flp.Atom || s.Head.Kind == flp.Assignment {
		visit(s.Head)
		return
	}
	for _, e := range s.Head.Elements {
		if e.Head != nil && (e.Head.Kind == flp.Atom || e.Head.Kind == flp.Assignment) {
			visit(e.Head)
		}
	}
}

// byDependencies puts each name into one step, no earlier than what its rules read.
func (c *cutter) byDependencies() cut {
	stepOf, steps := map[string]int{}, make([]int, len(c.rules))
	for i := range steps {
		steps[i] = c.IntN(3)
	}
	for changed := true; changed; {
		changed = false
		for i, s := range c.rules {
			read := func(t *flp.Term) { steps[i] = max(steps[i], stepOf[t.Name]) }
			s.Walk(func(l *flp.Literal) { l.WalkAllTerms(read) })
			for _, t := range s.Terms {
				t.Walk(read)
			}
			derive := func(t *flp.Term) {
				changed, stepOf[nameOf(t)] = changed || stepOf[nameOf(t)] < steps[i], max(stepOf[nameOf(t)], steps[i])
			}
			eachHead(s, func(l *flp.Literal) { derive(l.Term) })
			c.eachDemandedCell(s, derive)
		}
	}
	result := cut{c.text(c.others...), make([]string, 3)}
	for i, s := range c.rules {
		result.steps[steps[i]] += c.text(s)
	}
	return result
}

// inTime repeats the program, with the step as one more argument of every atom and cell.
// What a rule reads may be of the step before, and an atom without arguments of the next.
func (c *cutter) inTime(steps int) (result cut) {
	for _, s := range c.others {
		if longer := *s; s.Kind != flp.Const && s.Kind != flp.DeclareConstructor && s.Kind != flp.Universe {
			if s.Kind != flp.DeclareFunction && s.Kind != flp.ShowSignature && s.Kind != flp.ShowFunction && s.Kind != flp.ProjectSignature {
				continue
			}
			longer.Arity++
			s = &longer
		}
		result.declarations += c.text(s)
	}
	for t := range steps {
		externals, text := map[string]bool{}, ""
		for _, s := range c.rules {
			text += c.text(c.stamp(s, t, externals))
		}
		for _, name := range slices.Sorted(maps.Keys(externals)) {
			text += fmt.Sprintf("#external %s(%d).\n", name, t+1)
		}
		result.steps = append(result.steps, text)
	}
	return result
}

func (c *cutter) stamp(s *flp.Statement, t int, externals map[string]bool) *flp.Statement {
	var at func(term *flp.Term, t int) *flp.Term
	at = func(term *flp.Term, t int) *flp.Term {
		stamped := *term
		if stamped.Args = slices.Clone(term.Args); term.Kind == flp.Function {
			stamped.Args = append(stamped.Args, &flp.Term{Int: int64(t)})
		}
		for i := 0; term.Kind != flp.Function && i < len(term.Args); i++ {
			stamped.Args[i] = at(term.Args[i], t)
		}
		return &stamped
	}
	earlier := func() int { return max(0, t-c.IntN(5)/3) }
	isDemanded := map[flp.Pos]bool{}
	c.eachDemandedCell(s, func(cell *flp.Term) { isDemanded[cell.Pos] = true })
	s = s.MapTerms(func(outer *flp.Term) *flp.Term {
		return outer.Rewrite(func(term *flp.Term) *flp.Term {
			switch {
			case term.Kind != flp.Function:
			case isDemanded[term.Pos]:
				return at(term, t)
			case c.functions[term.Name]:
				return at(term, earlier())
			}
			return term
		})
	})
	if s.Kind == flp.Weak && c.seed%3 > 0 { // else two steps may pay for one tuple
		s.Terms = append(s.Terms, &flp.Term{Int: int64(t)})
	}
	isHead := map[*flp.Literal]bool{}
	eachHead(s, func(l *flp.Literal) { isHead[l] = true })
	s.Walk(func(l *flp.Literal) {
		switch {
		case isHead[l]:
			l.Term = at(l.Term, t)
		case l.Kind == flp.Atom && len(l.Term.Args) == 0 && l.Term.Name != "u" && c.seed%2 == 0 && c.IntN(8) == 0:
			externals[l.Term.Name], l.Term = true, at(l.Term, t+1)
		case l.Kind == flp.Atom || l.Kind == flp.Assignment:
			l.Term = at(l.Term, earlier())
		}
	})
	return s
}

// maxModels ends a program whose steps multiply its models.
const maxModels = 400

func (s subject) answers(p *program.Program, models func(func(*solve.Model, error) bool), options solve.Options) (answers []answer) {
	for m, err := range models {
		if s.must(err); options.OptMode == solve.OptN && m.Costs != nil && !m.Optimal {
			continue
		}
		a := newAnswer(slices.Collect(m.Shown()))
		for i, cost := range m.Costs {
			a.costs[p.Objectives[i].Priority] = cost
		}
		answers = append(answers, a)
	}
	return answers
}

// check grounds and solves step by step, and returns the number of steps that had a model.
func (c *cutter) check(k cut) (satisfiable int) {
	ctx, cancel := context.WithTimeout(context.Background(), hung/20)
	defer cancel()
	all, whole := solve.Options{OptMode: solve.OptIgnore, Limit: maxModels}, c.subject
	c.subject.text = k.declarations
	for t, text := range k.steps {
		c.subject.text += fmt.Sprintf("#program s%d.\n%s", t, text)
	}
	ctl := control.New(control.Options{Dialect: c.dialect, Threads: 1 + int(c.seed%2)})
	c.must(ctl.Add(c.subject.text))
	c.must(ctl.Ground(ctx, control.Part{Name: "base"}))
	var steps []*program.Program
	var wants [][]answer
	for t := range k.steps {
		err := ctl.Ground(ctx, control.Part{Name: fmt.Sprint("s", t)})
		if err != nil && strings.Contains(err.Error(), "positive loop") && strings.Contains(c.subject.text, "#external") {
			break
		}
		c.must(err)
		whole.text = k.declarations + strings.Join(k.steps[:t+1], "") + "#program later.\n" + strings.Join(k.steps[t+1:], "")
		one := whole.ground(1)
		want := whole.solve(one, all)
		if len(want) == maxModels {
			break
		}
		if c.IntN(5) == 0 && t+1 < len(k.steps) {
			continue
		}
		p, err := ctl.Program()
		c.must(err)
		if c.seed%4 < 2 && t+1 < len(k.steps) { // as a planner does, which leaves the solver free to eliminate atoms
			c.askForOne(ctl, p, want)
		} else {
			for range 2 {
				c.ask(ctl, p, one, want)
			}
			c.same(fmt.Sprint("step ", t), c.answers(p, ctl.Solve(ctx, all), all), want)
		}
		steps, wants, satisfiable = append(steps, p), append(wants, want), satisfiable+min(1, len(want))
	}
	var text strings.Builder
	if len(steps) == 0 || c.seed%3 > 0 || program.WriteAspifSteps(&text, steps) != nil { // it may have too many values
		return satisfiable
	}
	steps, err := program.ReadAspifSteps(ctx, text.String())
	c.must(err)
	var solver solve.Solver
	for t, p := range steps {
		c.same(fmt.Sprint("aspif, step ", t), c.answers(p, solver.Models(ctx, p, all), all), wants[t])
	}
	return satisfiable
}

func (c *cutter) askForOne(ctl *control.Control, p *program.Program, all []answer) {
	options := solve.Options{OptMode: solve.OptIgnore, Limit: 1}
	got := c.answers(p, ctl.Solve(context.Background(), options), options)
	i := slices.IndexFunc(all, func(a answer) bool { return len(got) > 0 && slices.Equal(a.atoms, got[0].atoms) })
	c.same("one model", got, all[max(i, 0):min(max(i, 0)+1, len(all))])
}

// ask puts a random question to the steps and to the whole, whose models are all.
func (c *cutter) ask(ctl *control.Control, p, whole *program.Program, all []answer) {
	options := solve.Options{OptMode: solve.OptIgnore, Assumptions: map[string]bool{}}
	for i := 0; i < 3 && len(all) > 0; i++ {
		if atoms := all[c.IntN(len(all))].atoms; len(atoms) > 0 && c.IntN(2) == 0 && !strings.Contains(c.subject.text, "#show") {
			options.Assumptions[atoms[c.IntN(len(atoms))]] = c.IntN(2) == 0
		}
	}
	switch c.IntN(7) {
	case 0:
		options.OptMode = solve.OptN
	case 1:
		options.OptMode = solve.OptEnum
	case 2:
		options.EnumMode = solve.Brave
	case 3:
		options.EnumMode = solve.Cautious
	case 4:
		options.Project = whole.Projection == nil
	case 5:
		options.Limit = 1 + c.Int64N(3)
	}
	got, want := c.answers(p, ctl.Solve(context.Background(), options), options), c.solve(whole, options)
	if options.EnumMode != solve.Each && whole.Projection == nil {
		got, want = got[max(0, len(got)-1):], want[max(0, len(want)-1):]
	} else if options.Limit > 0 || options.EnumMode != solve.Each {
		got, want = make([]answer, min(len(got), max(1, int(options.Limit)))), make([]answer, min(len(want), max(1, int(options.Limit))))
	}
	c.same(fmt.Sprintf("with %+v", options), got, want)
	if core := ctl.Core(); len(got) == 0 {
		maps.DeleteFunc(options.Assumptions, func(name string, _ bool) bool { return !slices.Contains(core, name) })
		c.same(fmt.Sprint("the core ", core), c.solve(whole, options), nil)
	}
}

// mayNotEnd finds the recursions of the random programs that can make new terms.
var mayNotEnd = regexp.MustCompile(`\([NXYZ]\+1\)|f\(0\) := f\(2\)|(?s)x [:^]= f\(.*(\)[+*]x|x-f)`)

func TestStepsHaveTheModelsOfTheWhole(t *testing.T) {
	t.Parallel()
	families, satisfiable := append(slices.Clip(random.Small), random.Shapes), 0
	for seed := *firstSeed; seed < *firstSeed+uint64(*programs/3); seed++ {
		s := newSubject(t, families[seed%uint64(len(families))], seed/uint64(len(families)))
		if strings.Contains(s.text, "#sort") || mayNotEnd.MatchString(s.text) {
			continue
		}
		c := newCutter(s)
		satisfiable += c.check(c.byDependencies())
		c = newCutter(s)
		satisfiable += c.check(c.inTime(3))
	}
	if 2*satisfiable < *programs {
		t.Errorf("only %d steps have a model", satisfiable)
	}
}

func TestLargeNumbersInSteps(t *testing.T) {
	t.Parallel()
	for seed := *firstSeed; seed < *firstSeed+uint64(*programs/30); seed++ {
		s := subject{t, 3*seed + 1, random.Stretched(seed, 1_000_000_000, -7_000_000_003), flp.FLP}
		c := newCutter(s)
		c.check(c.byDependencies())
		c = newCutter(s)
		c.check(c.inTime(2))
	}
}
