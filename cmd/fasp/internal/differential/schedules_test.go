package differential

import (
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

func TestSchedulesAgreeInEveryWay(t *testing.T) {
	t.Parallel()
	const tooMany = 1000
	count, satisfiable := *programs/20, 0
	for i := range uint64(count) {
		s := newSubject(t, random.Schedules, *firstSeed+i)
		p := s.ground(1)
		all := s.solve(p, solve.Options{OptMode: solve.OptEnum, Limit: tooMany})
		if len(all) == tooMany {
			continue
		}
		throughTranslation(s, p, all)
		[]way{optimum, firstModel, optimum, consequences, shards, withTwoThreads}[i%6](s, p, all)
		satisfiable += min(1, len(all))
	}
	if 5*satisfiable < count {
		t.Error("too few have models to test much")
	}
}

// In aspif there are no integers, and so no tasks to find.
func TestLongSchedulesHaveTheOptimumOfTheirAspif(t *testing.T) {
	t.Parallel()
	count, found := *programs/10, map[string]int{}
	for i := range uint64(count) {
		s := newSubject(t, random.LongSchedules, *firstSeed+i)
		var monitor solve.Monitor
		p := s.ground(1)
		got := s.solve(p, solve.Options{Monitor: &monitor, Threads: 1 + int(i%3)})
		var text strings.Builder
		s.must(p.WriteAspif(&text))
		plain, err := program.ReadAspif(t.Context(), text.String())
		s.must(err)
		want := s.solve(plain, solve.Options{})
		if len(got) == 0 != (len(want) == 0) || len(got) > 0 && compareCosts(got[len(got)-1], want[len(want)-1]) != 0 {
			s.fail("got %q, want at last %q", texts(got), texts(want[max(0, len(want)-1):]))
		}
		for name := range monitor.Summary().Structure {
			found[name]++
		}
	}
	for _, name := range []string{"One at a time", "All different", "Shared capacities", "Sets of boxes"} {
		if found[name] < count/100 {
			t.Errorf("%q is found in only %d of %d programs", name, found[name], count)
		}
	}
}
