// Package random makes seeded programs for the differential tests. Each family
// aims at a part of the language or at one pattern that the grounder treats natively.
package random

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

// A Family makes programs with one statement on each line.
type Family struct {
	Name string
	// Paper says that its programs are meant for the flp dialect, and read in both.
	Paper bool
	write func(*writer)
}

// Program returns the program for a seed.
func (f Family) Program(seed uint64) string {
	w := &writer{Rand: rand.New(rand.NewPCG(seed, uint64(len(f.Name))))}
	f.write(w)
	return w.text.String()
}

// Small lists the families that the brute-force evaluator can solve.
var Small = []Family{
	{"normal", false, writeNormal},
	{"aggregates", false, writeAggregates},
	{"disjunction", false, writeDisjunction},
	{"functions", true, writeFunctions},
	{"everything", true, writeEverything},
	{"inertia", true, writeInertia},
	{"linear", true, writeLinear},
	{"distinct", true, writeDistinct},
	{"nested", true, writeNested},
	{"costs", true, writeCosts},
	{"numbers", true, writeNumbers},
	{"rollups", true, writeRollups},
	{"functional", false, writeFunctional},
	{"extremes", true, writeExtremes},
	{"formulas", true, writeFormulas},
	{"guarded", true, writeGuarded},
}

// Shapes is programs with compound values, which only the plain translation can check.
var Shapes = Family{"shapes", true, writeShapes}

// Terms is function-free programs with the forms of term that only clingo can check.
var Terms = Family{"terms", false, writeTerms}

// Puzzles is programs that take hundreds of conflicts.
var Puzzles = Family{"puzzles", true, writePuzzle}

type writer struct {
	*rand.Rand
	text strings.Builder
}

// endOfStatement is a full stop before anything but the tuple of a directive.
var endOfStatement = regexp.MustCompile(`\. +([^\[])`)

func (w *writer) line(format string, args ...any) {
	w.text.WriteString(endOfStatement.ReplaceAllString(fmt.Sprintf(format, args...), ".\n$1") + "\n")
}

func (w *writer) oneOf(choices ...string) string { return choices[w.IntN(len(choices))] }

func (w *writer) chance(percent int) bool { return w.IntN(100) < percent }

func (w *writer) between(low, high int) int { return low + w.IntN(high-low+1) }

// maybe writes each line with the given chance.
func (w *writer) maybe(percent int, lines ...string) {
	for _, line := range lines {
		if w.chance(percent) {
			w.line("%s", line)
		}
	}
}

func (w *writer) order() string { return w.oneOf("=", "!=", "<", "<=", ">", ">=") }

func (w *writer) sign() string { return w.oneOf("", "", "", "", "not ", "not ", "not not ") }

func (w *writer) list(least, most int, separator string, one func() string) string {
	items := make([]string, w.between(least, most))
	for i := range items {
		items[i] = one()
	}
	return strings.Join(items, separator)
}
