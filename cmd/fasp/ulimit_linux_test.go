package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestAUlimitEndsTheRunInGoodOrder(t *testing.T) {
	need(t, "bash")
	for flag, kilobytes := range map[string]string{"-d": "500000", "-v": "2000000"} {
		run := func(source string) result {
			// Each thread takes from both limits, so their number must not depend on the machine.
			script := `ulimit "$1" "$2" && GOMAXPROCS=2 exec "$0" solve --format json --time-limit 100 --memory-limit 2000`
			return execute(exec.Command("bash", "-c", script, fasp().Path, flag, kilobytes), source)
		}
		if r := run("p(1..3). n := #count{X : p(X)}."); r.status != exitSuccess || !strings.Contains(r.stdout, `"n=3"`) {
			t.Errorf("a small program under ulimit %s: %+v", flag, r)
		}
		r := run("p(1..4000000000000).")
		if r.status != exitStopped || !strings.Contains(r.stderr, "MB of ulimit "+flag+") while grounding the rule at <stdin>:1\n") || parseReport(t, r).Result != "UNKNOWN" {
			t.Errorf("an endless program under ulimit %s: %+v", flag, r)
		}
	}
}
