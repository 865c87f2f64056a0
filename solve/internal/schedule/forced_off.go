//go:build !faspcheck

package schedule

const isForced = false
