package limit

import (
	"context"
	"fmt"
	"os"
	"time"
)

// WatchChild returns a context that is also cancelled once this process and a child together pass the memory limit.
// Only Linux tells the size of a child.
func (l Limits) WatchChild(parent context.Context, pid int) context.Context {
	if spare := spareMemory(); spare != 0 && (l.Memory == 0 || spare < l.Memory) {
		l.Memory = spare
	}
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		for l.Memory != 0 && ctx.Err() == nil {
			var mapped, resident uint64
			figures, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
			if _, err := fmt.Sscan(string(figures), &mapped, &resident); err != nil {
				return
			}
			if resident*uint64(os.Getpagesize())+MemoryInUse() > l.Memory {
				cancel(fmt.Errorf("%w (%d MB) with a script running", ErrMemory, l.Memory>>20))
			}
			time.Sleep(pollInterval)
		}
	}()
	return ctx
}
