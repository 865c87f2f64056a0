//go:build faspcheck

package ground

// forced divides the sizes from which a technique is used, so that the smallest programs reach them all.
const forced = 1e6
