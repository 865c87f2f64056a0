package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A Use is a place that names a symbol.
type Use struct {
	Span
	Defines bool

	symbols  []Symbol // all that the place may name
	isFaulty bool     // the parser has not reached it
}

// Uses returns the places of the symbol at offset, in every program that has f or another file with such a place.
func (w *Workspace) Uses(f *File, offset int) []Use {
	uses, _ := w.trace(f, offset)
	return uses
}

// Definitions returns the uses that declare, assign or derive the symbol, or else its first use.
func (w *Workspace) Definitions(f *File, offset int) []Use {
	uses := w.Uses(f, offset)
	if !slices.ContainsFunc(uses, func(u Use) bool { return u.Defines }) {
		return uses[:min(len(uses), 1)]
	}
	return slices.DeleteFunc(uses, func(u Use) bool { return !u.Defines })
}

func (w *Workspace) trace(f *File, offset int) (uses []Use, reached []*Program) {
	name, ok := f.nameAt(offset)
	if !ok {
		return nil, nil
	}
	waiting := []*Program{w.ProgramOf(f)}
	wanted := waiting[0].SymbolsOf(name)
	for _, root := range w.includers(f) {
		if p := w.programFrom(root); p != waiting[0] {
			waiting = append(waiting, p)
		}
	}
	type place struct {
		key    string
		offset int
	}
	found, involved := map[place]Use{}, map[string]bool{f.key: true}
	for {
		i := slices.IndexFunc(waiting, func(p *Program) bool {
			return slices.ContainsFunc(p.files, func(f *File) bool { return involved[f.key] })
		})
		if i < 0 {
			break
		}
		for _, u := range waiting[i].uses(name.Text, wanted) {
			at := place{u.File.key, u.Start}
			if len(u.symbols) > len(found[at].symbols) {
				found[at], involved[at.key] = u, true
			}
		}
		reached = append(reached, waiting[i])
		waiting = slices.Delete(waiting, i, i+1)
	}
	return slices.SortedFunc(maps.Values(found), func(a, b Use) int { return cmp.Or(strings.Compare(a.File.key, b.File.key), a.Start-b.Start) }), reached
}

func (p *Program) uses(name string, wanted []Symbol) (uses []Use) {
	for _, f := range p.files {
		if !strings.Contains(f.Text, name) {
			continue
		}
		for _, t := range f.Tokens() {
			if t.Text != name {
				continue
			}
			if symbols := p.SymbolsOf(t); slices.ContainsFunc(symbols, func(s Symbol) bool { return slices.Contains(wanted, s) }) {
				uses = append(uses, Use{f.spanOf(t), t.Defines, symbols, t.Role == flp.RoleUnknown})
			}
		}
	}
	return uses
}

var errNoSymbol = errors.New("here is no predicate, function or constant to rename")

// Renamable returns the name at offset.
func (w *Workspace) Renamable(f *File, offset int) (Span, error) {
	if t, ok := f.nameAt(offset); ok && w.ProgramOf(f).SymbolsOf(t) != nil {
		return f.spanOf(t), nil
	}
	return Span{}, errNoSymbol
}

// Rename returns the edits that give the symbol at offset another name. It refuses whatever could change the meaning.
func (w *Workspace) Rename(f *File, offset int, name string) ([]Edit, error) {
	uses, programs := w.trace(f, offset)
	if len(uses) == 0 {
		return nil, errNoSymbol
	}
	if err := checkName(name); err != nil {
		return nil, err
	}
	old := uses[0].symbols[0]
	if name == old.Name {
		return nil, nil
	}
	edits := make([]Edit, len(uses))
	for i, u := range uses {
		if err := u.checkAlone(); err != nil {
			return nil, err
		}
		edits[i] = Edit{u.Span, name}
	}
	for _, p := range programs {
		// Even a predicate and a function clash, since #show names both.
		if slices.ContainsFunc(p.symbols().byName[name], func(s Symbol) bool { return s.Arity == old.Arity }) {
			return nil, fmt.Errorf("the program of %s already has %s/%d", filepath.Base(p.files[0].Path), name, old.Arity)
		}
	}
	return edits, nil
}

func (u Use) checkAlone() error {
	place := fmt.Sprintf("%s:%d", filepath.Base(u.File.Path), u.File.LineOf(u.Start)+1)
	switch s := u.symbols; {
	case len(s) == 1:
		return nil
	case u.isFaulty:
		return fmt.Errorf("the syntax error at %s hides which %s is meant there; correct it first", place, s[0].Name)
	case s[0].Arity == s[1].Arity:
		return fmt.Errorf("%s names both the predicate and the function %v", place, s[0])
	default:
		return fmt.Errorf("the pool at %s names both %v and %v; write it as two", place, s[0], s[1])
	}
}

func checkName(name string) error {
	if slices.Contains([]string{"and", "or", "forall", "exists"}, name) {
		return fmt.Errorf("%s is a keyword in #formula", name)
	}
	if new(flp.Program).AddFact(name) != nil {
		return fmt.Errorf("%q is not a name: it must start with a small letter, and have only letters, digits, _ and '", name)
	}
	return nil
}
