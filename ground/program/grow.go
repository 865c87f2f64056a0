package program

// Grow is slices.Grow for the large tables of a program and its grounding. It at
// least doubles, and leaves the spare memory untouched, where it costs nothing.
func Grow[T any](items []T, n int) []T {
	if len(items)+n <= cap(items) {
		return items
	}
	return append(make([]T, 0, max(len(items)+n, 2*len(items))), items...)
}
