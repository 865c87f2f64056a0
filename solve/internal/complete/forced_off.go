//go:build !faspcheck

package complete

// forced divides the sizes from which an encoding for large inputs is used.
const forced = 1
