package differential

import (
	"errors"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/oracle"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
)

const maxStates = 3000

func newSubject(t *testing.T, family random.Family, seed uint64) subject {
	s := subject{t, seed, family.Program(seed), flp.ASP}
	if family.Paper && seed%4 != 0 {
		s.dialect = flp.FLP
	}
	return s
}

// byDefinition returns false if the program is too large for brute force.
func (s subject) byDefinition() (answers []answer, ok bool) {
	models, err := oracle.Models(s.parse(), maxStates)
	if errors.Is(err, oracle.ErrTooLarge) {
		return nil, false
	}
	s.must(err)
	for _, m := range models {
		answers = append(answers, answer{m.Atoms, m.Costs})
	}
	return answers, true
}

// eachSmall checks its share of the programs of each family, not counting those that are too large.
func eachSmall(t *testing.T, count int, check func(s subject, want []answer)) {
	for _, family := range random.Small {
		t.Run(family.Name, func(t *testing.T) {
			t.Parallel()
			checked, satisfiable := 0, 0
			for seed := *firstSeed; checked*len(random.Small) < count; seed++ {
				s := newSubject(t, family, seed)
				if want, ok := s.byDefinition(); ok {
					check(s, want)
					checked, satisfiable = checked+1, satisfiable+min(len(want), 1)
				}
			}
			if t.Logf("%d programs, %d with models", checked, satisfiable); checked >= 100 && 4*satisfiable < checked {
				t.Error("too few have models to test much")
			}
		})
	}
}

func TestAgainstTheDefinition(t *testing.T) {
	eachSmall(t, *programs, func(s subject, want []answer) {
		p := s.ground(1)
		s.same("one thread", s.solve(p, everyModel), want)
		withTwoThreads(s, p, want)
		ways[s.seed%uint64(len(ways))](s, p, want)
		if len(p.Objectives) > 0 {
			optimum(s, p, want)
		}
	})
}

// Puzzles are beyond brute force, so here all ways must agree with each other. Another test asks clingo.
func TestPuzzlesAgreeInEveryWay(t *testing.T) {
	for i := range uint64(*programs / 50) {
		s := newSubject(t, random.Puzzles, *firstSeed+i)
		s.seed *= 501
		p := s.ground(1)
		all := s.solve(p, everyModel)
		for _, check := range append(ways, withTwoThreads) {
			check(s, p, all)
		}
	}
}
