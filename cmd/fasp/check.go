package main

import (
	"context"

	"github.com/spf13/pflag"
)

func checkCommand() *command {
	return &command{
		name: "check", arguments: "[FLAGS] [FILE…]", summary: "report every error and warning, without grounding",
		examples: []string{"fasp check encoding.lp instance.lp"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			s := newSession()
			s.defineInput(flags)
			return func(files []string) int {
				return s.finish(s.supervise(func(ctx context.Context) error {
					in, err := s.read(ctx, files)
					_, err = s.translate(ctx, in.source, err)
					return err
				}))
			}
		},
	}
}
