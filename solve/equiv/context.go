package equiv

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// The context is that of Lifschitz, Pearce and Valverde (2001): what is here as facts, and
// the rest of what is there in a ring, so that only those two states are left to compare.

// subject returns the atom or the cell of an item.
func (c *comparison) subject(it item) program.Symbol {
	name, negated := strings.CutPrefix(it.Name, "-")
	return c.symbols.Function(c.symbols.Intern(name), negated, slices.Clone(c.symbols.Args(it.args)[:it.Arity])...)
}

// text writes an item, with a sign between a cell and its value.
func (c *comparison) text(it item, sign string) string {
	text := c.symbols.Format(c.subject(it))
	if it.Function {
		text += sign + c.symbols.Format(c.symbols.Args(it.args)[it.Arity])
	}
	return text
}

func (c *comparison) texts(items []item) []string {
	texts := []string{}
	for _, it := range items {
		texts = append(texts, c.text(it, "="))
	}
	return texts
}

// A link is a rule of the context. A fact has no premise.
type link struct {
	head    item
	premise *item
}

func (c *comparison) context(ctx context.Context, d *difference) (string, error) {
	var fixed, links []link
	isHere := map[item]bool{}
	for _, it := range d.here {
		if isHere[it] = true; !c.fixed[it.signature] {
			links = append(links, link{head: it})
		} else if !c.sure(it) {
			fixed = append(fixed, link{head: it})
		}
	}
	ring := slices.DeleteFunc(slices.Clone(d.there), func(it item) bool { return isHere[it] })
	for i := range ring {
		links = append(links, link{ring[i], &ring[(i+1)%len(ring)]})
	}
	links, err := c.needed(ctx, d, links)
	if err != nil {
		return "", err
	}
	links = append(fixed, links...)
	var text strings.Builder
	c.writeDeclarations(&text, links)
	for _, l := range links {
		if text.WriteString(c.text(l.head, " := ")); l.premise != nil {
			text.WriteString(" :- " + c.text(*l.premise, " = "))
		}
		text.WriteString(".\n")
	}
	c.writeShow(&text)
	return text.String(), nil
}

// needed returns a minimal set of links with which nothing below there satisfies the owner.
func (c *comparison) needed(ctx context.Context, d *difference, links []link) (kept []link, err error) {
	smaller := atom("#smaller")
	rules := []*flp.Statement{rule(nil, d.owner.broken(here)), rule(nil, not(smaller))}
	for _, it := range d.there {
		rules = append(rules, rule(c.atomIn(there, it)), rule(smaller, not(c.atomIn(here, it))))
	}
	for i, l := range links {
		body := []*flp.Literal{not(c.atomIn(here, l.head))}
		if l.premise != nil {
			body = append(body, c.atomIn(here, *l.premise))
		}
		rules = append(rules, rule(atom("unmet", number(int64(i))), body...))
	}
	p, err := c.ground(ctx, d.owner.source, rules, d.owner.definitions(there), d.owner.breaches(here, false), c.anyPart())
	if err != nil {
		return nil, err
	}
	met := make([][]program.Lit, len(links))
	for _, o := range p.Outputs {
		if p.Symbols.Name(o.Term) == "unmet" {
			i, _ := p.Symbols.Int(p.Symbols.Args(o.Term)[0])
			met[i] = []program.Lit{-o.Condition}
		}
	}
	indices, _, err := solve.Conflict(ctx, p, met)
	for _, i := range indices {
		kept = append(kept, links[i])
	}
	return kept, err
}

// writeDeclarations gives both programs the signature and the universe of the comparison, and the context one meaning in both dialects.
func (c *comparison) writeDeclarations(text *strings.Builder, links []link) {
	constructors := maps.Clone(c.constructors)
	var values []program.Symbol
	for _, l := range links {
		if values = append(values, c.symbols.Args(l.head.args)...); l.premise != nil {
			values = append(values, c.symbols.Args(l.premise.args)...)
		}
	}
	if c.lendsUniverse {
		values = append(values, c.values...)
	}
	for _, value := range treesOf(c.symbols, values) {
		value.Walk(func(t *flp.Term) {
			if t.Name != "" && len(t.Args) > 0 {
				constructors[signature{Name: t.Name, Arity: len(t.Args), Function: true}] = true
			}
		})
	}
	writeList(text, "#function ", c.functions)
	writeList(text, "#constructor ", constructors)
	if c.lendsUniverse {
		text.WriteString(c.universe().Format(flp.FLP) + "\n")
	}
}

// writeShow keeps a program from hiding the difference.
func (c *comparison) writeShow(text *strings.Builder) {
	for s := range c.relations {
		if !c.sides[0].result.Shows(s) || !c.sides[1].result.Shows(s) {
			writeList(text, "#show ", c.relations)
			return
		}
	}
}

func writeList(text *strings.Builder, directive string, set map[signature]bool) {
	var names []string
	for _, s := range sorted(set) {
		names = append(names, s.String())
	}
	if names != nil {
		text.WriteString(directive + strings.Join(slices.Compact(names), ", ") + ".\n")
	}
}
