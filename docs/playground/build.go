package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// build writes the static page into a folder.
func build(ctx context.Context, site string) error {
	site, err := filepath.Abs(site)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(site, 0o777); err != nil {
		return err
	}
	root, err := output(command(ctx, "", "go", "list", "-m", "-f", "{{.Dir}}", "github.com/fasp-solver/fasp"))
	if err != nil {
		return fmt.Errorf("run this in a checkout of fasp: %w", err)
	}
	for _, step := range []func(ctx context.Context, root, site string) error{bundlePage, compileEngine, writeExamples} {
		if err := step(ctx, root, site); err != nil {
			return err
		}
	}
	return nil
}

func bundlePage(ctx context.Context, root, site string) error {
	if _, err := exec.LookPath("npm"); err != nil {
		return errors.New("npm is not on the path: install Node.js 20 or later, which builds the editor")
	}
	web := filepath.Join(root, "docs", "playground", "web")
	if isInstalled := command(ctx, web, "npm", "ls", "--omit=dev").Run() == nil; !isInstalled {
		if _, err := output(command(ctx, web, "npm", "ci", "--omit=dev", "--ignore-scripts")); err != nil {
			return err
		}
	}
	goRoot, err := output(command(ctx, root, "go", "env", "GOROOT"))
	if err != nil {
		return err
	}
	_, err = output(command(ctx, web, "npm", "run", "bundle", "--",
		"--outdir="+site, "--alias:go-runtime="+filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js")))
	return err
}

func compileEngine(ctx context.Context, root, site string) error {
	compile := command(ctx, root, "go", "build", "-ldflags=-s -w", "-trimpath", "-o", filepath.Join(site, "fasp.wasm"), "./docs/playground/internal/wasm")
	compile.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	_, err := output(compile)
	return err
}

func writeExamples(_ context.Context, root, site string) error {
	groups, err := examples(os.DirFS(root))
	if err != nil {
		return err
	}
	text, err := json.Marshal(groups)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(site, "examples.json"), text, 0o666)
}

func command(ctx context.Context, folder, name string, args ...string) *exec.Cmd {
	c := exec.CommandContext(ctx, name, args...)
	c.Dir = folder
	return c
}

// output runs a command, whose messages are shown only if it fails.
func output(c *exec.Cmd) (string, error) {
	var messages strings.Builder
	c.Stderr = &messages
	out, err := c.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", strings.Join(c.Args, " "), err, strings.TrimSpace(messages.String()))
	}
	return strings.TrimSpace(string(out)), nil
}
