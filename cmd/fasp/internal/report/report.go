// Package report prints models and the outcome of a search, in fasp's formats and in clingo's.
package report

import (
	"bufio"
	"math"
	"strconv"
	"time"

	"github.com/fasp-solver/fasp/solve"
)

// A Format writes to a buffer, which keeps the first error of its writes.
type Format interface {
	// Start comes first, Solving when grounding is done, and Finish last, whatever happens in between.
	Start(w *bufio.Writer)
	Solving(w *bufio.Writer)
	Model(w *bufio.Writer, m *solve.Model)
	Finish(w *bufio.Writer, o *Outcome)
	// NextCall comes before each search of a program in steps, with the outcome of those before.
	NextCall(w *bufio.Writer, o *Outcome)
	// Reword changes how models are shown.
	Reword(Wording)
}

// An Outcome is all that is known at the end of a run.
type Outcome struct {
	solve.Summary
	// Calls counts the searches of a program in steps. Summary is that of the last, and EarlierModels counts those of the others.
	Calls         int
	EarlierModels int64
	EnumMode      solve.EnumMode
	// Consequences is the size of the last estimate.
	Consequences int
	// TimeLimit and Interrupted say why a run ended early, if so.
	TimeLimit, Interrupted bool

	Total, Solve, FirstModel, SinceLastModel, Processor time.Duration
	// Stats is empty unless they were asked for.
	Stats []Stat
}

func (o *Outcome) hasBounds() bool { return o.Costs != nil && !o.Optimum && o.LowerBound != nil }

// Percent writes a gap with two decimals. It rounds up, so that only a closed gap reads as 0.
func Percent(gap float64) string {
	return strconv.FormatFloat(math.Ceil(gap*100-1e-9*gap)/100, 'f', 2, 64)
}

// A Stat is one figure of --stats.
type Stat struct {
	Name  string
	Value int64
}

const (
	optimumFound  = "OPTIMUM FOUND"
	unsatisfiable = "UNSATISFIABLE"
	unknown       = "UNKNOWN"
)

// Result returns the word for the outcome.
func (o *Outcome) Result() string {
	switch {
	case o.Optimum:
		return optimumFound
	case o.Models > 0:
		return "SATISFIABLE"
	case o.Exhausted:
		return unsatisfiable
	}
	return unknown
}

func (o *Outcome) count() string { return o.atLeast(o.EarlierModels + o.Models) }

// atLeast marks a number that a longer search could raise.
func (o *Outcome) atLeast(n int64) string {
	if o.Exhausted {
		return strconv.FormatInt(n, 10)
	}
	return strconv.FormatInt(n, 10) + "+"
}

func put(w *bufio.Writer, texts ...string) {
	for _, text := range texts {
		_, _ = w.WriteString(text) // the error comes again with the next flush
	}
}

func joinCosts(costs []int64, separator string) string {
	var text []byte
	for i, cost := range costs {
		if i > 0 {
			text = append(text, separator...)
		}
		text = strconv.AppendInt(text, cost, 10)
	}
	return string(text)
}

func seconds(d time.Duration, digits int) string {
	return strconv.FormatFloat(d.Seconds(), 'f', digits, 64)
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

// CountShown returns the number of atoms and values that a model shows.
func CountShown(m *solve.Model) (n int) {
	for range m.Atoms() {
		n++
	}
	for range m.Values() {
		n++
	}
	return n
}
