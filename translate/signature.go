package translate

import (
	"context"
	"fmt"

	"github.com/fasp-solver/fasp/flp"
)

// Functions returns the function symbols of source that are evaluable, in order. All others are
// constructors. It translates nothing, and takes a program with faults too.
func Functions(source *flp.Program) []Signature {
	t := newTranslator(context.Background(), source)
	t.readSignature(t.substituteConstants(source.Statements))
	return sortedSignatures(t.functions)
}

// readSignature decides which function symbols are evaluable.
func (t *translator) readSignature(statements []*flp.Statement) {
	for _, s := range statements {
		if s.Kind == flp.DeclareConstructor {
			t.constructors[Signature{s.Name, s.Arity, true}] = s.Pos
		}
	}
	evaluable := func(f Signature, pos flp.Pos, verb string) {
		if declared, ok := t.constructors[f]; ok {
			t.fail(pos, fmt.Sprintf("cannot %s %v: it is declared a constructor at %s", verb, f, t.Source.Place(declared)),
				"a constructor denotes itself; remove the #constructor, or use another name")
		} else if c := t.constants[f.Name]; c != nil && f.Arity == 0 {
			t.fail(pos, fmt.Sprintf("cannot %s %s: it is a #const, defined at %s", verb, f.Name, t.Source.Place(c.definition.Pos)),
				"remove the #const, or use another name")
		} else if _, known := t.functions[f]; !known {
			t.functions[f] = pos
		}
	}
	for _, list := range t.Source.Facts {
		if f := (Signature{list.Name, list.Arity, true}); list.Assigns {
			evaluable(f, list.Pos[0], "assign to")
			t.assigned[f] = true
		}
	}
	byDefault := func(term *flp.Term) {
		if !term.Evaluable {
			return
		}
		if _, isConstructor := t.constructors[functionSignature(term)]; !isConstructor {
			evaluable(functionSignature(term), term.Pos, "evaluate")
		}
	}
	assigns := func(cell *flp.Term) {
		evaluable(functionSignature(cell), cell.Pos, "assign to")
		t.assigned[functionSignature(cell)] = true
	}
	for _, s := range statements {
		if f := (Signature{s.Name, s.Arity, true}); s.Kind == flp.DeclareFunction {
			evaluable(f, s.Pos, "declare the function")
			t.assigned[f] = t.assigned[f] || len(s.Terms) > 0
		}
		switch s.Kind {
		case flp.Rule:
			forEachAssignedCell(s.Head, assigns)
		case flp.Formula:
			s.Walk(func(l *flp.Literal) { forEachAssignedCell(l, assigns) })
		}
		walkStatementTerms(s, byDefault)
	}
}

func forEachAssignedCell(head *flp.Literal, visit func(cell *flp.Term)) {
	forEachHeadAtom(head, func(l *flp.Literal) {
		switch {
		case l.Kind != flp.Assignment:
		case l.Term.Kind == flp.Pool:
			for _, cell := range l.Term.Args {
				visit(cell)
			}
		default:
			visit(l.Term)
		}
	})
}

func walkStatementTerms(s *flp.Statement, visit func(*flp.Term)) {
	if s.Head != nil {
		s.Head.WalkAllTerms(visit)
	}
	for _, l := range s.Body {
		l.WalkAllTerms(visit)
	}
	for _, term := range s.Terms {
		term.Walk(visit)
	}
}

func (t *translator) isEvaluable(term *flp.Term) bool {
	if term.Kind != flp.Function || len(t.functions) == 0 {
		return false
	}
	_, ok := t.functions[functionSignature(term)]
	return ok
}

// isComputed is false for a term that denotes itself.
func (t *translator) isComputed(term *flp.Term) bool {
	return contains(term, func(sub *flp.Term) bool {
		return sub.Kind == flp.Variable || sub.Kind != flp.Function && len(sub.Args) > 0 || t.isEvaluable(sub) || sub.IsCall()
	})
}
