package flp_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
)

func printed(t testing.TB, p *flp.Program, dialect flp.Dialect) string {
	var text strings.Builder
	if err := p.Print(&text, dialect); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

var roundTrips = []struct{ name, source, want string }{
	{"paper's signs", "⊥ ← p(X) ∧ ¬q ∧ f ≠ X ∧ f ≤ 1 ∧ f ≡ g. f ∈ 1..2.", "#false :- p(X), not q, f != X, f <= 1, f === g.\nf in {1..2}.\n"},
	{"precedence", "p(2**3**2, (2**3)**2, 1-(2-3), -X*|Y|, (1..2)+1, ~(1&2)).", "p(2**3**2,(2**3)**2,1-(2-3),-X*|Y|,(1..2)+1,~(1&2)).\n"},
	{"pools and tuples", `p(1,2;;(a;b),(),(1,),"\"\n").`, `p(1,2;;(a;b),(),(1,),"\"\n").` + "\n"},
	{"remainder is no existence", `p :- \E f, X\E = 1, a#b.`, `p :- \E f, X\E = 1, a # b.` + "\n"},
	{"in is still a name", "in(1). f in {X | in(X)}.", "in(1).\nf in {X | in(X)}.\n"},
	{"guards move right", "1 {a : b; f := 1} 2 :- 3 > #sum+{X : p(X); : q}, c : d; e.", "1 <= { a : b; f := 1 } <= 2 :- #sum+{ X : p(X);  : q } < 3, c : d; e.\n"},
	{"maximize is a weak constraint", "#maximize{X@2,a : p(X)}.", ":~ p(X). [-X@2,a]\n"},
	{"show of a quotient", "#show (k/2). #show k/2, -p/1.", "#show (k/2).\n#show k/2.\n#show -p/1.\n"},
	{"sorts", "#sort s = {1}. #function f : s, s -> s. #var X, Y : s.", "#sort s = {1}.\n#function f : s, s -> s.\n#var X : s.\n#var Y : s.\n"},
	{"other parts", "#program step(t). p(t). #program base. q :- r.", "#program step(t).\np(t).\n#program base.\nq :- r.\n"},
	{"directives", "#external a : b. [free] #heuristic a. [1,sign] #edge (a,b). p(X)?", "#external a : b. [free]\n#heuristic a. [1@0,sign]\n#edge (a,b).\np(X)?\n"},
	{"connectives", "#formula a <-> b :- c -> d -> e or f and not not (g or h). #formula ((a -> b) -> (c)) and (d and e).", "#formula a <-> b :- c -> d -> e or f and not not (g or h).\n#formula ((a -> b) -> c) and (d and e).\n"},
	{"signs of formulas", "#formula ∀X ∃Y (p(X) ∧ ⊤ → ¬q(Y) ∨ ⊥ ↔ r ← s).", "#formula forall X (exists Y (p(X) and #true -> not q(Y) or #false <-> r :- s)).\n"},
	{"sorted variables", "#universe 1..2. #formula forall X Y : s, Z (f(X) in {V | p(V), q} and ((X+1)*2, Y) = Z).", "#universe {1..2}.\n#formula forall X : s, Y : s, Z (f(X) in {V | p(V), q} and ((X+1)*2,Y) = Z).\n"},
	{"least integer", "p(-9223372036854775808, 0x10).", "p(-9223372036854775808,16).\n"},
}

func TestPrint(t *testing.T) {
	for _, tt := range roundTrips {
		t.Run(tt.name, func(t *testing.T) {
			var p flp.Program
			if err := p.Parse("test", tt.source, flp.FLP); err != nil {
				t.Fatal(err)
			}
			if got := printed(t, &p, flp.FLP); got != tt.want {
				t.Errorf("%s prints as\n%s\nwant\n%s", tt.source, got, tt.want)
			}
		})
	}
}

// tree returns all statements, with the plain facts among them, in an order that printing does not change.
func tree(p *flp.Program, dialect flp.Dialect) map[string][]*flp.Statement {
	statements := p.Statements
	for _, list := range p.Facts {
		for i := range list.Pos {
			statements = append(statements, p.Fact(list, i))
		}
	}
	byText := map[string][]*flp.Statement{}
	for _, s := range statements {
		if s.Kind == flp.Rule && s.Head != nil && len(s.Body) == 0 && s.Head.Sign == flp.Positive && len(s.Head.Elements) == 0 && s.Head.Term != nil {
			s.Head.Partial, s.Head.Term.Evaluable = false, false // a plain fact has no use for these
		}
		key := fmt.Sprint(s.Unused, s.Format(dialect))
		byText[key] = append(byText[key], s)
	}
	return byText
}

// sameTree ignores positions, and takes nil for empty. cmp.Equal would need minutes for a deep term.
func sameTree(a, b reflect.Value) bool {
	if !b.IsValid() {
		return false
	}
	same := true
	switch a.Kind() {
	case reflect.Pointer:
		same = a.IsNil() == b.IsNil() && (a.IsNil() || sameTree(a.Elem(), b.Elem()))
	case reflect.Struct:
		for i := 0; same && i < a.NumField(); i++ {
			same = sameTree(a.Field(i), b.Field(i))
		}
	case reflect.Slice:
		same = a.Len() == b.Len()
		for i := 0; same && i < a.Len(); i++ {
			same = sameTree(a.Index(i), b.Index(i))
		}
	case reflect.Map:
		same = a.Len() == b.Len()
		for key, value := range a.Seq2() {
			same = same && sameTree(value, b.MapIndex(key))
		}
	default:
		same = a.Type() == reflect.TypeFor[flp.Pos]() || a.Equal(b)
	}
	return same
}

func TestSameTreeSeesAllButPositions(t *testing.T) {
	parsed := func(source string) reflect.Value {
		var p flp.Program
		if err := p.Parse("t", source, flp.ASP); err != nil {
			t.Fatal(err)
		}
		return reflect.ValueOf(p.Statements)
	}
	rule := parsed("a :- p(1+X), not b.")
	if !sameTree(rule, parsed("  a:-p( 1+X ),not b.")) {
		t.Error("positions count")
	}
	for _, other := range []string{"a :- p(1-X), not b.", "a :- p(1+Y), not b.", "a :- p(1+X), b.", "a :- p(1+X).", ":- p(1+X), not b."} {
		if sameTree(rule, parsed(other)) {
			t.Errorf("%s counts as the same", other)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, tt := range roundTrips {
		f.Add(tt.source, true)
	}
	for _, tt := range syntaxErrors {
		f.Add(tt.source, false)
	}
	f.Add("p(1"+strings.Repeat("+X", 14_000)+").", false)
	f.Fuzz(func(t *testing.T, source string, paper bool) {
		dialect := map[bool]flp.Dialect{true: flp.FLP, false: flp.ASP}[paper]
		var first, second flp.Program
		var errs flp.Diagnostics
		if strings.Contains(source, "include") {
			return // it would read files
		}
		if errors.As(first.Parse("fuzz", source, dialect), &errs) {
			for _, d := range errs {
				if d.Message == "" || d.Caret > len([]rune(d.Source)) {
					t.Fatalf("bad diagnostic %#v", d)
				}
			}
			return
		}
		text := printed(t, &first, dialect)
		if err := second.Parse("printed", text, dialect); err != nil {
			t.Fatalf("%q prints as %q: %v", source, text, err)
		}
		if !sameTree(reflect.ValueOf(tree(&first, dialect)), reflect.ValueOf(tree(&second, dialect))) {
			t.Fatalf("%q prints as %q, which is another tree", source, text)
		}
	})
}

var syntaxErrors = []struct{ name, source, place, mentions string }{
	{"missing full stop", "a\nb.", "1:2", "full stop"},
	{"missing full stop before a directive", "a :- b\n#show a/0.", "1:7", "full stop"},
	{"missing full stop at the end", "a :- b", "1:7", "full stop"},
	{"columns count characters", `p("größe") q.`, "1:12", "expected '.'"},
	{"columns of a long line", "% é\n" + strings.Repeat(`p("€é"). `, 500) + "p(2.5).", "2:4503", "decimal"},
	{"times sign", "p(2×3).", "1:4", "write *"},
	{"decimal in a term", "p(2.75).", "1:3", "2.75 is a decimal"},
	{"decimal at the end", "x := 2.5.", "1:6", "2.5 is a decimal"},
	{"decimal in a comparison", ":- p(X), X > 0.5, q.", "1:14", "0.5 is a decimal"},
	{"curly quote", "p(“a”).", "1:3", "curly quote"},
	{"long dash", "p(–1).", "1:3", "long dash"},
	{"long dash in an arrow", "a :– b.", "1:4", "long dash"},
	{"accented name", "p(café).", "1:3", "café has an accented"},
	{"misspelt directive", "#shwo a/0.", "1:1", "did you mean #show?"},
	{"misspelt aggregate", ":- 2 #cuont{a}.", "1:6", "did you mean #count?"},
	{"open comment", "a. %* b.", "1:4", "never closed"},
	{"open string", "p(\"a).\n", "1:3", "never closed"},
	{"bad escape", `p("C:\temp").`, "1:3", `escape \t`},
	{"huge integer", "p(9223372036854775808).", "1:3", "overflow"},
	{"leading zero", "p(007).", "1:3", "starts with a zero"},
	{"capital predicate", "Node(1).", "1:1", "small letter"},
	{"assignment in a body", "p :- f := 1.", "1:8", "write ="},
	{"assignment to a tuple", "(a,b) := 1.", "1:1", "a tuple"},
	{"set that is a name", "f in colours.", "1:6", "a set or an interval"},
	{"theory atom", ":- &tel{x} > 1.", "1:4", "theory atom &tel"},
	{"script", "#script (lua)\nx = '.'\n#end. a.", "1:1", "#script"},
	{"unknown library", "#include <csp>.", "1:10", "<csp>"},
	{"external function as an atom", "@f(1).", "1:1", "expected an atom"},
	{"nested too deep", "p(" + strings.Repeat("f(", 30_000) + "a" + strings.Repeat(")", 30_001) + ".", "1:40001", "20000 deep"},
	{"sum too long", "p(1" + strings.Repeat("+X", 30_000) + ").", "1:40004", "20000 deep"},
}

func TestSyntaxErrors(t *testing.T) {
	for _, tt := range syntaxErrors {
		t.Run(tt.name, func(t *testing.T) {
			var errs flp.Diagnostics
			if !errors.As(new(flp.Program).Parse("t", tt.source, flp.ASP), &errs) || len(errs) != 1 {
				t.Fatalf("got %v, want one error", errs)
			}
			if got := errs[0].Error() + " " + errs[0].Hint; !strings.HasPrefix(got, "t:"+tt.place+": error:") || !strings.Contains(got, tt.mentions) {
				t.Errorf("got %s\nwant it at %s, with %q", got, tt.place, tt.mentions)
			}
		})
	}
}

func TestRecoveryFindsEveryError(t *testing.T) {
	var p flp.Program
	var errs flp.Diagnostics
	errors.As(p.Parse("t", "a(.\nb :- c\nd :- e.\n:~ f g. [1]\n#foo.\nh :- i.", flp.ASP), &errs)
	var lines []int
	for _, d := range errs {
		lines = append(lines, d.Line)
	}
	if got := fmt.Sprint(lines, printed(t, &p, flp.ASP)); got != "[1 2 4 5]d :- e.\nh :- i.\n" {
		t.Errorf("got %q", got)
	}
}

func TestIncludes(t *testing.T) {
	folder := t.TempDir()
	write := func(name, text string) string {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return filepath.Join(folder, name)
	}
	write("other.FLP", `#include "main.lp". :- x != 1.`)
	var p flp.Program
	if err := p.ParseFile(write("main.lp", `#include "main.lp". #include "other.FLP". :- x != 1.`), flp.ByName); err != nil {
		t.Fatal(err)
	}
	if got, want := printed(t, &p, flp.FLP), ":- x != 1.\n:- x # 1.\n"; got != want {
		t.Errorf("each file is read once, in its own dialect: got %q, want %q", got, want)
	}
	for i := range 300 {
		write(fmt.Sprint(i), fmt.Sprintf(`#include "%d".`, i+1))
	}
	if err := new(flp.Program).ParseFile(filepath.Join(folder, "0"), flp.ByName); err == nil || !strings.Contains(err.Error(), "200:1:10: error: files include each other more than 200 deep") {
		t.Errorf("got %v", err)
	}
}

func TestGoValuesAreNeverSourceText(t *testing.T) {
	var p flp.Program
	if err := errors.Join(p.AddFact("p", int8(-1), `"). q("`, flp.Name("red"), []any{uint(1), "x"}), p.AddValue("f", []any{1}, flp.Name("a"))); err != nil {
		t.Fatal(err)
	}
	if got, want := printed(t, &p, flp.ASP), `p(-1,"\"). q(\"",red,(1,"x")).`+"\nf(1) := a.\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, bad := range []any{flp.Name("Red"), flp.Name("a). b("), 1.5, nil, uint64(1 << 63)} {
		if p.AddFact("p", bad) == nil {
			t.Errorf("%v is accepted", bad)
		}
	}
}
