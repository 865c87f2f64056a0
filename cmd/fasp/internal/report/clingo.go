package report

import (
	"bufio"
	"fmt"
	"strconv"

	"github.com/fasp-solver/fasp/solve"
)

// Clingo is clingo's text format.
type Clingo struct {
	Style
	Wording
	Solver string
	Inputs []string
	// Competition is --outf=1, in which all but the answers and the result is a comment.
	Competition bool
	// Separator stands between atoms and between costs, and Prefix and Suffix around each atom.
	Separator, Prefix, Suffix string
	// Appendix, if not nil, gives the lines that follow the atoms of a model.
	Appendix func(*solve.Model) string

	number int64
	last   *solve.Model
}

var competitionResults = map[string]string{optimumFound: "OPTIMUM\n", unsatisfiable: "INCONSISTENT\n", unknown: "UNKNOWN\n"}

func (c *Clingo) comment(w *bufio.Writer, texts ...string) {
	if c.Competition {
		put(w, "% ")
	}
	put(w, texts...)
	put(w, "\n")
}

// Start implements [Format].
func (c *Clingo) Start(w *bufio.Writer) {
	if c.Terse {
		return
	}
	more := ""
	if len(c.Inputs) > 1 {
		more = " ..."
	}
	c.comment(w, c.Solver)
	c.comment(w, "Reading from ", c.Inputs[0], more)
}

// Solving implements [Format].
func (c *Clingo) Solving(w *bufio.Writer) {
	if !c.Terse {
		c.comment(w, "Solving...")
	}
}

// Model implements [Format].
func (c *Clingo) Model(w *bufio.Writer, m *solve.Model) {
	if m.Optimal && c.last != nil && !c.last.Optimal {
		c.number = 0 // the optimal models are counted anew
	}
	c.number, c.last = c.number+1, m
	atoms, figures := c.parts(m)
	c.answer(w, atoms, figures, false)
}

func (c *Clingo) answer(w *bufio.Writer, atoms, figures, final bool) {
	if (atoms || figures) && !c.Terse {
		c.comment(w, "Answer: ", strconv.FormatInt(c.number, 10))
	}
	if atoms {
		c.atoms(w)
	}
	if figures && c.EnumMode != solve.Each {
		certain, open := c.consequences(CountShown(c.last), final)
		c.comment(w, fmt.Sprintf("Consequences: [%d;%d]", certain, certain+open))
	}
	if figures && c.last.Costs != nil {
		c.costs(w)
	}
}

func (c *Clingo) atoms(w *bufio.Writer) {
	if c.Competition {
		put(w, "ANSWER\n")
	}
	separator := ""
	for text := range c.shown(c.last) {
		put(w, separator, c.Prefix, text, c.Suffix)
		separator = c.Separator
	}
	if put(w, "\n"); c.Appendix != nil {
		put(w, c.Appendix(c.last))
	}
}

func (c *Clingo) costs(w *bufio.Writer) {
	lead, separator := "Optimization: ", c.Separator
	if c.Competition {
		lead = "COST "
	}
	if separator == "\n" {
		separator += lead
	}
	put(w, lead, joinCosts(c.last.Costs, separator), "\n")
}

// NextCall implements [Format].
func (c *Clingo) NextCall(w *bufio.Writer, o *Outcome) {
	atoms, figures := c.lastParts(c.last)
	c.answer(w, atoms, figures, o.Exhausted)
	c.number, c.last = 0, nil
}

// Finish implements [Format].
func (c *Clingo) Finish(w *bufio.Writer, o *Outcome) {
	atoms, figures := c.lastParts(c.last)
	if c.answer(w, atoms, figures, o.Exhausted); c.Competition {
		put(w, competitionResults[o.Result()])
	} else {
		put(w, o.Result(), "\n")
	}
	if !c.Terse || len(o.Stats) > 0 {
		c.summary(w, o)
	}
}

func (c *Clingo) summary(w *bufio.Writer, o *Outcome) {
	row := func(name string, value any) { c.comment(w, fmt.Sprintf("%-*s: %v", c.nameWidth(), name, value)) }
	if c.comment(w); o.TimeLimit {
		row("TIME LIMIT", 1)
	} else if o.Interrupted {
		row("INTERRUPTED", 1)
	}
	row("Models", o.count())
	hasConsequences := o.EnumMode != solve.Each && o.Models > 0
	if hasConsequences {
		row("  "+consequenceWords[o.EnumMode], certainty(o.Exhausted))
	}
	if o.Costs != nil {
		if row("  Optimum", certainty(o.Optimum)); o.Optimal > 1 {
			row("  Optimal", o.Optimal)
		}
		if !c.ListsCosts {
			row("Optimization", joinCosts(o.Costs, " "))
		}
	}
	if hasConsequences {
		certain, _ := c.consequences(o.Consequences, o.Exhausted)
		row("Consequences", o.atLeast(certain))
	}
	row("Calls", max(1, o.Calls))
	row("Time", fmt.Sprintf("%ss (Solving: %ss 1st Model: %ss Unsat: %ss)",
		seconds(o.Total, 3), seconds(o.Solve, 2), seconds(o.FirstModel, 2), seconds(o.SinceLastModel, 2)))
	if row("CPU Time", seconds(o.Processor, 3)+"s"); c.Threads > 1 {
		row("Threads", c.Threads)
	}
	if len(o.Stats) > 0 {
		c.comment(w)
	}
	for _, s := range o.Stats {
		row(s.Name, s.Value)
	}
}

func (c *Clingo) nameWidth() int {
	if c.Competition {
		return 15
	}
	return 13
}

// Silent prints nothing, as clingo --outf=3 does.
type Silent struct{}

// Reword implements [Format].
func (Silent) Reword(Wording) {}

// Start implements [Format].
func (Silent) Start(*bufio.Writer) {}

// Solving implements [Format].
func (Silent) Solving(*bufio.Writer) {}

// Model implements [Format].
func (Silent) Model(*bufio.Writer, *solve.Model) {}

// NextCall implements [Format].
func (Silent) NextCall(*bufio.Writer, *Outcome) {}

// Finish implements [Format].
func (Silent) Finish(*bufio.Writer, *Outcome) {}
