// Package python starts the interpreter that runs the scripts of a program, and ends it with all that it has started.
package python

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
)

// The errors of a process that has gone.
var (
	ErrEnded = errors.New("the Python process ended")
	ErrWrite = errors.New("the Python process reads no more")
)

// A Process is an interpreter that has imported the package, and speaks the protocol of fasp control as a client.
type Process struct {
	// Alive is done at a limit, or when the process has ended.
	Alive  context.Context
	Input  io.Writer
	Output io.Reader

	command *exec.Cmd
	exited  chan struct{}
}

func find() (string, error) {
	if named := os.Getenv("FASP_PYTHON"); named != "" {
		return exec.LookPath(named)
	}
	for _, name := range []string{"python3", "python"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("there is no python3 on PATH")
}

// readSources returns the source of each module, by its name.
func readSources(folder fs.FS) (map[string]string, error) {
	files, err := fs.Glob(folder, "*.py")
	sources := map[string]string{}
	for i := 0; err == nil && i < len(files); i++ {
		var text []byte
		text, err = fs.ReadFile(folder, files[i])
		sources[strings.TrimSuffix("fasp."+strings.TrimSuffix(files[i], ".py"), ".__init__")] = string(text)
	}
	return sources, err
}

// Start sends the files of the package down a pipe, so that nothing is written to disk.
func Start(ctx context.Context, folder fs.FS, limits limit.Limits) (*Process, error) {
	path, err := find()
	if err != nil {
		return nil, err
	}
	sources, err := readSources(folder)
	if err != nil {
		return nil, err
	}
	command := exec.Command(path, "-c", sources["fasp._bootstrap"])
	if self, err := os.Executable(); err == nil { // for the other Controls that a script makes
		command.Env = append(os.Environ(), "FASP_BINARY="+self)
	}
	input, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, its, err := os.Pipe() // that of StdoutPipe would close, with data in it, when the process ends
	if err != nil {
		return nil, err
	}
	defer func() { _ = its.Close() }()
	command.Stdout, command.Stderr = its, os.Stderr
	if isolate(command); command.Start() != nil {
		return nil, fmt.Errorf("%s does not start", path)
	}
	alive, cancel := context.WithCancelCause(limits.WatchChild(ctx, command.Process.Pid))
	p := &Process{Alive: alive, Input: writer{input}, Output: output, command: command, exited: make(chan struct{})}
	go func() {
		_ = command.Wait()
		cancel(fmt.Errorf("%w early (%v)", ErrEnded, command.ProcessState))
		close(p.exited)
	}()
	context.AfterFunc(alive, func() { kill(command) })
	_ = json.NewEncoder(p.Input).Encode(sources) // a failure comes again with the first event
	return p, nil
}

type writer struct{ io.Writer }

func (w writer) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if err != nil {
		err = ErrWrite
	}
	return n, err
}

// patience is how long the interpreter may take to exit by itself.
const patience = 2 * time.Second

// Cause says why a pipe has closed.
func (p *Process) Cause() error {
	p.Stop(true)
	return context.Cause(p.Alive)
}

// Stop ends the process and those that it started. If gently, it first waits a moment for that to happen.
func (p *Process) Stop(gently bool) {
	if gently {
		select {
		case <-p.exited:
		case <-time.After(patience):
		}
	}
	kill(p.command)
	<-p.exited
}
