package program

import "strconv"

// aspifSteps is what a reader keeps from one step to the next.
type aspifSteps struct {
	incremental bool
	history     History
	earlier     Lit          // the last atom of the steps before
	external    map[Lit]bool // those that may still get rules
	defined     map[Lit]int  // those that this step derives, each with the line that first does
	assuming    Lit          // the external atom that is true for the step that has assumptions, or 0
}

// define checks the head of a rule.
func (r *aspifReader) define(head []Lit) {
	for i := 0; r.incremental && i < len(head); i++ {
		switch atom := head[i]; {
		case atom <= r.earlier && !r.external[atom]:
			r.at = r.lineStart
			r.fail("redefinition of the atom " + r.spelling(atom) + ": it belongs to an earlier step, and is not external")
		case r.defined[atom] == 0:
			r.defined[atom] = r.line
		}
	}
}

// spelling returns the number that the text has for an atom.
func (r *aspifReader) spelling(atom Lit) string {
	for n, known := range r.dense {
		if known == atom {
			return strconv.Itoa(n)
		}
	}
	for n, known := range r.sparse {
		if known == atom {
			return strconv.FormatInt(n, 10)
		}
	}
	return "?"
}

func (r *aspifReader) declare(x External) {
	if r.Externals = append(r.Externals, x); !r.incremental {
		return
	}
	if x.Truth == ExternalReleased && x.Atom <= r.earlier {
		delete(r.external, x.Atom)
	} else if x.Atom > r.earlier {
		r.external[x.Atom] = true
	}
}

// assume makes a literal hold in this step.
func (r *aspifReader) assume(l Lit) {
	if !r.incremental {
		r.Rules.Add(Rule{Body: []Lit{-l}})
		return
	}
	if r.assuming == 0 {
		r.assuming = r.NewAtom()
		r.Externals = append(r.Externals, External{r.assuming, ExternalTrue})
	}
	r.Rules.Add(Rule{Body: []Lit{-l, r.assuming}})
}

// endStep returns the program so far.
func (r *aspifReader) endStep() *Program {
	p := r.Snapshot()
	if !r.incremental {
		return p
	}
	if loop := r.history.Add(p); loop != nil {
		panic(&AspifError{r.defined[loop[0]], 1, "this rule for the atom " + r.spelling(loop[0]) + " closes a positive loop through two steps"})
	}
	for atom := range r.defined {
		delete(r.external, atom)
	}
	if r.earlier, r.defined = Lit(r.Atoms), map[Lit]int{}; r.assuming != 0 {
		r.Externals, r.assuming = append(r.Externals, External{r.assuming, ExternalReleased}), 0
	}
	return p
}
