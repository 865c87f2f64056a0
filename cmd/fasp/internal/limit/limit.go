// Package limit ends a run at a time limit, a memory limit, a signal or a closed output pipe.
package limit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"runtime/debug"
	"runtime/metrics"
	"syscall"
	"time"
)

// The causes for which a run can end early. Test for them with [errors.Is].
var (
	ErrTime       = errors.New("the time limit was reached")
	ErrMemory     = errors.New("the memory limit was reached")
	ErrInterrupt  = errors.New("interrupted")
	ErrClosedPipe = errors.New("the output was closed")
)

// Reached reports whether err is one of those causes.
func Reached(err error) bool {
	return errors.Is(err, ErrTime) || errors.Is(err, ErrMemory) || errors.Is(err, ErrInterrupt) || errors.Is(err, ErrClosedPipe)
}

// Limits are those of one run. Zero is no time limit, and as much memory as the machine can spare.
type Limits struct {
	Time   time.Duration
	Memory uint64 // in bytes
}

// pollInterval is short enough that a run cannot take more than some 50 MB between two looks.
const pollInterval = 10 * time.Millisecond

// Watch returns a context that is cancelled, with one of the causes above, when the run must end.
func (l Limits) Watch(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	errMemory := fmt.Errorf("%w (%d MB)", ErrMemory, l.Memory>>20)
	if spare := spareMemory(); spare != 0 && (l.Memory == 0 || spare < l.Memory) {
		l.Memory, errMemory = spare, fmt.Errorf("%w (%d MB, all that this machine can spare)", ErrMemory, spare>>20)
	}
	most, limits := cmp.Or(l.Memory, math.MaxInt64), ulimits(os.DirFS("/"), mappedMemory())
	for _, u := range limits {
		most = min(most, u.mapped+u.room-u.room/4)
	}
	if most < math.MaxInt64 {
		debug.SetMemoryLimit(int64(most - most/8)) // collect garbage before it counts against the run
	}
	var deadline <-chan time.Time
	if l.Time > 0 {
		deadline = time.After(l.Time)
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	reportBrokenPipes()
	go func() {
		defer signal.Stop(signals) // a second signal then kills the process
		poll := time.NewTicker(pollInterval)
		defer poll.Stop()
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case <-deadline:
				cancel(fmt.Errorf("%w (%v s)", ErrTime, l.Time.Seconds()))
			case <-signals:
				cancel(ErrInterrupt)
				time.Sleep(repeatedSignal)
			case <-poll.C:
				if l.Memory != 0 && MemoryInUse() > l.Memory {
					cancel(errMemory)
				} else if outputIsClosed() {
					cancel(ErrClosedPipe)
				}
				for _, u := range limits {
					if err := u.check(mappedMemory()); err != nil {
						cancel(err)
					}
				}
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// repeatedSignal is how long a second signal counts as the same one: timeout(1) sends its signal twice.
const repeatedSignal = time.Second

// MemoryInUse returns the bytes that the process holds.
func MemoryInUse() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
