package differential

import (
	"context"
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// A way checks one other route to the models of p, which are known to be all.
type way func(s subject, p *program.Program, all []answer)

var ways = []way{
	throughTranslation, throughText, throughAspif, firstModel, optimum, consequences, projection, shards, assumption, shownOnly, projectionOfAll,
}

func withTwoThreads(s subject, p *program.Program, all []answer) {
	parallel := s.ground(2)
	var one, two strings.Builder
	s.must(p.WriteText(&one, false))
	s.must(parallel.WriteText(&two, false))
	if one.String() != two.String() {
		s.fail("two threads ground another program")
	}
	s.same("two threads", s.solve(parallel, solve.Options{OptMode: solve.OptEnum, Threads: 2}), all)
}

func throughTranslation(s subject, _ *program.Program, all []answer) {
	if plain, exact := s.translation(); exact {
		plain.same("translation", plain.solve(plain.ground(1), everyModel), all)
	}
}

func throughText(s subject, p *program.Program, all []answer) {
	var text strings.Builder
	s.must(p.WriteText(&text, true))
	again := s.derived(text.String(), flp.FLP)
	again.same("ground text", again.solve(again.ground(1), everyModel), all)
}

func throughAspif(s subject, p *program.Program, all []answer) {
	var text strings.Builder
	if err := p.WriteAspif(&text); err != nil && strings.Contains(s.text, "1000000007") {
		return // its weights need more than 32 bits
	}
	again, err := program.ReadAspif(context.Background(), text.String())
	s.must(err)
	s.same("aspif", s.solve(again, everyModel), all)
}

func (s subject) threads() int { return 1 + int(s.seed/1000%2) }

func (s subject) among(way string, got, all []answer) {
	known := texts(all)
	if len(got) == 0 != (len(all) == 0) || slices.ContainsFunc(texts(got), func(text string) bool { return !slices.Contains(known, text) }) {
		s.fail("%s: got %q, want some of %q", way, texts(got), texts(all))
	}
}

func firstModel(s subject, p *program.Program, all []answer) {
	s.among("first model", s.solve(p, solve.Options{OptMode: solve.OptEnum, Limit: 1, Threads: s.threads()}), all)
}

func compareCosts(a, b answer) int {
	x, y := a.costVector(), b.costVector()
	return slices.Compare(x[:], y[:])
}

func optimal(all []answer) []answer {
	if len(all) == 0 {
		return nil
	}
	best := slices.MinFunc(all, compareCosts)
	return slices.DeleteFunc(slices.Clone(all), func(a answer) bool { return compareCosts(a, best) != 0 })
}

func optimum(s subject, p *program.Program, all []answer) {
	s.same("optN", s.solve(p, solve.Options{OptMode: solve.OptN, Threads: s.threads()}), optimal(all))
	improving := s.solve(p, solve.Options{Threads: s.threads()})
	if s.among("opt", improving, all); len(p.Objectives) == 0 {
		return
	}
	s.among("the last model of opt", improving[max(0, len(improving)-1):], optimal(all))
	for i := 1; i < len(improving); i++ {
		if compareCosts(improving[i], improving[i-1]) >= 0 {
			s.fail("opt: %v is no better than %v", improving[i], improving[i-1])
		}
	}
}

func consequences(s subject, p *program.Program, all []answer) {
	best, count := optimal(all), map[string]int{}
	for _, a := range best {
		for _, atom := range a.atoms {
			count[atom]++
		}
	}
	for mode, least := range map[solve.EnumMode]int{solve.Brave: 1, solve.Cautious: len(best)} {
		var atoms []string
		for atom, n := range count {
			if n >= least {
				atoms = append(atoms, atom)
			}
		}
		var want []answer
		if len(best) > 0 {
			want = []answer{{newAnswer(atoms).atoms, best[0].costs}}
		}
		got := s.solve(p, solve.Options{EnumMode: mode})
		s.same("consequences", got[max(0, len(got)-1):], want)
	}
}

func projection(s subject, _ *program.Program, all []answer) {
	s.text += "#show p/0. #show s/1. #show x/0. #show f/1. #show d/1. #show gap/0. #show seen/1."
	seen := map[string]bool{}
	var want []answer
	for _, a := range all {
		a = newAnswer(slices.DeleteFunc(slices.Clone(a.atoms), func(atom string) bool {
			return atom != "p" && !slices.ContainsFunc([]string{"s(", "x=", "f(", "d(", "gap=", "seen("}, func(start string) bool { return strings.HasPrefix(atom, start) })
		}))
		if !seen[a.String()] {
			seen[a.String()], want = true, append(want, a)
		}
	}
	s.same("projection", s.solve(s.ground(1), solve.Options{OptMode: solve.OptIgnore, Project: true, Threads: s.threads()}), want)
}

func shards(s subject, p *program.Program, all []answer) {
	var got []answer
	for i := range 3 {
		s.seed += 1000 // neither the seed nor the threads may move a model to another shard
		got = append(got, s.solve(p, solve.Options{OptMode: solve.OptEnum, Shard: i + 1, Shards: 3, Threads: s.threads()})...)
	}
	s.same("shards", got, all)
}

func assumption(s subject, p *program.Program, all []answer) {
	if len(all) == 0 || len(all[0].atoms) == 0 {
		return
	}
	atom, truth := all[0].atoms[s.seed%uint64(len(all[0].atoms))], s.seed%7 < 4
	want := slices.DeleteFunc(slices.Clone(all), func(a answer) bool { return slices.Contains(a.atoms, atom) != truth })
	s.same("assuming "+atom, s.solve(p, solve.Options{OptMode: solve.OptEnum, Assumptions: map[string]bool{atom: truth}}), want)
}

func shownOnly(s subject, _ *program.Program, all []answer) {
	s.same("shown only", s.solve(s.groundWith(ground.Options{ShownOnly: true}), everyModel), all)
}

func projectionOfAll(s subject, p *program.Program, all []answer) {
	seen := map[string]bool{}
	var want []answer
	for _, a := range all {
		if a = newAnswer(a.atoms); !seen[a.String()] {
			seen[a.String()], want = true, append(want, a)
		}
	}
	s.same("projection of all", s.solve(p, solve.Options{OptMode: solve.OptIgnore, Project: true, Threads: s.threads()}), want)
}
