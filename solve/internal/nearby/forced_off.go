//go:build !faspcheck

package nearby

const forced = 1
