package differential

import (
	"slices"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve"
)

// checkSolved compares the costs of all models, of the optimal ones and of the last that improves. It counts the structure found.
func checkSolved(t *testing.T, generate func(seed uint64) random.Solved, count int) (found map[string]int) {
	found = map[string]int{}
	order := func(a, b [2]int64) int { return slices.Compare(a[:], b[:]) }
	for i := range uint64(count) {
		solved := generate(*firstSeed + i)
		s := subject{t, *firstSeed + i, solved.Text, flp.FLP}
		p, all := s.ground(1), slices.SortedFunc(slices.Values(solved.Costs), order)
		best := slices.DeleteFunc(slices.Clone(all), func(costs [2]int64) bool { return costs != all[0] })
		expect := func(way string, answers []answer, want [][2]int64) {
			var got [][2]int64
			for _, a := range answers {
				got = append(got, a.costVector())
			}
			if slices.SortFunc(got, order); !slices.Equal(got, want) {
				s.fail("%s: got the costs %v, want %v", way, got, want)
			}
		}
		monitor, threads := &solve.Monitor{}, 1+int(i/4%2)
		improving := s.solve(p, solve.Options{Threads: threads, Monitor: monitor})
		expect("opt", improving[max(0, len(improving)-1):], best[:min(1, len(best))])
		if i%4 == 0 {
			expect("enum", s.solve(p, solve.Options{OptMode: solve.OptEnum, Project: true, Threads: threads}), all)
		} else {
			expect("optN", s.solve(p, solve.Options{OptMode: solve.OptN, Project: true, Threads: threads}), best)
		}
		for name := range monitor.Summary().Structure {
			found[name]++
		}
		found["models"] += min(1, len(all))
	}
	if 2*found["models"] < count {
		t.Error("too few have models to test much")
	}
	return found
}

func TestPlansHaveTheirKnownCosts(t *testing.T) {
	t.Parallel()
	checkSolved(t, random.Plan, *programs/4)
}

func TestTripsHaveTheirKnownCosts(t *testing.T) {
	t.Parallel()
	count := *programs / 4
	if found := checkSolved(t, random.Trip, count); 4*found["Tours"] < count {
		t.Errorf("only %d of %d have a tour", found["Tours"], count)
	}
}
