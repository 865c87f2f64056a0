package main

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/reify"
	"github.com/fasp-solver/fasp/ground/program"
)

// A gringoOutput is a value of --output.
type gringoOutput uint8

const (
	gringoAspif gringoOutput = iota
	gringoText
	gringoReified
)

// printGround is --mode=gringo.
func (d *dropIn) printGround(ctx context.Context) error {
	p, err := d.ground(ctx, d.files, d.output != gringoText)
	if err != nil {
		return err
	}
	out := stream{ctx, &d.out}
	if d.wrapValues(p); d.output == gringoText {
		return p.WriteText(out, false)
	}
	comments := valuesToAtoms(p)
	if d.output == gringoAspif {
		return p.WriteAspif(&afterFirstLine{out, comments})
	}
	if p, err = plainProgram(ctx, p); err != nil {
		return err
	}
	return reify.Write(out, p, d.reify)
}

// plainProgram returns a program with the same models that has only what aspif has.
func plainProgram(ctx context.Context, p *program.Program) (*program.Program, error) {
	var text strings.Builder
	if err := p.WriteAspif(&text); err != nil {
		return nil, err
	}
	return program.ReadAspif(ctx, text.String())
}

// valuesToAtoms shows f(a)=b as holds_f(a,b), because clingo reads each output as a term.
// It returns the comments of aspif by which fasp reads them as values again.
func valuesToAtoms(p *program.Program) (comments string) {
	taken, predicates := map[string]bool{}, map[string]string{}
	eachOutput(p, func(o *program.Output) {
		if name := p.Symbols.Name(o.Term); o.Value == program.None && strings.HasPrefix(name, "holds_") {
			taken[name] = true
		}
	})
	var lines strings.Builder
	eachOutput(p, func(o *program.Output) {
		if o.Value == program.None || o.Hidden {
			return
		}
		function := p.Symbols.Name(o.Term)
		if predicates[function] == "" {
			name := "holds_" + function
			for taken[name] {
				name += "_"
			}
			predicates[function], taken[name] = name, true
			lines.WriteString("10 fasp: " + name + " is " + function + "\n")
		}
		args := append(slices.Clone(p.Symbols.Args(o.Term)), o.Value)
		o.Term, o.Value = p.Symbols.Function(p.Symbols.Intern(predicates[function]), false, args...), program.None
	})
	return lines.String()
}

// afterFirstLine is a writer that inserts some text.
type afterFirstLine struct {
	out  io.Writer
	text string
}

func (w *afterFirstLine) Write(p []byte) (int, error) {
	whole := p
	if w.text != "" {
		if end := bytes.IndexByte(p, '\n') + 1; end > 0 {
			whole, w.text = slices.Concat(p[:end], []byte(w.text), p[end:]), ""
		}
	}
	if _, err := w.out.Write(whole); err != nil {
		return 0, err
	}
	return len(p), nil
}
