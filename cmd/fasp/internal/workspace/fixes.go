package workspace

import (
	"regexp"
	"strings"
)

// A Fix is an edit that carries out a hint.
type Fix struct {
	Title string
	Edit
}

// Fixes returns what can be done about a problem without asking the user.
func (p Problem) Fixes() (fixes []Fix) {
	for _, find := range []func() (Fix, bool){p.misspelling, p.declaration, p.replacement} {
		if fix, ok := find(); ok {
			fixes = append(fixes, fix)
		}
	}
	return fixes
}

var suggestion = regexp.MustCompile(`^did you mean ([#&-]?)([\w']+)(?:/\d+)?\?`)

func (p Problem) misspelling() (Fix, bool) {
	right, wrong := suggestion.FindStringSubmatch(p.Hint), subject.FindStringSubmatch(p.Message)
	if right == nil || wrong == nil || right[1] != wrong[1] || right[2] == wrong[2] {
		return Fix{}, false
	}
	t, ok := subjectAmong(p.File.tokensFrom(p.Start), p.Message)
	return Fix{"Change to " + right[1] + right[2], Edit{p.File.spanOf(t), right[2]}}, ok
}

var advisedDeclaration = regexp.MustCompile(`write (#(?:defined|constructor) \S+\.)$`)

func (p Problem) declaration() (Fix, bool) {
	advice, statement := advisedDeclaration.FindStringSubmatch(p.Hint), p.File.statementAt(p.Start)
	if advice == nil || statement == nil || statement[0].Text == "#function" {
		return Fix{}, false
	}
	start := statement[0].Offset
	return Fix{"Add " + advice[1], Edit{Span{p.File, start, start}, advice[1] + "\n"}}, true
}

// replacements hold, for the words of a hint, the text at the problem's place that goes, and what comes.
var replacements = []struct {
	hint string
	old  *regexp.Regexp
	new  string
}{
	{`end it with '.'`, regexp.MustCompile(`^`), "."},
	{`write a straight quote`, regexp.MustCompile(`^[“”„‟«»]([^"“”„‟«»\\]*)["“”„‟«»]`), `"$1"`},
	{`write " around a string`, regexp.MustCompile(`^‘([^"‘’\\]*)’`), `"$1"`},
	{`write a plain minus`, regexp.MustCompile(`^.`), "-"},
	{`write an interval with two full stops`, regexp.MustCompile(`^…`), ".."},
	{`write * for a product`, regexp.MustCompile(`^[×·⋅∗]`), "*"},
	{`/ for a quotient`, regexp.MustCompile(`^÷`), "/"},
	{`or write it as a string`, regexp.MustCompile(`^[\pL\pM\w']+`), `"$0"`},
	{`text goes in quotes`, regexp.MustCompile(`^[\w']+`), `"$0"`},
	{`leave out the zero`, regexp.MustCompile(`^(-?)0+(\d+)`), "$1$2"},
	{`write = in place of`, regexp.MustCompile(`^[:^]=`), "="},
	{`write 'not a # b'`, regexp.MustCompile(`^([^"%]*?) *(?:!=|<>|≠) *`), "$1 # "},
}

func (p Problem) replacement() (Fix, bool) {
	line, _, _ := strings.Cut(p.File.Text[p.Start:], "\n")
	for _, r := range replacements {
		if !strings.Contains(p.Hint, r.hint) {
			continue
		}
		if at := r.old.FindStringSubmatchIndex(line); at != nil {
			text := string(r.old.ExpandString(nil, r.new, line, at))
			title := "Change to " + strings.TrimSpace(text)
			if at[1] == 0 {
				title = "Insert '" + text + "'"
			}
			return Fix{title, Edit{Span{p.File, p.Start, p.Start + at[1]}, text}}, true
		}
	}
	return Fix{}, false
}
