package limit

import (
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"
)

// spareMemory returns the bytes that a run may take before the machine or its
// cgroup runs out, less a margin, or 0 if that is unknown.
func spareMemory() uint64 {
	spare := min(available(os.DirFS("/")), physicalMemory())
	if spare == math.MaxUint64 {
		return 0
	}
	return max(spare-spare/6, 16<<20)
}

// available reads the files of Linux below root.
func available(root fs.FS) uint64 {
	spare := uint64(math.MaxUint64)
	if kilobytes, ok := field(root, "proc/meminfo", "MemAvailable:"); ok {
		spare = kilobytes << 10
	}
	for _, folder := range cgroupFolders(root) {
		spare = min(spare, cgroupSpare(root, folder))
	}
	return spare
}

// field returns the number after a label at the start of a line.
func field(root fs.FS, file, label string) (uint64, bool) {
	data, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(data)) {
		if rest, ok := strings.CutPrefix(line, label); ok {
			if words := strings.Fields(rest); len(words) > 0 {
				n, err := strconv.ParseUint(words[0], 10, 64)
				return n, err == nil
			}
		}
	}
	return 0, false
}
