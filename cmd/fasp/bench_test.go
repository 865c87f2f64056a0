package main

import (
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/bench"
)

// pythonWithORTools returns FASP_ORTOOLS, or else python3.
func pythonWithORTools(t *testing.T) string {
	python := cmp.Or(os.Getenv("FASP_ORTOOLS"), "python3")
	if err := exec.Command(python, "-c", "import ortools.sat.python.cp_model").Run(); err != nil && os.Getenv("FASP_NO_SKIP") != "" {
		t.Fatal(python, "has no OR-Tools:", err)
	} else if err != nil {
		t.Skip(python, "has no OR-Tools")
	}
	return python
}

// No solver may beat an optimum that the other has proved, however far either gets in the time.
func TestNumberProgramsAgreeWithCPSAT(t *testing.T) {
	r := execute(fasp("bench", "--against=cpsat", "--python", pythonWithORTools(t), "--repeat=1", "--time-limit=2", "--format=json"), "")
	var report bench.Report
	if err := json.Unmarshal([]byte(r.stdout), &report); err != nil || r.status != exitSuccess || len(report.Rows) != 13 {
		t.Fatalf("status %d and %v, want 13 entries:\n%s%s", r.status, err, r.stdout, r.stderr)
	}
	for _, row := range report.Rows {
		for _, sides := range [][2]*bench.Measurement{{&row.Fasp, row.CPSAT}, {row.CPSAT, &row.Fasp}} {
			if proved, other := sides[0], sides[1]; proved.Solved && (proved.Cost == nil || other.Cost != nil && *other.Cost < *proved.Cost) {
				t.Errorf("%s: one side ends with no model, or with a worse one than the other has:\n%s", row.Name, r.stdout)
			}
		}
	}
}

func TestOwnModelForCPSAT(t *testing.T) {
	python := pythonWithORTools(t)
	const model = "def build(m, f):\n    m.Minimize(m.NewIntVar(f['low'][0][0], 9, ''))\n"
	tests := []struct {
		name, model, facts, want string
		status                   int
	}{
		{"agrees", model, "low( -3 ). % the least\n", "geometric mean", exitSuccess},
		{"another optimum", strings.Replace(model, "[0][0]", "[0][0] + 1", 1), "low(3).", "cpsat finds the costs [4], not [3]", exitDisagreement},
		{"no integer", model, "low(3).\n\nname(a).", "facts.lp:3: CP-SAT takes only facts whose arguments are integers", 2},
		{"faulty model", "def build(m, f):\n    missing()\n", "low(3).", "NameError", 2},
	}
	for _, tt := range tests {
		folder := t.TempDir()
		for name, text := range map[string]string{
			"least.flp": "x in L..9 :- low(L). #minimize{ x }.", "least.py": tt.model, "facts.lp": tt.facts,
			"index.json": `[{"name": "least", "files": ["least.flp", "facts.lp"], "baselines": {"cpsat": ["least.py", "facts.lp", "linearization_level:0"]}}]`,
		} {
			check(t, os.WriteFile(folder+"/"+name, []byte(text), 0o600))
		}
		r := execute(fasp("bench", "--against=cpsat", "--python", python, "--repeat=1", folder+"/index.json"), "")
		if r.status != tt.status || !strings.Contains(r.stdout+r.stderr, tt.want) {
			t.Errorf("%s: status %d, want %d and %q:\n%s%s", tt.name, r.status, tt.status, tt.want, r.stdout, r.stderr)
		}
	}
}
