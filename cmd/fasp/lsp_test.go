package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// neovim returns one that is new enough for the manual's set-up.
func neovim(t *testing.T) string {
	program := cmp.Or(os.Getenv("FASP_NVIM"), "nvim")
	if need(t, program); exec.Command(program, "--headless", "--clean", "-c", "exe 'cquit' !has('nvim-0.11')").Run() != nil {
		stop := t.Skip
		if os.Getenv("FASP_NO_SKIP") != "" {
			stop = t.Fatal
		}
		stop(program, "is older than 0.11; name another in FASP_NVIM")
	}
	return program
}

func TestNeovimWithTheSetUpOfTheManual(t *testing.T) {
	program, folder, home := neovim(t), t.TempDir(), t.TempDir()
	check(t, os.CopyFS(folder, os.DirFS(filepath.Join(root, "testdata", "neovim"))))
	for _, block := range codeBlock.FindAllStringSubmatch(readFile(t, filepath.Join(root, "docs", "editors.md")), -1) {
		if block[1] == "lua" {
			writeFile(t, folder, "init.lua", block[2])
		}
	}
	command := exec.Command(program, "--headless", "-n", "-i", "NONE", "-u", "init.lua", "-l", "session.lua")
	command.Dir, command.Env = folder, append(os.Environ(), "PATH="+searchPath())
	for _, kind := range []string{"CONFIG", "DATA", "STATE", "CACHE"} {
		command.Env = append(command.Env, "XDG_"+kind+"_HOME="+home)
	}
	if r := execute(command, ""); r.status != 0 || !strings.Contains(r.stdout, "all answers are right") {
		t.Errorf("exit status %d\n%s\n%s", r.status, r.stdout, r.stderr)
	}
}
