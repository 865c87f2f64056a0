package main

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/flp"
)

// Clients tell bad input from a program without models by clingo's own words on
// standard error. So each diagnostic is led by the lines that clingo would print.

// warningClasses maps the names of clingo's -W to how fasp's warnings of that class start.
var warningClasses = map[string]string{
	"atom-undefined": "no head can derive", "operation-undefined": "undefined arithmetic",
	"file-included": "", "global-variable": "", "variable-unbounded": "", "other": "",
}

func classOf(warning *flp.Diagnostic) string {
	for class, start := range warningClasses {
		if start != "" && strings.HasPrefix(warning.Message, start) {
			return class
		}
	}
	return "other"
}

func (d *dropIn) isMuted(warning *flp.Diagnostic) bool { return d.muted[classOf(warning)] }

var (
	tokenPattern  = regexp.MustCompile(`^(?:[#-]?[\w']+|"(?:\\.|[^"\\])*"|:-|:~|\.\.|\S)`)
	negations     = regexp.MustCompile(`^(not\s+)+`)
	unsafePattern = regexp.MustCompile(`^variables? (.+?) (?:is|are) unsafe`)
)

// textAt returns the source from the place of d to the end of its line.
func textAt(d *flp.Diagnostic) string { return string([]rune(d.Source)[d.Caret:]) }

// termAt returns the name at the place of d, with any arguments.
func termAt(d *flp.Diagnostic) string {
	text := negations.ReplaceAllString(textAt(d), "")
	end := len(tokenPattern.FindString(text))
	for depth := 0; end < len(text) && (depth > 0 || text[end] == '('); {
		token := cmp.Or(tokenPattern.FindString(text[end:]), text[end:end+1])
		if end += len(token); token == "(" {
			depth++
		} else if token == ")" {
			depth--
		}
	}
	return text[:end]
}

// clingoLine spans the given text at the place of d. Each detail gets a line of its own.
func clingoLine(d *flp.Diagnostic, spanned, message string, details ...string) string {
	file := d.File
	if file == stdinName {
		file = "-"
	}
	column := max(d.Column, 1)
	line := fmt.Sprintf("%s:%d:%d-%d: %s", file, max(d.Line, 1), column, column+max(1, utf8.RuneCountInString(spanned)), message)
	text := flp.Printable(line) + "\n"
	for _, detail := range details {
		text += "  " + flp.Printable(detail) + "\n"
	}
	return text
}

func clingoInfo(d *flp.Diagnostic) string {
	term := termAt(d)
	switch class := classOf(d); {
	case class == "atom-undefined" && (strings.HasPrefix(term, "#") || strings.HasPrefix(textAt(d), term+"/")):
		signature, _, _ := strings.Cut(strings.TrimPrefix(d.Message, warningClasses[class]+" "), ",")
		return clingoLine(d, term, "info: no atoms over signature occur in program:", signature)
	case class == "atom-undefined":
		return clingoLine(d, term, "info: atom does not occur in any rule head:", term)
	case class == "operation-undefined":
		return clingoLine(d, term, "info: operation undefined:", strings.TrimSpace(d.Source))
	case strings.HasSuffix(d.Message, "this instance is ignored"):
		return clingoLine(d, term, "info: tuple ignored:", strings.TrimSpace(d.Source))
	}
	return clingoLine(d, term, "info: "+d.Message)
}

func clingoParseError(d *flp.Diagnostic) string {
	token := tokenPattern.FindString(strings.TrimSpace(textAt(d)))
	missing, isInclude := strings.CutPrefix(d.Message, "cannot include ")
	switch {
	case d.Line == 0:
		return "<cmd>: error: file could not be opened:\n  " + flp.Printable(d.File) + "\n"
	case isInclude:
		missing, _, _ = strings.Cut(missing, ": ")
		return clingoLine(d, token, "error: file could not be opened:", missing)
	case strings.Contains(d.Message, "not supported"):
		return clingoLine(d, token, "error: "+d.Message)
	case token == "" && strings.HasPrefix(d.Message, "missing full stop"):
		return clingoLine(d, token, "error: syntax error, expecting .")
	}
	return clingoLine(d, token, "error: syntax error, unexpected "+cmp.Or(token, "EOF"))
}

// A statementIndex finds the statement that a diagnostic is about.
type statementIndex struct {
	source *flp.Program
	places []statementPlace // in order, once one is asked for
}

type statementPlace struct {
	start     *flp.Diagnostic
	statement *flp.Statement
}

func comparePlaces(a, b *flp.Diagnostic) int {
	return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line, a.Column-b.Column)
}

func (x *statementIndex) find(d *flp.Diagnostic) (start *flp.Diagnostic, text string) {
	if x.places == nil {
		for _, s := range x.source.Statements {
			x.places = append(x.places, statementPlace{x.source.Diagnose(s.Pos, "", ""), s})
		}
		slices.SortFunc(x.places, func(a, b statementPlace) int { return comparePlaces(a.start, b.start) })
	}
	i, exact := slices.BinarySearchFunc(x.places, d, func(p statementPlace, d *flp.Diagnostic) int { return comparePlaces(p.start, d) })
	if !exact {
		i--
	}
	if i < 0 || x.places[i].start.File != d.File {
		return d, strings.TrimSpace(d.Source)
	}
	return x.places[i].start, x.source.Text(x.places[i].statement)
}

func (x *statementIndex) clingoError(d *flp.Diagnostic) string {
	if names := unsafePattern.FindStringSubmatch(d.Message); names != nil {
		start, text := x.find(d)
		lines := clingoLine(start, text, "error: unsafe variables in:", text)
		for name := range strings.SplitSeq(names[1], ", ") {
			lines += clingoLine(d, termAt(d), "note: '"+name+"' is unsafe")
		}
		return lines
	}
	if strings.HasPrefix(d.Message, "the constant ") && strings.Contains(d.Message, " is defined twice") {
		start, text := x.find(d)
		return clingoLine(start, text, "error: redefinition of constant:", text)
	}
	return clingoLine(d, termAt(d), "error: "+d.Message)
}

// status is [statusOf] in clingo's words.
func (d *dropIn) status(err error) int {
	var diagnostics flp.Diagnostics
	in := d.parsed.Load()
	if limit.Reached(err) || in == nil || !errors.As(err, &diagnostics) {
		status := statusOf(err)
		if status == exitBadInput {
			say("*** ERROR: (clingo): stopped because of errors\n")
		}
		return status
	}
	index, unparsed := statementIndex{source: in.source}, map[*flp.Diagnostic]bool{}
	for _, fault := range in.faults {
		unparsed[fault] = true
	}
	for _, fault := range diagnostics {
		if unparsed[fault] {
			say(clingoParseError(fault))
		} else {
			say(index.clingoError(fault))
		}
		sayDiagnostic(fault)
	}
	if in.faults != nil || in.source == nil {
		say("*** ERROR: (clingo): parsing failed\n")
	} else {
		say("*** ERROR: (clingo): grounding stopped because of errors\n")
	}
	return exitBadInput
}
