package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/fixed"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/translate"
)

func checkCommand() *command {
	return &command{
		name: "check", arguments: "[FLAGS] [FILE…]", summary: "report every error and warning that the text and its facts decide",
		examples: []string{"fasp check encoding.lp instance.lp"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			s := newSession()
			s.onlyReads = true
			s.defineInput(flags)
			return func(files []string) int {
				return s.finish(s.supervise(func(ctx context.Context) error {
					in, err := s.read(ctx, files)
					rules, err := s.translate(ctx, in.source, err)
					if err != nil || rules == nil || len(rules.Sorts) == 0 || in.hasSteps() {
						return err
					}
					return s.checkSorts(ctx, rules)
				}))
			}
		},
	}
}

// Rules without recursion can still have 10^12 instances. So the check of sorts gives up
// after sortPatience, plus a few times what the reading took, which is enough to load the facts.
const sortPatience = time.Second

var errLongCheck = errors.New("the check of sorts takes too long")

// checkSorts grounds the fixed part of a program. If that is too large, it tries without the rules for ranked relations.
func (s *session) checkSorts(ctx context.Context, rules *translate.Result) error {
	patience := sortPatience + 4*time.Since(s.started)
	for _, derived := range []bool{true, false} {
		attempt, cancel := context.WithTimeoutCause(ctx, patience, errLongCheck)
		_, err := s.groundInView(attempt, fixed.Part(rules, derived), ground.Options{ShownOnly: true})
		if cancel(); !errors.Is(err, errLongCheck) {
			return err
		}
		if derived {
			d := rules.Source.Diagnose(s.monitor.Rule(), "this rule has too many instances for a quick check, so sort errors may be missed", "fasp ground checks all sorts")
			d.Warning = true
			s.warn(d)
		}
	}
	return nil
}
