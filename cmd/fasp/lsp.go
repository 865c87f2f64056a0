package main

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/lsp"
)

func lspCommand() *command {
	return &command{
		name: "lsp", summary: "serve an editor, by the Language Server Protocol on standard input and output", examples: []string{"fasp lsp"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			flags.Bool("stdio", false, "change nothing; some editors add this flag")
			return func(args []string) int {
				if len(args) > 0 {
					return statusOf(usageError("fasp lsp takes no files", "an editor starts it, and sends them"))
				}
				if isTerminal(os.Stdin) {
					sayNote("waiting for an editor's messages; docs/editors.md has the set-up")
				}
				err := lsp.Serve(context.Background(), struct {
					io.ReadCloser
					io.Writer
				}{os.Stdin, os.Stdout}, version)
				if errors.Is(err, lsp.ErrNoShutdown) {
					return 1 // as the protocol says
				}
				return statusOf(err)
			}
		},
	}
}
