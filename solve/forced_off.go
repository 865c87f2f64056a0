//go:build !faspcheck

package solve

// forced divides the length of a turn in optimisation.
const forced = 1
