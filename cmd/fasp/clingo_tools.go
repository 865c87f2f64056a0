package main

import (
	"errors"
	"strconv"
	"strings"
)

// A tool is a program that fasp stands in for, if the binary has its name.
type tool struct {
	theory  theory
	version string
	// tuning has its own flags that only steer its search, written as tuningFlags is.
	tuning string
}

var tools = map[string]tool{
	"clingo": {version: clingoVersion},
	"clingcon": {theoryClingcon, "clingcon version 5.2.1 (fasp " + version + ")", `shift-constraints:[X] sort-constraints:[X] translate-clauses:X
		literals-only:[X] translate-pb:X translate-distinct:X translate-opt:X add-order-clauses:[X] order-heuristic:X sign-value:X
		refine-reasons:[X] refine-introduce:[X] propagate-chain:[X] split-all:[X] check-solution:[X] check-state:[X]`},
	"clingo-dl": {theoryDL, "clingo-dl version 1.5.0 (fasp " + version + ")", `propagate:X propagate-root:X propagate-budget:X add-mutexes:X
		sort-edges:X dl-heuristic:X shift-constraints:[X] compute-components:[X] minimize-factor:X`},
}

// setObjective reads the name of a variable, and after a comma a bound to start from.
func (d *dropIn) setObjective(value string) error {
	if value == "" {
		return errors.New("write the name of a variable")
	}
	if comma := strings.LastIndexByte(value, ','); comma >= 0 {
		if _, err := strconv.ParseInt(value[comma+1:], 10, 64); err == nil {
			d.objective, value = "&diff{"+value[:comma]+"} <= "+value[comma+1:]+". ", value[:comma]
		}
	}
	d.objective += "&minimize{" + value + "}."
	return nil
}
