package bench

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A Report is the measurements of one run of a [Runner].
type Report struct {
	Repeats int     `json:"repeats"`
	Limit   float64 `json:"limit_seconds"`
	Rows    []Row   `json:"entries"`
	// Time and Memory are the geometric means of the rows' ratios, or 0 if there are none.
	Time   float64 `json:"time_ratio,omitempty"`
	Memory float64 `json:"memory_ratio,omitempty"`
}

// A Row is one entry. Its ratios are fasp's figures over clingo's.
type Row struct {
	Name   string       `json:"name"`
	Fasp   Measurement  `json:"fasp"`
	Clingo *Measurement `json:"clingo,omitempty"`
	Time   float64      `json:"time_ratio,omitempty"`
	Memory float64      `json:"memory_ratio,omitempty"`
	// Disagreement is empty if all answers, and the expected one, are the same.
	Disagreement string `json:"disagreement,omitempty"`
}

// A Measurement holds medians. A run that reached the limit counts as the limit.
type Measurement struct {
	Seconds   float64 `json:"seconds"`
	Megabytes float64 `json:"megabytes"`
	Solved    bool    `json:"solved"`
}

func median(samples []sample, of func(sample) float64) float64 {
	var values []float64
	for _, s := range samples {
		values = append(values, of(s))
	}
	slices.Sort(values)
	return (values[len(values)/2] + values[(len(values)-1)/2]) / 2
}

func measurement(samples []sample) Measurement {
	solved := slices.DeleteFunc(slices.Clone(samples), func(s sample) bool { return s.answer == nil })
	return Measurement{
		median(samples, func(s sample) float64 { return s.seconds }), median(samples, func(s sample) float64 { return s.megabytes }),
		2*len(solved) > len(samples),
	}
}

func (r *Report) add(e Entry, samples [][]sample) {
	row := Row{Name: e.Name, Fasp: measurement(samples[0]), Disagreement: disagreement(e, samples)}
	if len(samples) > 1 {
		clingo := measurement(samples[1])
		if row.Clingo, row.Time = &clingo, row.Fasp.Seconds/clingo.Seconds; clingo.Megabytes > 0 {
			row.Memory = row.Fasp.Megabytes / clingo.Megabytes
		}
	}
	r.Rows = append(r.Rows, row)
}

// disagreement holds each answer against what the entry expects, or else against the first.
func disagreement(want Entry, samples [][]sample) string {
	for side, runs := range samples {
		for _, s := range runs {
			a := s.answer
			if a == nil {
				continue
			}
			// The number of models on the way to an optimum, and the cost of any but an optimal one, are luck.
			counts, optimal := a.Models.Costs == nil, a.Result == "OPTIMUM FOUND"
			if want.Result == "" {
				want.Result = a.Result
			}
			if want.Count == nil && counts {
				want.Count = &a.Models.Number
			}
			if want.Costs == nil && optimal {
				want.Costs = a.Models.Costs
			}
			switch {
			case a.Result != want.Result:
				return fmt.Sprintf("%s says %s, not %s", solverNames[side], a.Result, want.Result)
			case counts && a.Models.Number != *want.Count:
				return fmt.Sprintf("%s finds %d models, not %d", solverNames[side], a.Models.Number, *want.Count)
			case optimal && !slices.Equal(a.Models.Costs, want.Costs):
				return fmt.Sprintf("%s finds the costs %v, not %v", solverNames[side], a.Models.Costs, want.Costs)
			}
		}
	}
	return ""
}

func (r *Report) summarize() *Report {
	mean := func(of func(Row) float64) float64 {
		sum := 0.0
		for _, row := range r.Rows {
			sum += math.Log(of(row)) / float64(len(r.Rows))
		}
		return math.Exp(sum)
	}
	if len(r.Rows) > 0 {
		r.Time, r.Memory = mean(func(row Row) float64 { return row.Time }), mean(func(row Row) float64 { return row.Memory })
	}
	return r
}

func (m *Measurement) columns() string {
	switch {
	case m == nil:
		return fmt.Sprintf("%9s %9s", "-", "-")
	case !m.Solved:
		return fmt.Sprintf("%9s %9.0f", fmt.Sprintf(">%.2f", m.Seconds), m.Megabytes)
	}
	return fmt.Sprintf("%9.2f %9.0f", m.Seconds, m.Megabytes)
}

func ratios(time, memory float64) string {
	if time == 0 {
		return ""
	}
	return fmt.Sprintf(" %7.3f %7.2f", time, memory)
}

// WriteTable writes a row for each entry, and the means.
func (r *Report) WriteTable(w io.Writer) error {
	const last = "geometric mean"
	width := len(last)
	for _, row := range r.Rows {
		width = max(width, len([]rune(row.Name)))
	}
	var text strings.Builder
	fmt.Fprintf(&text, "%-*s %9s %9s %9s %9s %7s %7s\n", width, "entry", "fasp s", "fasp MB", "clingo s", "clingo MB", "time", "memory")
	for _, row := range r.Rows {
		fmt.Fprintf(&text, "%-*s %s %s%s", width, flp.Printable(row.Name), row.Fasp.columns(), row.Clingo.columns(), ratios(row.Time, row.Memory))
		if row.Disagreement != "" {
			text.WriteString("  DISAGREE: " + row.Disagreement)
		}
		text.WriteString("\n")
	}
	if r.Time != 0 {
		fmt.Fprintf(&text, "%-*s%s\n", width+40, last, ratios(r.Time, r.Memory))
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// WriteJSON writes the report as one document.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}
