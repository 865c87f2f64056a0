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
	in, err := d.read(ctx, d.files)
	if err == nil && in.hasSteps() && d.output == gringoAspif {
		return d.printSteps(ctx, in)
	}
	p, err := d.ground(ctx, in, err, d.output != gringoText)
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

func (d *dropIn) printSteps(ctx context.Context, in input) error {
	_, steps, err := d.groundSteps(ctx, in, true)
	if err != nil {
		return err
	}
	last := steps[len(steps)-1]
	d.wrapValues(last)
	comments := valuesToAtoms(last)
	for _, p := range steps {
		p.Outputs, p.Templates = last.Outputs[:len(p.Outputs)], last.Templates[:len(p.Templates)]
	}
	return program.WriteAspifSteps(&afterFirstLine{stream{ctx, &d.out}, comments}, steps)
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
