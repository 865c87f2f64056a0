//go:build !faspcheck

package limits

// Forced is more than 1 only in the build for checks.
const Forced = 1.0

// Small is the number of values up to which a cell may be listed without need.
const Small int64 = 256
