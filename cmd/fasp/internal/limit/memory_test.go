package limit

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestAvailable(t *testing.T) {
	const meminfo = "MemTotal: 9000 kB\nMemAvailable: 4000 kB\n"
	tests := []struct {
		name  string
		files map[string]string
		want  uint64
	}{
		{"no proc", nil, math.MaxUint64},
		{"machine", map[string]string{"proc/meminfo": meminfo, "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, 4000 << 10},
		{"a parent in version 2", map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "9000\n",
			"sys/fs/cgroup/job/memory.max": "5000\n", "sys/fs/cgroup/job/memory.stat": "anon 1000\nfile 3000\n",
		}, 4000},
		{"a container in version 1", map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/x\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "7000\n",
		}, 7000},
		{"memory.high below memory.max", map[string]string{
			"proc/self/cgroup": "0::/job\n", "sys/fs/cgroup/job/memory.max": "9000\n", "sys/fs/cgroup/job/memory.high": "6000\n",
			"sys/fs/cgroup/job/memory.stat": "anon_thp 7\nanon 1000\n",
		}, 5000},
		{"version 2 mounted elsewhere", map[string]string{
			"proc/self/cgroup":             "0::/job\n",
			"proc/self/mountinfo":          "20 1 8:1 / / rw - ext4 /dev/sda1 rw\n31 20 0:27 / /run/my\\040groups rw shared:9 - cgroup2 none rw\n",
			"run/my groups/job/memory.max": "3000\n", "sys/fs/cgroup/job/memory.max": "10\n",
		}, 3000},
		{"a mount that starts below the top", map[string]string{
			"proc/self/cgroup":         "4:cpu,memory:/docker/x/step\n",
			"proc/self/mountinfo":      "31 20 0:27 /docker/x /cg rw - cgroup cgroup rw,cpu,memory\n32 20 0:28 / /pids rw - cgroup cgroup rw,pids\n",
			"cg/memory.limit_in_bytes": "8000\n", "cg/step/memory.limit_in_bytes": "2000\n", "pids/memory.limit_in_bytes": "10\n",
		}, 2000},
		{"a mount of another group", map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/jobs\n",
			"proc/self/mountinfo": "31 20 0:27 /job /cg rw - cgroup2 none rw\n", "cg/memory.max": "10\n",
		}, 4000 << 10},
	}
	for _, tt := range tests {
		if got := available(filesOf(tt.files)); got != tt.want {
			t.Errorf("%s: got %d, want %d", tt.name, got, tt.want)
		}
	}
}

func filesOf(files map[string]string) fstest.MapFS {
	root := fstest.MapFS{}
	for name, text := range files {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return root
}
