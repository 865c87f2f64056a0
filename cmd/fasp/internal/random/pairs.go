package random

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// changes are small, so that they often keep what a statement means.
var changes = [][2]string{
	{"not ", ""}, {"not ", "not not "}, {"not not ", ""}, {" p", " not not p"}, {" s(", " not not s("}, {" q", " p"}, {"0", "1"},
	{"x = 0", "x === 0"}, {"x = y", "x === y"}, {" != ", " # "}, {" # ", " != "}, {" < ", " <= "}, {" >= ", " > "}, {" := ", " ^= "}, {" ^= ", " := "},
	{"#sum+", "#sum"}, {"#sum{", "#count{"}, {"#max", "#min"}, {" or ", " and "}, {" -> ", " <-> "}, {" and ", " -> "},
}

var noRule = regexp.MustCompile(`^(:~|#edge|#heuristic|#external|#universe|#function|#sort)| : one| : two`)

var constant = regexp.MustCompile(`\b[xy]\b`)

// Pair returns two short programs that are much alike, with the values 0 and 1 as their universe.
func (f Family) Pair(seed uint64) (a, b string) {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, 2))}
	text := f.Program(seed)
	lines := slices.DeleteFunc(strings.Split(strings.TrimSpace(text), "\n"), noRule.MatchString)
	w.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	lines = append(lines[:min(len(lines), w.between(1, 3))], "")
	other := slices.Clone(lines)
	if other[0] = ""; w.chance(65) {
		for _, i := range w.Perm(len(changes)) {
			if other[0] = strings.Replace(lines[0], changes[i][0], changes[i][1], 1); other[0] != lines[0] {
				break
			}
		}
	}
	declarations := "#universe {0, 1}.\n"
	for _, name := range slices.Compact(slices.Sorted(slices.Values(constant.FindAllString(strings.Join(lines, " "), -1)))) {
		declarations += "#function " + name + ".\n"
	}
	return declarations + strings.Join(lines, "\n"), declarations + strings.Join(other, "\n")
}
