package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

func overview() string {
	var text strings.Builder
	text.WriteString("fasp is an answer set solver with evaluable functions.\n\nUsage: fasp COMMAND [FLAGS] [FILE…]\n\n")
	for _, c := range commands() {
		fmt.Fprintf(&text, "  %-11s %s\n  %-11s   %s\n", c.name, c.summary, "", c.examples[0])
	}
	text.WriteString("\nWith - or no file, a command reads standard input. Run \"fasp help COMMAND\" for its flags.\n" +
		"Exit status: 0 success, 1 no model (for verify, equiv and fmt --check: the answer is no), 2 bad input or usage, 3 a limit or an interrupt came first.\n")
	return text.String()
}

func (c *command) help() string {
	text := fmt.Sprintf("Usage: %s\n\n%s%s.\n", strings.TrimSpace("fasp "+c.name+" "+c.arguments), strings.ToUpper(c.summary[:1]), c.summary[1:])
	if flags, _ := c.flags(); flags.HasFlags() {
		text += "\nFlags:\n" + flags.FlagUsages()
	} else if c.raw != nil {
		text += "\nFlags:\n" + clingoUsage()
	}
	return text + "\nExamples:\n  " + strings.Join(c.examples, "\n  ") + "\n"
}

func helpCommand() *command {
	return &command{
		name: "help", arguments: "[COMMAND]", summary: "describe fasp, or one command", examples: []string{"fasp help solve"},
		define: func(*pflag.FlagSet) func([]string) int {
			return func(args []string) int {
				if len(args) == 0 {
					return printText(overview())
				}
				c, err := findCommand(args[0])
				if err != nil {
					return statusOf(err)
				}
				return printText(c.help())
			}
		},
	}
}
