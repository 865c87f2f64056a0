// Package control takes a program from source to models, in one step or in many. It adds
// source and facts, grounds parts on top of each other, sets external atoms, and solves
// under assumptions. The grounder goes on from what it has, and the solver keeps what it has learnt.
//
// A term goes in as a Go integer, a string, a [flp.Name], a []any for a tuple, or a [solve.Term].
package control

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/translate"
)

// Options adjust a [Control]. The zero value is a good default.
type Options struct {
	// Source, if not nil, is the program to start from. The Control adds to it.
	Source *flp.Program
	// Dialect is that of all source. With [flp.ByName], a file goes by its name, and text is [flp.FLP].
	Dialect flp.Dialect
	// Functions, if not nil, supplies the external functions.
	Functions Functions
	// Threads, ShownOnly, Warn and Monitor are those of [ground.Options].
	Threads   int
	ShownOnly bool
	Warn      func(*flp.Diagnostic)
	Monitor   *ground.Monitor
}

// A Control holds a program that grows. One goroutine may use it at a time, and
// none may read its models while it grounds. Cancel a call through its context.
type Control struct {
	options    Options
	source     *flp.Program
	translator *translate.Steps
	grounder   *ground.Steps
	solver     solve.Solver

	grounded  []*translate.Result
	program   *program.Program // the latest snapshot, or nil after a change
	hasFacts  bool             // from Go, that are not grounded
	isSolving bool
}

// New returns a Control with the source of the options, or with none.
func New(options Options) *Control {
	c := &Control{options: options, source: cmp.Or(options.Source, &flp.Program{})}
	c.translator = translate.NewSteps(c.source)
	c.grounder = ground.NewSteps(ground.Options{
		Threads: options.Threads, ShownOnly: options.ShownOnly, Warn: options.Warn, Monitor: options.Monitor, Call: options.Functions.Call,
	})
	return c
}

var errSolving = errors.New("the program cannot change during a search: leave the loop over its models first")

// Source returns all source so far. The caller may add to it.
func (c *Control) Source() *flp.Program { return c.source }

// Add adds source text to the part base. An error is a [flp.Diagnostics], and then nothing is added.
func (c *Control) Add(text string) error { return c.AddTo("base", nil, text) }

// AddTo is [Control.Add] for text that starts inside "#program part(parameters)."
func (c *Control) AddTo(part string, parameters []string, text string) error {
	return c.source.AllOrNothing(func() error {
		return c.source.ParsePart(flp.Part{Name: part, Parameters: parameters}, "<block>", text, cmp.Or(c.options.Dialect, flp.FLP))
	})
}

// Load is [Control.Add] for the content of a file.
func (c *Control) Load(path string) error {
	return c.source.AllOrNothing(func() error { return c.source.ParseFile(path, c.options.Dialect) })
}

// Define takes "name=term" and overrides any #const of that name.
func (c *Control) Define(definition string) error {
	return c.source.AllOrNothing(func() error { return c.source.Define(definition) })
}

// AddFact adds the fact name(args). It belongs to no part: the next grounding or search takes it in.
func (c *Control) AddFact(name string, args ...any) error {
	return c.addFact(name, args, false)
}

// AddValue is [Control.AddFact] for the assignment name(args) := value.
func (c *Control) AddValue(name string, args []any, value any) error {
	return c.addFact(name, append(args[:len(args):len(args)], value), true)
}

func (c *Control) addFact(name string, values []any, assigns bool) error {
	terms, err := syntaxOf(append([]any{flp.Name(name)}, values...))
	if err != nil {
		return err
	}
	head := &flp.Literal{Term: terms[0]}
	if head.Term.Args = terms[1:]; assigns {
		last := len(terms) - 1
		head.Kind, head.Op, head.Term.Args, head.Value = flp.Assignment, flp.Assign, terms[1:last], terms[last]
	}
	c.source.Statements, c.hasFacts = append(c.source.Statements, &flp.Statement{Head: head}), true
	return nil
}

// A Part names a part of the program, with a term for each of its parameters.
type Part struct {
	Name string
	Args []any
}

