// Package bench runs fasp and clingo, or CP-SAT, side by side, one process at a time and
// never through a shell. It checks that they agree, and reports time and peak
// memory as a table, as JSON and as a plot.
package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/fasp-solver/fasp/flp"
)

// An Entry is one problem. A manifest is a JSON list of them.
type Entry struct {
	Name  string   `json:"name"`
	Kind  string   `json:"kind,omitempty"`
	Files []string `json:"files"`
	// Args go to both solvers.
	Args []string `json:"args,omitempty"`
	// Models is the number to ask for, 0 for all. The default is 1, or with an objective an optimal one.
	Models *int `json:"models,omitempty"`
	// Baselines are other files for clingo, by name. Without the one that a run asks
	// for, clingo gets Files, or their translation if they have functions. The one named "cpsat"
	// is for CP-SAT: a Python file with build(model, facts), a file of facts, and any parameters as name:value.
	Baselines map[string][]string `json:"baselines,omitempty"`

	// Result, Count and Costs, if set, are the answer that is expected.
	Result string  `json:"result,omitempty"`
	Count  *int64  `json:"count,omitempty"`
	Costs  []int64 `json:"costs,omitempty"`
}

// Load reads a manifest. Its paths are relative to its own folder.
func Load(manifest string) ([]Entry, error) {
	fail := func(message string) error { return flp.Diagnostics{{File: manifest, Message: message}} }
	data, err := os.ReadFile(manifest)
	if err != nil {
		return nil, fail("cannot read the manifest: " + errors.Unwrap(err).Error())
	}
	text, err := flp.Decode(string(data))
	if err != nil {
		return nil, fail(err.Error())
	}
	var entries []Entry
	if err := json.Unmarshal([]byte(text), &entries); err != nil {
		return nil, jsonDiagnostic(manifest, []byte(text), err)
	}
	for i, e := range entries {
		if e.Name == "" || len(e.Files) == 0 {
			return nil, fail(fmt.Sprintf(`entry %d needs a "name" and "files"`, i+1))
		}
		e.resolve(filepath.Dir(manifest))
	}
	return entries, nil
}

func jsonDiagnostic(file string, text []byte, err error) error {
	offset := int64(len(text))
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mismatch.Offset
	}
	before := text[:min(offset, int64(len(text)))]
	return flp.Diagnostics{{
		File: file, Line: 1 + bytes.Count(before, []byte("\n")), Column: max(1, utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])),
		Message: strings.TrimPrefix(err.Error(), "json: "), Hint: `a manifest is a list such as [{"name": "tour", "files": ["tour.flp"]}]`,
	}}
}

// resolve makes the paths relative to a folder, in place.
func (e Entry) resolve(folder string) {
	lists := [][]string{e.Files}
	for name, files := range e.Baselines {
		if name == cpsat {
			files = files[:min(len(files), cpsatFiles)]
		}
		lists = append(lists, files)
	}
	for _, files := range lists {
		for i, file := range files {
			if !filepath.IsAbs(file) {
				files[i] = filepath.Join(folder, file)
			}
		}
	}
}
