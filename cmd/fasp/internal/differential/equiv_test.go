package differential

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/oracle"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/solve/equiv"
	"github.com/fasp-solver/fasp/translate"
)

func isValid(text string) bool {
	var source flp.Program
	if source.Parse("random", text, flp.FLP) != nil {
		return false
	}
	_, err := translate.Program(context.Background(), &source)
	return err == nil
}

func TestStrongEquivalenceAgainstTheDefinition(t *testing.T) {
	names := []string{"normal", "aggregates", "disjunction", "functions", "everything", "formulas", "guarded"}
	for _, family := range random.Small {
		if !slices.Contains(names, family.Name) {
			continue
		}
		t.Run(family.Name, func(t *testing.T) {
			t.Parallel()
			checked, equivalent := 0, 0
			for seed := *firstSeed; checked*len(names) < *programs/4; seed++ {
				a, b := family.Pair(seed)
				if !isValid(b) { // a change may leave a variable unsafe
					continue
				}
				pair := [2]subject{{t, seed, a, flp.FLP}, {t, seed, b, flp.FLP}}
				want, err := oracle.StronglyEquivalent(pair[0].parse(), pair[1].parse(), maxStates)
				if !errors.Is(err, oracle.ErrTooLarge) {
					if checked++; want {
						equivalent++
					}
					compareStrongly(pair, want)
				}
			}
			if t.Logf("%d pairs, %d equivalent", checked, equivalent); checked >= 100 && (10*equivalent < checked || 10*equivalent > 9*checked) {
				t.Error("one verdict is too rare to be tested")
			}
		})
	}
}

var beyondUniverse = regexp.MustCompile(`[(=][^01]`)

// compareStrongly also runs the context, which must give the model to its owner alone.
func compareStrongly(pair [2]subject, want bool) {
	both := pair[0].derived(pair[0].text+"% against\n"+pair[1].text, flp.FLP)
	v, err := equiv.Strong(context.Background(), pair[0].parse(), pair[1].parse(), equiv.Options{})
	both.must(err)
	leavesUniverse := beyondUniverse.MatchString(strings.Join(v.Model, " ")) // as a head may, and brute force does not
	if v.Equivalent != want && !leavesUniverse {
		both.fail("got %+v, want equivalent: %v", v, want)
	}
	for i, s := range pair {
		if s.text += v.Context; !v.Equivalent {
			has := slices.Contains(texts(s.solve(s.ground(1), everyModel)), newAnswer(v.Model).String())
			if has != (i == v.Owner) {
				both.fail("with the context of %+v, program %d has the model: %v", v, i, has)
			}
		}
	}
}

// A program, its translation and itself without a line make the pairs.
func TestSameModelsAgainstTheDefinition(t *testing.T) {
	eachSmall(t, *programs/6, func(s subject, models []answer) {
		lines := strings.SplitAfter(strings.TrimSpace(s.text), "\n")
		other := s
		other.text = strings.Join(lines[:len(lines)-1], "")
		otherModels, ok := other.byDefinition()
		if !ok {
			return
		}
		v, err := equiv.Models(context.Background(), s.ground(1), other.ground(1), equiv.Options{Threads: s.threads()})
		s.must(err)
		both := [2][]answer{models, otherModels}
		if want := slices.Equal(slices.Compact(texts(models)), slices.Compact(texts(otherModels))); v.Equivalent != want || want && int(v.Count) != len(models) {
			s.fail("without the last line, got %+v, for %q and %q", v, texts(models), texts(otherModels))
		}
		isOnlyThere := func(a answer) bool {
			return slices.Equal(a.atoms, newAnswer(v.Model).atoms) && !slices.Contains(texts(both[1-v.Owner]), a.String())
		}
		if !v.Equivalent && !slices.ContainsFunc(both[v.Owner], isOnlyThere) {
			s.fail("without the last line, %+v is no difference between %q and %q", v, texts(models), texts(otherModels))
		}
		if plain, exact := s.translation(); exact {
			plain.text = strings.ReplaceAll(plain.text, "holds_", "")
			v, err := equiv.Models(context.Background(), s.ground(1), plain.ground(1), equiv.Options{})
			if plain.must(err); !v.Equivalent {
				plain.fail("the translation differs: %+v", v)
			}
		}
	})
}
