package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
)

// open takes the text of main.flp, and after it other files as in a txtar. It saves them all,
// but opens only the one with the cursor "‸", or else the first.
func open(t testing.TB, archive string) (w *Workspace, f *File, cursor int) {
	folder, parsed := t.TempDir(), txtar.Parse([]byte(archive))
	for i, file := range append([]txtar.File{{Name: "main.flp", Data: parsed.Comment}}, parsed.Files...) {
		path, text := filepath.Join(folder, file.Name), strings.Replace(string(file.Data), "‸", "", 1)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if at := strings.Index(string(file.Data), "‸"); i == 0 || at >= 0 {
			w, cursor = New(folder).With(path, text), max(at, 0)
			f = w.File(path)
		}
	}
	return w, f, cursor
}

// applied returns the changed files, in the order of the edits.
func applied(edits ...Edit) string {
	var text strings.Builder
	done := 0
	for i, e := range edits {
		text.WriteString(e.File.Text[done:e.Start] + e.Text)
		if done = e.End; i+1 == len(edits) || edits[i+1].File != e.File {
			text.WriteString(e.File.Text[done:])
			done = 0
		}
	}
	return strings.TrimSpace(text.String())
}

func problemsOf(t testing.TB, w *Workspace) map[*File][]Problem {
	problems, err := w.Problems(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return problems
}

func TestProblems(t *testing.T) {
	tests := []struct{ name, archive, want string }{ // "?" marks a warning
		{"all stages", "p(X) :- not q(X).\na :- ,.", "main.flp:, main.flp:X"},
		{"warning", `p("😀") :- -misspelt.`, "main.flp:-misspelt?"},
		{"the name after a keyword", ":- not a. #show b/0.", "main.flp:a? main.flp:b?"},
		{"directive", "#shwo a/0.", "main.flp:#shwo"},
		{"included file", "#include \"b.lp\". a :- b.\n-- b.lp --\nb. c(Y).", "b.lp:Y"},
		{"included folder", `#include ".".`, `main.flp:"."`},
		{"a cycle", "#include \"b.lp\". a :- b.\n-- b.lp --\n#include \"main.flp\". b.", ""},
		{"no grounding and no script", "n(0). n(X+1) :- n(X). p(@f(1)).\n#script (python)\nraise SystemExit\n#end.", ""},
		{"binary", "a.\x00", "main.flp:"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			w, _, _ := open(t, tt.archive)
			var got []string
			for f, problems := range problemsOf(t, w) {
				for _, p := range problems {
					got = append(got, filepath.Base(f.Path)+":"+f.Text[p.Start:p.End]+map[bool]string{true: "?"}[p.Warning])
				}
			}
			if strings.Join(got, " ") != tt.want {
				t.Errorf("got %q, want %q", got, tt.want)
			}
		})
	}
}

func TestOpenTextCountsAndNotTheDisk(t *testing.T) {
	w, main, _ := open(t, "#include \"b.lp\". a :- fresh. given.\n-- b.lp --\nold.")
	other := filepath.Join(filepath.Dir(main.Path), "b.lp")
	if got := problemsOf(t, w)[main]; len(got) != 1 {
		t.Errorf("before the edit: %v", got)
	}
	w = w.With(other, "fresh :- given.")
	if got := problemsOf(t, w); len(got) != 2 || got[main] != nil || got[w.File(other)] != nil {
		t.Errorf("after the edit: %v", got)
	}
	if got := problemsOf(t, w.Without(main.Path))[w.File(other)]; len(got) != 1 {
		t.Errorf("without the includer: %v", got)
	}
}

