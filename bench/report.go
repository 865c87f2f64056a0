package bench

import (
	"cmp"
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
	// Time and Memory are the geometric means of the ratios of the rows with a peer, or 0 if there are none.
	Time   float64 `json:"time_ratio,omitempty"`
	Memory float64 `json:"memory_ratio,omitempty"`
}

// A Row is one entry. Its ratios are fasp's figures over those of its peer, which is Clingo or CPSAT.
type Row struct {
	Name   string       `json:"name"`
	Fasp   Measurement  `json:"fasp"`
	Clingo *Measurement `json:"clingo,omitempty"`
	CPSAT  *Measurement `json:"cpsat,omitempty"`
	Time   float64      `json:"time_ratio,omitempty"`
	Memory float64      `json:"memory_ratio,omitempty"`
	// Disagreement is empty if all answers, and the expected one, are the same.
	Disagreement string `json:"disagreement,omitempty"`
}

func (row Row) peer() *Measurement { return cmp.Or(row.Clingo, row.CPSAT) }

func (r *Report) peerName() string {
	if slices.ContainsFunc(r.Rows, func(row Row) bool { return row.CPSAT != nil }) {
		return cpsat
	}
	return clingo
}

// A Measurement holds medians. A run that reached a limit counts as the time limit.
type Measurement struct {
	Seconds   float64 `json:"seconds"`
	Megabytes float64 `json:"megabytes"`
	Solved    bool    `json:"solved"`
	// OutOfMemory says that most runs reached the memory limit.
	OutOfMemory bool `json:"out_of_memory,omitempty"`
	// Cost is that of the best model at the highest priority, if there is one. It is optimal only if the entry is solved.
	Cost *int64 `json:"cost,omitempty"`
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
	most := func(holds func(sample) bool) bool {
		return 2*len(slices.DeleteFunc(slices.Clone(samples), holds)) < len(samples)
	}
	byCosts := slices.SortedFunc(slices.Values(samples), func(a, b sample) int {
		return cmp.Or(len(b.costs)-len(a.costs), slices.Compare(a.costs, b.costs)) // no model is worse than any
	})
	m := Measurement{
		Seconds:     median(samples, func(s sample) float64 { return s.seconds }),
		Megabytes:   median(samples, func(s sample) float64 { return s.megabytes }),
		Solved:      most(func(s sample) bool { return s.answer != nil }),
		OutOfMemory: most(func(s sample) bool { return s.outOfMemory }),
	}
	if costs := byCosts[len(samples)/2].costs; len(costs) > 0 {
		m.Cost = &costs[0]
	}
	return m
}

func (r *Report) add(e Entry, solvers []string, samples [][]sample) {
	row := Row{Name: e.Name, Fasp: measurement(samples[0]), Disagreement: disagreement(e, solvers, samples)}
	if len(samples) > 1 {
		peer := measurement(samples[1])
		if row.Time = row.Fasp.Seconds / peer.Seconds; peer.Megabytes > 0 {
			row.Memory = row.Fasp.Megabytes / peer.Megabytes
		}
		if solvers[1] == cpsat {
			row.CPSAT = &peer
		} else {
			row.Clingo = &peer
		}
	}
	r.Rows = append(r.Rows, row)
}

// disagreement holds each answer against what the entry expects, or else against the first.
func disagreement(want Entry, solvers []string, samples [][]sample) string {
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
				return fmt.Sprintf("%s says %s, not %s", solvers[side], a.Result, want.Result)
			case counts && a.Models.Number != *want.Count:
				return fmt.Sprintf("%s finds %d models, not %d", solvers[side], a.Models.Number, *want.Count)
			case optimal && !slices.Equal(a.Models.Costs, want.Costs):
				return fmt.Sprintf("%s finds the costs %v, not %v", solvers[side], a.Models.Costs, want.Costs)
			}
		}
	}
	return ""
}

func (r *Report) summarize() *Report {
	rows := slices.DeleteFunc(slices.Clone(r.Rows), func(row Row) bool { return row.peer() == nil })
	mean := func(of func(Row) float64) float64 {
		sum := 0.0
		for _, row := range rows {
			sum += math.Log(of(row)) / float64(len(rows))
		}
		return math.Exp(sum)
	}
	if len(rows) > 0 {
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

// remark says how far a solver got, for an entry that one of them did not finish.
func (m *Measurement) remark(solver string) (text string) {
	if m != nil && m.OutOfMemory {
		text = fmt.Sprintf("  %s: out of memory", solver)
	}
	if m != nil && m.Cost != nil {
		text += fmt.Sprintf("  %s: cost %d", solver, *m.Cost)
	}
	return text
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
	fmt.Fprintf(&text, "%-*s %9s %9s %9s %9s %7s %7s\n", width, "entry", "fasp s", "fasp MB", r.peerName()+" s", r.peerName()+" MB", "time", "memory")
	for _, row := range r.Rows {
		fmt.Fprintf(&text, "%-*s %s %s%s", width, flp.Printable(row.Name), row.Fasp.columns(), row.peer().columns(), ratios(row.Time, row.Memory))
		if peer := row.peer(); !row.Fasp.Solved || peer != nil && !peer.Solved {
			text.WriteString(row.Fasp.remark(fasp) + peer.remark(r.peerName()))
		}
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
