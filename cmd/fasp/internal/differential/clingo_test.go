package differential

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve"
)

func needClingo(t *testing.T) {
	if _, err := exec.LookPath("clingo"); err != nil && os.Getenv("FASP_NO_SKIP") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("clingo is not installed")
	}
}

// clingo returns the models, without costs.
func (s subject) clingo(flags ...string) (answers []answer) {
	command := exec.Command("clingo", append([]string{"0", "-V0", "-Wnone", "--outf=2", "--opt-mode=ignore"}, flags...)...)
	var stderr strings.Builder
	command.Stdin, command.Stderr = strings.NewReader(s.text), &stderr
	out, _ := command.Output() // its exit code is never 0
	var report struct {
		Result string
		Call   []struct{ Witnesses []struct{ Value []string } }
	}
	if err := json.Unmarshal(out, &report); err != nil || report.Result == "UNKNOWN" {
		s.fail("clingo gave no answer: %v\n%s", err, stderr.String())
	}
	for _, w := range report.Call[0].Witnesses {
		answers = append(answers, newAnswer(w.Value))
	}
	return answers
}

// agreesWithClingo allows for one fault of clingo 5.4: its preprocessing can lose
// models of a disjunction on a positive loop. Without that step it must agree.
func (s subject) agreesWithClingo(want []answer) bool {
	want = slices.Clone(want)
	for i := range want {
		want[i].costs = nil
	}
	return slices.Equal(texts(s.clingo()), texts(want)) || slices.Equal(texts(s.clingo("--eq=0", "--no-gamma")), texts(want))
}

func (s subject) mustAgreeWithClingo(want []answer) {
	if !s.agreesWithClingo(want) {
		s.fail("clingo finds %.2000s, and fasp %.2000s", fmt.Sprintf("%q", texts(s.clingo())), fmt.Sprintf("%q", texts(want)))
	}
}

// hasFormThatClingoMisgrounds finds three forms on which the grounder of clingo 5.4 goes wrong if they are
// recursive: a conditional disjunct, an aggregate that binds a variable, and a bounded head that is in its own condition.
// For example, it gives "{t; p}. p : q; s :- p; #false : p, not t." the model {p, s}.
func (s subject) hasFormThatClingoMisgrounds() (found bool) {
	for _, rule := range s.translate().Rules {
		rule.Walk(func(l *flp.Literal) {
			found = found || l.Kind == flp.Aggregate && l.Value != nil
		})
	}
	for _, rule := range s.parse().Statements {
		if rule.Head != nil && rule.Head.Kind == flp.Disjunction {
			found = found || slices.ContainsFunc(rule.Head.Elements, func(e *flp.Element) bool { return len(e.Condition) > 0 })
		}
		found = found || rule.Head != nil && len(rule.Head.Guards) > 0 && isInItsOwnCondition(rule.Head)
	}
	return found
}

// hasChoiceThatCanCapture finds a choice of one element, whose local variables clingo
// confuses with those of the body. The translation renames them.
func (s subject) hasChoiceThatCanCapture() bool {
	return slices.ContainsFunc(s.parse().Statements, func(rule *flp.Statement) bool {
		return rule.Head != nil && rule.Head.Kind == flp.Aggregate && len(rule.Head.Elements) == 1 && len(rule.Head.Elements[0].Condition) > 0 &&
			slices.ContainsFunc(rule.Body, func(l *flp.Literal) bool { return len(l.Elements) > 0 })
	})
}

func isInItsOwnCondition(head *flp.Literal) bool {
	derived := map[string]bool{}
	for _, e := range head.Elements {
		if e.Head != nil && e.Head.Kind == flp.Atom {
			derived[e.Head.Term.Name] = true
		}
	}
	return slices.ContainsFunc(head.Elements, func(e *flp.Element) bool {
		return slices.ContainsFunc(e.Condition, func(l *flp.Literal) bool { return l.Kind == flp.Atom && derived[l.Term.Name] })
	})
}

func TestClingoSolvesTheTranslation(t *testing.T) {
	needClingo(t)
	var overruled atomic.Int64
	t.Cleanup(func() {
		if t.Logf("the definition overruled clingo %d times", overruled.Load()); overruled.Load() > int64(2+*programs/1000) {
			t.Error("that is too often for the known faults")
		}
	})
	eachSmall(t, *programs/5, func(s subject, want []answer) {
		if strings.Contains(s.text, "1000000007") { // clingo's integers have 32 bits
			s.text = strings.ReplaceAll(s.text, "1000000007", "1009")
			want = s.solve(s.ground(1), everyModel)
		}
		if strings.Contains(s.text, "#function") || strings.Contains(s.text, " in ") || strings.Contains(s.text, "#formula") || s.hasChoiceThatCanCapture() {
			var exact bool
			if s, exact = s.translation(); !exact {
				return
			}
		}
		s.same("fasp", s.solve(s.ground(1), everyModel), want)
		if !s.hasFormThatClingoMisgrounds() {
			s.mustAgreeWithClingo(want)
		} else if !s.agreesWithClingo(want) {
			overruled.Add(1)
			s.Logf("seed %d: the definition overrules clingo on\n%s", s.seed, s.text)
		}
	})
}

func TestAgainstClingo(t *testing.T) {
	needClingo(t)
	t.Run("terms", func(t *testing.T) {
		t.Parallel()
		for i := range uint64(*programs / 20) {
			s := newSubject(t, random.Terms, *firstSeed+i)
			s.mustAgreeWithClingo(s.solve(s.ground(1), solve.Options{}))
		}
	})
	t.Run("puzzles", func(t *testing.T) {
		t.Parallel()
		for i := range uint64(*programs / 100) {
			s := newSubject(t, random.Puzzles, *firstSeed+i)
			if plain, exact := s.translation(); exact && !strings.Contains(s.text, "1000000007") { // clingo's integers have 32 bits
				plain.mustAgreeWithClingo(s.solve(s.ground(1), everyModel))
			}
		}
	})
}
