package main

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"
)

func completionCommand() *command {
	return &command{
		name: "completion", arguments: "bash|zsh|fish", summary: "print a script that completes fasp's commands in a shell",
		examples: []string{"source <(fasp completion bash)", "source <(fasp completion zsh)", "fasp completion fish | source"},
		define: func(*pflag.FlagSet) func([]string) int {
			return func(args []string) int {
				scripts := map[string]func() string{"bash": bashCompletion, "zsh": zshCompletion, "fish": fishCompletion}
				if len(args) != 1 || scripts[args[0]] == nil {
					return statusOf(usageError("completion takes one shell", "write bash, zsh or fish"))
				}
				return printText(scripts[args[0]]())
			}
		},
	}
}

// A completedFlag is a long flag, with its values if it has a fixed list.
type completedFlag struct {
	name, usage, values string
}

func completedFlags(c *command) (list []completedFlag) {
	flags, _ := c.flags()
	flags.VisitAll(func(f *pflag.Flag) {
		_, usage := pflag.UnquoteUsage(f)
		flag := completedFlag{name: f.Name, usage: usage}
		if words, ok := f.Value.(interface{ words() []string }); ok {
			flag.values = strings.Join(words.words(), " ")
		}
		list = append(list, flag)
	})
	for _, f := range clingoFlags() {
		if c.raw != nil && f.usage != "" {
			list = append(list, completedFlag{name: f.name, usage: f.usage})
		}
	}
	return list
}

func commandNames() string {
	var names []string
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return strings.Join(names, " ")
}

// wordCases returns the arms of a case statement, for bash and zsh alike, that set words from "command previous current".
func wordCases() string {
	var arms strings.Builder
	fmt.Fprintf(&arms, "    fasp\\ *|help\\ *) choices=%q ;;\n    completion\\ *) choices=\"bash zsh fish\" ;;\n", commandNames())
	for _, c := range commands() {
		var names []string
		for _, f := range completedFlags(c) {
			if names = append(names, "--"+f.name); f.values != "" {
				fmt.Fprintf(&arms, "    %s\\ --%s\\ *) choices=%q ;;\n", c.name, f.name, f.values)
			}
		}
		if names != nil {
			fmt.Fprintf(&arms, "    %s\\ *\\ -*) choices=%q ;;\n", c.name, strings.Join(names, " "))
		}
	}
	return arms.String()
}

func bashCompletion() string {
	return `_fasp() {
  local command=fasp choices= current=${COMP_WORDS[COMP_CWORD]}
  (( COMP_CWORD > 1 )) && command=${COMP_WORDS[1]}
  case "$command ${COMP_WORDS[COMP_CWORD-1]} $current" in
` + wordCases() + `  esac
  COMPREPLY=($(compgen -W "$choices" -- "$current"))
}
complete -o default -F _fasp fasp
`
}

func zshCompletion() string {
	return `#compdef fasp
_fasp() {
  local command=fasp choices=
  (( CURRENT > 2 )) && command=${words[2]}
  case "$command ${words[CURRENT-1]} ${words[CURRENT]}" in
` + wordCases() + `  esac
  if [[ -n $choices ]]; then compadd -- ${=choices}; else _files; fi
}
if [[ ${funcstack[1]} == _fasp ]]; then _fasp "$@"; else compdef _fasp fasp; fi
`
}

func fishCompletion() string {
	quote := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	var script strings.Builder
	for _, c := range commands() {
		fmt.Fprintf(&script, "complete -c fasp -f -n __fish_use_subcommand -a %s -d '%s'\n", c.name, quote(c.summary))
		for _, f := range completedFlags(c) {
			fmt.Fprintf(&script, "complete -c fasp -n '__fish_seen_subcommand_from %s' -l %s -d '%s'", c.name, f.name, quote(f.usage))
			if f.values != "" {
				fmt.Fprintf(&script, " -x -a '%s'", f.values)
			}
			script.WriteString("\n")
		}
	}
	fmt.Fprintf(&script, "complete -c fasp -f -n '__fish_seen_subcommand_from help' -a '%s'\n", commandNames())
	script.WriteString("complete -c fasp -f -n '__fish_seen_subcommand_from completion' -a 'bash zsh fish'\n")
	return script.String()
}
