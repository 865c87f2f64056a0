package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// onTerminal returns what a run writes to standard error if that is a terminal.
func onTerminal(t *testing.T, source, environment string, args ...string) string {
	controller, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	check(t, err)
	check(t, unix.IoctlSetPointerInt(int(controller.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(controller.Fd()), unix.TIOCGPTN)
	check(t, err)
	terminal, err := os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|unix.O_NOCTTY, 0)
	check(t, err)
	command := fasp(args...)
	command.Stdin, command.Stderr, command.Env = strings.NewReader(source), terminal, []string{"TERM=xterm", environment}
	check(t, command.Start())
	check(t, terminal.Close())
	text, _ := io.ReadAll(controller) // it ends with an error when the run closes the terminal
	if exitStatus(command.Wait()) == exitSuccess {
		t.Error("the run should have failed")
	}
	return string(text)
}

func TestColourOnlyOnATerminal(t *testing.T) {
	if got := onTerminal(t, "p(X).", "NO_COLOR=", "check"); !strings.Contains(got, "\x1b[1;31merror:") {
		t.Errorf("got %q", got)
	}
	if got := onTerminal(t, "p(X).", "NO_COLOR=1", "check"); strings.Contains(got, "\x1b") {
		t.Errorf("with NO_COLOR: got %q", got)
	}
}

func TestLiveLineOnlyOnATerminal(t *testing.T) {
	const slowJoin = "n(1..9000).\np :- n(A), n(B), n(C), A*A + B*B = -C*C."
	for want, source := range map[string]string{"s: grounding <stdin>:2": slowJoin, " models, best cost [": hardToImprove, "": slowJoin} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			if want == "" {
				if r := execute(fasp("solve", "--time-limit", "3"), source); strings.ContainsAny(r.stdout+r.stderr, "\r\x1b") {
					t.Errorf("a pipe got %q", r.stdout+r.stderr)
				}
			} else if got := onTerminal(t, source, "", "solve", "--time-limit", "3"); !strings.Contains(got, want) || !strings.Contains(got, eraseLine+"fasp: stopped") {
				t.Errorf("got %q", got)
			}
		})
	}
}