// Ground grounds parts together, on top of all that was grounded before. They may use earlier atoms and
// cells. They may derive an earlier atom only if it is external, or if there has been no search since it came.
//
// A statement that is unsafe is reported and dropped, and the call does nothing else. After
// an error in the midst of grounding, such as an overflow, every later call returns that error.
func (c *Control) Ground(ctx context.Context, parts ...Part) error {
	if c.isSolving {
		return errSolving
	}
	instances := make([]translate.Instance, len(parts))
	for i, part := range parts {
		args, err := syntaxOf(part.Args)
		if err != nil {
			return err
		}
		instances[i] = translate.Instance{Name: part.Name, Args: args}
	}
	rules, err := c.translator.Next(ctx, instances...)
	for i := 0; rules != nil && c.options.Warn != nil && i < len(rules.Warnings); i++ {
		c.options.Warn(rules.Warnings[i])
	}
	if err != nil {
		return err
	}
	c.grounded, c.program, c.hasFacts = append(c.grounded, rules), nil, false
	return c.grounder.Add(ctx, rules)
}

// catchUp grounds base if nothing has been grounded, and else any facts that wait.
func (c *Control) catchUp(ctx context.Context) error {
	switch {
	case c.grounded == nil:
		return c.Ground(ctx, Part{Name: "base"})
	case c.hasFacts:
		return c.Ground(ctx)
	}
	return nil
}

// Program ends the step, as a search does, and returns all that is grounded. That stays as it is.
func (c *Control) Program() (_ *program.Program, err error) {
	if c.program == nil {
		c.program, err = c.grounder.Program()
	}
	return c.program, err
}

// Solve yields the stable models as [solve.Models] does. If [Control.Ground] has never been called, it grounds base first.
func (c *Control) Solve(ctx context.Context, options solve.Options) iter.Seq2[*solve.Model, error] {
	return func(yield func(*solve.Model, error) bool) {
		err := errSolving
		if !c.isSolving {
			err = c.catchUp(ctx)
		}
		if err == nil {
			_, err = c.Program()
		}
		if err != nil {
			yield(nil, err)
			return
		}
		c.isSolving = true
		defer func() { c.isSolving = false }()
		c.solver.Models(ctx, c.program, options)(yield)
	}
}

// Core returns, in order, some of the last search's [solve.Options.Assumptions] that together
// leave no model. It is empty if there was a model, or if there is none whatever is assumed.
func (c *Control) Core() []string { return c.solver.Core() }

// Assign sets the truth of an external atom, such as "rain" or "query(3)", for all searches to come.
// For any other atom, the error wraps [solve.ErrNotExternal].
func (c *Control) Assign(atom string, truth program.Truth) error {
	switch {
	case c.isSolving:
		return errSolving
	case truth > program.ExternalReleased:
		return fmt.Errorf("%d is no truth of an external atom", truth)
	case !c.grounder.Assign(c.grounder.Symbols().Find(atom), truth):
		return fmt.Errorf("%s is %w, or is not grounded, or has been defined or released", atom, solve.ErrNotExternal)
	}
	c.program = nil
	return nil
}

// Release makes an external atom false for good, so that the solver can drop all that needs it.
func (c *Control) Release(atom string) error { return c.Assign(atom, program.ExternalReleased) }

// An Atom is one that may hold in a model.
type Atom struct {
	Term solve.Term
	// Literal stands for it in [Control.Program]. All facts have the same.
	Literal        program.Lit
	Fact, External bool
}

func (c *Control) atomOf(a ground.Atom) Atom {
	return Atom{solve.TermOf(c.grounder.Symbols(), a.Term), a.Lit, a.Lit == program.True, a.External}
}

// Atoms yields those that are grounded, shown or not, except any with a value from a large range.
func (c *Control) Atoms() iter.Seq[Atom] {
	return func(yield func(Atom) bool) {
		c.grounder.Atoms()(func(a ground.Atom) bool { return yield(c.atomOf(a)) })
	}
}

// Atom finds one of [Control.Atoms] by its text.
func (c *Control) Atom(text string) (Atom, bool) {
	if a, ok := c.grounder.Atom(c.grounder.Symbols().Find(text)); ok {
		return c.atomOf(a), true
	}
	return Atom{}, false
}
