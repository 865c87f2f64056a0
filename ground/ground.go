// Package ground turns the rules of package translate into a ground program
// with the same stable models. Components are evaluated in dependency order,
// each semi-naively, and what is stratified becomes facts. Equal input gives
// equal output, with any number of threads. Grounding need not end, so
// [Program] stops when its context is done.
package ground

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/encode"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/translate"
)

// Options adjust [Program]. The zero value is a good default.
type Options struct {
	// Threads is the number of joins that may run at once. Below 2, there is one.
	Threads int
	// ShownOnly keeps no names for the atoms and values that #show hides, except
	// external ones. That saves time and memory, but a model cannot be asked for them.
	ShownOnly bool
	// Warn, if not nil, is called for each warning.
	Warn func(*flp.Diagnostic)
	// Monitor, if not nil, follows the work.
	Monitor *Monitor
}

// Program grounds rules. An overflow, an incoherent sort or a passed limit is
// a [flp.Diagnostics]. If ctx is done first, the error wraps its cause and
// names the rule that was being grounded.
func Program(ctx context.Context, rules *translate.Result, options Options) (*program.Program, error) {
	if options.Monitor == nil {
		options.Monitor = &Monitor{}
	}
	var stop atomic.Bool
	stop.Store(ctx.Err() != nil)
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	var byValue places
	for warned := (map[warning]bool{}); ; clear(options.Monitor.costs) {
		g := newGrounder(rules, options, &stop, byValue)
		g.warned = warned
		p, failure := g.attempt()
		switch failure := failure.(type) {
		case nil:
			return p, nil
		case startOver:
			byValue = failure.byValue
		case interrupted:
			return nil, fmt.Errorf("%w while grounding the rule at %s", context.Cause(ctx), rules.Source.Place(g.Monitor.Rule()))
		default:
			if byValue = g.excuse(); byValue == nil {
				return nil, g.diagnose(failure)
			}
		}
	}
}

func newGrounder(rules *translate.Result, options Options, stop *atomic.Bool, byValue places) *grounder {
	g := &grounder{Options: options, input: rules, enc: encode.New(), relations: map[translate.Signature]*relation{}, stop: stop}
	g.byValue = byValue
	g.symbols, g.rewriter = g.enc.Symbols, rewrite.Rewriter{Grounder: g, ManyCombinations: 2500 / forced, LongChoice: max(2, 12/int(forced))}
	return g
}

// attempt returns the program, or what unwound the grounder.
func (g *grounder) attempt() (p *program.Program, failure any) {
	defer func() {
		switch failure = recover(); failure.(type) {
		case nil, startOver, interrupted, flp.Diagnostics, program.LimitError:
		default:
			panic(failure)
		}
	}()
	g.groundAll()
	g.checkSorts()
	g.addOutputs()
	return g.enc.Finish(), nil
}

func (g *grounder) diagnose(failure any) flp.Diagnostics {
	if limit, ok := failure.(program.LimitError); ok {
		return flp.Diagnostics{g.input.Source.Diagnose(g.Monitor.Rule(), limit.Error(), "bound the values that this rule can derive")}
	}
	return failure.(flp.Diagnostics)
}

type (
	lit    = program.Lit
	symbol = program.Symbol
)

const none = program.None

type grounder struct {
	Options
	input    *translate.Result
	enc      *encode.Encoder
	symbols  *program.Symbols
	rewriter rewrite.Rewriter

	relations map[translate.Signature]*relation
	ordered   []*relation // in the order of their first mention
	constants []symbol    // for those of the plain facts
	planning  registerTable
	directives

	stop   *atomic.Bool
	warned map[warning]bool
	fallback
}

// interrupted unwinds the grounder when its context is done.
type interrupted struct{}

func (g *grounder) poll() {
	if g.stop.Load() || g.meter != nil {
		g.stopOrCount()
	}
}

//go:noinline
func (g *grounder) stopOrCount() {
	if g.stop.Load() {
		panic(interrupted{})
	}
	g.meter.step()
}

func (g *grounder) fail(pos flp.Pos, message, hint string) {
	panic(flp.Diagnostics{g.input.Source.Diagnose(pos, message, hint)})
}

func (g *grounder) failOverflow(pos flp.Pos, what string) {
	g.fail(pos, "integer overflow: "+what+" does not fit in 64 bits", "use smaller numbers, or bound the values that reach this place")
}

// A warning is given once for each place.
type warning struct {
	pos  flp.Pos
	kind string
}

// warn calls describe for the message and the hint, if they are needed.
func (g *grounder) warn(w warning, describe func() (message, hint string)) {
	if g.Warn == nil || g.warned[w] {
		return
	}
	g.warned[w] = true
	message, hint := describe()
	d := g.input.Source.Diagnose(w.pos, message, hint)
	d.Warning = true
	g.Warn(d)
}

// brief is the text of a symbol, cut to a length that fits in a message.
func (g *grounder) brief(s symbol) string {
	text := []rune(g.symbols.Format(s))
	if len(text) > 80 {
		return string(text[:80]) + "…"
	}
	return string(text)
}
