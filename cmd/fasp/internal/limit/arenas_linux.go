//go:build cgo

package limit

import (
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// The C library reserves 64 MB of addresses for each thread, which fasp never uses, until
// ulimit -v has none left for Go. It reads the setting against that only when a process starts.
func init() {
	const setting = "MALLOC_ARENA_MAX"
	var space unix.Rlimit
	if _, isSet := os.LookupEnv(setting); isSet || unix.Getrlimit(unix.RLIMIT_AS, &space) != nil || space.Cur == unix.RLIM_INFINITY {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), setting+"=1")) // if that fails, go on with less room
	}
}
