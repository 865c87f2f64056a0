package equiv

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// Models decides whether two ground programs show the same set of models, each at the same
// costs. The value f(a)=b matches the atom f(a,b), and a priority that a program lacks costs 0.
// To find them equivalent it lists all models, and keeps a hash of each. A difference often shows much sooner.
func Models(ctx context.Context, a, b *program.Program, options Options) (*Verdict, error) {
	if a.Query || b.Query {
		return nil, errors.New("the models of a program with a query cannot be compared; remove the query")
	}
	lists := [2]*listing{newListing(0, a, options), newListing(1, b, options)}
	// Neither list may have an end in sight, so they take turns, each longer than the last.
	for limit := 256; ; limit *= 16 {
		for i, l := range lists {
			other := lists[1-i]
			switch all, verdict, err := l.upTo(ctx, limit, other); {
			case verdict != nil || err != nil:
				return verdict, err
			case all != nil:
				return l.against(ctx, all, other)
			}
			l.Seed++
		}
	}
}

// A listing enumerates the models of one program.
type listing struct {
	solve.Options
	index   int
	program *program.Program
	forms   map[string]form
}

func newListing(index int, p *program.Program, options Options) *listing {
	own := *p
	own.Projection = nil // so that what is shown counts
	return &listing{
		// Models that show the same may differ in their costs.
		Options: solve.Options{OptMode: solve.OptEnum, Project: len(p.Objectives) == 0, Threads: options.Threads, Seed: options.Seed},
		index:   index, program: &own, forms: formsOf(p),
	}
}

func (l *listing) models(ctx context.Context) iter.Seq2[*solve.Model, error] {
	return solve.Models(ctx, l.program, l.Options)
}

// A digest stands for what a model shows and costs. With 128 bits, a clash is less likely than a fault of the machine.
type digest [16]byte

func (l *listing) digestOf(m *solve.Model) digest {
	var atoms []string
	for text := range m.Shown() {
		atoms = append(atoms, asAtom(text))
	}
	slices.Sort(atoms)
	data := append([]byte(strings.Join(slices.Compact(atoms), "\n")), '\n', '\n')
	for i, cost := range m.Costs {
		if cost != 0 {
			data = binary.AppendVarint(binary.AppendVarint(data, l.program.Objectives[i].Priority), cost)
		}
	}
	sum := sha256.Sum256(data)
	return digest(sum[:16])
}

func (l *listing) alone(m *solve.Model) *Verdict {
	return &Verdict{Owner: l.index, Model: slices.AppendSeq([]string{}, m.Shown()), Costs: m.Costs}
}

// upTo returns all models if there are fewer than limit. On the way it asks the other program for a few of them.
func (l *listing) upTo(ctx context.Context, limit int, other *listing) (all map[digest]bool, verdict *Verdict, err error) {
	all = map[digest]bool{}
	count, asked := 0, 1
	for m, err := range l.models(ctx) {
		if err != nil {
			return nil, nil, err
		}
		d := l.digestOf(m)
		all[d] = false
		if count++; count == asked {
			if lacks, err := other.surelyLacks(ctx, m, d); err != nil {
				return nil, nil, err
			} else if lacks {
				return nil, l.alone(m), nil
			}
			asked *= 4
		}
		if count == limit {
			return nil, nil, nil
		}
	}
	return all, nil, nil
}

// against compares all models of l with those of the other program.
func (l *listing) against(ctx context.Context, all map[digest]bool, other *listing) (*Verdict, error) {
	shared := 0
	for m, err := range other.models(ctx) {
		if err != nil {
			return nil, err
		}
		d := other.digestOf(m)
		if isShared, known := all[d]; !known {
			return other.alone(m), nil
		} else if !isShared {
			all[d], shared = true, shared+1
		}
	}
	if shared < len(all) {
		for m, err := range l.models(ctx) {
			if err != nil {
				return nil, err
			}
			if !all[l.digestOf(m)] {
				return l.alone(m), nil
			}
		}
	}
	return &Verdict{Equivalent: true, Count: int64(shared)}, nil
}
