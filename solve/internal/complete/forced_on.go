//go:build faspcheck

package complete

// forced divides the sizes from which an encoding for large inputs is used, so that small programs reach it.
const forced = 8
