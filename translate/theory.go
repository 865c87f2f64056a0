package translate

import (
	"slices"
	"strconv"

	"github.com/fasp-solver/fasp/flp"
)

// Theory atoms become rules over one function, #integer, whose argument is the name of a variable. Only
// grounding tells a name from a number, so #integer gives a number itself. A variable exists if a theory atom
// has it whose rule has an instance, whether or not that body holds. An #external says just that, and the
// grounder takes one that is auxiliary and true for a fact.
const (
	integerCell = "#integer"
	declared    = "#declared"      // the names of earlier steps
	shownName   = "#integer shown" // without arguments: there is an &show; else a name, or a name and an arity
)

// Each step has predicates of its own for these, since it may not derive the atoms of another.
const (
	mentioned = "#mentioned" // the names and the numbers
	bounded   = "#bounded"   // the names that an &dom restricts
	anyValue  = "#unbounded" // the names that may be left without one
)

// maxInteger bounds a variable without &dom, as in clingcon.
const maxInteger = 1<<30 - 1

// A theory is what the statements with theory atoms have in common.
type theory struct {
	first *flp.Statement
	// upstream has the predicates and functions that decide which variables there are.
	upstream map[string]bool
	step     int
	hasNames bool // in this step
}

func isTheory(l *flp.Literal) bool { return l != nil && l.Kind == flp.Theory }

func hasTheory(s *flp.Statement) bool {
	return isTheory(s.Head) || slices.ContainsFunc(s.Body, isTheory)
}

func (t *translator) readTheory(statements []*flp.Statement) {
	i := slices.IndexFunc(statements, hasTheory)
	if i < 0 {
		return
	}
	if t.theory == nil {
		t.theory = &theory{first: statements[i]}
	}
	t.theory.upstream = t.findUpstream(statements)
	t.declareAuxiliary(apply(0, integerCell, nil))
	t.predicates[Signature{declared, 1, false}] = true
}

// inStep returns an atom of one of the predicates that belong to a step.
func (t *translator) inStep(step int, predicate string, name *flp.Term) *flp.Literal {
	l := atom(name.Pos, predicate+" "+strconv.Itoa(step), name)
	t.predicates[signatureOf(l)] = true
	return l
}

func (t *translator) declareAuxiliary(cell *flp.Term) {
	t.functions[functionSignature(cell)], t.assigned[functionSignature(cell)] = cell.Pos, true
}

func (t *translator) findUpstream(statements []*flp.Statement) map[string]bool {
	upstream, derivedBy := map[string]bool{}, map[string][]*flp.Statement{}
	var queue []*flp.Statement
	for _, s := range statements {
		if hasTheory(s) {
			// What the statement derives does not decide its instances.
			reads := &flp.Statement{Body: s.Body}
			if isTheory(s.Head) || s.Kind == flp.Project || s.Kind == flp.Heuristic {
				reads.Head = s.Head
			}
			queue = append(queue, reads)
		}
		t.eachDerivedName(s, func(name string) { derivedBy[name] = append(derivedBy[name], s) })
	}
	for i := 0; i < len(queue); i++ {
		queue[i].Walk(func(l *flp.Literal) {
			t.eachName(l, func(name string) {
				if !upstream[name] {
					upstream[name], queue = true, append(queue, derivedBy[name]...)
				}
			})
		})
	}
	return upstream
}

func (t *translator) eachDerivedName(s *flp.Statement, visit func(string)) {
	if !isTheory(s.Head) && (s.Kind == flp.Rule || s.Kind == flp.External) {
		forEachHeadAtom(s.Head, func(l *flp.Literal) { t.eachName(l, visit) })
	}
}

// eachName visits the predicate of l, and the functions that it evaluates or assigns.
func (t *translator) eachName(l *flp.Literal, visit func(string)) {
	if l.Kind == flp.Atom {
		predicate := l.Term
		for predicate.Kind != flp.Function {
			predicate = predicate.Args[0]
		}
		visit(predicate.Name)
	}
	l.WalkAllTerms(func(term *flp.Term) {
		if t.isEvaluable(term) {
			visit(term.Name)
		}
	})
}

