//go:build faspcheck

package solve

// forced divides the length of a turn in optimisation, so that small programs reach both searches.
const forced = 100_000
