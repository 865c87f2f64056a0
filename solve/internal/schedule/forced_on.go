//go:build faspcheck

package schedule

// isForced makes every rule run at every call.
const isForced = true
