package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A clingoFlag is written --name, by any prefix that no other has, or -short.
type clingoFlag struct {
	name     string
	short    byte
	argument string // "" for none; in brackets if it is optional, and then it must be attached
	usage    string // "" for a flag that help does not list
	set      func(d *dropIn, value string) error
}

// takesText reports whether spaces in the value count, and it may be empty.
func (f clingoFlag) takesText() bool { return f.name == "out-ifs" || f.name == "out-atomf" }

var errUnsupported = errors.New("fasp does not support this, and it would change the answers or their form")

func clingoFlags() []clingoFlag {
	flags := []clingoFlag{
		{"models", 'n', "N", "compute at most N models, 0 for all (default 1)", (*dropIn).setModels},
		{"const", 'c', "NAME=TERM", "set a constant", func(d *dropIn, v string) error { d.constants = append(d.constants, v); return nil }},
		{"quiet", 'q', "[M[,O]]", "print all (0), the last (1) or no (2) models and costs", (*dropIn).setQuiet},
		{"verbose", 'V', "[N]", "with 0, print only models and the result", func(d *dropIn, v string) error { d.text.Terse = v == "0"; return nil }},
		{"outf", 0, "N", "print text (0), the competition's format (1), JSON (2) or nothing (3)", func(d *dropIn, v string) error { return wholeNumber(&d.outputFormat, 0, 3)(v) }},
		{"out-ifs", 0, "TEXT", "separate atoms, and costs, with this", (*dropIn).setSeparator},
		{"out-atomf", 0, "FORMAT", "print each atom in place of the %s or %0 of this", (*dropIn).setAtomFormat},
		{"out-hide-aux", 0, "", "hide the atoms that start with _", func(d *dropIn, v string) error { return setSwitch(&d.hidesAuxiliary, v) }},
		{"show-preds", 0, "NAME/N,…", "show these predicates, as #show does", (*dropIn).setShown},
		{"parallel-mode", 't', "N", "use N threads", (*dropIn).setThreads},
		{"warn", 'W', "CLASS", "all, none, or [no-] and a class of warnings", (*dropIn).setWarnings},
		{"time-limit", 0, "SECONDS", "stop after this long", func(d *dropIn, v string) error { return duration(&d.limits.Time)(v) }},
		{"memory-limit", 0, "MB", "stop at this much memory", func(d *dropIn, v string) error { return megabytes(&d.limits.Memory)(v) }},
		{"solve-limit", 0, "N[,M]", "stop after N conflicts or M restarts", (*dropIn).setSolveLimit},
		{"supp-models", 0, "", "compute supported models", func(d *dropIn, v string) error { return setSwitch(&d.options.Supported, v) }},
		{"opt-stop", 0, "BOUND,…", "stop at a model that costs at most this", (*dropIn).setOptStop},
		{"opt-mode", 0, "MODE[,BOUND…]", "opt, optN, enum or ignore", (*dropIn).setOptMode},
		{"opt-bound", 0, "BOUND", "", func(d *dropIn, v string) error { return d.setBounds(strings.Split(v, ",")) }},
		{"enum-mode", 'e', "MODE", "auto, bt, record, domRec, brave or cautious", (*dropIn).setEnumMode},
		{"project", 0, "[auto|show|project|no]", "print each projection once", (*dropIn).setProject},
		{"heuristic", 0, "NAME", "with Domain, follow #heuristic", (*dropIn).setHeuristic},
		{"dom-mod", 0, "MODIFIER[,ATOMS]", "with Domain, a #heuristic for all, scc, hcc, disj, opt or show atoms", (*dropIn).setDomainDefault},
		{"theory", 0, "clingcon|dl", "read theory atoms as this tool does", func(d *dropIn, v string) error { return oneOf(&d.theory, theoryNames...).Set(v) }},
		{"scripts", 0, "", "run the program's #script (python)", func(d *dropIn, v string) error { return setSwitch(&d.allowsScripts, v) }},
		{"minimize-variable", 0, "NAME[,BOUND]", "make a variable of a theory least", (*dropIn).setObjective},
		{"seed", 0, "N", "vary the search", (*dropIn).setSeed},
		{"stats", 's', "[N]", "print figures", (*dropIn).setStats},
		{"mode", 0, "clingo|clasp|gringo", "with gringo, only ground", (*dropIn).setMode},
		{"text", 0, "", "print the ground program as text", func(d *dropIn, _ string) error { return d.setOutput("text") }},
		{"output", 'o', "text|intermediate|reify", "print the ground program in this format", (*dropIn).setOutput},
		{"pre", 0, "[aspif]", "print the ground program as aspif", (*dropIn).setPre},
		{"reify-sccs", 0, "", "add the positive loops to a reified program", func(d *dropIn, v string) error { return setSwitch(&d.reify.Loops, v) }},
		{"reify-steps", 0, "", "add the step to each fact of a reified program", func(d *dropIn, v string) error { return setSwitch(&d.reify.Steps, v) }},
		{"version", 'v', "", "print the version", func(d *dropIn, _ string) error { d.answer = d.tool.version + "\n"; return nil }},
		{"help", 'h', "[N]", "print this", func(d *dropIn, _ string) error { d.answer = clingoCommand().help(); return nil }},
	}
	flags = append(flags, ignoredFlags(tuningFlags)...)
	for _, name := range strings.Fields(unsupportedFlags) {
		flags = append(flags, clingoFlag{name: name, argument: "[X]", set: func(*dropIn, string) error { return errUnsupported }})
	}
	return flags
}

