package workspace

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/translate"
)

// A Problem is a diagnostic with the text that it marks.
type Problem struct {
	Span
	Warning       bool
	Message, Hint string
}

// Problems returns an entry for each open file, and each that those include. It fails only if ctx ends.
func (w *Workspace) Problems(ctx context.Context) (map[*File][]Problem, error) {
	all, checked := map[*File][]Problem{}, map[*Program]map[*File][]Problem{}
	for _, open := range w.openFiles() {
		p := w.ProgramOf(open)
		if checked[p] == nil {
			var err error
			if checked[p], err = p.problems(ctx); err != nil {
				return nil, err
			}
		}
		for _, f := range p.files {
			if _, known := all[f]; f == open || !known && w.open[f.key] == nil {
				all[f] = checked[p][f]
			}
		}
	}
	return all, nil
}

// maxProblems is for one file. An editor grows slow on more.
const maxProblems = 1000

func (p *Program) problems(ctx context.Context) (map[*File][]Problem, error) {
	rules, err := translate.Program(ctx, &p.source)
	faults, isFaulty := errors.AsType[flp.Diagnostics](err)
	if err != nil && !isFaulty {
		return nil, err
	}
	diagnostics := slices.Concat(p.errs, faults)
	if p.errs == nil { // a statement that is lost would cause false warnings
		diagnostics = append(diagnostics, rules.Warnings...)
	}
	found := map[*File][]Problem{}
	for _, d := range diagnostics {
		f := p.byName[d.File]
		if f == nil {
			f = p.files[0]
		}
		if len(found[f]) < maxProblems {
			found[f] = append(found[f], Problem{f.mark(d), d.Warning, d.Message, d.Hint})
		}
	}
	return found, nil
}

// maxMarked bounds the text that is scanned for one mark, in bytes.
const maxMarked = 200

// mark returns the token at a diagnostic's place, or the empty span there. It scans only the
// rest of the line, since the tokens of the whole file would take as long as the check.
func (f *File) mark(d *flp.Diagnostic) Span {
	line, offset := f.Line(max(d.Line-1, 0))
	for range d.Column - 1 {
		_, size := utf8.DecodeRuneInString(line)
		line, offset = line[size:], offset+size
	}
	var tokens []flp.Token
	rest := strings.ToValidUTF8(line[:min(len(line), maxMarked)], "")
	_ = flp.Scan(f.Path, rest, flp.ByName, func(more []flp.Token) { tokens = append(tokens, more...) }) // a piece need not parse
	if len(tokens) == 0 || tokens[0].Offset > 0 || tokens[0].Role == flp.RoleComment {
		return Span{f, offset, offset}
	}
	first, last := tokens[0], tokens[0]
	if t, ok := subjectAmong(tokens, d.Message); ok && first.Role == flp.RoleKeyword {
		first, last = t, t // and not the "not" or "#show" before it
	} else if len(tokens) > 1 && tokens[1].Offset == 1 && slices.Contains([]string{"#", "&", "-"}, first.Text) {
		last = tokens[1]
	}
	return Span{f, offset + first.Offset, offset + last.Offset + len(last.Text)}
}

var subject = regexp.MustCompile(`(?:directive|theory atom|the sort|variables?|derive|function) ([#&-]?)([\w']+)`)

// subjectAmong finds the name that a message is about.
func subjectAmong(tokens []flp.Token, message string) (flp.Token, bool) {
	if name := subject.FindStringSubmatch(message); name != nil {
		for _, t := range tokens {
			if t.Text == name[2] {
				return t, true
			}
		}
	}
	return flp.Token{}, false
}
