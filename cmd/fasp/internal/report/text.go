package report

import (
	"bufio"
	"strconv"

	"github.com/fasp-solver/fasp/solve"
)

// Text is the format of fasp solve.
type Text struct {
	Wording
	number int64
	line   []byte
}

// Start implements [Format].
func (*Text) Start(*bufio.Writer) {}

// Solving implements [Format].
func (*Text) Solving(*bufio.Writer) {}

// Model implements [Format].
func (t *Text) Model(w *bufio.Writer, m *solve.Model) {
	t.number++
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

// Finish implements [Format].
func (*Text) Finish(w *bufio.Writer, o *Outcome) {
	put(w, o.Result(), "\n\nModels: ", o.count(), "\n")
	if o.Optimal > 0 {
		put(w, "Optimal: ", strconv.FormatInt(o.Optimal, 10), "\n")
	}
	if o.Costs != nil {
		put(w, "Optimization: ", joinCosts(o.Costs, " "), "\n")
	}
	if o.Costs != nil && !o.Optimum && o.LowerBound != nil {
		put(w, "Lower bound: ", joinCosts(o.LowerBound, " "), "\n")
	}
	if len(o.Stats) > 0 {
		put(w, "Time: ", seconds(o.Total, 3), " s (grounding ", seconds(o.Total-o.Solve, 3), " s, solving ", seconds(o.Solve, 3), " s)\n")
	}
	for _, s := range o.Stats {
		put(w, s.Name, ": ", strconv.FormatInt(s.Value, 10), "\n")
	}
}
