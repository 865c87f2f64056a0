//go:build faspcheck

package theory

// forced divides the sizes up to which a constraint avoids its propagator, so that small programs reach it.
const forced = 8
