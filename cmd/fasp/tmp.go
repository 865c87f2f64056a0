package main

import (
	"os"
	"runtime/pprof"
)

func profiled(args []string) int {
	if p := os.Getenv("PROF"); p != "" {
		f, _ := os.Create(p)
		pprof.StartCPUProfile(f)
		defer pprof.StopCPUProfile()
	}
	return run(args)
}
