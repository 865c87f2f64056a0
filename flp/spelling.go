package flp

import "strings"

// Nearest returns the candidate that word most probably misspells, or "" if none is close.
func Nearest(word string, candidates []string) string {
	best, least := "", min(1+len(word)/4, 3, len(word)-1)+1
	for _, candidate := range candidates {
		if candidate == word || max(len(word)-len(candidate), len(candidate)-len(word)) >= least {
			continue
		}
		if d := editDistance(strings.ToLower(word), strings.ToLower(candidate)); d < least {
			best, least = candidate, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	const longest = 64 // the cost is quadratic, and nobody types longer names
	a, b = a[:min(len(a), longest)], b[:min(len(b), longest)]
	var older, previous, row [longest + 1]int
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row[0] = previous, row, i+1
		for j := range len(b) {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(previous[j+1]+1, row[j]+1, previous[j]+cost)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
