package differential

import (
	"encoding/json"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/solve"
)

func needClingo(t *testing.T) {
	if _, err := exec.LookPath("clingo"); err != nil && os.Getenv("FASP_NO_SKIP") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("clingo is not installed")
	}
}

// clingo returns the models of text, without costs.
func (s subject) clingo(text string, flags ...string) (answers []answer) {
	command := exec.Command("clingo", append([]string{"0", "-V0", "-Wnone", "--outf=2", "--opt-mode=ignore"}, flags...)...)
	var stderr strings.Builder
	command.Stdin, command.Stderr = strings.NewReader(text), &stderr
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

// agreesWithClingo allows for one fault of clingo 5.4: its preprocessing can lose or
// double models of a disjunction on a positive loop. Without that step it must agree.
func (s subject) agreesWithClingo(text string, want []answer) {
	want = slices.Clone(want)
	for i := range want {
		want[i].costs = nil
	}
	if got := s.clingo(text); !slices.Equal(texts(got), texts(want)) {
		s.Logf("seed %d: asking clingo again without its preprocessing", s.seed)
		s.same("clingo", s.clingo(text, "--eq=0", "--no-gamma"), want)
	}
}

func TestClingoSolvesTheTranslation(t *testing.T) {
	needClingo(t)
	eachSmall(t, *programs/5, func(s subject, want []answer) {
		s.same("fasp", s.solve(s.ground(1), everyModel), want)
		s.text = strings.ReplaceAll(s.text, "1000000007", "1009") // clingo's integers have 32 bits
		want = s.solve(s.ground(1), everyModel)
		if strings.Contains(s.text, "#function") || strings.Contains(s.text, " in ") {
			s = s.translation()
		}
		s.agreesWithClingo(s.text, want)
	})
}

func TestAgainstClingo(t *testing.T) {
	needClingo(t)
	t.Run("terms", func(t *testing.T) {
		t.Parallel()
		for i := range uint64(*programs / 20) {
			s := newSubject(t, random.Terms, *firstSeed+i)
			s.agreesWithClingo(s.text, s.solve(s.ground(1), solve.Options{}))
		}
	})
	t.Run("puzzles", func(t *testing.T) {
		t.Parallel()
		for i := range uint64(*programs / 100) {
			s := newSubject(t, random.Puzzles, *firstSeed+i)
			if !strings.Contains(s.text, "1000000007") { // clingo's integers have 32 bits
				s.agreesWithClingo(s.translation().text, s.solve(s.ground(1), everyModel))
			}
		}
	})
}
