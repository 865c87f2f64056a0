package layout

import (
	"encoding/json"
	"errors"
	"flag"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
)

var (
	folder   = flag.String("folder", "../../../..", "where to look for programs")
	programs = flag.Uint64("programs", 100, "how many random programs of each family")
)

var positions = regexp.MustCompile(`"(Pos|End|Incmode)":(\d+|\[[\d,]*\])`)

// tree returns all that the parser gives, but positions. It is not ok after a syntax error.
func tree(t *testing.T, source string, dialect flp.Dialect) (_ string, ok bool) {
	var scripts []string
	p := flp.Program{OnScript: func(s flp.Script) { scripts = append(scripts, s.Code) }}
	errs, _ := errors.AsType[flp.Diagnostics](p.Parse("test", source, dialect))
	var missing []string
	for _, d := range errs {
		if missing = append(missing, d.Message); !strings.HasPrefix(d.Message, "cannot include") {
			return "", false
		}
	}
	data, err := json.Marshal([]any{p.Statements, p.Facts, p.Constants, p.Incmode != 0, scripts, missing})
	if err != nil {
		t.Fatal(err)
	}
	return positions.ReplaceAllString(string(data), ""), true
}

// stringOrComment shares nothing with the scanner.
var stringOrComment = regexp.MustCompile(`(?s:#script\s*\(.*?#end)|"(?:\\.|[^"\\\n])*"|%\*(?s:.*?)\*%|%.*|#!.*`)

func commentsOf(source string) (comments []string) {
	text, _ := flp.Decode(source)
	for _, c := range stringOrComment.FindAllString(text, -1) {
		if c[0] != '"' {
			comments = append(comments, strings.TrimRight(c, " \t"))
		}
	}
	return comments
}

var nestedComment = regexp.MustCompile(`%\*([^*]|\*+[^*%])*%`)

// checkProgram reports whether source is free of syntax errors, which is just when it must be laid out.
func checkProgram(t *testing.T, source string, dialect flp.Dialect) bool {
	t.Helper()
	before, ok := tree(t, source, dialect)
	once, err := File("test", source, dialect)
	if ok != (err == nil) {
		t.Fatalf("the parser accepts it: %v, but the error is %v, on\n%s", ok, err, source)
	}
	if !ok {
		return false
	}
	if after, _ := tree(t, once, dialect); after != before {
		t.Fatalf("the tree changes from\n%s\nto\n%s", source, once)
	}
	got, want := commentsOf(once), commentsOf(source)
	if nestedComment.MatchString(source) { // whose end a regular expression cannot find
		got, want = []string{strings.Join(strings.Fields(once), "")}, []string{strings.Join(strings.Fields(source), "")}
		got, want = slices.Sorted(strings.SplitSeq(got[0], "")), slices.Sorted(strings.SplitSeq(want[0], ""))
	}
	if !slices.Equal(got, want) {
		t.Fatalf("the comments change from\n%s\nto\n%s", source, once)
	}
	if twice, err := File("test", once, dialect); twice != once {
		t.Fatalf("a second run changes\n%s\nto\n%s\n%v\nThe source was\n%s", once, twice, err, source)
	}
	return true
}

var manualProgram = regexp.MustCompile("(?ms)^```(?:flp|asp)\n(.*?)^```$")

// programsIn returns the programs of a file: itself, or those in its cases, its archive or its prose.
func programsIn(name string, data []byte) (sources []string) {
	switch filepath.Ext(name) {
	case ".lp", ".flp", ".asp":
		return []string{string(data)}
	case ".json":
		var cases []struct{ Source, Other string }
		_ = json.Unmarshal(data, &cases) // other JSON has no programs
		for _, c := range cases {
			sources = append(sources, c.Source, c.Other)
		}
	case ".txtar":
		for _, f := range txtar.Parse(data).Files {
			sources = append(sources, programsIn(f.Name, f.Data)...)
		}
	case ".md":
		for _, block := range manualProgram.FindAllSubmatch(data, -1) {
			sources = append(sources, string(block[1]))
		}
	}
	return slices.DeleteFunc(sources, func(s string) bool { return s == "" })
}

func TestEveryProgram(t *testing.T) {
	laidOut, faulty := 0, 0
	err := filepath.WalkDir(*folder, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err == nil && entry.IsDir() && entry.Name() == ".git":
			return fs.SkipDir
		case err != nil || !entry.Type().IsRegular():
			return err
		}
		data, err := os.ReadFile(path)
		for _, source := range programsIn(path, data) {
			if inFLP, inASP := checkProgram(t, source, flp.FLP), checkProgram(t, source, flp.ASP); inFLP || inASP {
				laidOut++
			} else {
				faulty++
			}
		}
		return err
	})
	if t.Logf("%d programs are laid out, and %d refused for syntax errors", laidOut, faulty); err != nil || laidOut <= faulty {
		t.Errorf("too few programs are found: %v", err)
	}
}

// disturbed puts space and comments between tokens, and makes names so long that lines must break.
func disturbed(source string, seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 0))
	gaps := []string{"\n", "\n\n\n", " % a\n", "\n% b\n", " %* c *% ", "\n%* d\n*% ", " %* e *% % f\n\n%* g *%\n", "\t"}
	var text strings.Builder
	rarity, longest, end := 2+r.IntN(60), 1+r.IntN(30), 0
	_ = flp.Scan("test", source, flp.FLP, func(tokens []flp.Token) { // an error leaves the text to the checks
		for _, token := range tokens {
			if text.WriteString(source[end:token.Offset]); r.IntN(rarity) == 0 {
				text.WriteString(gaps[r.IntN(len(gaps))])
			}
			if text.WriteString(token.Text); token.Arities != nil {
				text.WriteString(strings.Repeat("x", r.IntN(longest)))
			}
			end = token.Offset + len(token.Text)
		}
	})
	return text.String()
}

func TestRandomPrograms(t *testing.T) {
	for _, family := range append(slices.Clone(random.Small), random.Shapes, random.Terms, random.Puzzles, random.Corners, random.Dense) {
		t.Run(family.Name, func(t *testing.T) {
			dialect, valid := map[bool]flp.Dialect{true: flp.FLP, false: flp.ASP}[family.Paper], uint64(0)
			for seed := range *programs {
				if source := family.Program(seed); checkProgram(t, source, dialect) && checkProgram(t, disturbed(source, seed), dialect) {
					valid++
				}
			}
			if valid < *programs*9/10 {
				t.Errorf("only %d of %d programs parse", valid, *programs)
			}
		})
	}
}
