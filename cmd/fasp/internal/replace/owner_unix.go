//go:build unix

package replace

import (
	"os"
	"syscall"
)

func keepOwner(fresh *os.File, old os.FileInfo) {
	// Only root may give a file away, but anybody to one of their groups.
	if stat, ok := old.Sys().(*syscall.Stat_t); ok && fresh.Chown(int(stat.Uid), int(stat.Gid)) != nil {
		_ = fresh.Chown(-1, int(stat.Gid))
	}
}
