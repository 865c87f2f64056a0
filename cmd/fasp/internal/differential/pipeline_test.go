package differential

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/translate"
)

var (
	programs  = flag.Int("programs", 3000, "the number of random programs for each test")
	firstSeed = flag.Uint64("first", 0, "the first seed")
)

// A subject is one program on its way through the stages.
type subject struct {
	*testing.T
	seed    uint64
	text    string
	dialect flp.Dialect
}

func (s subject) fail(format string, args ...any) {
	s.Helper()
	s.Fatalf("seed %d, dialect %d: %s\n%s", s.seed, s.dialect, fmt.Sprintf(format, args...), s.text)
}

func (s subject) must(err error) {
	if s.Helper(); err != nil {
		s.fail("%v", err)
	}
}

func (s subject) parse() *flp.Program {
	source := &flp.Program{}
	s.must(source.Parse("random", s.text, s.dialect))
	return source
}

func (s subject) translate() *translate.Result {
	rules, err := translate.Program(context.Background(), s.parse())
	s.must(err)
	return rules
}

// hung turns a grounding that never ends into a failure that shows its program.
const hung = time.Minute

func (s subject) ground(threads int) *program.Program {
	return s.groundWith(ground.Options{Threads: threads})
}

func (s subject) groundWith(options ground.Options) *program.Program {
	ctx, cancel := context.WithTimeout(context.Background(), hung)
	defer cancel()
	p, err := ground.Program(ctx, s.translate(), options)
	s.must(err)
	return p
}

// derived is a subject made from s, which it quotes for the message of a failure.
func (s subject) derived(text string, dialect flp.Dialect) subject {
	return subject{s.T, s.seed, fmt.Sprintf("%% made from %q\n%s", s.text, text), dialect}
}

// translation returns the subject whose text is what fasp translate prints, and false if that refuses the one inexact form.
func (s subject) translation() (subject, bool) {
	var text strings.Builder
	err := s.translate().Print(&text)
	if err != nil && strings.Contains(s.text, "===") && strings.Contains(err.Error(), "no exact translation") {
		return s, false
	}
	s.must(err)
	return s.derived(text.String(), flp.ASP), true
}

// An answer is a model's sorted atoms and values, and its costs that are not zero, by priority.
type answer struct {
	atoms []string
	costs map[int64]int64
}

// unflattened returns "f(a)=b" for "holds_f(a,b)", and any other text as it is.
func unflattened(text string) string {
	cell, isValue := strings.CutPrefix(text, "holds_")
	for i, depth := len(cell)-2, 0; isValue; i-- {
		switch c := cell[i]; {
		case c == ')':
			depth++
		case c == '(' && depth > 0:
			depth--
		case c == '(':
			return cell[:i] + "=" + cell[i+1:len(cell)-1]
		case c == ',' && depth == 0:
			return cell[:i] + ")=" + cell[i+1:len(cell)-1]
		}
	}
	return text
}

func newAnswer(shown []string) answer {
	a := answer{costs: map[int64]int64{}}
	for _, text := range shown {
		a.atoms = append(a.atoms, unflattened(text))
	}
	slices.Sort(a.atoms)
	a.atoms = slices.Compact(a.atoms)
	return a
}

func (a answer) String() string {
	text := strings.Join(a.atoms, " ")
	if costs := a.costVector(); costs != [2]int64{} {
		text += fmt.Sprint(" ", costs)
	}
	return text
}

// costVector has the two priorities that random programs use, the higher first.
func (a answer) costVector() [2]int64 { return [2]int64{a.costs[1], a.costs[0]} }

func (s subject) solve(p *program.Program, options solve.Options) (answers []answer) {
	options.Seed = s.seed % 3
	for m, err := range solve.Models(context.Background(), p, options) {
		s.must(err)
		if options.OptMode == solve.OptN && options.EnumMode == solve.Each && m.Costs != nil && !m.Optimal {
			continue
		}
		a := newAnswer(slices.Collect(m.Shown()))
		for i, cost := range m.Costs {
			a.costs[p.Objectives[i].Priority] = cost
		}
		answers = append(answers, a)
	}
	return answers
}

func texts(answers []answer) (lines []string) {
	for _, a := range answers {
		lines = append(lines, a.String())
	}
	slices.Sort(lines)
	return lines
}

func (s subject) same(way string, got, want []answer) {
	if s.Helper(); !slices.Equal(texts(got), texts(want)) {
		s.fail("%s:\ngot  %d %.2000s\nwant %d %.2000s", way, len(got), fmt.Sprintf("%q", texts(got)), len(want), fmt.Sprintf("%q", texts(want)))
	}
}

var everyModel = solve.Options{OptMode: solve.OptEnum}
