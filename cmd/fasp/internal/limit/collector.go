package limit

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// leastPercent keeps the peak of memory near what is alive. That is cheap, because the large tables hold no pointers.
	leastPercent = 50
	// slack is the garbage that a small heap may gather, as each collection has a price whatever its size.
	slack       = 12 << 20
	mostPercent = 200
)

// PaceCollector sets the pace of the garbage collector, now and after each collection for as long as the heap is small.
func PaceCollector() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	percent := max(leastPercent, min(mostPercent, 100*slack/(1+live[0].Value.Uint64())))
	if debug.SetGCPercent(int(percent)); percent > leastPercent {
		runtime.AddCleanup(new(*byte), func(struct{}) { PaceCollector() }, struct{}{})
	}
}
