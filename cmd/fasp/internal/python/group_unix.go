//go:build unix

package python

import (
	"os/exec"
	"syscall"
)

// isolate gives the process a group of its own, so that kill reaches its children, and Ctrl-C only fasp.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

func kill(command *exec.Cmd) { _ = syscall.Kill(-command.Process.Pid, syscall.SIGKILL) } // it may be gone
