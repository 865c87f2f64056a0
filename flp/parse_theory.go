package flp

import (
	"slices"
	"strings"
)

// theoryAtoms are those of clingcon, which include the one of clingo-dl.
var theoryAtoms = []string{"diff", "distinct", "dom", "maximize", "minimize", "show", "sum"}

// declaredAtoms are what the definitions of clingcon and clingo-dl name beside those.
var declaredAtoms = []string{"disjoint", "nsum", "show_assignment", "__diff_b", "__diff_h", "__nsum_b", "__nsum_h", "__sum_b", "__sum_h"}

const knownTheories = "fasp reads the atoms of clingcon and clingo-dl: &dom, &sum, &diff, &distinct, &minimize, &maximize and &show"

func (p *parser) theoryAtom(l *Literal, where place) {
	pos := p.pos()
	p.next()
	namePos := p.pos()
	name := p.expect(tokName, "the name of a theory atom", "write it as &sum{x; y} <= 3")
	p.note(namePos, RoleLabel)
	isDirective := name == "minimize" || name == "maximize" || name == "show"
	switch {
	case !slices.Contains(theoryAtoms, name):
		hint := knownTheories
		if near := Nearest(name, theoryAtoms); near != "" {
			hint = "did you mean &" + near + "? If not, " + hint
		}
		p.fail(pos, "the theory atom &"+name+" is not supported", hint)
	case isDirective && where != inHead:
		p.fail(pos, "&"+name+" is a directive, and tests nothing", "write it as a statement of its own")
	case where != inBody && (where != inHead || l.Sign != Positive):
		p.fail(pos, "the theory atom &"+name+" cannot stand here", "give it a rule of its own, and use that rule's head here")
	}
	l.Kind, l.Partial, l.Term = Theory, false, &Term{Kind: String, Pos: pos, Name: name}
	if name != "show" || p.tok == tokOpenBrace {
		l.Elements = p.elements(func() *Element { return p.theoryElement(name) })
	}
	switch name {
	case "dom":
		p.expect(tokEqual, "'='", "write it as &dom{1..9} = x")
		l.Guards = []Guard{{Equal, p.theoryTerm(name)}}
	case "sum", "diff":
		op := comparisons[p.tok]
		if op == 0 || op == Equivalent || op == Apart {
			p.unexpected("a comparison", "write it as &"+name+"{x - y} <= 3")
		}
		if p.next(); op == Unequal {
			op = Apart
		}
		l.Guards = []Guard{{op, p.theoryTerm(name)}}
	}
}

func (p *parser) theoryElement(atom string) *Element {
	term := p.theoryTerm(atom)
	if p.tok == tokComma {
		p.fail(p.pos(), "an element of &"+atom+" is one term", "separate elements with ';'. Each instance counts, so they need no tags")
	}
	e := p.conditioned(nil)
	e.Terms = []*Term{term}
	return e
}

// theoryTerm reads f(…) as a name in both dialects.
func (p *parser) theoryTerm(atom string) *Term {
	t := p.term()
	t.Walk(func(sub *Term) {
		if sub.Evaluable = false; sub.Kind == Interval && atom != "dom" {
			p.fail(sub.Pos, "an interval cannot stand in a term of &"+atom, "move it to a condition, as in x(I) : I = 1..9")
		}
	})
	return t
}

// theoryDefinition passes over a #theory that only declares what fasp knows already.
func (p *parser) theoryDefinition() {
	pos := p.source.base + Pos(p.statementStart)
	name := p.name("#theory name { … }.")
	p.expect(tokOpenBrace, "'{'", "write it as #theory name { … }.")
	var foreign []string
	isKnown := false
	for depth := 1; depth > 0; {
		switch {
		case p.tok == tokEOF:
			p.unexpected("'}'", "close the definition")
		case p.accept(tokOpenBrace):
			depth++
		case p.accept(tokCloseBrace):
			depth--
		case depth == 1 && p.accept(tokAmpersand):
			if atom := p.lexeme(); slices.Contains(theoryAtoms, atom) || slices.Contains(declaredAtoms, atom) {
				isKnown = true
			} else {
				foreign = append(foreign, "&"+atom)
			}
		default:
			p.next()
		}
	}
	p.noteSpan(p.statementStart, p.previousEnd, RoleVerbatim)
	p.fullStop()
	if foreign != nil {
		p.report(pos, "#theory "+name+" is not supported: it defines "+strings.Join(foreign, ", "), knownTheories)
	} else if !isKnown {
		p.report(pos, "#theory "+name+" is not supported", knownTheories)
	}
}
