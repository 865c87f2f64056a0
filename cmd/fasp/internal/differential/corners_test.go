package differential

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/solve"
)

// needClingo58 returns the command for the release whose corners fasp follows.
func needClingo58(t *testing.T) string {
	command := cmp.Or(os.Getenv("FASP_CLINGO58"), "clingo")
	if version, _ := exec.Command(command, "--version").Output(); !strings.Contains(string(version), "version 5.8") {
		if os.Getenv("FASP_NO_SKIP") != "" {
			t.Fatal("FASP_CLINGO58 does not name clingo 5.8")
		}
		t.Skip("clingo 5.8 is not installed")
	}
	return command
}

// A mode is a way to reason, with what both solvers must agree on.
type mode struct {
	flags   string
	options solve.Options
	digest  func([]answer) string
}

func allOf(answers []answer) string  { return fmt.Sprintf("%q", texts(answers)) }
func lastOf(answers []answer) string { return allOf(answers[max(0, len(answers)-1):]) }

var modes = []mode{
	{"--opt-mode=ignore", solve.Options{OptMode: solve.OptIgnore}, allOf},
	{"--opt-mode=enum", everyModel, allOf},
	{"--opt-mode=enum --heuristic=Domain", everyModel, allOf},
	{"--opt-mode=ignore --enum-mode=brave", solve.Options{OptMode: solve.OptIgnore, EnumMode: solve.Brave}, lastOf},
	{"--opt-mode=ignore --enum-mode=cautious", solve.Options{OptMode: solve.OptIgnore, EnumMode: solve.Cautious}, lastOf},
	{"--opt-mode=ignore --project", solve.Options{OptMode: solve.OptIgnore, Project: true}, func(answers []answer) string { return fmt.Sprint(len(answers)) }},
	{"--opt-mode=optN -q1", solve.Options{OptMode: solve.OptN}, func(answers []answer) string {
		if len(answers) > 0 && len(answers[0].costs) == 0 { // without costs, -q1 prints one model
			return "some"
		}
		return fmt.Sprintf("%q", slices.Compact(texts(answers)))
	}},
	{"--opt-mode=opt", solve.Options{}, func(answers []answer) string {
		return fmt.Sprint(len(answers) > 0, append([]answer{{}}, answers...)[len(answers)].costVector())
	}},
}

type witness struct {
	Value []string
	Costs []int64
}

func (s subject) witnesses(command, flags string) []witness {
	run := exec.Command(command, append(strings.Fields(flags), "0", "-V0", "-Wnone", "--outf=2")...)
	var stderr strings.Builder
	run.Stdin, run.Stderr = strings.NewReader(s.text), &stderr
	out, _ := run.Output() // its exit code is never 0
	var report struct {
		Result string
		Call   []struct{ Witnesses []witness }
	}
	if err := json.Unmarshal(out, &report); err != nil || report.Result == "UNKNOWN" {
		s.fail("clingo gave no answer: %v\n%s", err, stderr.String())
	}
	return report.Call[0].Witnesses
}

// withoutPriorities keeps the costs that are not zero, in order: the solvers differ in which idle priorities they list.
func withoutPriorities(atoms []string, costs []int64) answer {
	a := newAnswer(atoms)
	for i, cost := range slices.DeleteFunc(slices.Clone(costs), func(cost int64) bool { return cost == 0 }) {
		a.costs[int64(1-i)] = cost
	}
	return a
}

// hangsOnSimplification allows for two differences that docs/migrating.md describes.
func (s subject) hangsOnSimplification(m mode, ours, theirs []answer) bool {
	if strings.Contains(s.text, "#show p :") && (m.options.Project || m.options.EnumMode == solve.Cautious) {
		return len(ours) > 0 == (len(theirs) > 0) // clingo keeps an atom apart from the shown term that reads the same
	}
	if m.options.EnumMode == solve.Each || !strings.Contains(s.text, "#project") || len(ours) == 0 || len(theirs) == 0 {
		return false
	}
	// Consequences include what preprocessing finds equivalent to a projected atom, or true.
	return !slices.ContainsFunc(ours[len(ours)-1].atoms, func(atom string) bool { return !slices.Contains(theirs[len(theirs)-1].atoms, atom) })
}

// differenceFromClingo returns "" if there is none.
func (s subject) differenceFromClingo(command string) string {
	m := modes[s.seed%uint64(len(modes))]
	var ours, theirs []answer
	for _, a := range s.solve(s.ground(1), m.options) {
		costs := a.costVector()
		ours = append(ours, withoutPriorities(a.atoms, costs[:]))
	}
	for _, w := range s.witnesses(command, m.flags) {
		theirs = append(theirs, withoutPriorities(w.Value, w.Costs))
	}
	if m.digest(ours) == m.digest(theirs) || s.hangsOnSimplification(m, ours, theirs) {
		return ""
	}
	return fmt.Sprintf("with %s, clingo finds %.1000s, and fasp %.1000s", m.flags, m.digest(theirs), m.digest(ours))
}

func TestCornersAgainstClingo(t *testing.T) {
	command := needClingo58(t)
	t.Parallel()
	for i := range uint64(*programs / 3) {
		s := newSubject(t, random.Corners, *firstSeed+i)
		if difference := s.differenceFromClingo(command); difference != "" {
			s.fail("%s", difference)
		}
	}
}
