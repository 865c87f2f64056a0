package differential

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve"
)

// These programs are beyond the brute-force evaluator, so all ways must agree with the plain translation.
func TestCompoundValuesAgreeInEveryWay(t *testing.T) {
	t.Parallel()
	for i := range uint64(*programs / 5) {
		s := newSubject(t, random.Shapes, *firstSeed+i)
		s.seed *= 501
		p := s.ground(1)
		all := s.solve(p, everyModel)
		for _, check := range []way{throughTranslation, throughText, throughAspif, shownOnly, optimum, consequences, shards, projectionOfAll} {
			check(s, p, all)
		}
	}
}

func TestStretchingByABillionKeepsTheModels(t *testing.T) {
	t.Parallel()
	const factor, shift = 1_000_000_000, -7_000_000_003
	satisfiable := 0
	for i := range uint64(*programs / 10) {
		small := subject{t, *firstSeed + i, random.Stretched(*firstSeed+i, 1, 0), flp.FLP}
		want := small.solve(small.ground(1), everyModel)
		for j, a := range want {
			for k, text := range a.atoms {
				if cell, value, isValue := strings.Cut(text, "="); isValue {
					n, err := strconv.ParseInt(value, 10, 64)
					small.must(err)
					a.atoms[k] = fmt.Sprint(cell, "=", n*factor+shift)
				}
			}
			for priority := range a.costs {
				a.costs[priority] *= factor
			}
			slices.Sort(want[j].atoms)
		}
		large := small.derived(random.Stretched(small.seed, factor, shift), flp.FLP)
		p := large.ground(1)
		large.same("stretched", large.solve(p, solve.Options{OptMode: solve.OptEnum, Threads: 1 + int(i%2)}), want)
		[]way{throughText, optimum, consequences, shards, assumption, projection}[i%6](large, p, want)
		satisfiable += min(1, len(want))
	}
	if 40*satisfiable < *programs {
		t.Error("too few have models to test much")
	}
}
