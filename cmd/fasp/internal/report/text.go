package report

import (
	"bufio"
	"strconv"

	"github.com/fasp-solver/fasp/solve"
)

// Text is the format of fasp solve.
type Text struct {
	Wording
	number  int64
	heading string // of the step, until it has a model
	line    []byte
}

// Start implements [Format].
func (*Text) Start(*bufio.Writer) {}

// Solving implements [Format].
func (*Text) Solving(*bufio.Writer) {}

// Model implements [Format].
func (t *Text) Model(w *bufio.Writer, m *solve.Model) {
	put(w, t.heading)
	t.number, t.heading = t.number+1, ""
	t.line = append(strconv.AppendInt(append(t.line[:0], "Answer: "...), t.number, 10), '\n')
	_, _ = w.Write(t.line)
	separator := ""
	for text := range t.shown(m) {
		put(w, separator, text)
		separator = " "
	}
	if put(w, "\n"); m.Costs != nil {
		put(w, "Optimization: ", joinCosts(m.Costs, " "), "\n")
	}
}

// NextCall implements [Format].
func (t *Text) NextCall(_ *bufio.Writer, o *Outcome) {
	t.number, t.heading = 0, "Step: "+strconv.Itoa(o.Calls)+"\n"
}

// Finish implements [Format].
func (*Text) Finish(w *bufio.Writer, o *Outcome) {
	put(w, o.Result(), "\n\nModels: ", o.count(), "\n")
	if o.Calls > 0 {
		put(w, "Calls: ", strconv.Itoa(o.Calls), "\n")
	}
	if o.Optimal > 0 {
		put(w, "Optimal: ", strconv.FormatInt(o.Optimal, 10), "\n")
	}
	if o.Costs != nil {
		put(w, "Optimization: ", joinCosts(o.Costs, " "), "\n")
	}
	if o.hasBounds() {
		put(w, "Lower bound: ", joinCosts(o.LowerBound, " "), "\n")
		if gap, known := o.Gap(); known {
			put(w, "Gap: ", Percent(gap), "%\n")
		}
	}
	if len(o.Stats) > 0 {
		put(w, "Time: ", seconds(o.Total, 3), " s (grounding ", seconds(o.Total-o.Solve, 3), " s, solving ", seconds(o.Solve, 3), " s)\n")
	}
	for _, s := range o.Stats {
		put(w, s.Name, ": ", strconv.FormatInt(s.Value, 10), "\n")
	}
}
