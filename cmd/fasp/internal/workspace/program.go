package workspace

import (
	"errors"
	"slices"
	"sync"

	"github.com/fasp-solver/fasp/flp"
)

// A Program is a file with all that it includes.
type Program struct {
	source  flp.Program
	errs    flp.Diagnostics
	files   []*File
	byName  map[string]*File // as diagnostics name them
	symbols func() *symbolTable
}

func (w *Workspace) programFrom(root *File) *Program {
	once, _ := w.programs.LoadOrStore(root, sync.OnceValue(func() *Program {
		p := &Program{byName: map[string]*File{}}
		p.symbols = sync.OnceValue(p.readSymbols)
		p.source.OnScript = func(flp.Script) {}
		p.source.ReadFile = func(path string) (string, error) {
			f, err := w.read(path)
			if err != nil {
				return "", err
			}
			p.files, p.byName[path] = append(p.files, f), f
			return f.source, nil
		}
		p.errs, _ = errors.AsType[flp.Diagnostics](p.source.ParseFile(root.Path, flp.ByName))
		return p
	}))
	return once.(func() *Program)()
}

func (p *Program) has(f *File) bool {
	return slices.ContainsFunc(p.files, func(own *File) bool { return own.key == f.key })
}

// ProgramOf returns the largest program of an open file that has f, since a part alone may lack declarations and rules.
func (w *Workspace) ProgramOf(f *File) *Program {
	best := w.programFrom(f)
	for _, root := range w.openFiles() {
		if !root.mayInclude() {
			continue
		}
		if p := w.programFrom(root); len(p.files) > len(best.files) && p.has(f) {
			best = p
		}
	}
	return best
}
