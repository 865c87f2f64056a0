package main

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"testing"
)

// compare also runs the output of a difference, which must give the model to one program alone.
func (c testCase) compare(t *testing.T) {
	folder := t.TempDir()
	files := []string{writeFile(t, folder, "a."+c.Dialect, c.Source), writeFile(t, folder, "b."+c.Dialect, *c.Other)}
	var verdict struct {
		Equivalent bool
		Only       struct {
			File  string
			Model []string
		}
	}
	r := execute(fasp(slices.Concat([]string{"equiv", "--format", "json"}, files, c.Args)...), "")
	if json.Unmarshal([]byte(r.stdout), &verdict) != nil || verdict.Equivalent != c.Equivalent || (r.status == exitSuccess) != c.Equivalent {
		t.Fatalf("%s\nagainst\n%s\nwant equivalent: %v, got exit status %d\n%s%s", c.Source, *c.Other, c.Equivalent, r.status, r.stdout, r.stderr)
	}
	if c.Equivalent {
		return
	}
	text := execute(fasp(slices.Concat([]string{"equiv"}, files, c.Args)...), "").stdout
	for _, name := range []string{"context.flp", "context.lp"} {
		context := writeFile(t, folder, name, text)
		for _, file := range files {
			models := canonical(parseReport(t, execute(fasp("solve", "--format", "json", file, context), "")).models())
			if has := slices.Contains(models, canonical([][]string{verdict.Only.Model})[0]); has != (file == verdict.Only.File) {
				t.Errorf("with %s\n%s\n%s has the models %q", name, text, filepath.Base(file), models)
			}
		}
	}
}

func TestLawsOfThePaper(t *testing.T) {
	var laws []testCase
	check(t, json.Unmarshal([]byte(readFile(t, filepath.Join(root, "testdata", "paper", "laws.json"))), &laws))
	for _, law := range laws {
		t.Run(law.Name, func(t *testing.T) {
			t.Parallel()
			law.compare(t)
		})
	}
}
