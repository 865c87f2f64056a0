// Package flp turns source text into a syntax tree, and a tree back into text.
// It reads both dialects and records their differences in the tree, so that no
// later stage knows of dialects. Parsing recovers from errors and reports all
// of them, each with its position.
//
// To solve a program, fill a [Program] and hand it to package translate. The
// node types are exported for the later stages and for tools that inspect rules.
package flp

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strings"
)

// A Dialect says how to read the few forms on which the paper and clingo differ.
type Dialect uint8

const (
	// ByName chooses FLP for files named *.flp, in any letter case, and ASP for all others.
	ByName Dialect = iota
	// FLP follows the paper: f(…) is evaluable, and != is the negation of =.
	FLP
	// ASP follows clingo: f(…) is a constructor, and != is apartness.
	ASP
)

// A Program is the statements of any number of sources. The zero value is empty and ready to use.
type Program struct {
	Statements []*Statement
	// Facts holds the facts whose arguments are all plain constants. They have no tree.
	Facts []*FactList
	// Constants holds the terms that a [FactArg] refers to.
	Constants []*Term
	// OnScript takes each #script (python) as it is read. If it is nil, a script is an error.
	OnScript func(Script)
	// ReadFile, if set, gives the content of each file, as an editor does for text that is not saved.
	ReadFile func(path string) (string, error)
	// Incmode is the place of "#include <incmode>.", or 0.
	Incmode Pos

	sources   []*source
	read      map[string]bool // absolute paths, so that each file is read once
	factLists map[factKey]*FactList
	constants map[string]FactArg // by spelling
}

// Parse adds the statements of text. The name appears in diagnostics, and
// #include looks beside it. A non-nil error is a [Diagnostics]; the statements
// that could be read are added all the same.
func (p *Program) Parse(name, text string, dialect Dialect) error {
	var errs Diagnostics
	p.parse(name, text, dialect, inclusion{}, &errs)
	return errs.orNil()
}

// ParseFile is [Program.Parse] for the content of a file. A file that the
// program has read already is not read again.
func (p *Program) ParseFile(path string, dialect Dialect) error {
	var errs Diagnostics
	if err := p.parseFile(path, dialect, inclusion{}, &errs); err != nil {
		return Diagnostics{{File: path, Message: err.Error()}}
	}
	return errs.orNil()
}

// Define takes "name=term" and overrides any #const of that name.
func (p *Program) Define(definition string) error {
	var errs Diagnostics
	if ps := p.newParser("<command line>", definition, ASP, &errs); ps != nil {
		ps.statementOrRecover(ps.definition)
	}
	return errs.orNil()
}

// An inclusion is what a file inherits from the #include that names it.
type inclusion struct {
	depth int
	part  *Part
}

func (p *Program) parseFile(path string, dialect Dialect, from inclusion, errs *Diagnostics) error {
	key := canonicalPath(path)
	if p.read[key] {
		return nil
	}
	read := p.ReadFile
	if read == nil {
		read = readFile
	}
	text, err := read(path)
	if err != nil {
		return err
	}
	if p.read == nil {
		p.read = map[string]bool{}
	}
	p.read[key] = true
	p.parse(path, text, dialect, from, errs)
	return nil
}

var errTooLarge = errors.New("the program's text passes the limit of 4 GiB")

func readFile(path string) (string, error) {
	size := 0
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return "", errors.New("this is a folder, not a file")
	} else if err == nil && info.Size() >= math.MaxUint32 {
		return "", errTooLarge
	} else if err == nil {
		size = int(info.Size())
	}
	var text strings.Builder
	file, err := os.Open(path)
	if err == nil {
		defer func() { _ = file.Close() }() // it was only read
		text.Grow(size)
		_, err = io.Copy(&text, file)
	}
	var pathErr *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", errors.New("no such file")
	case errors.As(err, &pathErr):
		return "", fmt.Errorf("cannot read the file: %w", pathErr.Err)
	}
	return text.String(), err
}

func (p *Program) parse(name, text string, dialect Dialect, from inclusion, errs *Diagnostics) {
	if ps := p.newParser(name, text, dialect, errs); ps != nil {
		ps.inclusion = from
		ps.statements()
	}
}

// newParser registers a source. It returns nil, with an error in errs, if text is unusable.
func (p *Program) newParser(name, text string, dialect Dialect, errs *Diagnostics) *parser {
	text, err := Decode(text)
	if err != nil {
		*errs = append(*errs, &Diagnostic{File: name, Message: err.Error()})
		return nil
	}
	return p.parserOf(name, text, dialect, errs)
}

// parserOf is newParser for decoded text.
func (p *Program) parserOf(name, text string, dialect Dialect, errs *Diagnostics) *parser {
	base := uint64(1)
	if n := len(p.sources); n > 0 {
		base = uint64(p.sources[n-1].base) + uint64(len(p.sources[n-1].text)) + 1
	}
	if base+uint64(len(text)) >= math.MaxUint32 {
		*errs = append(*errs, &Diagnostic{File: name, Message: errTooLarge.Error()})
		return nil
	}
	src := &source{name: name, text: text, base: Pos(base)}
	p.sources = append(p.sources, src)
	ps := &parser{
		scanner: scanner{text: text}, program: p, source: src, errs: errs, forced: dialect,
		paper: dialect == FLP || dialect == ByName && strings.EqualFold(filepath.Ext(name), ".flp"),
	}
	ps.next()
	return ps
}
