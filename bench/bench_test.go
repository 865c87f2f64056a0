package bench

import (
	"encoding/xml"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func solved(seconds float64, result string, count int64, costs ...int64) sample {
	a := &answer{Result: result}
	a.Models.Number, a.Models.Costs = count, costs
	return sample{seconds: seconds, megabytes: 10 * seconds, answer: a, costs: costs}
}

func TestDisagreement(t *testing.T) {
	three := int64(3)
	tests := []struct {
		name, want   string
		entry        Entry
		fasp, clingo sample
	}{
		{"same", "", Entry{}, solved(1, "SATISFIABLE", 3), solved(1, "SATISFIABLE", 3)},
		{"result", "clingo says UNSATISFIABLE, not SATISFIABLE", Entry{}, solved(1, "SATISFIABLE", 1), solved(1, "UNSATISFIABLE", 0)},
		{"expected count", "fasp finds 2 models, not 3", Entry{Count: &three}, solved(1, "SATISFIABLE", 2), sample{}},
		{"ways to an optimum differ", "", Entry{}, solved(1, "OPTIMUM FOUND", 2, 5), solved(1, "OPTIMUM FOUND", 9, 5)},
		{"optimum", "clingo finds the costs [4], not [5]", Entry{}, solved(1, "OPTIMUM FOUND", 2, 5), solved(1, "OPTIMUM FOUND", 2, 4)},
	}
	for _, tt := range tests {
		if got := disagreement(tt.entry, []string{fasp, clingo}, [][]sample{{tt.fasp}, {tt.clingo}}); got != tt.want {
			t.Errorf("%s: got %q, want %q", tt.name, got, tt.want)
		}
	}
}

func TestReport(t *testing.T) {
	const name = `</title><script>&"`
	var r Report
	once := func(seconds float64) sample { return solved(seconds, "SATISFIABLE", 1) }
	r.add(Entry{Name: name}, []string{fasp, clingo}, [][]sample{{once(9), once(1), once(0.5)}, {once(2), once(2), once(2)}})
	r.add(Entry{Name: "slow"}, []string{fasp, clingo}, [][]sample{{once(1)}, {{seconds: 8, megabytes: 80}}})
	var table, svg strings.Builder
	if err := errors.Join(r.summarize().WriteTable(&table), r.WriteSVG(&svg)); err != nil {
		t.Fatal(err)
	}
	if text := table.String(); !strings.Contains(text, ">8.00") || !strings.HasSuffix(text, "0.250    0.25\n") {
		t.Errorf("the mean of the median ratios 1/2 and 1/8 is 1/4:\n%s", text)
	}
	texts := ""
	for decoder := xml.NewDecoder(strings.NewReader(svg.String())); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			texts += string(text)
		}
	}
	if !strings.Contains(texts, name+": 1.00 s") || !strings.Contains(texts, "clingo: 1 of 2") {
		t.Errorf("the plot says %s", texts)
	}
}

func TestReportOfUnfinishedEntries(t *testing.T) {
	var r Report
	stopped := func(costs ...int64) sample { return sample{seconds: 8, megabytes: 80, costs: costs} }
	r.add(Entry{Name: "open"}, []string{fasp, cpsat}, [][]sample{{stopped(), stopped(7), stopped(9)}, {solved(2, "OPTIMUM FOUND", 1, 5)}})
	r.add(Entry{Name: "alone"}, []string{fasp}, [][]sample{{{seconds: 8, outOfMemory: true}}})
	var table strings.Builder
	if err := r.summarize().WriteTable(&table); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"cpsat s", "fasp: cost 9  cpsat: cost 5\n", "fasp: out of memory\n"} {
		if !strings.Contains(table.String(), want) || r.Time != 4 {
			t.Errorf("want %q, and the mean 4 of the one entry with a peer:\n%s", want, &table)
		}
	}
}

func TestSuiteIsItsManifest(t *testing.T) {
	folder := t.TempDir()
	entries, err := Suite(folder, 1)
	loaded, loadErr := Load(filepath.Join(folder, "index.json"))
	if err := errors.Join(err, loadErr); err != nil || !reflect.DeepEqual(entries, loaded) {
		t.Errorf("the manifest gives %v and %+v, want %+v", err, loaded, entries)
	}
}

func TestSuiteDependsOnItsSeedAlone(t *testing.T) {
	contents := func(seed uint64) (all string) {
		entries, err := Suite(t.TempDir(), seed)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range entries {
			for _, file := range append(e.Files, e.Baselines["expert"]...) {
				data, err := os.ReadFile(file)
				if err != nil {
					t.Fatal(err)
				}
				all += string(data)
			}
		}
		return all
	}
	if first := contents(1); first != contents(1) || first == contents(2) {
		t.Error("one seed must give one suite, and another seed another")
	}
}

func TestBadManifest(t *testing.T) {
	for text, want := range map[string]string{"[\n{\"name\": 7}]": ":2:10: error:", `[{"name": "a"}]`: `entry 1 needs`, "[{": ":1:2: error:"} {
		manifest := filepath.Join(t.TempDir(), "m.json")
		if err := os.WriteFile(manifest, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := Load(manifest); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", text, err, want)
		}
	}
}
