package layout

import (
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
)

// In these, "~" in a name stands for 30 letters.
var layouts = []struct{ name, source, want string }{
	{"nothing", " \n\n", ""},
	{"rule", "p( X , Y ):-q(X ,Y+ 1),not  r(- X),X<Y .", "p(X,Y) :- q(X,Y+1), not r(-X), X < Y.\n"},
	{"a short rule joins", "a :-\n  b,\n\n  c.", "a :- b, c.\n"},
	{"one rule to a line", "a:-b. b:-a. #show a/0. c.", "a :- b.\nb :- a.\n#show a/0.\nc.\n"},
	{"runs of facts", "p(1).p(2).   f:=1.\np(3). a:-b. p(4).", "p(1). p(2). f := 1.\np(3).\na :- b.\np(4).\n"},
	{"blank lines", "\n\na.\n\n\n\n% c\n\nb.\n\n", "a.\n\n% c\n\nb.\n"},
	{"spelling", "⊥←p(0x1F)∧¬ q∧f≠1∧f==2∧g<>−1. f∈{1,2}. #minimise{1:a}.", "⊥ ← p(0x1F) ∧ ¬q ∧ f ≠ 1 ∧ f == 2 ∧ g <> −1.\nf ∈ {1, 2}.\n#minimise{ 1 : a }.\n"},
	{"bars", "a|b:-| X - |Y| |>1. f in{|X| |p(X),q}.", "a | b :- |X-|Y|| > 1.\nf in {|X| | p(X), q}.\n"},
	{"aggregates", "1{a:b,c;d}-1:-#sum+ {X,Y:p(X,Y);:q}>#inf +1,{ }.", "1 { a : b, c; d } -1 :- #sum+{ X,Y : p(X,Y); : q } > #inf+1, {}.\n"},
	{"existence", `p:-\Ef,X \ E=1,a#b.`, "p :- \\E f, X\\E = 1, a # b.\n"},
	{"pools and tuples", "p(1 ;2,3;;( 1, ),@ f( 1 )).", "p(1; 2,3;; (1,),@f(1)).\n"},
	{"directives", "#show -p / 1,q/2.#show .#const n=1.[override]:~a.[1 @ 2 , x]#include < incmode >.#program s( t , u ).",
		"#show -p/1, q/2.\n#show.\n#const n = 1. [override]\n:~ a. [1@2,x]\n#include <incmode>.\n#program s(t,u).\n"},
	{"sorts", "#sort s={1,2}.#function f:s,s->s.#var X,Y:s.#universe{a,b}.", "#sort s = {1, 2}.\n#function f : s, s -> s.\n#var X, Y : s.\n#universe {a, b}.\n"},
	{"formulas", "#formula forall X,Y:s(p(X),q->not(r)or∃ Z -t(Z)).", "#formula forall X, Y : s (p(X), q -> not (r) or ∃Z -t(Z)).\n"},
	{"theory atoms", "& sum {2 * x;y}<=3:-not &diff{x-y}<0.", "&sum{ 2*x; y } <= 3 :- not &diff{ x-y } < 0.\n"},
	{"query", "a. p(X) ?\nb.", "a.\np(X)?\nb.\n"},
	{"script", "a.  #script (python)\ndef f( x ):  \n\n\n\treturn 1 % x # \"\n#end .  b.", "a.\n#script (python)\ndef f( x ):  \n\n\n\treturn 1 % x # \"\n#end .\nb.\n"},
	{"theory definition", "#theory t {  s { +- : 1, unary };\n &sum/0 : s, any } .", "#theory t {  s { +- : 1, unary };\n &sum/0 : s, any }.\n"},
	{"an included file is not opened", `#include"absent.lp".`, "#include \"absent.lp\".\n"},
	{"comments line up", "#!/bin/fasp\na. % one  \nlonger.% two\n\nb.    %* three\n *%", "#!/bin/fasp\na.       % one\nlonger.  % two\n\nb.  %* three\n *%\n"},
	{"comments in a rule", "a % head\n:- b % first\n% own\n, %* in *% c.", "a :-    % head\n    b,  % first\n    % own\n    %* in *% c.\n"},
	{"comment before a brace", "{a;\nb\n% c\n}.", "{\n    a; b\n    % c\n}.\n"},
	{"long rule", "a~ :- b~, c~, d.", "a~ :-\n    b~, c~, d.\n"},
	{"longer rule", "a :- b~, c~ : x, y; d~, e.", "a :-\n    b~,\n    c~ : x, y;\n    d~,\n    e.\n"},
	{"long constraint", ":- a~, b~, c~, d~.", ":- a~,\n   b~,\n   c~,\n   d~.\n"},
	{"long choice", "{a~ : b~; c~ : d~} = 1 :- e.", "{\n    a~ : b~;\n    c~ : d~\n} = 1 :- e.\n"},
	{"long condition", "#minimize{1,X : a~, b~, c~, d~}.", "#minimize{\n    1,X :\n        a~,\n        b~,\n        c~,\n        d~\n}.\n"},
	{"long pool", "p(a~;b~;c~;d~;e).", "p(\n    a~; b~;\n    c~; d~; e\n).\n"},
	{"long list", "#show a~/1, b~/1, c~/1, d/1.", "#show a~/1, b~/1,\n    c~/1, d/1.\n"},
	{"long formula", "#formula forall X (a~ and b~ -> c~ or d).", "#formula forall X (\n    a~ and b~ ->\n    c~ or d\n).\n"},
	{"line ends", "a:-b.\r\n%* c\r\n*%\r\nd.", "a :- b.\r\n%* c\r\n*%\r\nd.\r\n"},
	{"Windows-1252", "p( \"\xe9\x81\" ).", "p(\"\xe9\x81\").\n"},
}

func TestLayouts(t *testing.T) {
	long := strings.Repeat("x", 30)
	lengthen := strings.NewReplacer(":~", ":~", "~", long).Replace
	for _, tt := range layouts {
		t.Run(tt.name, func(t *testing.T) {
			if got, err := File("test", lengthen(tt.source), flp.FLP); err != nil || got != lengthen(tt.want) {
				t.Errorf("got %v\n%s\nwant\n%s", err, strings.ReplaceAll(got, long, "~"), tt.want)
			}
			checkProgram(t, lengthen(tt.source), flp.FLP)
		})
	}
}

func TestDeepNestingStaysLinear(t *testing.T) {
	source := "#formula " + strings.Repeat("(a or ", 5000) + "b" + strings.Repeat(")", 5000) + "."
	if got, err := File("test", source, flp.FLP); err != nil || len(got) > 5000*4*maxIndent {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
}

func FuzzLayout(f *testing.F) {
	for _, tt := range layouts {
		f.Add(tt.source, true)
	}
	f.Fuzz(func(t *testing.T, source string, paper bool) {
		// The parser would open files, and Encode may refuse what is not UTF-8.
		if len(source) < 2000 && !strings.Contains(source, "#include") && !strings.ContainsFunc(source, func(r rune) bool { return r == 0xFFFD || r == 0xFEFF || r < '\t' || r > '\r' && r < ' ' }) {
			checkProgram(t, source, map[bool]flp.Dialect{true: flp.FLP, false: flp.ASP}[paper])
		}
	})
}
