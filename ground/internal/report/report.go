// Package report is how the grounder tells of errors, warnings and progress, and how it is stopped.
// An error unwinds the grounder as a panic with [flp.Diagnostics].
package report

import (
	"fmt"
	"sync/atomic"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Reporter serves one grounding.
type Reporter struct {
	*Monitor
	Source    *flp.Program
	Symbols   *program.Symbols
	OnWarning func(*flp.Diagnostic) // may be nil
	Stop      *atomic.Bool
	// IsDoubtful says that perhaps no model has a value, so that it is no mistake to compute with it.
	IsDoubtful func(program.Symbol) bool
	Calls

	warned map[Warning]bool
	placed flp.Pos
	place  string
}

// Interrupted unwinds the grounder when it is stopped.
type Interrupted struct{}

// Poll unwinds the grounder if it is stopped.
func (r *Reporter) Poll() {
	if r.Stop.Load() {
		panic(Interrupted{})
	}
}

// Fail unwinds the grounder with an error.
func (r *Reporter) Fail(pos flp.Pos, message, hint string) {
	panic(flp.Diagnostics{r.Source.Diagnose(pos, message, hint)})
}

// Overflow fails because a number does not fit.
func (r *Reporter) Overflow(pos flp.Pos, what string) {
	r.Fail(pos, "integer overflow: "+what+" does not fit in 64 bits", overflowHint)
}

// RangeOverflow fails because values that are left to the solver may be too large for it.
func (r *Reporter) RangeOverflow(pos flp.Pos, what string) {
	r.Fail(pos, "integer overflow: "+what+" may reach 2^61, which is more than a value that is not listed can hold", overflowHint)
}

const overflowHint = "use smaller numbers, or bound the values that reach this place"

// TooManyValues fails because the rule at work needs a list of values.
func (r *Reporter) TooManyValues(subject string, count float64) {
	r.Fail(r.Rule(), fmt.Sprintf("this rule needs the values of %s one by one, but there are %.0f, and the limit is %d", subject, count, program.MaxListed),
		"compare the value or assign it to a function, where it now goes into an atom; or narrow its range")
}

// A Warning is given once for each place.
type Warning struct {
	Pos  flp.Pos
	Kind string
}

// Wants reports whether a warning would be given.
func (r *Reporter) Wants(w Warning) bool { return r.OnWarning != nil && !r.warned[w] }

// Warn calls describe for the message and the hint, if they are needed.
func (r *Reporter) Warn(w Warning, describe func() (message, hint string)) {
	if !r.Wants(w) {
		return
	}
	if r.warned == nil {
		r.warned = map[Warning]bool{}
	}
	r.warned[w] = true
	message, hint := describe()
	d := r.Source.Diagnose(w.Pos, message, hint)
	d.Warning = true
	r.OnWarning(d)
}

// Undefined is the warning of undefined arithmetic at a place.
func Undefined(pos flp.Pos) Warning { return Warning{pos, "undefined"} }

// WarnUndefined takes the operand that is no integer, or None for a division by zero.
func (r *Reporter) WarnUndefined(pos flp.Pos, operator string, operand program.Symbol) {
	if r.IsDoubtful(operand) {
		return
	}
	r.Warn(Undefined(pos), func() (string, string) {
		if operand == program.None {
			return "undefined arithmetic: this divides by zero", "exclude that case, as with Y != 0, unless it should be left out"
		}
		return fmt.Sprintf("undefined arithmetic: %s is applied to %s, which is no integer", operator, r.Brief(operand)),
			"check the term for a missing #const, or exclude that case, unless it should be left out"
	})
}

// OperatorOverflow fails for an operator on two integers, or on the first alone.
func (r *Reporter) OperatorOverflow(pos flp.Pos, op flp.Op, a, b int64) {
	if op == flp.Minus || op == flp.Absolute {
		r.Overflow(pos, fmt.Sprint("the opposite of ", a))
	}
	r.Overflow(pos, fmt.Sprint(a, " ", op, " ", b))
}

// Brief is the text of a symbol, cut to a length that fits in a message.
func (r *Reporter) Brief(s program.Symbol) string {
	text := []rune(r.Symbols.Format(s))
	if len(text) > 80 {
		return string(text[:80]) + "…"
	}
	return string(text)
}

// Place returns the "file:line" of the rule at work.
func (r *Reporter) Place() string {
	if pos := r.Rule(); pos != r.placed {
		r.placed, r.place = pos, r.Source.Place(pos)
	}
	return r.place
}
