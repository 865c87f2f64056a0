package flp

import (
	"bufio"
	"io"
	"strconv"
)

// Print writes the program as source text of a dialect, one statement a line.
// A program parsed in that dialect reads back as the same tree.
func (p *Program) Print(out io.Writer, dialect Dialect) error {
	buffered := bufio.NewWriter(out)
	var base *Part
	heading := base.String()
	line := func(s *Statement) error {
		text := s.Format(dialect) + "\n"
		part := s.Part
		if s.Unused && part == nil {
			part = &Part{Name: "unused"}
		}
		if next := part.String(); next != heading {
			heading, text = next, next+"\n"+text
		}
		_, err := buffered.WriteString(text)
		return err
	}
	if p.Incmode != 0 {
		_, _ = buffered.WriteString("#include <incmode>.\n") // a failure comes again with the flush
	}
	for _, list := range p.Facts {
		for i := range list.Pos {
			if err := line(p.Fact(list, i)); err != nil {
				return err
			}
		}
	}
	for _, s := range p.Statements {
		if s.Kind == External && s.Head.Pos == p.Incmode && p.Incmode != 0 {
			continue
		}
		if err := line(s); err != nil {
			return err
		}
	}
	return buffered.Flush()
}

var directiveWords = map[StatementKind]string{
	ShowTerm: "#show ", ShowSignature: "#show ", ShowFunction: "#showf ", External: "#external ",
	Project: "#project ", ProjectSignature: "#project ", Heuristic: "#heuristic ", Edge: "#edge ",
	Const: "#const ", DeclareDefined: "#defined ", DeclareFunction: "#function ",
	DeclareConstructor: "#constructor ", DeclarePredicate: "#predicate ", DeclareSort: "#sort ",
	DeclareVariable: "#var ", ShowNothing: "#show", Weak: ":~ ", Formula: "#formula ", Universe: "#universe ",
}

// Format returns the statement as source text of a dialect.
func (s *Statement) Format(dialect Dialect) string {
	w := &printer{dialect: dialect}
	w.put(directiveWords[s.Kind])
	switch s.Kind {
	case Rule:
		w.rule(s)
	case Weak:
		w.body("", s.Body)
		w.weighted(s.Terms)
	case Formula:
		w.body("", s.Body)
	case Universe:
		w.set(s.Head.Elements)
		w.put(".")
	case Query:
		w.literal(s.Head)
		w.put("?")
	case ShowTerm:
		w.operand(s.Terms[0], precedences[Power]) // bare, k/2 would be a signature
		w.body(" : ", s.Body)
	case External, Project, Heuristic:
		w.literal(s.Head)
		w.body(" : ", s.Body)
		w.weighted(s.Terms)
	case Edge:
		w.function(&Term{Args: s.Terms})
		w.body(" : ", s.Body)
	case Const:
		w.put(s.Name, " = ", s.Terms[0].String(), ".")
		if s.Arity > 0 {
			w.put(" [override]")
		}
	default:
		w.declaration(s)
		w.put(".")
	}
	return w.String()
}

func (w *printer) rule(s *Statement) {
	if s.Head == nil {
		w.put(":- ")
		w.body("", s.Body)
		return
	}
	w.literal(s.Head)
	w.body(" :- ", s.Body)
}

func (w *printer) body(lead string, body []*Literal) {
	for _, l := range body {
		w.put(lead)
		w.literal(l)
		if lead = ", "; l.Kind == Conditional {
			lead = "; "
		}
	}
	w.put(".")
}

// weighted prints [weight@priority,rest].
func (w *printer) weighted(terms []*Term) {
	for i, t := range terms {
		w.put([]string{" [", "@", ","}[min(i, 2)])
		w.term(t)
	}
	if len(terms) > 0 {
		w.put("]")
	}
}

func (w *printer) declaration(s *Statement) {
	w.put(s.Name)
	switch {
	case s.Kind == DeclareSort && s.Head != nil:
		w.put(" = ")
		w.set(s.Head.Elements)
	case len(s.Terms) > 0:
		for i, sort := range s.Terms {
			switch {
			case i == 0:
				w.put(" : ")
			case s.Kind == DeclareFunction && i == s.Arity:
				w.put(" -> ")
			default:
				w.put(", ")
			}
			w.term(sort)
		}
	case s.Kind != ShowNothing && s.Kind != DeclareSort && s.Kind != DeclarePredicate:
		w.put("/", strconv.Itoa(s.Arity))
	}
}
