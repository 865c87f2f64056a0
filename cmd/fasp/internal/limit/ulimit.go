package limit

import (
	"fmt"
	"io/fs"
	"runtime/metrics"
)

// A ulimit follows what is left under ulimit -d or -v. These count all that was ever
// mapped, and Go cannot survive a refusal. So a run must stop a step ahead.
type ulimit struct {
	root fs.FS
	name string
	used string // the label in /proc/self/status
	unit uint64 // in which Go takes from it
	size uint64
	room uint64 // what was free at the start

	mapped      uint64 // by the Go runtime
	largestStep uint64 // by which that rose between two looks
}

// ulimits returns those that are set, from the files of Linux below root.
func ulimits(root fs.FS, mapped uint64) (set []*ulimit) {
	for _, kind := range []struct {
		name, label, used string
		unit              uint64
	}{{"ulimit -d", "Max data size", "VmData:", 4 << 20}, {"ulimit -v", "Max address space", "VmSize:", 64 << 20}} {
		if size, ok := field(root, "proc/self/limits", kind.label); ok {
			u := &ulimit{root: root, name: kind.name, used: kind.used, unit: kind.unit, size: size, mapped: mapped}
			u.room, set = u.free(), append(set, u)
		}
	}
	return set
}

func (u *ulimit) free() uint64 {
	kilobytes, _ := field(u.root, "proc/self/status", u.used)
	return u.size - min(u.size, kilobytes<<10)
}

// check takes the bytes that are mapped now. Tables grow by doubling, so the next step
// may be twice the largest so far, and another may follow before the run has ended.
func (u *ulimit) check(mapped uint64) error {
	if mapped <= u.mapped {
		return nil
	}
	u.largestStep, u.mapped = max(u.largestStep, mapped-u.mapped), mapped
	if free := u.free(); free < 3*u.largestStep+u.unit+u.room/6 {
		return fmt.Errorf("%w (%d MB, too near the %d MB of %s)", ErrMemory, (u.size-free)>>20, u.size>>20, u.name)
	}
	return nil
}

// mappedMemory returns the bytes that the process holds, and those that it has given back but still has addresses for.
func mappedMemory() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
