//go:build unix

package limit

import (
	"errors"
	"os/signal"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// reportBrokenPipes turns the signal for a write to a closed pipe into an error of that write.
func reportBrokenPipes() { signal.Ignore(syscall.SIGPIPE) }

// outputIsClosed notices a reader that has left while there is nothing to write.
func outputIsClosed() bool {
	fds := []unix.PollFd{{Fd: int32(syscall.Stdout)}}
	n, err := unix.Poll(fds, 0)
	return err == nil && n > 0 && fds[0].Revents&unix.POLLERR != 0
}

// IsClosedPipe reports whether a write failed because its reader has left.
func IsClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// ProcessorTime returns the time that all threads of the process have run.
func ProcessorTime() time.Duration {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
