package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"
)

func runPython(t *testing.T, interpreter string, args ...string) string {
	folder, err := filepath.Abs("python")
	check(t, err)
	command := exec.Command(interpreter, append([]string{"-B"}, args...)...)
	command.Dir, command.Env = filepath.Join(folder, "tests"), append(os.Environ(), "PATH="+searchPath(), "FASP_BINARY=", "PYTHONPATH="+folder)
	r := execute(command, "")
	if r.status != 0 {
		t.Fatalf("exit status %d\n%s%s", r.status, r.stdout, r.stderr)
	}
	return r.stdout
}

func TestThePythonPackage(t *testing.T) {
	t.Parallel()
	need(t, "python3")
	runPython(t, "python3", "-m", "unittest", "test_own")
	example := regexp.MustCompile("(?s)```python\n(.*?)# ([^\n]*\n)```").FindStringSubmatch(readFile(t, filepath.Join(root, "docs", "python.md")))
	if got := runPython(t, "python3", "-c", example[1]); got != example[2] {
		t.Errorf("the example of the manual prints %q", got)
	}
}

// The interpreter beside clingo 5.8 has its module.
func TestThePythonPackageAgainstClingo(t *testing.T) {
	t.Parallel()
	clingo, err := exec.LookPath(clingo58(t))
	check(t, err)
	interpreter := filepath.Join(filepath.Dir(clingo), "python3")
	if exec.Command(interpreter, "-c", "import clingo").Run() != nil && os.Getenv("FASP_NO_SKIP") == "" {
		t.Skip("clingo's module is not installed")
	}
	runPython(t, interpreter, "-m", "unittest", "test_like_clingo")
}

// The script and its child hold standard error, so that reaches its end only when both are gone.
func TestAScriptLeavesNoProcess(t *testing.T) {
	if need(t, "python3", "sleep"); runtime.GOOS == "windows" {
		t.Skip("needs process groups")
	}
	const script = "#script (python)\nimport subprocess, sys\nsubprocess.Popen(['sleep', '600'])\nprint('started', file=sys.stderr)\n%s\n#end."
	for name, c := range map[string]struct {
		last   string
		signal os.Signal
	}{"at the end": {"pass", nil}, "at Ctrl-C": {"while True: pass", os.Interrupt}, "when fasp is killed": {"while True: pass", os.Kill}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			messages, theirs, err := os.Pipe()
			check(t, err)
			command := fasp("solve", "--scripts")
			command.Stdin, command.Stderr = strings.NewReader(strings.Replace(script, "%s", c.last, 1)), theirs
			check(t, command.Start())
			check(t, theirs.Close())
			check(t, messages.SetReadDeadline(time.Now().Add(2*time.Minute)))
			lines, started := bufio.NewScanner(messages), false
			for lines.Scan() {
				if lines.Text() == "started" {
					if started = true; c.signal != nil {
						check(t, command.Process.Signal(c.signal))
					}
				}
			}
			if _ = command.Wait(); lines.Err() != nil || !started {
				t.Errorf("started: %v, and then %v", started, lines.Err())
			}
		})
	}
}
