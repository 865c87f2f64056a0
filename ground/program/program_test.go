package program_test

import (
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/ground/program"
)

const everyStatement = `asp 1 0 0
1 1 2 1 2 0 0
1 0 1 3 1 2 2 1 1 -2 2
1 0 2 4 5 0 1 3
2 1 2 1 5 -2 -3
3 1 1
4 6 f(a)=b 1 1
4 8 any "txt 2 1 -2
5 9 0
6 1 -4
7 1 1 -1 0 1 2
8 0 1 1 1
10 a comment
0
`

func TestBadAspifNamesItsLine(t *testing.T) {
	tests := []struct {
		text, mentions string
		line           int
	}{
		{"asp 2 0 0\n0\n", "major version", 1},
		{"asp 1 0 0\n1 0 1 1 0 0\n", "cut off", 3},
		{"asp 1 0 0\n1 0 2000000000 1", "cut off", 2},
		{"asp 1 0 0\n1 0 1 0 0 0\n0\n", "an atom", 2},
		{"asp 1 0 0\n1 0 0 0 1 0\n0\n", "0 is no literal", 2},
		{"asp 1 0 0\n1 0 1 1 0 0 7\n0\n", "end of the line", 2},
		{"asp 1 0 0\n1 0 0 1 1 1 1 -5\n0\n", "a weight", 2},
		{"asp 1 0 0\n4 99 a 0\n0\n", "cut off", 2},
		{"asp 1 0 0\n9 0 1 200\n0\n", "theory", 2},
		{"asp 1 0 0 incremental\n0\n0\n", "several steps", 3},
	}
	for _, tt := range tests {
		_, err := program.ReadAspif(context.Background(), tt.text)
		if bad, ok := errors.AsType[*program.AspifError](err); !ok || bad.Line != tt.line || !strings.Contains(bad.Message, tt.mentions) {
			t.Errorf("%q gives %v, want line %d and %q", tt.text, err, tt.line, tt.mentions)
		}
	}
	for end := range len(everyStatement) - 2 {
		if _, err := program.ReadAspif(context.Background(), everyStatement[:end]); err == nil {
			t.Errorf("cut off after %d bytes, it is accepted", end)
		}
	}
}

func FuzzReadAspif(f *testing.F) {
	f.Add(everyStatement)
	f.Add("asp 1 0 0\n4 24 p((1,),-a,\"\\\"\",#sup,-7) 0\n1 0 1 2147483647 0 0\n0\n")
	f.Fuzz(func(t *testing.T, text string) {
		first, err := program.ReadAspif(context.Background(), text)
		var written strings.Builder
		if err != nil || first.WriteText(io.Discard, true) != nil || first.WriteAspif(&written) != nil {
			return
		}
		second, err := program.ReadAspif(context.Background(), written.String())
		if err != nil {
			t.Fatalf("%q is written as %q: %v", text, &written, err)
		}
		for i, o := range first.Outputs {
			if a, b := string(first.AppendOutput(nil, o)), string(second.AppendOutput(nil, second.Outputs[i])); a != b || !strings.Contains(text, a) {
				t.Fatalf("in %q, the output %q comes back as %q", text, a, b)
			}
		}
	})
}

func TestTermOrderAndText(t *testing.T) {
	s := program.NewSymbols()
	f, one := s.Intern("f"), s.Integer(1)
	ordered := []program.Symbol{
		program.Infimum, s.Integer(math.MinInt64), s.Integer(-1 << 30), one, s.Integer(1 << 30), s.Function(0, false), s.Function(f, false),
		s.Function(s.Intern("a"), true), s.String(`"\`), s.Function(0, false, one), s.Function(f, false, one), s.Function(0, false, one, one),
		s.Function(f, true, one), program.Supremum,
	}
	var texts []string
	for i, a := range ordered {
		if texts = append(texts, s.Format(a)); s.Find(texts[i]) != a {
			t.Errorf("%s does not read back", texts[i])
		}
		for _, b := range ordered[:i] {
			if s.Compare(b, a) != -1 || s.Compare(a, b) != 1 {
				t.Errorf("%s is not before %s", s.Format(b), texts[i])
			}
		}
	}
	if got, want := strings.Join(texts, " "), `#inf -9223372036854775808 -1073741824 1 1073741824 () f -a "\"\\" (1,) f(1) (1,1) -f(1) #sup`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestDeepTerms(t *testing.T) {
	const depth = 1_000_000
	s := program.NewSymbols()
	a, b := s.Integer(1), s.Integer(2)
	for range depth {
		a, b = s.Function(s.Intern("f"), false, a), s.Function(s.Intern("f"), false, b)
	}
	if s.Compare(a, b) != -1 || s.Format(a) != strings.Repeat("f(", depth)+"1"+strings.Repeat(")", depth) {
		t.Error("a deep term is compared or printed wrongly")
	}
}

func TestNestedTermsPrintAsBuilt(t *testing.T) {
	s, random := program.NewSymbols(), rand.New(rand.NewPCG(1, 2))
	var build func(depth int) (program.Symbol, string)
	build = func(depth int) (program.Symbol, string) {
		if depth == 0 || random.IntN(4) == 0 {
			return s.Integer(7), "7"
		}
		name, closer := []string{"", "f"}[random.IntN(2)], ")"
		args := make([]program.Symbol, 1+random.IntN(3))
		texts := make([]string, len(args))
		for i := range args {
			args[i], texts[i] = build(depth - 1)
		}
		if name == "" && len(args) == 1 {
			closer = ",)"
		}
		return s.Function(s.Intern(name), false, args...), name + "(" + strings.Join(texts, ",") + closer
	}
	for range 1000 {
		if term, want := build(5); s.Format(term) != want {
			t.Fatalf("%s prints as %s", want, s.Format(term))
		}
	}
}