// The fixes go by the words of hints, so each has a case here.
func TestFixes(t *testing.T) {
	tests := map[string][]string{
		"a % why\nb.":                     {"a. % why\nb."},
		"a. #shwo a/0.":                   {"a. #show a/0."},
		":- &summ{x} > 1.":                {":- &sum{x} > 1."},
		"#sort node = {1}. #var X : nod.": {"#sort node = {1}. #var X : node."},
		"q(1). p(Nod) :- q(Node).":        {"q(1). p(Node) :- q(Node)."},
		"road(1). % c\n:- not raod(1).":   {"road(1). % c\n:- not road(1).", "road(1). % c\n#defined raod/1.\n:- not raod(1)."},
		"road(1). #show raod/1.":          {"road(1). #show road/1.", "road(1). #defined raod/1.\n#show raod/1."},
		"road(1). :- road(1,2).":          {"road(1). #defined road/2.\n:- road(1,2)."},
		"size(1) := 1. p(szie(1)).":       {"size(1) := 1. p(size(1)).", "size(1) := 1. #constructor szie/1.\np(szie(1))."},
		"size := 1. #showf szie/0.":       {"size := 1. #showf size/0."},
		"#function f.":                    nil,
		"p(X).":                           nil,
		"p(“a b”).":                       {`p("a b").`},
		"p(‘a’).":                         {`p("a").`},
		"a. b :– a.":                      {"a. b :- a."},
		"p(1…3).":                         {"p(1..3)."},
		"p(2×3).":                         {"p(2*3)."},
		"p(6÷3).":                         {"p(6/3)."},
		"p(café).":                        {`p("café").`},
		"#const who = Ann.":               {`#const who = "Ann".`},
		"p(-007).":                        {"p(-7)."},
		"f := 1. p :- f := 1.":            {"f := 1. p :- f = 1."},
		"f := 1. p :- not f!=2, f != 3.":  {"f := 1. p :- not f # 2, f != 3."},
	}
	for source, want := range tests {
		w, f, _ := open(t, source)
		var got []string
		for _, fix := range problemsOf(t, w)[f][0].Fixes() {
			got = append(got, applied(fix.Edit))
			for _, left := range problemsOf(t, w.With(f.Path, applied(fix.Edit))) {
				if left != nil {
					t.Errorf("%q after %q: %s", source, fix.Title, left[0].Message)
				}
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%q:\n%s", source, diff)
		}
	}
}

func TestRename(t *testing.T) {
	tests := []struct{ name, archive, to, want string }{
		{"predicate", `‸p(1). -p(2). p(1,2). q(p,"p") :- p(_). #show p/1, -p/1. % p`, "z", `z(1). -z(2). p(1,2). q(p,"p") :- z(_). #show z/1, -z/1. % p`},
		{"function", "f‸(1) := 2. f(3) :- f(1) = 2. #showf f/1. #defined f/1.", "z", "z(1) := 2. f(3) :- z(1) = 2. #showf z/1. #defined f/1."},
		{"shown function", "f := 2. #show ‸f/0.", "z", "z := 2. #show z/0."},
		{"constant", "#const n = 2. p(1..‸n). q(n). n.", "z", "#const z = 2. p(1..z). q(z). n."},
		{"sort", "#sort ‸s. s(1). #function f : s -> s. #var X : s. #formula forall Y : s (p(Y)).", "z", "#sort z. z(1). #function f : z -> z. #var X : z. #formula forall Y : z (p(Y))."},
		{"down an include", "#include \"b.lp\". :- ‸p.\n-- b.lp --\np.", "z", "z.\n#include \"b.lp\". :- z."},
		{"up an include", "#include \"sub/b.lp\". :- p.\n-- sub/b.lp --\n‸p.\n-- unrelated.lp --\np.", "z", "#include \"sub/b.lp\". :- z.\nz."},
		{"through a shared file", "#include \"b.lp\". :- ‸p.\n-- b.lp --\np.\n-- c.lp --\n#include \"b.lp\". q :- p.", "z", "z.\n#include \"b.lp\". q :- z.\n#include \"b.lp\". :- z."},
		{"not past a file without it", "#include \"b.lp\". ‸p.\n-- b.lp --\nq.\n-- c.lp --\n#include \"b.lp\". p.", "z", `#include "b.lp". z.`},
		{"after an error", "‸p(1). q :- ,p(1).", "z", "z(1). q :- ,z(1)."},
		{"unclear after an error", "‸p(1). p.\nq :- ,p(1).", "z", "the syntax error at main.flp:2 hides which p is meant there; correct it first"},
		{"taken", "‸p(1). z(1) := 2.", "z", "the program of main.flp already has z/1"},
		{"pool of two arities", "‸p(1). p(1; 2,3).", "z", "the pool at main.flp:1 names both p/1 and p/2; write it as two"},
		{"shown twice", "‸f. f := 1. #show f/0.", "z", "main.flp:1 names both the predicate and the function f/0"},
		{"keyword", "‸p.", "or", "or is a keyword in #formula"},
		{"no name", "‸p.", "Z", `"Z" is not a name: it must start with a small letter, and have only letters, digits, _ and '`},
		{"comment", "p. % ‸p", "z", errNoSymbol.Error()},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			w, f, cursor := open(t, tt.archive)
			edits, err := w.Rename(f, cursor, tt.to)
			got := applied(edits...)
			if err != nil {
				got = err.Error()
			}
			if got != tt.want {
				t.Errorf("got  %s\nwant %s", got, tt.want)
			}
		})
	}
}

