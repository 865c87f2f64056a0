package main

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/docs/playground/internal/engine"
)

func TestTheExamplesComeFromTheTutorialAndThePaper(t *testing.T) {
	groups, err := examples(os.DirFS("../.."))
	if err != nil {
		t.Fatal(err)
	}
	outcomes := map[string]string{}
	for _, g := range groups {
		for _, e := range g.Examples {
			engine.Run(t.Context(), engine.Request{Action: "solve", Text: e.Text, Dialect: "flp"}, func(event engine.Event) {
				outcomes[e.Name] = event.Outcome
			})
			if outcomes[e.Name] == "failed" || strings.Contains(e.Text, "%=") {
				t.Errorf("the example %q fails, or gives its models away:\n%s", e.Name, e.Text)
			}
		}
	}
	for name, want := range map[string]string{
		"tour": "satisfiable", "river": "satisfiable", "andorra": "unsatisfiable", "debts": "optimum", "king of france": "satisfiable",
	} {
		if outcomes[name] != want {
			t.Errorf("the example %q comes to %q, want %q", name, outcomes[name], want)
		}
	}
}

// TestInChromium starts the command as a user does, and runs web/tests against it.
func TestInChromium(t *testing.T) {
	chromium, noChromium := exec.LookPath("chromium")
	_, noNpm := exec.LookPath("npm")
	_, noDriver := os.Stat("web/node_modules/@playwright/test")
	if err := errors.Join(noChromium, noNpm, noDriver); err != nil && os.Getenv("FASP_NO_SKIP") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip(`this needs chromium, and "npm ci" in docs/playground/web: `, err)
	}
	dependOn(t, "web/src", "web/tests", "web/package-lock.json", "internal/wasm")
	browser := command(t.Context(), "web", "npm", "test", "--", "--output", t.TempDir())
	browser.Env = append(os.Environ(), "PLAYGROUND_URL="+startServer(t), "PLAYGROUND_CHROMIUM="+chromium)
	out, err := browser.CombinedOutput()
	if t.Logf("%s", out); err != nil {
		t.Error(err)
	}
}

// dependOn tells go test of files that only other processes read, so that it caches no result past a change.
func dependOn(t *testing.T, paths ...string) {
	for _, path := range paths {
		if err := filepath.Walk(path, func(_ string, _ fs.FileInfo, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
}

func startServer(t *testing.T) (url string) {
	binary := filepath.Join(t.TempDir(), "playground.exe")
	if _, err := output(command(t.Context(), "", "go", "build", "-o", binary, ".")); err != nil {
		t.Fatal(err)
	}
	server := exec.Command(binary, "--port", "0")
	server.Env, server.Stderr = append(os.Environ(), "TMPDIR="+t.TempDir()), t.Output()
	stdout, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Process.Kill()
		_ = server.Wait() // it reports the kill
	})
	line, err := bufio.NewReader(stdout).ReadString('\n')
	if !regexp.MustCompile(`^http://127\.0\.0\.1:\d+/\n$`).MatchString(line) {
		t.Fatalf("the command prints %q, and no loopback address: %v", line, err)
	}
	return strings.TrimSpace(line)
}
