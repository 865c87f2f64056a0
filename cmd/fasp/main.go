// Command fasp is an answer set solver with evaluable functions. Run "fasp help" for its commands.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"

	"github.com/fasp-solver/fasp/flp"
)

const version = "0.1.0"

// The exit statuses.
const (
	exitSuccess = iota
	exitNoModel
	exitBadInput
	exitStopped
)

func main() {
	if os.Getenv("GOGC") == "" {
		limit.PaceCollector()
	}
	args := os.Args[1:]
	if t, ok := tools[strings.TrimSuffix(strings.ToLower(filepath.Base(os.Args[0])), ".exe")]; ok {
		os.Exit(runAs(t, args))
	}
	os.Exit(run(args))
}

// A command is one of the words after "fasp".
type command struct {
	name, arguments, summary string
	examples                 []string
	// define declares the flags, and returns what to do with the other arguments.
	define func(flags *pflag.FlagSet) func(args []string) int
	// raw, if set, reads all arguments itself.
	raw func(args []string) int
}

func commands() []*command {
	return []*command{
		solveCommand(), checkCommand(), translateCommand(), groundCommand(), explainCommand(), verifyCommand(), equivCommand(),
		fmtCommand(), lspCommand(), controlCommand(), benchCommand(), clingoCommand(), versionCommand(), helpCommand(), completionCommand(),
	}
}

func findCommand(name string) (*command, error) {
	var names []string
	for _, c := range commands() {
		if names = append(names, c.name); c.name == name {
			return c, nil
		}
	}
	hint := `run "fasp help" for the commands`
	if near := flp.Nearest(name, names); near != "" {
		hint = "did you mean " + near + "?"
	} else if _, err := os.Stat(name); err == nil {
		hint = "to solve this file, run: fasp solve " + name
	}
	return nil, usageError(fmt.Sprintf("unknown command %q", name), hint)
}

func usageError(message, hint string) error {
	return flp.Diagnostics{{File: "fasp", Message: message, Hint: hint}}
}

func (c *command) flags() (*pflag.FlagSet, func([]string) int) {
	flags := pflag.NewFlagSet(c.name, pflag.ContinueOnError)
	flags.SortFlags, flags.Usage = false, func() {}
	flags.SetOutput(io.Discard)
	if c.define == nil {
		return flags, nil
	}
	return flags, c.define(flags)
}

func run(args []string) int {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, overview())
		return exitBadInput
	}
	switch args[0] {
	case "-h", "--help":
		args[0] = "help"
	case "-v", "--version":
		args[0] = "version"
	}
	c, err := findCommand(args[0])
	if err != nil {
		return statusOf(err)
	}
	if c.raw != nil {
		return c.raw(args[1:])
	}
	flags, action := c.flags()
	switch err := flags.Parse(args[1:]); {
	case errors.Is(err, pflag.ErrHelp):
		return printText(c.help())
	case err != nil:
		return statusOf(flagError(c, flags, err))
	}
	return action(flags.Args())
}

func flagError(c *command, flags *pflag.FlagSet, err error) error {
	hint := fmt.Sprintf("run \"fasp help %s\" for its flags", c.name)
	var unknown *pflag.NotExistError
	if errors.As(err, &unknown) {
		var names []string
		flags.VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
		if near := flp.Nearest(unknown.GetSpecifiedName(), names); near != "" {
			hint = "did you mean --" + near + "?"
		}
	}
	return usageError(err.Error(), hint)
}

func printText(text string) int {
	_, err := os.Stdout.WriteString(text)
	return statusOf(writeError(err))
}

func versionCommand() *command {
	return &command{
		name: "version", summary: "print the version", examples: []string{"fasp version"},
		define: func(*pflag.FlagSet) func([]string) int {
			return func([]string) int { return printText("fasp version " + version + "\n") }
		},
	}
}
