//go:build faspcheck

package nearby

// forced divides the sizes from which a way is tried, so that small programs reach it.
const forced = 10_000