func TestDefinitions(t *testing.T) {
	for archive, want := range map[string]string{
		"q :- ‸p(1). {p(2) : p(3)}. #external p(4). :- p(5).": "q :- p(1). {*(2) : p(3)}. #external *(4). :- p(5).",
		"#function f. f ^= 1. :- ‸f = 2.":                     "#function *. * ^= 1. :- f = 2.",
		"p(red). q(‸red).":                                    "p(*). q(red).",
		"p(1) :- q(\nr :- ‸p(":                                "*(1) :- q(\nr :- p(",
	} {
		w, f, cursor := open(t, archive)
		var edits []Edit
		for _, u := range w.Definitions(f, cursor) {
			edits = append(edits, Edit{u.Span, "*"})
		}
		if got := applied(edits...); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestDescribe(t *testing.T) {
	for archive, want := range map[string]string{
		"p(‸f(1)).":                   "`f/1`: evaluable function without a rank, so it may be undefined",
		"-- a.lp --\np(‸f(1)).":       "`f/1`: constructor, which stands for itself",
		"p(‸c). c := 1 :- ,":          "`c/0`: evaluable function without a rank, so it may be undefined",
		"#constructor f/1. p(‸f(1)).": "`f/1`: constructor, which stands for itself\n\n```fasp\n#constructor f/1.\n```",
		"#const n = 3. p(‸n).":        "`n/0`: constant\n\n```fasp\n#const n = 3.\n```",
		"#sort s. ‸s(1).":             "`s/1`: sort\n\n```fasp\n#sort s.\n```",
		"#predicate p : s. ‸p(1).":    "`p/1`: predicate\n\n```fasp\n#predicate p : s.\n```",
		"#program step(t). p(‸t).":    "`t/0`: parameter of a part",
		"p(‸1).":                      "",
		"#include \"b.lp\". p(‸f(1)).\n-- b.lp --\n#function f : s\n -> t.": "`f/1`: evaluable function, total on its rank\n\n```fasp\n#function f : s -> t.\n```",
	} {
		w, f, cursor := open(t, archive)
		if got, _ := w.ProgramOf(f).Describe(f, cursor); got != want {
			t.Errorf("%s: got %q, want %q", archive, got, want)
		}
	}
}

func TestComplete(t *testing.T) {
	for archive, want := range map[string]string{
		"road(A,b) :- town(A).\nq(Town) :- ro‸": "ro: [Town] [b/0 q/1 road/2 town/1] not",
		"p(X) :- q(X). ‸":                       ": [] [p/1 q/1] not",
		"p. #sh‸":                               "#sh: [] [] #const",
		"p. % p‸":                               "p: [] []",
		`p("p‸").`:                              "p: [] []",
	} {
		w, f, cursor := open(t, archive)
		c := w.ProgramOf(f).Complete(f, cursor)
		got := fmt.Sprintf("%s: %v %v %s", f.Text[c.Word.Start:c.Word.End], c.Variables, c.Symbols, strings.Join(c.Keywords[:min(1, len(c.Keywords))], ""))
		if strings.TrimSpace(got) != want {
			t.Errorf("%s: got %q, want %q", archive, got, want)
		}
	}
}

// A name that a rename misses, or takes by mistake, shows as another outline, or is left in the text.
func TestRenamingEveryNameOfRandomPrograms(t *testing.T) {
	renamed := 0
	for _, family := range random.Small {
		for seed := range uint64(5) {
			w, f, _ := open(t, family.Program(seed))
			before := problemsOf(t, w)[f]
			for _, e := range w.ProgramOf(f).Outline(f) {
				edits, err := w.Rename(f, e.Name.Start, "fresh")
				if err != nil {
					continue
				}
				next := w.With(f.Path, applied(edits...))
				g := next.File(f.Path)
				symbols := next.ProgramOf(g).allSymbols()
				if renamed++; slices.Contains(symbols, e.Symbol) || len(symbols) != len(w.ProgramOf(f).allSymbols()) ||
					next.ProgramOf(g).KindOf(Symbol{"fresh", e.Arity, e.IsTerm}) != e.Kind || len(problemsOf(t, next)[g]) != len(before) {
					t.Fatalf("renaming %v turns\n%s\ninto\n%s", e.Symbol, f.Text, g.Text)
				}
			}
		}
	}
	if renamed < 200 {
		t.Errorf("only %d names could be renamed", renamed)
	}
}

// FuzzQuestions asks everything at every place of a text, as while it is typed. All spans must lie in the text.
func FuzzQuestions(f *testing.F) {
	const program = "\uFEFF#sort s = {1}. %* é *%\r\nf(X; 1,2) := \"😀\" :- not -p(X), \\E g. #show f/1. #formula forall X : s (q(X)). :~ a. [1]"
	for end := range program {
		f.Add(program[:end])
	}
	path := filepath.Join(f.TempDir(), "fuzz.flp")
	f.Fuzz(func(t *testing.T, text string) {
		if len(text) > 300 || strings.Contains(text, "include") || strings.Count(text, ";") > 16 {
			return
		}
		w := New().With(path, text)
		file := w.File(path)
		p := w.ProgramOf(file)
		var spans []Span
		for _, problem := range problemsOf(t, w)[file] {
			spans = append(spans, problem.Span)
			for _, fix := range problem.Fixes() {
				spans = append(spans, fix.Span)
			}
		}
		for _, e := range p.Outline(file) {
			spans = append(spans, Span{file, e.Statement.Start, e.Name.Start}, Span{file, e.Name.End, e.Statement.End})
		}
		for offset := range file.Text + " " {
			_, name := p.Describe(file, offset)
			spans = append(spans, name, p.Complete(file, offset).Word)
			edits, _ := w.Rename(file, offset, "fresh")
			for _, e := range edits {
				spans = append(spans, e.Span)
			}
		}
		for _, s := range spans {
			if s.Start < 0 || s.Start > s.End || s.End > len(file.Text) {
				t.Fatalf("%d to %d is not in %q", s.Start, s.End, file.Text)
			}
		}
	})
}
