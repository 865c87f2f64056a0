package ground_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// listOf has n items, each with its number in place of the sign @.
func listOf(n int, item, separator string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = strings.ReplaceAll(item, "@", fmt.Sprint(i))
	}
	return strings.Join(items, separator)
}

func TestLongRulesAllocateInProportion(t *testing.T) {
	const chain, cells = "{p(0)}. p(X+1) :- p(X), X < n, X >= 0. ", "f(X) in 0..1 :- X = 0..n. "
	for name, write := range map[string]func(n int) string{
		"recursive body":      func(n int) string { return chain + "p(-1) :- " + listOf(n, "p(@)", ", ") + "." },
		"recursive condition": func(int) string { return chain + "p(-1) :- p(X) : X = 0..n." },
		"recursive count":     func(int) string { return chain + "p(-1) :- #count{X : p(X)} > n." },
		"set of values":       func(n int) string { return "g in {" + listOf(n, "c@", ", ") + "}." },
		"choice with a long body": func(n int) string {
			return chain + "{" + listOf(n, "q(@)", "; ") + "} :- " + listOf(n, "p(@)", ", ") + "."
		},
		"sum of cells":    func(n int) string { return cells + ":- #sum{" + listOf(n, "f(@),@", "; ") + "} < 9." },
		"names for cells": func(n int) string { return cells + "q :- " + listOf(n, "V@ = f(@), V@ > 0", ", ") + "." },
	} {
		var allocated [2]uint64
		for i, n := range []int{400, 4000} {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			mustGround(t, fmt.Sprintf("#const n = %d. %s", n, write(n)))
			runtime.ReadMemStats(&after)
			allocated[i] = after.TotalAlloc - before.TotalAlloc
		}
		if allocated[1] > 16*allocated[0] {
			t.Errorf("%s: ten times the length takes the allocated bytes from %d to %d", name, allocated[0], allocated[1])
		}
	}
}
