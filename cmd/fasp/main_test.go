package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// The tests run the real binary, which TestMain builds into binFolder.
var binFolder string

const root = "../.."

func TestMain(m *testing.M) {
	var err error
	if binFolder, err = os.MkdirTemp("", "fasp-test"); err != nil {
		panic(err)
	}
	status := 1
	if out, err := exec.Command("go", "build", "-o", binFolder, ".").CombinedOutput(); err != nil {
		fmt.Printf("%v\n%s", err, out)
	} else {
		status = m.Run()
	}
	_ = os.RemoveAll(binFolder)
	os.Exit(status)
}

func searchPath() string { return binFolder + string(filepath.ListSeparator) + os.Getenv("PATH") }

func fasp(args ...string) *exec.Cmd { return exec.Command(filepath.Join(binFolder, "fasp"), args...) }

// has reports whether a program is installed. With FASP_NO_SKIP set it must be.
func has(t testing.TB, program string) bool {
	_, err := exec.LookPath(program)
	if err != nil && os.Getenv("FASP_NO_SKIP") != "" {
		t.Fatal(err)
	}
	return err == nil
}

func need(t *testing.T, programs ...string) {
	for _, program := range programs {
		if !has(t, program) {
			t.Skip(program, "is not installed")
		}
	}
}

func exitStatus(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

type result struct {
	stdout, stderr string
	status         int
}

func execute(command *exec.Cmd, stdin string) result {
	var stdout, stderr strings.Builder
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &stdout, &stderr
	status := exitStatus(command.Run())
	return result{stdout.String(), stderr.String(), status}
}

func check(t testing.TB, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

func writeFile(t testing.TB, folder, name, text string) string {
	check(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	return filepath.Join(folder, name)
}

func readFile(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	check(t, err)
	return string(data)
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:       filepath.Join(root, "testdata", "scripts"),
		Setup:     func(env *testscript.Env) error { env.Setenv("PATH", searchPath()); return nil },
		Condition: func(program string) (bool, error) { return has(t, program), nil },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				if got := strconv.Itoa(exitStatus(ts.Exec(args[1], args[2:]...))); got != args[0] {
					ts.Fatalf("exit status %s, want %s", got, args[0])
				}
			},
		},
	})
}
