package limit

import (
	"errors"
	"math"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

func reportBrokenPipes()   {}
func outputIsClosed() bool { return false }

// IsClosedPipe reports whether a write failed because its reader has left.
func IsClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

// ProcessorTime returns the time that all threads of the process have run.
func ProcessorTime() time.Duration {
	var created, exited, kernel, user windows.Filetime
	if windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &kernel, &user) != nil {
		return 0
	}
	ticks := func(t windows.Filetime) int64 { return int64(t.HighDateTime)<<32 | int64(t.LowDateTime) }
	return time.Duration(100 * (ticks(kernel) + ticks(user)))
}

// memoryStatus is the MEMORYSTATUSEX of Windows.
type memoryStatus struct {
	length, load     uint32
	total, available uint64
	_                [5]uint64
}

func physicalMemory() uint64 {
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	if ok, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx").Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return math.MaxUint64
	}
	return status.available
}
