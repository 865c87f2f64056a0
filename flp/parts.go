package flp

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Part is the heading "#program name(parameters)." of the statements that follow it.
type Part struct {
	Name       string
	Parameters []string
}

// String returns the heading as source text. A nil part is base.
func (part *Part) String() string {
	switch {
	case part == nil:
		return "#program base."
	case len(part.Parameters) == 0:
		return "#program " + part.Name + "."
	}
	return "#program " + part.Name + "(" + strings.Join(part.Parameters, ",") + ")."
}

func (part *Part) unlessBase() *Part {
	if part.Name == "base" && len(part.Parameters) == 0 {
		return nil
	}
	return part
}

// ParsePart is [Program.Parse] for text that starts inside a part.
func (p *Program) ParsePart(part Part, name, text string, dialect Dialect) error {
	part.Parameters = slices.Clone(part.Parameters)
	for _, word := range append([]string{part.Name}, part.Parameters...) {
		if _, err := goTerm(Name(word), 0); err != nil {
			return Diagnostics{{File: name, Message: fmt.Sprintf("%q cannot name a part or a parameter", word), Hint: "a name starts with a small letter"}}
		}
	}
	var errs Diagnostics
	p.parse(name, text, dialect, inclusion{part: part.unlessBase()}, &errs)
	return errs.orNil()
}

// AllOrNothing calls add, and takes back what that has added to p if it fails.
func (p *Program) AllOrNothing(add func() error) error {
	before, lists := *p, make([]FactList, len(p.Facts))
	before.read = maps.Clone(p.read)
	for i, list := range p.Facts {
		lists[i] = *list
	}
	err := add()
	if err == nil {
		return nil
	}
	for i, list := range p.Facts {
		if i < len(lists) {
			*list = lists[i]
		} else {
			delete(p.factLists, factKey{list.Name, list.Arity, list.Assigns})
		}
	}
	before.Constants, before.constants = p.Constants, p.constants
	*p = before
	return err
}

func (p *parser) heading() {
	const example = "#program step(t)."
	part := &Part{Name: p.label(example)}
	if p.accept(tokOpenParen) {
		for more := p.tok != tokCloseParen; more; more = p.accept(tokComma) {
			parameter := p.nameTerm(example)
			p.noteDeclared(parameter.Pos, RoleFunction, 0)
			part.Parameters = append(part.Parameters, parameter.Name)
		}
		p.expect(tokCloseParen, "')'", "write it as "+example)
	}
	p.fullStop()
	p.part = part.unlessBase()
}

// includeLibrary parses what follows "#include <".
func (p *parser) includeLibrary(pos Pos) {
	const example = "#include <incmode>."
	if name := p.label(example); name != "incmode" {
		p.fail(pos, "there is no library <"+name+">", `the only one is <incmode>; a file goes in quotes, as in #include "graph.lp".`)
	}
	if !p.acceptAs(tokGreater, RoleOperator) {
		p.unexpected("'>'", "write it as "+example)
	}
	p.fullStop()
	if p.program.Incmode != 0 {
		return
	}
	p.program.Incmode = pos
	name := func(text string, args ...*Term) *Term { return &Term{Kind: Function, Pos: pos, Name: text, Args: args} }
	query := &Statement{Kind: External, Head: &Literal{Pos: pos, Term: name("query", name("t"))}, Terms: []*Term{name("false")}}
	p.add(query)
	query.Unused, query.Part = true, &Part{"check", []string{"t"}}
}

// call parses what follows the "@" of an external function.
func (p *parser) call(pos Pos) *Term {
	t := p.application(pos, "@"+p.label("@f(X)"))
	t.Evaluable = false
	for i := 0; t.Kind == Pool && i < len(t.Args); i++ {
		t.Args[i].Evaluable = false
	}
	return t
}

// IsCall reports whether t is the call of an external function, whose Name starts with "@".
func (t *Term) IsCall() bool { return t.Kind == Function && strings.HasPrefix(t.Name, "@") }
