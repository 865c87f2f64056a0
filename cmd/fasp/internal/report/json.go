package report

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/fasp-solver/fasp/solve"
)

// JSON is the schema of clingo --outf=2, streamed.
type JSON struct {
	Solver string
	Inputs []string
	Quiet  Quiet

	witnesses int
	last      *solve.Model
	quoted    []byte
}

// Quiet says which models, and which costs, to print, as clingo's --quiet does.
type Quiet struct{ Models, Costs Amount }

// An Amount is how many to print.
type Amount uint8

// The amounts, numbered as in --quiet.
const (
	All Amount = iota
	Last
	Nothing
)

func (j *JSON) quote(w *bufio.Writer, text string) {
	q := append(j.quoted[:0], '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			q = append(q, '\\', byte(r))
		case r < ' ' || 0x7f <= r && r < 0xa0:
			q = fmt.Appendf(q, `\u%04x`, r)
		default:
			q = utf8.AppendRune(q, r)
		}
		if len(q) > 1<<12 { // one term may be as large as the memory allows
			_, _ = w.Write(q)
			q = q[:0]
		}
	}
	j.quoted = append(q, '"')
	_, _ = w.Write(j.quoted)
}

// Start implements [Format].
func (j *JSON) Start(w *bufio.Writer) {
	put(w, "{\n  \"Solver\": ")
	j.quote(w, j.Solver)
	put(w, ",\n  \"Input\": [\n    ")
	for i, name := range j.Inputs {
		if i > 0 {
			put(w, ", ")
		}
		j.quote(w, name)
	}
	put(w, "\n  ],\n  \"Call\": [\n    {\n")
}

// Solving implements [Format].
func (*JSON) Solving(*bufio.Writer) {}

// Model implements [Format].
func (j *JSON) Model(w *bufio.Writer, m *solve.Model) {
	if j.last = m; j.Quiet.Models == All {
		j.witness(w, m)
	}
}

func (j *JSON) witness(w *bufio.Writer, m *solve.Model) {
	if j.witnesses++; j.witnesses == 1 {
		put(w, "      \"Witnesses\": [\n")
	} else {
		put(w, ",\n")
	}
	put(w, "        {\n          \"Value\": [\n            ")
	separator := ""
	for text := range m.Shown() {
		put(w, separator)
		j.quote(w, text)
		separator = ", "
	}
	if put(w, "\n          ]"); m.Costs != nil && j.Quiet.Costs != Nothing {
		put(w, ",\n          \"Costs\": [\n            ", joinCosts(m.Costs, ", "), "\n          ]")
	}
	put(w, "\n        }")
}

// Finish implements [Format].
func (j *JSON) Finish(w *bufio.Writer, o *Outcome) {
	if j.Quiet.Models == Last && j.last != nil {
		j.witness(w, j.last)
	}
	if j.witnesses > 0 {
		put(w, "\n      ]")
	}
	put(w, "\n    }\n  ],\n  \"Result\": \"", o.Result(), "\",\n")
	if o.TimeLimit {
		put(w, "  \"TIME LIMIT\": 1,\n")
	} else if o.Interrupted {
		put(w, "  \"INTERRUPTED\": 1,\n")
	}
	object(w, "Models", modelFields(o))
	put(w, ",\n  \"Calls\": 1,\n")
	object(w, "Time", []string{
		`"Total": ` + seconds(o.Total, 3), `"Solve": ` + seconds(o.Solve, 3), `"Model": ` + seconds(o.FirstModel, 3),
		`"Unsat": ` + seconds(o.SinceLastModel, 3), `"CPU": ` + seconds(o.Processor, 3),
	})
	if len(o.Stats) > 0 {
		var fields []string
		for _, s := range o.Stats {
			fields = append(fields, fmt.Sprintf("%q: %d", s.Name, s.Value))
		}
		put(w, ",\n")
		object(w, "Stats", fields)
	}
	put(w, "\n}\n")
}

func modelFields(o *Outcome) []string {
	fields := []string{`"Number": ` + strconv.FormatInt(o.Models, 10), `"More": "` + yesNo(!o.Exhausted) + `"`}
	if o.EnumMode != solve.Each && o.Models > 0 {
		fields = append(fields, fmt.Sprintf("%q: %q", consequenceWords[o.EnumMode], certainty(o.Exhausted)),
			fmt.Sprintf("\"Consequences\": {\n      \"True\": %d,\n      \"Open\": 0\n    }", o.Consequences))
	}
	if o.Costs != nil {
		optimal := o.Optimal
		if o.Optimum {
			optimal = max(optimal, 1)
		}
		fields = append(fields, `"Optimum": "`+certainty(o.Optimum)+`"`, `"Optimal": `+strconv.FormatInt(optimal, 10),
			"\"Costs\": [\n      "+joinCosts(o.Costs, ", ")+"\n    ]")
	}
	return fields
}

var consequenceWords = map[solve.EnumMode]string{solve.Brave: "Brave", solve.Cautious: "Cautious"}

func certainty(proven bool) string {
	if proven {
		return "yes"
	}
	return "unknown"
}

func object(w *bufio.Writer, name string, fields []string) {
	put(w, `  "`, name, "\": {\n    ", strings.Join(fields, ",\n    "), "\n  }")
}
