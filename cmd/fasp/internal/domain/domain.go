// Package domain reads clingo's --dom-mod, and adds the heuristics that it stands for to a ground program.
package domain

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/loops"
	"github.com/fasp-solver/fasp/ground/program"
)

// A Default is one modifier for some kinds of atom. The zero value does nothing.
type Default struct {
	modifier int
	kinds    int // a set, and 0 for all atoms
}

// The kinds of atom, numbered as in clingo.
const (
	onLoop = 1 << iota
	onHeadCycle
	inDisjunction
	inObjective
	shown
)

var (
	kindNames = map[string]int{"all": 0, "scc": onLoop, "hcc": onHeadCycle, "disj": inDisjunction, "opt": inObjective, "show": shown}
	// These two are in the order of clingo's numbers.
	modifierNames = []string{"none", "level", "pos", "true", "neg", "false", "init", "factor"}
	modifiers     = []program.Heuristic{
		{}, {Modifier: program.Level, Bias: 1}, {Modifier: program.Sign, Bias: 1}, {Modifier: program.PreferTrue, Bias: 1},
		{Modifier: program.Sign, Bias: -1}, {Modifier: program.PreferFalse, Bias: 1}, {Modifier: program.Init, Bias: 100}, {Modifier: program.Factor, Bias: 2},
	}
)

// Parse reads a modifier and a list of kinds, as "false,show" or "5,16".
func Parse(text string) (d Default, err error) {
	words := strings.Split(strings.ToLower(text), ",")
	if d.modifier, err = strconv.Atoi(words[0]); err != nil {
		d.modifier = slices.Index(modifierNames, words[0])
	}
	if d.modifier < 0 || d.modifier >= len(modifiers) {
		return Default{}, errors.New("the modifier is one of " + strings.Join(modifierNames[1:], ", "))
	}
	for _, word := range words[1:] {
		kinds, named := kindNames[word]
		if !named {
			if kinds, err = strconv.Atoi(word); err != nil || kinds < 0 || kinds >= 2*shown {
				return Default{}, errors.New("the atoms are all, or some of scc, hcc, disj, opt and show")
			}
		}
		d.kinds |= kinds
	}
	return d, nil
}

// IsSet reports whether d does anything.
func (d Default) IsSet() bool { return d.modifier != 0 }

// Apply adds the heuristics of d before those of p, which so take precedence.
// If p has names for all the user's atoms, those without one are left alone.
func (d Default) Apply(p *program.Program, hasAllNames bool) {
	var added []program.Heuristic
	seen := map[program.Lit]bool{program.True: true, program.False: true}
	add := func(l program.Lit) {
		if h := modifiers[d.modifier]; !seen[l] {
			h.Atom, h.Condition = l, program.True
			seen[l], added = true, append(added, h)
		}
	}
	kinds := kindsOfAtoms(p)
	picks := func(l program.Lit) bool { return d.kinds == 0 || l > 0 && int(kinds[l])&d.kinds != 0 }
	for _, o := range p.Outputs {
		if picks(o.Condition) || d.kinds&shown != 0 && !o.Hidden {
			add(o.Condition)
		}
	}
	for atom := program.True; !hasAllNames && int(atom) <= p.Atoms; atom++ {
		if picks(atom) {
			add(atom)
		}
	}
	for i := 0; d.kinds&inObjective != 0 && i < len(p.Objectives); i++ {
		for _, t := range p.Objectives[i].Terms {
			if t.Weight > 0 {
				add(t.Lit)
			} else if t.Weight < 0 {
				add(-t.Lit)
			}
		}
	}
	p.Heuristics = append(added, p.Heuristics...)
}

// kindsOfAtoms returns, by atom, the kinds that the rules decide.
func kindsOfAtoms(p *program.Program) []uint8 {
	kinds := make([]uint8, p.Atoms+1)
	component, cyclic := loops.Find(p)
	hasHeadCycle := make([]bool, len(cyclic))
	for r := range p.Rules.All() {
		if r.Choice || len(r.Head) < 2 {
			continue
		}
		member := map[int32]program.Lit{}
		for _, h := range r.Head {
			c := component[h]
			if other := member[c]; other != 0 && other != h { // clasp shifts any other disjunct, and no longer counts it as one
				kinds[h], kinds[other], hasHeadCycle[c] = inDisjunction, inDisjunction, true
			}
			member[c] = h
		}
	}
	for atom, c := range component {
		if cyclic[c] {
			kinds[atom] |= onLoop
		}
		if hasHeadCycle[c] {
			kinds[atom] |= onHeadCycle
		}
	}
	return kinds
}
