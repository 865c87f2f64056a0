package differential

import (
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
)

func TestDensePuzzlesAgreeInEveryWay(t *testing.T) {
	t.Parallel()
	count, satisfiable := *programs/4, 0
	for i := range uint64(count) {
		s := newSubject(t, random.Dense, *firstSeed+i)
		p := s.ground(1)
		all := s.solve(p, everyModel)
		throughTranslation(s, p, all)
		[]way{throughText, throughAspif, firstModel, optimum, consequences, shards, shownOnly, withTwoThreads}[i%8](s, p, all)
		satisfiable += min(1, len(all))
	}
	if 4*satisfiable < count {
		t.Error("too few have models to test much")
	}
}

func TestDensePuzzlesInSteps(t *testing.T) {
	t.Parallel()
	for i := range uint64(*programs / 10) {
		c := newCutter(newSubject(t, random.Dense, *firstSeed+i))
		c.check(c.byDependencies())
	}
}
