package limit

import (
	"io/fs"
	"math"
	"os"
	"path"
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
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without the file there is no cgroup to mind
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) < 3 {
			continue
		}
		mount, limit, used := "sys/fs/cgroup", "memory.max", "anon"
		if parts[1] != "" {
			mount, limit, used = "sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"
		}
		if parts[1] != "" && !strings.Contains(parts[1], "memory") {
			continue
		}
		for group := path.Clean("/" + parts[2]); ; group = path.Dir(group) {
			if most, ok := field(root, path.Join(mount, group, limit), ""); ok {
				taken, _ := field(root, path.Join(mount, group, "memory.stat"), used) // the page cache can be dropped
				spare = min(spare, most-min(most, taken))
			}
			if group == "/" {
				break
			}
		}
	}
	return spare
}

// field returns the number after a word at the start of a line, or with no word the first number.
func field(root fs.FS, file, word string) (uint64, bool) {
	data, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(data)) {
		words := strings.Fields(line)
		if word == "" {
			words = append([]string{""}, words...)
		}
		if len(words) > 1 && words[0] == word {
			n, err := strconv.ParseUint(words[1], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
