package bench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// An answer is what a solver reports.
type answer struct {
	Result string
	Models struct {
		Number int64
		More   string
		Costs  []int64
	}
	// Seconds and Stopped come from CP-SAT's side, which keeps its own time.
	Seconds float64
	Stopped bool
}

type sample struct {
	seconds, megabytes float64
	answer             *answer // nil at a limit
	costs              []int64 // of the best model, also at a limit
	outOfMemory        bool
}

var (
	errTime   = errors.New("time limit")
	errMemory = errors.New("memory limit")
)

const (
	// lastWords is the time that a solver gets, after a limit, to print its best model.
	lastWords = time.Second
	// pythonStart is the time that CP-SAT's side gets to start, before its own clock runs.
	pythonStart  = 10 * time.Second
	pollInterval = 20 * time.Millisecond
	// exitLimit is the status of a fasp that has met a limit by itself.
	exitLimit = 3
)

func (r Runner) measure(ctx context.Context, solver string, args []string) (sample, error) {
	limited, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if limit := r.Limit; limit > 0 {
		if solver == cpsat {
			limit += pythonStart
		}
		defer time.AfterFunc(limit, func() { cancel(errTime) }).Stop()
	}
	command := exec.CommandContext(limited, args[0], args[1:]...)
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr, command.WaitDelay = &stdout, &stderr, lastWords
	command.Cancel = func() error {
		if errors.Is(context.Cause(limited), errTime) && command.Process.Signal(os.Interrupt) == nil {
			return nil
		}
		return command.Process.Kill()
	}
	start := time.Now()
	err := command.Start()
	if err == nil {
		go r.watchMemory(limited, command.Process.Pid, cancel)
		err = command.Wait() // clingo tells its result by an exit code that is not 0
	}
	s, a := sample{seconds: time.Since(start).Seconds(), megabytes: peakMegabytes(command.ProcessState)}, &answer{}
	hasAnswer := json.Unmarshal(stdout.Bytes(), a) == nil
	s.costs = a.Models.Costs
	s.outOfMemory = errors.Is(context.Cause(limited), errMemory) || r.Memory > 0 && s.megabytes > float64(r.Memory>>20) ||
		solver == fasp && command.ProcessState.ExitCode() == exitLimit && strings.Contains(stderr.String(), "the memory limit was reached")
	switch {
	case ctx.Err() != nil:
		return s, context.Cause(ctx)
	case limited.Err() != nil || s.outOfMemory || a.Stopped:
		s.seconds = cmp.Or(r.Limit.Seconds(), s.seconds)
	case !hasAnswer || a.Result == "UNKNOWN":
		return s, failure(command, cmp.Or(err, errors.New("no result")), &stderr)
	default:
		s.seconds, s.answer = cmp.Or(a.Seconds, s.seconds), a
	}
	return s, nil
}

func (r Runner) watchMemory(ctx context.Context, pid int, cancel context.CancelCauseFunc) {
	for r.Memory > 0 {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pollInterval):
			if residentBytes(ctx, pid) > r.Memory {
				cancel(errMemory)
			}
		}
	}
}

// residentBytes returns 0 if it cannot tell.
func residentBytes(ctx context.Context, pid int) uint64 {
	var size, resident uint64
	if pages, err := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid)); err == nil {
		_, _ = fmt.Sscan(string(pages), &size, &resident)
		return resident * uint64(os.Getpagesize())
	}
	kilobytes, _ := exec.CommandContext(ctx, "ps", "-o", "rss=", "-p", strconv.Itoa(pid)).Output()
	resident, _ = strconv.ParseUint(strings.TrimSpace(string(kilobytes)), 10, 64)
	return resident << 10
}
