//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

// hardToImprove has a first model at once, and no proof of an optimum in any time: it is a problem of Ramsey's.
const hardToImprove = `{ red(A,B) } :- A = 1..18, B = A+1..18. #show.
	:~ A = 1..18, B = A+1..18, C = B+1..18, D = C+1..18, not 1 { red(A,B;A,C;A,D;B,C;B,D;C,D) } 5. [1,A,B,C,D]`

// started returns a running command, once its output has a line with the given word.
func started(t *testing.T, command *exec.Cmd, source, word string) (head string, rest *bufio.Reader, pipe io.Closer, stderr *strings.Builder) {
	stdout, err := command.StdoutPipe()
	check(t, err)
	stderr = &strings.Builder{}
	command.Stdin, command.Stderr, rest = strings.NewReader(source), stderr, bufio.NewReader(stdout)
	check(t, command.Start())
	for !strings.Contains(head, word) {
		line, err := rest.ReadString('\n')
		check(t, err)
		head += line
	}
	return head, rest, stdout, stderr
}

func TestSignalsLeaveCompleteOutput(t *testing.T) {
	tests := []struct {
		signal syscall.Signal
		args   []string
		source string
		status int
	}{
		{syscall.SIGINT, []string{"solve", "--format", "json"}, "{p(1..50)}.", exitStopped},
		{syscall.SIGTERM, []string{"solve", "--format", "json", "-t", "2"}, "{p(1..50)}.", exitStopped},
		{syscall.SIGTERM, []string{"solve", "--format", "json"}, hardToImprove, exitStopped},
		{syscall.SIGINT, []string{"clingo", "--outf=2"}, hardToImprove, clingoInterrupted + clingoSatisfiable},
	}
	for _, tt := range tests {
		command := fasp(tt.args...)
		head, rest, _, stderr := started(t, command, tt.source, "Value")
		check(t, command.Process.Signal(tt.signal))
		tail, err := io.ReadAll(rest)
		check(t, err)
		r := result{stdout: head + string(tail), status: exitStatus(command.Wait()), stderr: stderr.String()}
		if report := parseReport(t, r); r.status != tt.status || report.Models.More != "yes" || report.Models.Number != len(report.models()) {
			t.Errorf("%v on %v: exit status %d, %d models printed of %+v", tt.signal, tt.args, r.status, len(report.models()), report.Models)
		}
	}
}

func TestAClosedPipeEndsTheRunQuietly(t *testing.T) {
	for _, source := range []string{"{p(1..50)}.", hardToImprove} {
		command := fasp("solve")
		_, _, pipe, stderr := started(t, command, source, "Answer")
		check(t, pipe.Close())
		if status := exitStatus(command.Wait()); status != exitStopped || stderr.Len() > 0 {
			t.Errorf("exit status %d, and %q", status, stderr)
		}
	}
}

func TestAFailedWriteIsAnError(t *testing.T) {
	readOnly, err := os.Open(writeFile(t, t.TempDir(), "out", ""))
	check(t, err)
	for _, args := range [][]string{{"solve"}, {"solve", "-q", "-n1"}, {"translate"}, {"ground"}, {"explain"}, {"version"}, {"help"}} {
		var stderr strings.Builder
		command := fasp(args...)
		command.Stdin, command.Stdout, command.Stderr = strings.NewReader("{p(1..50)}."), readOnly, &stderr
		if status := exitStatus(command.Run()); status != exitBadInput || !strings.Contains(stderr.String(), "cannot write the output") {
			t.Errorf("%v: exit status %d, and %q", args, status, &stderr)
		}
	}
}

func TestALimitHoldsWhileInputIsAwaited(t *testing.T) {
	command := fasp("check", "--time-limit", "0.1")
	_, err := command.StdinPipe()
	check(t, err)
	if status := exitStatus(command.Run()); status != exitStopped {
		t.Errorf("exit status %d", status)
	}
}

func TestABinaryNamedClingoIsTheDropIn(t *testing.T) {
	link := filepath.Join(t.TempDir(), "clingo")
	check(t, os.Symlink(fasp().Path, link))
	if r := execute(exec.Command(link, "-V0"), "p(f(1))."); r.stdout != "p(f(1))\nSATISFIABLE\n" || r.status != clingoSatisfiable+clingoExhausted {
		t.Errorf("got %+v", r)
	}
}
