package limit

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
)

// A cgroupMount shows the groups from top down at the folder point.
type cgroupMount struct {
	unified    bool // version 2
	top, point string
}

var usualMounts = []cgroupMount{{true, "/", "/sys/fs/cgroup"}, {false, "/", "/sys/fs/cgroup/memory"}}

// cgroupMounts returns those that can limit memory.
func cgroupMounts(root fs.FS) (mounts []cgroupMount) {
	table, err := fs.ReadFile(root, "proc/self/mountinfo")
	if err != nil {
		return usualMounts
	}
	unescape := strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`).Replace
	for line := range strings.Lines(string(table)) {
		before, after, _ := strings.Cut(line, " - ")
		place, system := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || len(system) < 2 {
			continue
		}
		if unified := system[0] == "cgroup2"; unified || system[0] == "cgroup" && listsMemory(system[len(system)-1]) {
			mounts = append(mounts, cgroupMount{unified, unescape(place[3]), unescape(place[4])})
		}
	}
	return mounts
}

func listsMemory(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }

// cgroupFolders returns the folders of the groups of this process, and of all visible groups above them.
func cgroupFolders(root fs.FS) (folders []string) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without the file there is no cgroup to mind
	mounts := cgroupMounts(root)
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3)
		if len(parts) < 3 || parts[1] != "" && !listsMemory(parts[1]) {
			continue
		}
		for _, mount := range mounts {
			below, visible := strings.CutPrefix(parts[2]+"/", strings.TrimSuffix(mount.top, "/")+"/")
			if !visible || mount.unified != (parts[1] == "") {
				continue
			}
			for group := path.Clean("/" + below); ; group = path.Dir(group) {
				folders = append(folders, path.Join(".", mount.point, group))
				if group == "/" {
					break
				}
			}
		}
	}
	return folders
}

// cgroupSpare returns the bytes that a group has left. Past memory.high a
// process is not killed, but slowed until it all but stands still.
func cgroupSpare(root fs.FS, folder string) uint64 {
	spare := uint64(math.MaxUint64)
	for file, used := range map[string]string{"memory.max": "anon ", "memory.high": "anon ", "memory.limit_in_bytes": "total_rss "} {
		if most, ok := field(root, path.Join(folder, file), ""); ok {
			taken, _ := field(root, path.Join(folder, "memory.stat"), used) // the page cache can be dropped
			spare = min(spare, most-min(most, taken))
		}
	}
	return spare
}
