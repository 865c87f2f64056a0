package main

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/domain"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/report"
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
	d.quietGiven = true
	d.text.Quiet = report.Quiet{Models: amounts[0], Costs: amounts[min(1, len(amounts)-1)]}
	return nil
}

func isOff(word string) bool {
	return slices.Contains([]string{"no", "off", "false", "0"}, strings.ToLower(word))
}

func setSwitch(target *bool, value string) error {
	if *target = !isOff(value); *target && !slices.Contains([]string{"", "yes", "on", "true", "1"}, strings.ToLower(value)) {
		return errors.New("write yes or no, or give no value")
	}
	return nil
}

// unsigned reads a number as clingo does, for which -1 and umax are the largest of 32 bits.
func unsigned(word string) (uint64, error) {
	switch word = strings.TrimSpace(word); word {
	case "-1", "umax":
		return math.MaxUint32, nil
	case "imax":
		return math.MaxInt32, nil
	}
	n, err := strconv.ParseUint(word, 10, 64)
	if err != nil {
		return 0, errors.New("write a whole number")
	}
	return n, nil
}

func (d *dropIn) setSeed(value string) (err error) {
	d.options.Seed, err = unsigned(value)
	return err
}

func (d *dropIn) setStats(value string) error {
	level, _, _ := strings.Cut(value, ",")
	if _, err := unsigned(level); err == nil && !isOff(level) {
		level = "yes"
	}
	return setSwitch(&d.stats, level)
}

func (d *dropIn) setSolveLimit(value string) error {
	limits := []*int64{&d.options.MaxConflicts, &d.options.MaxRestarts}
	*limits[0], *limits[1], d.skipped = 0, 0, false
	if value != "0" && isOff(value) {
		return nil
	}
	for i, word := range strings.SplitN(value, ",", len(limits)) {
		n, err := unsigned(word)
		if err != nil {
			return err
		}
		if d.skipped = d.skipped || n == 0; n < math.MaxUint32 {
			*limits[i] = int64(n)
		}
	}
	return nil
}

var signaturePattern = regexp.MustCompile(`^-?[_']*[a-z][\w']*/\d+$`)

func (d *dropIn) setShown(value string) error {
	for signature := range strings.SplitSeq(value, ",") {
		if signature = strings.TrimSpace(signature); !signaturePattern.MatchString(signature) {
			return errors.New("write signatures such as p/1,-q/2")
		}
		d.directives += "#show " + signature + ".\n"
	}
	return nil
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
	d.formatsAtoms = true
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

func appendBounds(bounds []int64, words []string) ([]int64, error) {
	for _, word := range words {
		bound, err := strconv.ParseInt(strings.TrimSpace(word), 10, 64)
		if err != nil {
			return nil, errors.New("a bound must be an integer")
		}
		bounds = append(bounds, bound)
	}
	return bounds, nil
}

func (d *dropIn) setBounds(words []string) (err error) {
	d.options.MaxCosts, err = appendBounds(d.options.MaxCosts, words)
	return err
}

func (d *dropIn) setOptStop(value string) (err error) {
	if d.stopCosts = nil; value == "0" || !isOff(value) {
		d.stopCosts, err = appendBounds(nil, strings.Split(value, ","))
	}
	return err
}

func (d *dropIn) setEnumMode(value string) error {
	value = strings.ToLower(value)
	switch d.options.RecordHeuristics = value == "domrec"; value {
	case "bt", "record", "domrec":
		value = "auto"
	case "query":
		value = "cautious"
	case "user":
		return errUnsupported
	}
	return oneOf(&d.options.EnumMode, enumModes...).Set(value)
}

func (d *dropIn) setDomainDefault(value string) (err error) {
	if d.domain = (domain.Default{}); !isOff(value) {
		d.domain, err = domain.Parse(value)
	}
	return err
}

func (d *dropIn) setProject(value string) error {
	d.projection, _, _ = strings.Cut(strings.ToLower(value), ",")
	d.options.Project, d.projectsOnShown = !isOff(d.projection), d.projection == "show"
	if _, err := unsigned(d.projection); err != nil && d.options.Project && !slices.Contains([]string{"", "auto", "show", "project"}, d.projection) {
		return errors.New("write auto, show, project or no")
	}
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
	if d.groundOnly = true; value == "smodels" {
		return errUnsupported
	}
	return oneOf(&d.output, "intermediate", "text", "reify").Set(strings.ToLower(value))
}

func (d *dropIn) setPre(value string) error {
	if value != "" && !strings.EqualFold(value, "aspif") {
		return errUnsupported
	}
	return d.setOutput("intermediate")
}
