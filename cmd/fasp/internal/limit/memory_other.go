//go:build !darwin && !windows

package limit

import "math"

// physicalMemory is not needed where /proc tells what is available.
func physicalMemory() uint64 { return math.MaxUint64 }
