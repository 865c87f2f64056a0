// Package translate turns a syntax tree into safe rules without evaluable terms,
// short pools or #const, as package ground takes them. It settles the signature,
// flattens nested functions, checks safety in the user's own variables, and
// gives the warnings that need no grounding.
//
// Cells, defaults and choices of a value stay as they are, so that the grounder
// can treat them natively. [Result.Print] spells them out as the paper does.
package translate

import (
	"cmp"
	"context"
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// A Signature names a predicate or an evaluable function. The name of a
// classically negated predicate starts with "-", and an auxiliary one with "#".
type Signature struct {
	Name     string
	Arity    int
	Function bool
}

// A Result is a program that is ready for grounding.
type Result struct {
	Source *flp.Program
	// Rules are safe and flat. A variable whose name has a "#" is not the user's.
	// A head is an Atom, a Holds, an Assignment by Default, In or Some, a Set without
	// guards, or a Disjunction of atoms. A Comparison is positive and has one
	// guard; only there, after "variable =", can an Interval stand, and after
	// "pattern =" a Pool of 10,000 or more terms without variables or operators. An Aggregate
	// with a Value binds that variable, and the Head of a Conditional is an Exists.
	Rules []*flp.Statement
	// Facts refer to the constants of Source.
	Facts []*flp.FactList
	// Sorts holds what can be checked only once the members of the sorts are known.
	Sorts []SortCheck
	// Query says that the answer is what all models show.
	Query    bool
	Warnings flp.Diagnostics

	functions  map[Signature]flp.Pos
	sorts      map[string]flp.Pos
	shown      map[Signature]bool // nil if nothing is hidden
	predicates map[Signature]bool // those that a head can derive
	theory     *theory            // nil without theory atoms
}

// Shows reports whether models show the atoms or values of a signature.
func (r *Result) Shows(s Signature) bool {
	if r.shown != nil {
		return r.shown[s]
	}
	_, isSort := r.sorts[s.Name]
	return s.Name[0] != '#' && (!isSort || s.Function || s.Arity != 1)
}

// Program translates source. If the error is a [flp.Diagnostics] it lists every
// fault of the program, and the result still holds the warnings.
func Program(ctx context.Context, source *flp.Program) (*Result, error) {
	t := newTranslator(ctx, source)
	statements := t.substituteConstants(source.Statements)
	t.readSignature(statements)
	t.readSorts(statements)
	t.readTheory(statements)
	t.readUniverse(statements)
	statements = append(statements, t.divideFacts(source.Facts)...)
	for _, s := range statements {
		t.statement(s)
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
	}
	t.declareIntegers()
	t.warnOfUnknownNames(statements)
	sortByPlace(t.Warnings)
	if len(t.errs) > 0 {
		sortByPlace(t.errs)
		return t.Result, t.errs
	}
	return t.Result, nil
}

func newTranslator(ctx context.Context, source *flp.Program) *translator {
	return &translator{
		Result:       &Result{Source: source, functions: map[Signature]flp.Pos{}, sorts: map[string]flp.Pos{}, predicates: map[Signature]bool{}},
		ctx:          ctx,
		constants:    map[string]*constant{},
		constructors: map[Signature]flp.Pos{},
		assigned:     map[Signature]bool{},
		reported:     map[report]bool{},
		variables:    map[string]*flp.Term{},
		ranks:        map[Signature][]*flp.Term{},
	}
}

type translator struct {
	*Result
	ctx      context.Context
	errs     flp.Diagnostics
	reported map[report]bool

	constants    map[string]*constant
	constructors map[Signature]flp.Pos
	assigned     map[Signature]bool
	variables    map[string]*flp.Term // the sort of each #var
	ranks        map[Signature][]*flp.Term

	current     *flp.Statement
	fresh       int // variables made for the current statement
	auxiliaries int
	labels      int // of subformulas
	hasUniverse bool
}

// A report identifies a diagnostic, so that the copies of a pooled rule give it once.
type report struct {
	pos     flp.Pos
	message string
}

func (t *translator) diagnose(pos flp.Pos, message, hint string, warning bool) {
	if t.reported[report{pos, message}] {
		return
	}
	t.reported[report{pos, message}] = true
	d := t.Source.Diagnose(pos, message, hint)
	if d.Warning = warning; warning {
		t.Warnings = append(t.Warnings, d)
	} else {
		t.errs = append(t.errs, d)
	}
}

func (t *translator) fail(pos flp.Pos, message, hint string) { t.diagnose(pos, message, hint, false) }
func (t *translator) warn(pos flp.Pos, message, hint string) { t.diagnose(pos, message, hint, true) }

func sortByPlace(ds flp.Diagnostics) {
	slices.SortFunc(ds, func(a, b *flp.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column, cmp.Compare(a.Message, b.Message))
	})
}

