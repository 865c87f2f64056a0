package flp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
)

func TestRolesOfNames(t *testing.T) {
	letters := map[flp.Role]string{flp.RoleUnknown: "?", flp.RolePredicate: "P", flp.RoleFunction: "F", flp.RoleShown: "S", flp.RoleLabel: "L"}
	tests := []struct{ name, source, want string }{ // "!" marks a definition
		{"atoms and terms", "p(f(a)) :- -q, f(1) = a.", "p:P[1]! f:F[1] a:F[0] q:P[0] f:F[1] a:F[0]"},
		{"heads", "{a : b; f := c}. -d | not e. g(1) = v. in(1). h in 1..2.", "a:P[0]! b:P[0] f:F[0]! c:F[0] d:P[0]! e:P[0] g:F[1]! v:F[0] in:P[1]! h:F[0]!"},
		{"pools", "p(1; 2; 3,4).", "p:P[1 2]!"},
		{"signatures", "#show f/1, -p/2. #showf g/0. #defined q/3. #constructor c.", "f:S[1] p:P[2] g:F[0] q:P[3]! c:F[0]!"},
		{"sorts", "#sort s. #function f : s, s -> t. #var X : s.", "s:P[1]! f:F[2]! s:P[1] s:P[1] t:P[1] s:P[1]"},
		{"formulas", "#formula forall X : s (a and b -> c or not d).", "s:P[1] a:P[0] b:P[0] c:P[0]! d:P[0]"},
		{"labels", "#program step(t). &sum{x} = @f(n). #const n = 1.", "step:L[] t:F[0]! sum:L[] x:F[0] f:L[] n:F[0] n:F[0]!"},
		{"after an error", "a :- b, , c. d.", "a:P[0]! b:P[0] c:?[] d:P[0]!"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			var got []string
			err := flp.Scan("test", tt.source, flp.FLP, func(tokens []flp.Token) {
				for _, token := range tokens {
					if letter := letters[token.Role]; letter != "" {
						got = append(got, fmt.Sprintf("%s:%s%v%s", token.Text, letter, token.Arities, map[bool]string{true: "!"}[token.Defines]))
					}
				}
			})
			if strings.Join(got, " ") != tt.want || (err != nil) != strings.Contains(tt.want, "?") {
				t.Errorf("got  %s, %v\nwant %s", strings.Join(got, " "), err, tt.want)
			}
		})
	}
}

// FuzzScan asks that the tokens of any text come in order, and leave out only space.
func FuzzScan(f *testing.F) {
	for _, tt := range roundTrips {
		f.Add(tt.source)
	}
	for _, tt := range syntaxErrors {
		f.Add(tt.source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		text, err := flp.Decode(source)
		if err != nil {
			return
		}
		end := 0
		skip := func(to int) {
			if to < end || strings.TrimSpace(strings.NewReplacer("\uFEFF", "", "\u200B", "").Replace(text[end:to])) != "" {
				t.Fatalf("the tokens of %q jump from %d to %d", text, end, to)
			}
		}
		_ = flp.Scan("fuzz", text, flp.FLP, func(tokens []flp.Token) {
			for _, token := range tokens {
				if skip(token.Offset); token.Text == "" || !strings.HasPrefix(text[token.Offset:], token.Text) {
					t.Fatalf("%+v is not in %q", token, text)
				}
				end = token.Offset + len(token.Text)
			}
		})
		skip(len(text))
	})
}