func ignoredFlags(list string) (flags []clingoFlag) {
	for _, tuning := range strings.Fields(list) {
		name, argument, _ := strings.Cut(tuning, ":")
		flags = append(flags, clingoFlag{name: name, short: shortTuningFlags[name], argument: argument, set: func(d *dropIn, _ string) error {
			d.ignored = append(d.ignored, "--"+name)
			return nil
		}})
	}
	return flags
}

// tuningFlags only steer clasp's search, the process, or formats that fasp does not read. A colon leads to the kind of argument.
const tuningFlags = `configuration:X tester:X share:X learn-explicit sat-prepro:[X] trans-ext:X eq:X backprop no-gamma
	eq-dfs dlp-old-map global-restarts:X distribute:X integrate:X opt-strategy:X opt-usc-shrink:X opt-heuristic:X restart-on-model
	lookahead:[X] init-moms score-res:X score-other:X sign-def:X sign-fix berk-huang vsids-acids
	vsids-progress:X nant save-progress:[X] init-watches:X update-mode:X acyc-prop:[X] rand-freq:X rand-prob:[X]
	no-lookback forget-on-step:X strengthen:X otfs:[X] update-lbd:[X] update-act reverse-arcs:[X] contraction:X
	loops:X partial-check:[X] sign-def-disj:X restarts:X reset-restarts:X local-restarts
	counter-restarts:X block-restarts:X shuffle:X deletion:X del-grow:X del-cfl:X del-init:X del-estimate:[X]
	del-max:X del-glue:X del-on-restart:X fast-exit single-shot keep-facts preserve-facts:X parse-ext parse-maxsat`

var shortTuningFlags = map[string]byte{"restarts": 'r', "deletion": 'd'}

const unsupportedFlags = `no-ufs-check lemma-in lemma-out lemma-out-lbd lemma-out-max lemma-out-dom lemma-out-txt
	hcc-out opt-sat output-debug print-portfolio compute rewrite-minimize`

// canBeOff reports whether a flag has the form --no-name.
func (f clingoFlag) canBeOff() bool {
	return f.usage == "" || slices.Contains([]string{"project", "dom-mod", "stats", "solve-limit", "opt-stop", "supp-models"}, f.name)
}

func clingoUsage() string {
	var text strings.Builder
	for _, f := range clingoFlags() {
		if f.usage == "" {
			continue
		}
		spelling := "    --" + f.name
		if f.short != 0 {
			spelling = fmt.Sprintf("-%c, --%s", f.short, f.name)
		}
		if rest, optional := strings.CutPrefix(f.argument, "["); optional {
			spelling += "[=" + rest
		} else if f.argument != "" {
			spelling += "=" + f.argument
		}
		fmt.Fprintf(&text, "  %-38s %s\n", spelling, f.usage)
	}
	return text.String() + "A flag that only tunes clasp's search is accepted, and has no effect.\nThese are refused: --output=smodels, --" +
		strings.Join(strings.Fields(unsupportedFlags), ", --") + ".\n"
}

func (t tool) findFlag(arg string) (f clingoFlag, value string, attached bool, err error) {
	flags := append(clingoFlags(), ignoredFlags(t.tuning)...)
	if !strings.HasPrefix(arg, "--") {
		if i := slices.IndexFunc(flags, func(f clingoFlag) bool { return f.short == arg[1] }); i >= 0 {
			return flags[i], arg[2:], len(arg) > 2, nil
		}
		return f, "", false, usageError("unknown option "+arg, "run with --help for the options")
	}
	name, value, attached := strings.Cut(arg[2:], "=")
	var names, matches []string
	for _, candidate := range flags {
		if names = append(names, candidate.name); candidate.name == name {
			return candidate, value, attached, nil
		}
		if strings.HasPrefix(candidate.name, name) {
			f, matches = candidate, append(matches, "--"+candidate.name)
		}
	}
	if rest, off := strings.CutPrefix(name, "no-"); off && matches == nil && !attached && !strings.HasPrefix(rest, "no-") {
		if f, _, _, err := t.findFlag("--" + rest); err == nil && f.canBeOff() {
			return f, "no", true, nil
		}
	}
	switch near := flp.Nearest(name, names); {
	case len(matches) == 1:
		return f, value, attached, nil
	case len(matches) > 1:
		return f, "", false, usageError("ambiguous option --"+name, "it could be "+strings.Join(matches, ", "))
	case near != "":
		return f, "", false, usageError("unknown option --"+name, "did you mean --"+near+"?")
	}
	return f, "", false, usageError("unknown option --"+name, "run with --help for the options")
}

func (d *dropIn) parse(args []string) error {
	for i := 0; i < len(args); i++ {
		arg := args[i]
		switch {
		case arg == "--":
			d.files = append(d.files, args[i+1:]...)
			return nil
		case arg != "" && strings.Trim(arg, "0123456789") == "":
			arg = "-n" + arg
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			d.files = append(d.files, arg)
			continue
		}
		f, value, attached, err := d.tool.findFlag(arg)
		if err != nil {
			return err
		}
		if (!attached || value == "" && !f.takesText()) && f.argument != "" && f.argument[0] != '[' {
			if i++; i == len(args) {
				return usageError("the option --"+f.name+" needs a value", "write it as --"+f.name+"="+f.argument)
			}
			value = args[i]
		}
		if !f.takesText() { // clients pass "-n 0" as one argument
			value = strings.TrimSpace(value)
		}
		if err := f.set(d, value); err != nil {
			return usageError(fmt.Sprintf("option --%s: %v", strings.TrimSuffix(f.name+"="+value, "="), err), "run with --help for the options")
		}
	}
	return nil
}
