package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/layout"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/replace"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

func fmtCommand() *command {
	return &command{
		name: "fmt", arguments: "[FLAGS] [FILE…]", summary: "lay source out in one way, and keep its comments",
		examples: []string{"fasp fmt -w tour.flp", "fasp fmt --check *.lp"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			var f formatter
			flags.BoolVarP(&f.writes, "write", "w", false, "replace each file, and print nothing")
			flags.BoolVar(&f.checks, "check", false, "list the files that would change, and exit with 1 if there is one")
			flags.Var(oneOf(&f.dialect, "", "flp", "asp"), "dialect", "read every file in this dialect, whatever its name")
			return f.run
		},
	}
}

type formatter struct {
	writes, checks bool
	dialect        flp.Dialect
}

func (f *formatter) run(files []string) (status int) {
	if len(files) == 0 {
		files = []string{"-"}
	}
	switch {
	case f.writes && f.checks:
		return statusOf(usageError("-w and --check exclude each other", "--check changes no file"))
	case f.writes && slices.Contains(files, "-"):
		return statusOf(usageError("-w cannot replace standard input", "name the files, or leave out -w"))
	}
	for _, name := range files {
		if status = max(status, f.file(name)); status == exitStopped {
			break
		}
	}
	return status
}

func (f *formatter) file(path string) int {
	name, dialect := path, f.dialect
	if path == "-" {
		name, dialect = stdinName, cmp.Or(dialect, flp.FLP)
	}
	old, err := readSource(path)
	if err != nil {
		return statusOf(fileError(name, "cannot read it: ", err))
	}
	if program.IsAspif(old) {
		return statusOf(flp.Diagnostics{{File: name, Message: "fasp fmt needs source text, and this is aspif"}})
	}
	switch text, err := layout.File(name, old, dialect); {
	case err != nil:
		return statusOf(err)
	case !f.writes && !f.checks:
		return printText(text)
	case text == old:
		return exitSuccess
	case f.checks:
		return max(exitNoModel, printText(flp.Printable(name)+"\n"))
	default:
		return statusOf(fileError(name, "cannot replace it: ", replace.File(path, text)))
	}
}

func readSource(path string) (string, error) {
	if text, isRead, err := readStream(path); isRead || err != nil {
		return text, err
	}
	data, err := os.ReadFile(path)
	return string(data), err
}

func fileError(name, lead string, err error) error {
	if err == nil {
		return nil
	}
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	}
	return flp.Diagnostics{{File: name, Message: lead + err.Error()}}
}
