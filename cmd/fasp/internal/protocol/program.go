package protocol

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"os"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/difference"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
	"github.com/fasp-solver/fasp/solve/explain"
)

// These are the operations that build the program, or ask about it.

func (s *Server) version(*request) (object, error) {
	return object{"protocol": Version, "version": s.Release}, nil
}

func (s *Server) configure(r *request) (object, error) {
	if s.busy && len(r.Flags) > 0 {
		return nil, errors.New("options must wait for the end of the search or the grounding")
	}
	options, err := s.host.Configure(s.control, r.Flags)
	return object{"options": options}, err
}

func (s *Server) add(r *request) (object, error) {
	return nil, s.parse(r, func(source *flp.Program, dialect flp.Dialect) error {
		return source.ParsePart(flp.Part{Name: cmp.Or(r.Part, "base"), Parameters: r.Parameters}, "<block>", r.Text, cmp.Or(dialect, flp.ASP))
	})
}

func (s *Server) load(r *request) (object, error) {
	if r.Path == "" {
		return nil, errors.New(`"load" needs a "path"`)
	}
	return nil, s.parse(r, func(source *flp.Program, dialect flp.Dialect) error { return source.ParseFile(r.Path, dialect) })
}

var dialects = map[string]flp.Dialect{"": flp.ByName, "flp": flp.FLP, "asp": flp.ASP}

// parse adds all of some source or nothing, and then has its scripts run.
func (s *Server) parse(r *request, read func(*flp.Program, flp.Dialect) error) error {
	dialect, ok := dialects[r.Dialect]
	if !ok {
		return fmt.Errorf(`%q is no dialect: write "flp" or "asp"`, r.Dialect)
	}
	if r.Folder != "" {
		if err := os.Chdir(r.Folder); err != nil {
			return err
		}
	}
	source := s.control.Source()
	var scripts []flp.Script
	if source.OnScript = nil; s.host.RunsScripts() {
		source.OnScript = func(script flp.Script) { scripts = append(scripts, script) }
	}
	err := source.AllOrNothing(func() error { return read(source, cmp.Or(dialect, s.host.Dialect())) })
	for i := 0; err == nil && i < len(scripts); i++ {
		_, err = s.RunScript(r.ctx, source, scripts[i])
	}
	return err
}

func termsOf(texts []string) ([]any, error) {
	terms := make([]any, len(texts))
	for i, text := range texts {
		term, err := solve.ParseTerm(text)
		if err != nil {
			return nil, err
		}
		terms[i] = term
	}
	return terms, nil
}

// textsOf leaves out the terms that fasp has added to a program.
func textsOf(terms iter.Seq[solve.Term]) []string {
	texts := []string{}
	for term := range terms {
		if text := term.String(); text[0] != '#' || term.Name() == "" {
			texts = append(texts, text)
		}
	}
	return texts
}

func (s *Server) facts(r *request) (object, error) {
	texts := slices.Clone(r.Atoms)
	for _, pair := range r.Values {
		texts = append(texts, pair[:]...)
	}
	terms, err := termsOf(texts)
	if err != nil {
		return nil, err
	}
	s.isCurrent = false
	for i := 0; i < len(terms) && err == nil; i++ {
		term, args := terms[i].(solve.Term), []any{}
		for _, arg := range term.Args() {
			args = append(args, arg)
		}
		if i < len(r.Atoms) {
			err = s.control.AddFact(term.Name(), args...)
		} else {
			i++
			err = s.control.AddValue(term.Name(), args, terms[i])
		}
	}
	return nil, err
}

func (s *Server) ground(r *request) (object, error) {
	if r.Parts == nil {
		r.Parts = []part{{Name: "base"}}
	}
	parts := make([]control.Part, len(r.Parts))
	for i, p := range r.Parts {
		args, err := termsOf(p.Args)
		if err != nil {
			return nil, err
		}
		parts[i] = control.Part{Name: p.Name, Args: args}
	}
	err := s.whileGrounding(r, func() error { return s.control.Ground(r.ctx, parts...) })
	s.isCurrent = s.isCurrent || err == nil
	return nil, err
}

func (s *Server) whileGrounding(r *request, work func() error) error {
	if s.grounding, s.model = r, nil; s.OnGround != nil {
		s.OnGround(true)
	}
	err := work()
	if s.grounding = nil; s.OnGround != nil && s.ctx.Err() == nil { // a limit names the rule
		s.OnGround(false)
	}
	return err
}

func (s *Server) assign(r *request) (object, error) {
	for truth := range program.ExternalReleased + 1 {
		if truth.String() == r.Truth {
			return nil, s.control.Assign(r.Atom, truth)
		}
	}
	return nil, fmt.Errorf(`%q is no truth: write "true", "false", "free" or "release"`, r.Truth)
}

func (s *Server) constant(r *request) (object, error) {
	if value, ok := s.control.Const(r.Name); ok {
		return object{"value": value.String()}, nil
	}
	return nil, nil
}

type atom struct {
	Atom     string `json:"atom"`
	Fact     bool   `json:"fact,omitempty"`
	External bool   `json:"external,omitempty"`
}

func (s *Server) atoms(r *request) (object, error) {
	atoms := []atom{}
	add := func(a control.Atom) { atoms = append(atoms, atom{a.Term.String(), a.Fact, a.External}) }
	if r.Atom != "" {
		if a, ok := s.control.Atom(r.Atom); ok {
			add(a)
		}
		return object{"atoms": atoms}, nil
	}
	for a := range s.control.Atoms() {
		if r.Name == "" || a.Term.Name() == r.Name && len(a.Term.Args()) == r.Arity {
			add(a)
		}
	}
	return object{"atoms": atoms}, nil
}

func (s *Server) statistics(*request) (object, error) {
	return object{"atoms": s.sizes.atoms, "rules": s.sizes.rules, "processor_seconds": limit.ProcessorTime().Seconds()}, nil
}

func (s *Server) explain(r *request) (object, error) {
	switch {
	case r.Why != "" && r.WhyNot != "":
		return nil, errors.New(`"why" and "why_not" cannot be combined`)
	case r.Why+r.WhyNot != "" && difference.TheoryAtoms(s.control.Source()) != nil:
		return nil, errors.New(`"why" and "why_not" cannot follow theory atoms`)
	}
	var root *explain.Node
	err := s.whileGrounding(r, func() error {
		e, err := s.control.Explain(r.ctx)
		switch {
		case err != nil:
		case r.Why != "":
			root, err = e.Why(r.ctx, r.Why)
		case r.WhyNot != "":
			root, err = e.WhyNot(r.ctx, r.WhyNot)
		default:
			root, err = e.Conflict(r.ctx)
		}
		return err
	})
	if err != nil || root == nil {
		return nil, err
	}
	var text strings.Builder
	err = root.WriteText(&text)
	return object{"text": text.String(), "tree": root}, err
}
