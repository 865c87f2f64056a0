package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// These commands stop before the search.

func translateCommand() *command {
	return &command{
		name: "translate", arguments: "[FLAGS] [FILE…]", summary: "print a program without functions that clingo runs to the same models",
		examples: []string{"fasp translate queens.flp | clingo 0"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			s := newSession()
			s.onlyReads = true
			s.defineInput(flags)
			return func(files []string) int {
				return s.finish(s.supervise(func(ctx context.Context) error {
					rules, err := s.rules(ctx, files, "translate")
					if err != nil {
						return err
					}
					out := stream{ctx, &s.out}
					err = rules.Print(out)
					for _, script := range s.parsed.Load().scripts {
						if err == nil {
							_, err = io.WriteString(out, "#script (python)"+script.Code+"#end.\n")
						}
					}
					return err
				}))
			}
		},
	}
}

// A groundFormat is how to print a ground program.
type groundFormat uint8

const (
	asText groundFormat = iota
	asAspif
)

func groundCommand() *command {
	return &command{
		name: "ground", arguments: "[FLAGS] [FILE…]", summary: "print the ground program, or where its cost goes",
		examples: []string{"fasp ground --format aspif queens.flp | clasp", "fasp ground --profile --time-limit 10 encoding.lp instance.lp"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			s := newSession()
			var format groundFormat
			flags.Var(oneOf(&format, "text", "aspif"), "format", "the format of the output")
			flags.BoolVar(&s.monitor.Profile, "profile", false, "rank the rules by instances and time, in place of the program")
			s.defineThreads(flags)
			s.defineInput(flags)
			return func(files []string) int { return s.finish(s.printGround(files, format)) }
		},
	}
}

func (s *session) printGround(files []string, format groundFormat) error {
	return s.supervise(func(ctx context.Context) error {
		in, err := s.read(ctx, files)
		if err == nil && in.hasSteps() && format == asAspif && !s.monitor.Profile {
			_, steps, err := s.groundSteps(ctx, in, true)
			if err != nil {
				return err
			}
			return program.WriteAspifSteps(stream{ctx, &s.out}, steps)
		}
		p, err := s.ground(ctx, in, err, format == asAspif || s.monitor.Profile)
		switch {
		case s.profiled != nil: // also after a limit, when it is needed most
			if writeErr := s.printProfile(stream{context.WithoutCancel(ctx), &s.out}); err == nil {
				err = writeErr
			}
			return err
		case err != nil:
			return err
		case s.monitor.Profile:
			return usageError("--profile needs source text, and this is aspif", "profile the program that it was made from")
		case format == asAspif:
			return p.WriteAspif(stream{ctx, &s.out})
		}
		s.wrapValues(p)
		return p.WriteText(stream{ctx, &s.out}, true)
	})
}

func (s *session) printProfile(out io.Writer) error {
	source, texts := s.profiled.Source, map[flp.Pos]string{}
	for _, statement := range source.Statements {
		texts[statement.Pos] = source.Text(statement)
	}
	for _, list := range s.profiled.Facts {
		texts[list.Pos[0]] = fmt.Sprintf("(the facts of %s/%d)", list.Name, list.Arity)
	}
	var rows strings.Builder
	rows.WriteString("instances\tseconds\tplace\trule\n")
	for _, cost := range s.monitor.Costs() {
		text := []rune(flp.Printable(texts[cost.Pos]))
		if len(text) > 100 {
			text = append(text[:99], '…')
		}
		fmt.Fprintf(&rows, "%9d\t%7.3f\t%s\t%s\n", cost.Instances, cost.Time.Seconds(), flp.Printable(source.Place(cost.Pos)), string(text))
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, rows.String()); err != nil {
		return err
	}
	return table.Flush()
}
