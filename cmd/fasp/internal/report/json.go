package report

import (
	"bufio"
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/fasp-solver/fasp/solve"
)

// JSON is the schema of clingo --outf=2, streamed.
type JSON struct {
	Wording
	Solver string
	Inputs []string
	// Style, if not nil, adds the times and counts that only clingo prints, and leaves out what its flags say.
	Style *Style

	members, witnesses int // of the call
	last               *solve.Model
	lastFound          time.Duration
	quoted             []byte
}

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
	put(w, "\n  ],\n  \"Call\": [\n")
	j.startCall(w)
}

func (j *JSON) startCall(w *bufio.Writer) {
	j.members, j.witnesses, j.last = 0, 0, nil
	if put(w, "    {\n"); j.Style != nil {
		j.member(w, `"Start": `, seconds(time.Since(j.Style.Started), 3))
	}
}

// member starts a member of the call.
func (j *JSON) member(w *bufio.Writer, texts ...string) {
	if j.members++; j.members > 1 {
		put(w, ",\n")
	}
	put(w, "      ")
	put(w, texts...)
}

// Solving implements [Format].
func (*JSON) Solving(*bufio.Writer) {}

// Model implements [Format].
func (j *JSON) Model(w *bufio.Writer, m *solve.Model) {
	if j.Style == nil {
		j.witness(w, m, true, true, false)
		return
	}
	j.last, j.lastFound = m, time.Since(j.Style.Started)
	atoms, figures := j.Style.parts(m)
	j.witness(w, m, atoms, figures, false)
}

func (j *JSON) witness(w *bufio.Writer, m *solve.Model, atoms, figures, final bool) {
	if !atoms && !figures {
		return
	}
	if j.witnesses++; j.witnesses == 1 {
		j.member(w, "\"Witnesses\": [\n")
	} else {
		put(w, ",\n")
	}
	const next = ",\n          "
	lead := "        {\n          "
	if j.Style != nil {
		put(w, lead, `"Time": `, seconds(j.lastFound, 3))
		lead = next
	}
	if atoms {
		put(w, lead, "\"Value\": [\n            ")
		separator := ""
		for text := range j.shown(m) {
			put(w, separator)
			j.quote(w, text)
			separator = ", "
		}
		put(w, "\n          ]")
	}
	if figures && j.Style != nil && j.Style.EnumMode != solve.Each {
		certain, open := j.Style.consequences(CountShown(m), final)
		put(w, next, consequencesField("          ", certain, open))
	}
	if figures && m.Costs != nil {
		put(w, next, "\"Costs\": [\n            ", joinCosts(m.Costs, ", "), "\n          ]")
	}
	put(w, "\n        }")
}

func consequencesField(indent string, certain, open int64) string {
	return fmt.Sprintf("\"Consequences\": {\n%[1]s  \"True\": %[2]d,\n%[1]s  \"Open\": %[3]d\n%[1]s}", indent, certain, open)
}

// NextCall implements [Format].
func (j *JSON) NextCall(w *bufio.Writer, o *Outcome) {
	if o.Calls > 0 {
		j.endCall(w, o)
		put(w, ",\n")
		j.startCall(w)
	}
}

func (j *JSON) endCall(w *bufio.Writer, o *Outcome) {
	style := cmp.Or(j.Style, &Style{})
	atoms, figures := style.lastParts(j.last)
	if j.witness(w, j.last, atoms, figures, o.Exhausted); j.witnesses > 0 {
		put(w, "\n      ]")
	}
	if j.Style != nil {
		j.member(w, `"Stop": `, seconds(time.Since(style.Started), 3))
	}
	put(w, "\n    }")
}

// Finish implements [Format].
func (j *JSON) Finish(w *bufio.Writer, o *Outcome) {
	j.endCall(w, o)
	if put(w, "\n  ],\n  \"Result\": \"", o.Result(), `"`); j.Style == nil || !j.Style.Terse {
		j.summary(w, o)
	}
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

func (j *JSON) summary(w *bufio.Writer, o *Outcome) {
	if put(w, ",\n"); o.TimeLimit {
		put(w, "  \"TIME LIMIT\": 1,\n")
	} else if o.Interrupted {
		put(w, "  \"INTERRUPTED\": 1,\n")
	}
	object(w, "Models", j.modelFields(o))
	if j.Style == nil && o.hasBounds() {
		bounds := []string{`"Lower": [` + joinCosts(o.LowerBound, ", ") + "]", `"Upper": [` + joinCosts(o.Costs, ", ") + "]"}
		if gap, known := o.Gap(); known {
			bounds = append(bounds, `"Gap": `+Percent(gap))
		}
		put(w, ",\n")
		object(w, "Bounds", bounds)
	}
	put(w, ",\n  \"Calls\": ", strconv.Itoa(max(1, o.Calls)), ",\n")
	object(w, "Time", []string{
		`"Total": ` + seconds(o.Total, 3), `"Solve": ` + seconds(o.Solve, 3), `"Model": ` + seconds(o.FirstModel, 3),
		`"Unsat": ` + seconds(o.SinceLastModel, 3), `"CPU": ` + seconds(o.Processor, 3),
	})
	if j.Style != nil && j.Style.Threads > 1 {
		put(w, ",\n  \"Threads\": ", strconv.Itoa(j.Style.Threads))
	}
}

func (j *JSON) modelFields(o *Outcome) []string {
	fields := []string{`"Number": ` + strconv.FormatInt(o.EarlierModels+o.Models, 10), `"More": "` + yesNo(!o.Exhausted) + `"`}
	if o.EnumMode != solve.Each && o.Models > 0 {
		certain, open := int64(o.Consequences), int64(0)
		if j.Style != nil {
			certain, open = j.Style.consequences(o.Consequences, o.Exhausted)
		}
		fields = append(fields, fmt.Sprintf("%q: %q", consequenceWords[o.EnumMode], certainty(o.Exhausted)), consequencesField("    ", certain, open))
	}
	if o.Costs != nil && (j.Style == nil || !j.Style.ListsCosts) {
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