func (t *translator) statement(s *flp.Statement) {
	t.current = s
	switch s.Kind {
	case flp.ShowNothing:
		t.show()
	case flp.ShowSignature:
		t.show(Signature{s.Name, s.Arity, false}, Signature{s.Name, s.Arity, true})
	case flp.ShowFunction:
		t.show(Signature{s.Name, s.Arity, true})
	case flp.ProjectSignature:
		t.emit(s)
	case flp.Query:
		t.query(s)
	case flp.Formula:
		t.formula(s)
	case flp.Universe:
		t.universe(s)
	case flp.DeclareSort, flp.DeclareFunction:
		for _, rule := range sortRules(s) {
			t.rule(rule)
		}
	case flp.Rule, flp.Weak, flp.ShowTerm, flp.External, flp.Project, flp.Heuristic, flp.Edge:
		t.rule(s)
	}
}

func (t *translator) show(signatures ...Signature) {
	if t.Query {
		return
	}
	if t.shown == nil {
		t.shown = map[Signature]bool{}
	}
	for _, s := range signatures {
		t.shown[s] = true
	}
}

func (t *translator) rule(s *flp.Statement) {
	if s.Kind == flp.ShowTerm && t.Query {
		return
	}
	if t.isFlat(s) {
		t.emit(s)
		return
	}
	t.warnOfForms(s)
	for _, plain := range t.unpool(t.tabulate(s)) {
		if t.ctx.Err() != nil {
			return
		}
		t.fresh = 0
		t.flatten(t.applySorts(t.localizeSet(plain)))
	}
}

// isFlat reports whether s is a normal rule or constraint over ground atoms, which needs no copy.
func (t *translator) isFlat(s *flp.Statement) bool {
	needsWork := func(l *flp.Literal) bool {
		return l.Kind != flp.Atom || l.Term.Kind != flp.Function || slices.ContainsFunc(l.Term.Args, t.isComputed)
	}
	return s.Kind == flp.Rule && len(t.sorts) == 0 && !slices.ContainsFunc(s.Body, needsWork) &&
		(s.Head == nil || s.Head.Sign == flp.Positive && !needsWork(s.Head))
}

// query shows the instances of an atom, and nothing else.
func (t *translator) query(s *flp.Statement) {
	if t.Query {
		t.fail(s.Pos, "a program can have only one query", "derive one atom from both, and ask for that")
		return
	}
	t.Query, t.shown = true, map[Signature]bool{}
	t.Rules = slices.DeleteFunc(t.Rules, func(r *flp.Statement) bool { return r.Kind == flp.ShowTerm })
	for _, plain := range t.unpool(s) {
		var body scope
		atom := t.atom(&body, plain.Head)
		body.add(atom)
		t.emitSafe(&flp.Statement{Kind: flp.ShowTerm, Terms: []*flp.Term{atomAsTerm(atom.Term)}, Body: body.literals})
	}
}

// emitSafe checks a flat statement and adds it to the result, at the place of the current one.
func (t *translator) emitSafe(s *flp.Statement) {
	s.Pos, s.End = t.current.Pos, t.current.End
	t.checkSafety(s)
	t.emit(s)
}

func (t *translator) emit(s *flp.Statement) {
	if s.Kind == flp.Rule || s.Kind == flp.External {
		forEachHeadAtom(s.Head, func(l *flp.Literal) { t.predicates[signatureOf(l)] = true })
	}
	if !t.current.Unused {
		t.Rules = append(t.Rules, s)
	}
}
