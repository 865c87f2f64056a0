//go:build !faspcheck

package theory

// forced divides the sizes up to which a constraint avoids its propagator.
const forced = 1
