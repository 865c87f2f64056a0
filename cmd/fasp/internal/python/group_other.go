//go:build !unix

package python

import "os/exec"

func isolate(*exec.Cmd) {}

func kill(command *exec.Cmd) { _ = command.Process.Kill() } // it may be gone
