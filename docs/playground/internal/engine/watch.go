package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/fasp-solver/fasp/flp"
)

const progressInterval = 50 * time.Millisecond

var errMemory = errors.New("out of memory")

// watch says which rule is being grounded, and ends the context at the memory limit. WebAssembly has no
// preemption, so there the watcher gets its turn only when garbage is collected: that is, as memory grows.
func (j *job) watch(ctx context.Context, memoryLimit uint64) (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	ticker := time.NewTicker(progressInterval)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for reported := 0; ; {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
			}
			if line := j.groundingLine(); line != 0 && line != reported {
				j.send(Event{Grounding: line})
				reported = line
			}
			if metrics.Read(heap); heap[0].Value.Uint64() > memoryLimit {
				cancel(errMemory)
			}
		}
	})
	return ctx, func() {
		ticker.Stop()
		cancel(nil)
		watcher.Wait()
	}
}

func (j *job) groundingLine() int {
	if pos := j.groundingRule(); pos != 0 {
		return j.source.Diagnose(pos, "", "").Line
	}
	return 0
}

func (j *job) groundingRule() flp.Pos {
	if j.searching.Load() {
		return 0
	}
	return j.grounding.Rule()
}

// placeLimit turns the end of memory into an error at the rule being grounded. It returns any other error as it is.
func (j *job) placeLimit(err error, memoryLimit uint64) error {
	if !errors.Is(err, errMemory) {
		return err
	}
	message := fmt.Sprintf("the memory limit of %d MB is reached", memoryLimit>>20)
	if pos := j.groundingRule(); pos != 0 {
		return j.refuse(pos, message+" while grounding this rule", "bound the values that it can derive")
	}
	return j.refuse(0, message, "the command line can use more")
}
