package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve/control"
	"github.com/fasp-solver/fasp/translate"
)

// A session is one run of a command that reads a program.
type session struct {
	constants             []string
	dialect, stdinDialect flp.Dialect
	warnings              warningMode
	mute                  func(*flp.Diagnostic) bool
	limits                limit.Limits
	threads               int
	theory                theory
	hasTheoryAtoms        bool

	// linksAspif lets aspif come with other input.
	linksAspif bool
	// streams, if not nil, keeps the text of each pipe.
	streams map[string]string
	// directives is source text that flags add to the program.
	directives string
	// prepare, if not nil, may change a source that was read without fault.
	prepare func(context.Context, *flp.Program) error
	// lead, if not nil, gives what to print before a warning.
	lead func(*flp.Diagnostic) string

	// allowsScripts is --scripts. With onlyReads they are taken, and not run.
	allowsScripts, onlyReads bool
	scripts                  atomic.Pointer[scripts] // once they run
	// printText, if not nil, puts what a script prints into the output.
	printText func(*bufio.Writer, string)
	// functions, if not nil, supplies the external functions.
	functions control.Functions

	// parsed is what the files came to, once they are read.
	parsed    atomic.Pointer[input]
	started   time.Time
	warned    int
	monitor   ground.Monitor
	grounding atomic.Pointer[flp.Program] // not nil while that is grounded
	profiled  *translate.Result
	// progress describes the search for the live line, and owes says that the end must wait for a model to be printed.
	progress func() string
	owes     func(stop) bool
	out      output
}

type warningMode uint8

const noWarnings warningMode = 1

func newSession() *session {
	s := &session{stdinDialect: flp.FLP, threads: 1, started: time.Now()}
	s.out.buffer = bufio.NewWriterSize(&s.out, 1<<16)
	return s
}

// An output is standard output, which the work writes to and the supervisor flushes.
type output struct {
	sync.Mutex
	buffer   *bufio.Writer
	closed   bool
	terminal bool
	cancel   context.CancelCauseFunc
}

// Write ends the run if it fails.
func (o *output) Write(p []byte) (int, error) {
	if o.terminal {
		say("")
	}
	n, err := os.Stdout.Write(p)
	if err = writeError(err); err != nil {
		o.cancel(err)
	}
	return n, err
}

// use hands the buffer to write, unless the output is complete.
func (o *output) use(write func(*bufio.Writer)) {
	o.Lock()
	defer o.Unlock()
	if !o.closed {
		write(o.buffer)
	}
}

// close writes the end of the output, and returns the first error of any write.
func (o *output) close(write func(*bufio.Writer)) error {
	o.Lock()
	defer o.Unlock()
	write(o.buffer)
	o.closed = true
	return o.buffer.Flush()
}

// A stream is an output for a stage that writes a whole text. It fails once its context is done.
type stream struct {
	ctx context.Context
	out *output
}

func (s stream) Write(p []byte) (n int, err error) {
	if err = context.Cause(s.ctx); err == nil {
		s.out.use(func(w *bufio.Writer) { n, err = w.Write(p) })
	}
	return n, err
}

const (
	tick      = 25 * time.Millisecond
	liveAfter = 2 * time.Second
	// grace is how long a stage may take to notice that it must stop. Then the run ends without it.
	grace = 400 * time.Millisecond
)

// A stop is the moment at which the supervisor saw that the run must end.
type stop struct {
	at          time.Time
	outOfMemory bool
	memory      uint64 // in use
}

// supervise runs work under the limits. It returns when work does, or soon
// after a limit is reached, even if work is stuck in a step that cannot be cut short.
func (s *session) supervise(work func(ctx context.Context) error) (err error) {
	watched, release := s.limits.Watch(context.Background())
	defer release()
	ctx, cancel := context.WithCancelCause(watched)
	defer cancel(nil)
	s.out.cancel, s.out.terminal = cancel, isTerminal(os.Stdout)
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	defer say("")
	defer func() { err = s.endScripts(err) }()
	ticker := time.NewTicker(tick)
	defer ticker.Stop()
	var stopped stop
	for n, live := 0, isTerminal(os.Stderr); ; n++ {
		select {
		case err := <-done:
			return err
		case <-ticker.C:
		}
		if cause := context.Cause(ctx); cause != nil {
			if stopped.at.IsZero() {
				stopped = stop{time.Now(), errors.Is(cause, limit.ErrMemory), limit.MemoryInUse()}
			}
			if (time.Since(stopped.at) > grace || stopped.outOfMemory && !s.monitor.Profile) && (s.owes == nil || !s.owes(stopped)) {
				return s.withPlace(cause)
			}
		}
		if s.out.TryLock() {
			_ = s.out.buffer.Flush() // a failure cancels the run, and comes again at the end
			if live && n%4 == 0 && time.Since(s.started) > liveAfter {
				showLive(fmt.Sprintf("%.0f s: %s", time.Since(s.started).Seconds(), s.activity()))
			}
			s.out.Unlock()
		}
	}
}

func (s *session) withPlace(cause error) error {
	if source := s.grounding.Load(); source != nil {
		return fmt.Errorf("%w while grounding the rule at %s", cause, source.Place(s.monitor.Rule()))
	}
	return cause
}

func (s *session) activity() string {
	if source := s.grounding.Load(); source != nil {
		return fmt.Sprintf("grounding %s, %d MB", source.Place(s.monitor.Rule()), limit.MemoryInUse()>>20)
	}
	if s.progress != nil {
		return s.progress()
	}
	return "working"
}

// finish ends a command whose output needs no closing words.
func (s *session) finish(err error) int {
	if flushErr := s.out.close(func(*bufio.Writer) {}); err == nil {
		err = flushErr
	}
	return statusOf(err)
}