// declareIntegers ends a step with the rules that give each new name a value.
func (t *translator) declareIntegers() {
	if t.theory == nil || !t.theory.hasNames {
		return
	}
	pos, step := t.theory.first.Pos, t.theory.step
	t.current, t.theory.step, t.theory.hasNames = &flp.Statement{Pos: pos, End: t.theory.first.End}, step+1, false
	name := variable(pos, "#name")
	isMentioned, isFree, isOld := t.inStep(step, mentioned, name), t.inStep(step, anyValue, name), atom(pos, declared, name)
	if step > 0 {
		t.derive(isOld, t.inStep(step-1, mentioned, name))
	}
	everything := &flp.Term{Kind: flp.Interval, Pos: pos, Args: []*flp.Term{number(pos, -maxInteger), number(pos, maxInteger)}}
	t.derive(assign(integerOf(name), name), concat(isInteger(name), isMentioned, withSign(isOld, flp.Not))...)
	t.declare(isFree, isMentioned, compare(name, flp.GreaterEqual, apply(pos, "")), withSign(isOld, flp.Not), withSign(t.inStep(step, bounded, name), flp.Not))
	t.derive(chooseFrom(integerOf(name), &flp.Element{Terms: []*flp.Term{everything}}), isFree)
}

func integerOf(name *flp.Term) *flp.Term { return apply(name.Pos, integerCell, name) }

func assign(cell, value *flp.Term) *flp.Literal {
	return &flp.Literal{Kind: flp.Assignment, Op: flp.Assign, Pos: cell.Pos, Term: cell, Value: value}
}

func chooseFrom(cell *flp.Term, members ...*flp.Element) *flp.Literal {
	return &flp.Literal{Kind: flp.Assignment, Op: flp.In, Pos: cell.Pos, Term: cell, Elements: members}
}

// derive emits a rule that is not flat yet, or without a head a constraint.
func (t *translator) derive(head *flp.Literal, body ...*flp.Literal) {
	t.flatten(&flp.Statement{Head: head, Body: body})
}

// declare makes an auxiliary atom a fact wherever the grounder takes a body for possible.
func (t *translator) declare(head *flp.Literal, body ...*flp.Literal) {
	flat := t.conjunction(body...)
	head = t.atom(flat, head)
	t.emitSafe(&flp.Statement{Kind: flp.External, Head: head, Body: flat.literals, Terms: []*flp.Term{apply(head.Pos, "true")}})
}

// flattenTheory emits the rules for a statement with theory atoms.
func (t *translator) flattenTheory(s *flp.Statement) {
	rest := slices.DeleteFunc(slices.Clone(s.Body), isTheory)
	context := rest
	if s.Kind == flp.Project || s.Kind == flp.Heuristic { // their atom binds its variables
		context = concat(rest, s.Head)
	}
	// A test on what the variables themselves depend on would make their function recursive.
	guessed := isTheory(s.Head) && s.Head.Term.Name == "dom"
	t.eachDerivedName(s, func(name string) { guessed = guessed || t.theory.upstream[name] })
	c, global, faults := *s, globalVariables(s), len(t.errs)
	var atoms []*theoryAtom
	for _, l := range concat(s.Body, s.Head) {
		if isTheory(l) {
			atoms = append(atoms, t.newTheoryAtom(l, global, context))
		}
	}
	if len(t.errs) > faults { // an unsafe variable would be reported again
		return
	}
	c.Body = rest
	for _, a := range atoms {
		switch {
		case a.Literal == s.Head:
			a.demand(c.Body)
			return
		case s.Kind == flp.External: // its body only says which atoms are external
		case guessed:
			c.Body = concat(c.Body, withSign(a.guess(), a.Sign))
		default:
			c.Body = concat(c.Body, a.test(a.Sign))
		}
	}
	t.flatten(&c)
}

func (t *translator) auxiliaryName(kind string) string {
	t.auxiliaries++
	return "#" + kind + strconv.Itoa(t.auxiliaries)
}
