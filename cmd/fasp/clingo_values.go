package main

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
	"github.com/fasp-solver/fasp/solve"
)

// These methods read the values of clingo's flags, whose words may be in any letter case.

func (d *dropIn) setModels(value string) error {
	if d.limitGiven = value != "-1"; !d.limitGiven {
		return nil
	}
	return wholeNumber(&d.options.Limit, 0, math.MaxInt64)(value)
}

func (d *dropIn) setQuiet(value string) error {
	if value == "" {
		value = "2"
	}
	var amounts []report.Amount
	for word := range strings.SplitSeq(value, ",") {
		var amount report.Amount
		if err := oneOf(&amount, "0", "1", "2").Set(word); err != nil {
			return err
		}
		amounts = append(amounts, amount)
	}
	d.text.Quiet = report.Quiet{Models: amounts[0], Costs: amounts[min(1, len(amounts)-1)]}
	return nil
}

func (d *dropIn) setOutputFormat(value string) error {
	if value == "1" {
		return errUnsupported
	}
	return wholeNumber(&d.outputFormat, 0, 3)(value)
}

func (d *dropIn) setSeparator(value string) error {
	d.text.Separator = strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\v`, "\v", `\\`, `\`).Replace(value)
	return nil
}

func (d *dropIn) setAtomFormat(value string) error {
	var ok bool
	if d.text.Prefix, d.text.Suffix, ok = strings.Cut(strings.Replace(value, "%0", "%s", 1), "%s"); !ok {
		return errors.New("the format must have %s or %0")
	}
	return nil
}

func (d *dropIn) setThreads(value string) error {
	count, _, _ := strings.Cut(value, ",") // compete or split: fasp picks by itself
	return wholeNumber(&d.threads, 1, maxThreads)(count)
}

func (d *dropIn) setWarnings(value string) error {
	class, off := strings.CutPrefix(value, "no-")
	if _, known := warningClasses[class]; known {
		d.muted[class] = off
		return nil
	}
	if value != "all" && value != "none" {
		return errors.New("write all, none, or a class such as no-atom-undefined")
	}
	for class := range warningClasses {
		d.muted[class] = value == "none"
	}
	return nil
}

func anyCase(word string, words []string) string {
	if i := slices.IndexFunc(words, func(w string) bool { return strings.EqualFold(w, word) }); i >= 0 {
		return words[i]
	}
	return word
}

func (d *dropIn) setOptMode(value string) error {
	parts := strings.Split(value, ",")
	if err := oneOf(&d.options.OptMode, optModes...).Set(anyCase(parts[0], optModes)); err != nil {
		return err
	}
	return d.setBounds(parts[1:])
}

func (d *dropIn) setBounds(words []string) error {
	for _, word := range words {
		bound, err := strconv.ParseInt(word, 10, 64)
		if err != nil {
			return errors.New("a bound must be an integer")
		}
		d.options.MaxCosts = append(d.options.MaxCosts, bound)
	}
	return nil
}

func (d *dropIn) setEnumMode(value string) error {
	switch value = strings.ToLower(value); value {
	case "bt", "record":
		d.options.EnumMode = solve.Each
		return nil
	case "query":
		value = "cautious"
	case "domrec", "user":
		return errUnsupported
	}
	return oneOf(&d.options.EnumMode, enumModes...).Set(value)
}

func (d *dropIn) setProject(value string) error {
	d.projection, _, _ = strings.Cut(strings.ToLower(value), ",")
	if !slices.Contains([]string{"", "auto", "show", "project", "no", "0", "1", "2", "3"}, d.projection) {
		return errors.New("write auto, show, project or no")
	}
	d.options.Project = d.projection != "no" && d.projection != "0"
	return nil
}

func (d *dropIn) setHeuristic(value string) error {
	name, _, _ := strings.Cut(strings.ToLower(value), ",")
	if !slices.Contains([]string{"domain", "berkmin", "vmtf", "vsids", "unit", "none"}, name) {
		return errors.New("write Domain, Berkmin, Vmtf, Vsids, Unit or None")
	}
	if d.options.IgnoreHeuristics = name != "domain"; name != "domain" {
		d.ignored = append(d.ignored, "--heuristic")
	}
	return nil
}

func (d *dropIn) setMode(value string) error {
	var mode uint8
	err := oneOf(&mode, "clingo", "clasp", "gringo").Set(strings.ToLower(value))
	d.groundOnly = d.groundOnly || mode == 2
	return err
}

func (d *dropIn) setOutput(value string) error {
	switch d.groundOnly = true; value {
	case "text":
		d.groundFormat = asClingoText
	case "intermediate":
		d.groundFormat = asAspif
	default:
		return errUnsupported
	}
	return nil
}
