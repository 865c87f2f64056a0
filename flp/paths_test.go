package flp_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/fasp-solver/fasp/flp"
)

func TestIncludeThroughALinkedFolder(t *testing.T) {
	top := t.TempDir()
	for name, text := range map[string]string{
		"real/sub/main.lp": `#include "../z.lp".`,
		"real/z.lp":        `right :- z. #include "y.lp".`,
		"real/y.lp":        "right :- y.",
		"work/z.lp":        "wrong :- z.",
		"work/y.lp":        "wrong :- y.",
		"away/y.lp/folder": "",
	} {
		path := filepath.Join(top, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink(filepath.Join(top, "real", "sub"), filepath.Join(top, "work", "link")); err != nil {
		t.Skip(err)
	}
	const right = "right :- z.\nright :- y.\n"
	tests := []struct {
		name, folder string
		files        []string
		want         string
	}{
		{"up from where the link leads", "away", []string{"../work/link/main.lp"}, right},
		{"a path with the link and the step up", "away", []string{"../work/link/../z.lp"}, right},
		{"one file by two paths", "work/link", []string{"main.lp", top + "/real/z.lp"}, right},
		{"two files whose paths look alike", "work/link", []string{"main.lp", top + "/work/z.lp"}, right + "wrong :- z.\n"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			t.Chdir(filepath.Join(top, tt.folder))
			var p flp.Program
			for _, file := range tt.files {
				if err := p.ParseFile(file, flp.ASP); err != nil {
					t.Fatal(err)
				}
			}
			if got := printed(t, &p, flp.ASP); got != tt.want {
				t.Errorf("got %q, want %q", got, tt.want)
			}
		})
	}
}
