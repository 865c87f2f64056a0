//go:build !faspcheck

package ground

// forced divides the sizes from which a technique is used.
const forced = 1.0
