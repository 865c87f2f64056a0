package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/fasp-solver/fasp/solve"
)

// Clingo is clingo's text format.
type Clingo struct {
	Solver string
	Inputs []string
	Quiet  Quiet
	// Terse is -V0: the models and the result alone.
	Terse    bool
	EnumMode solve.EnumMode
	// Separator stands between atoms, and Prefix and Suffix around each.
	Separator, Prefix, Suffix string
	// Candidates is the number of atoms that a model could show.
	Candidates int

	number int64
	last   *solve.Model
}

// Start implements [Format].
func (c *Clingo) Start(w *bufio.Writer) {
	if c.Terse {
		return
	}
	if put(w, c.Solver, "\nReading from ", c.Inputs[0]); len(c.Inputs) > 1 {
		put(w, " ...")
	}
	put(w, "\n")
}

// Solving implements [Format].
func (c *Clingo) Solving(w *bufio.Writer) {
	if !c.Terse {
		put(w, "Solving...\n")
	}
}

// Model implements [Format].
func (c *Clingo) Model(w *bufio.Writer, m *solve.Model) {
	if m.Optimal && c.last != nil && !c.last.Optimal {
		c.number = 0 // the optimal models are counted anew
	}
	c.number, c.last = c.number+1, m
	c.print(w, All, false)
}

func (c *Clingo) print(w *bufio.Writer, turn Amount, final bool) {
	m := c.last
	if c.Quiet.Models == turn || turn == All && c.Quiet.Models == Last && m.Optimal && c.EnumMode == solve.Each {
		if !c.Terse {
			put(w, "Answer: ", strconv.FormatInt(c.number, 10), "\n")
		}
		separator := ""
		for text := range m.Shown() {
			put(w, separator, c.Prefix, text, c.Suffix)
			separator = c.Separator
		}
		put(w, "\n")
	}
	if c.Quiet.Costs != turn && (turn != All || c.Quiet.Costs != Last || !m.Optimal || c.EnumMode != solve.Each) {
		return
	}
	if c.EnumMode != solve.Each {
		least := CountShown(m)
		most := least
		if !final && c.EnumMode == solve.Brave {
			most = c.Candidates
		} else if !final {
			least = 0
		}
		put(w, fmt.Sprintf("Consequences: [%d;%d]\n", least, most))
	}
	if m.Costs != nil {
		put(w, "Optimization: ", joinCosts(m.Costs, " "), "\n")
	}
}

// Finish implements [Format].
func (c *Clingo) Finish(w *bufio.Writer, o *Outcome) {
	if c.last != nil && (!c.last.Optimal || c.EnumMode != solve.Each) {
		c.print(w, Last, o.Exhausted)
	}
	if put(w, o.Result(), "\n"); c.Terse && len(o.Stats) == 0 {
		return
	}
	row := func(name string, value any) { put(w, fmt.Sprintf("%-13s: %v\n", name, value)) }
	if put(w, "\n"); o.TimeLimit {
		row("TIME LIMIT", 1)
	} else if o.Interrupted {
		row("INTERRUPTED", 1)
	}
	row("Models", o.count())
	if o.EnumMode != solve.Each && o.Models > 0 {
		row("  "+consequenceWords[o.EnumMode], certainty(o.Exhausted))
		row("Consequences", o.Consequences)
	}
	if o.Costs != nil {
		if row("  Optimum", certainty(o.Optimum)); o.Optimal > 1 {
			row("  Optimal", o.Optimal)
		}
		row("Optimization", joinCosts(o.Costs, " "))
	}
	row("Calls", 1)
	row("Time", fmt.Sprintf("%ss (Solving: %ss 1st Model: %ss Unsat: %ss)",
		seconds(o.Total, 3), seconds(o.Solve, 2), seconds(o.FirstModel, 2), seconds(o.SinceLastModel, 2)))
	if row("CPU Time", seconds(o.Processor, 3)+"s"); len(o.Stats) > 0 {
		put(w, "\n")
	}
	for _, s := range o.Stats {
		row(s.Name, s.Value)
	}
}

// Silent prints nothing, as clingo --outf=3 does.
type Silent struct{}

// Start implements [Format].
func (Silent) Start(*bufio.Writer) {}

// Solving implements [Format].
func (Silent) Solving(*bufio.Writer) {}

// Model implements [Format].
func (Silent) Model(*bufio.Writer, *solve.Model) {}

// Finish implements [Format].
func (Silent) Finish(*bufio.Writer, *Outcome) {}
