package heads

import (
	"fmt"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/internal/join"
	"github.com/fasp-solver/fasp/ground/internal/plan"
	"github.com/fasp-solver/fasp/ground/internal/report"
	"github.com/fasp-solver/fasp/ground/internal/rewrite"
	"github.com/fasp-solver/fasp/ground/internal/store"
	"github.com/fasp-solver/fasp/ground/internal/table"
	"github.com/fasp-solver/fasp/ground/program"
)

// directives is what the statements that derive nothing have in common across rules.
type directives struct {
	costTuples  table.Set // padded to the longest
	objectives  map[int64]*objective
	hasNewCosts bool
	shownTerms  table.Set
	shownWhen   [][]lit
	nodes       table.Set
	externals   map[lit]int // in the program
}

// BeginGrounding forgets what counts for one grounding of several.
func (w *Writer) BeginGrounding() {
	w.Unlisted = nil
	clear(w.externals)
}

func (w *Writer) emitDirective(x *join.Executor, h *plan.Head, tuple []symbol) {
	switch h.Directive {
	case rewrite.Possible:
		w.store.Possible(h.Rel, tuple)
	case flp.Weak:
		w.addCost(x.Rule.Pos, tuple, w.enc.And(x.Body...))
	case flp.ShowTerm:
		row, fresh := w.shownTerms.Add(tuple)
		if fresh {
			w.shownWhen = append(w.shownWhen, nil)
		}
		w.shownWhen[row] = append(w.shownWhen[row], w.enc.And(x.Body...))
	case flp.Edge:
		from, _ := w.nodes.Add(tuple[:1])
		to, _ := w.nodes.Add(tuple[1:])
		w.enc.Edges = append(w.enc.Edges, program.Edge{From: from, To: to, Condition: w.enc.And(x.Body...)})
	case flp.External:
		w.addExternal(h.Rel, tuple)
	default:
		atom := h.Rel.Atoms.Lit(h.Rel.Atoms.Find(tuple[:h.Rel.Arity]))
		if h.Directive == flp.Project {
			w.enc.Project(atom)
		} else if atom != program.True {
			w.addHeuristic(atom, tuple[h.Rel.Arity:], x.Body)
		}
	}
}

// AddShownTerms adds the outputs for "#show term".
func (w *Writer) AddShownTerms() {
	for row, conditions := range w.shownWhen {
		w.enc.Outputs = append(w.enc.Outputs, program.Output{Term: w.shownTerms.At(int32(row))[0], Condition: w.enc.Or(conditions...), Derived: true})
	}
	w.shownTerms.Reset(1)
	w.shownWhen = nil
}

func (w *Writer) ignore(what string, s symbol, expected string) {
	if w.enc.IsDoubtful(s) {
		return
	}
	w.report.Warn(report.Warning{Pos: w.store.Place, Kind: "ignored"}, func() (string, string) {
		return fmt.Sprintf("the %s %s is not %s, so this instance is ignored", what, w.report.Brief(s), expected), "check the order of the terms"
	})
}

func (w *Writer) integers(symbols []symbol, names ...string) (a, b int64, ok bool) {
	var n [2]int64
	for i, name := range names {
		if n[i], ok = w.enc.Symbols.Int(symbols[i]); !ok {
			w.ignore(name, symbols[i], "an integer")
			return 0, 0, false
		}
	}
	return n[0], n[1], true
}

// named returns the constant of the list, numbered from 0 to last, whose name is s.
func named[T interface {
	~uint8
	fmt.Stringer
}](symbols *program.Symbols, s symbol, last T) (T, bool) {
	for c := range last + 1 {
		if symbols.Kind(s) == program.KindConstant && !symbols.Negated(s) && symbols.Name(s) == c.String() {
			return c, true
		}
	}
	return 0, false
}

func (w *Writer) addExternal(r *store.Relation, tuple []symbol) {
	truth, ok := named(w.enc.Symbols, tuple[r.Arity], program.ExternalReleased)
	if !ok {
		w.ignore("value", tuple[r.Arity], "true, false, free or release")
		return
	}
	if r.Name[0] == '#' && truth == program.ExternalTrue { // nobody can name it to change that
		w.store.Derive(r, tuple[:r.Arity], nil)
		return
	}
	if w.store.IsDefined(r, tuple[:r.Arity]) {
		return
	}
	// As in clingo, the first declaration counts, and a release always does.
	atom := w.store.Possible(r, tuple[:r.Arity])
	switch i, known := w.externals[atom]; {
	case atom == program.True:
	case !known:
		w.externals[atom] = len(w.enc.Externals)
		w.enc.Externals = append(w.enc.Externals, program.External{Atom: w.enc.MarkClassical(atom), Truth: truth})
	case truth == program.ExternalReleased:
		w.enc.Externals[i].Truth = truth
	}
}

func (w *Writer) addHeuristic(atom lit, terms []symbol, body []lit) {
	modifier, known := named(w.enc.Symbols, terms[2], program.PreferFalse)
	bias, priority, ok := w.integers(terms, "bias", "priority")
	switch {
	case !known:
		w.ignore("modifier", terms[2], "level, sign, factor, init, true or false")
	case ok && priority < 0:
		w.ignore("priority", terms[1], "zero or more")
	case ok:
		i := slices.Index(body, atom) // it is there to bind variables, and is no condition
		condition := w.enc.And(slices.Concat(body[:i], body[i+1:])...)
		w.enc.Heuristics = append(w.enc.Heuristics, program.Heuristic{Atom: atom, Condition: condition, Modifier: modifier, Bias: bias, Priority: priority})
	}
}
