package solve_test

import (
	"slices"
	"testing"

	"github.com/fasp-solver/fasp/solve"
)

func TestOptionsThatChangeTheModels(t *testing.T) {
	const cover = "{a; b; c}. :- not a, not b. :- not b, not c. #heuristic a. [1,false] #heuristic b. [1,false] #heuristic c. [1,false]"
	tests := []struct {
		name, source string
		options      solve.Options
		want         []string
	}{
		{"a loop supports itself", "{ gift }. hen :- gift. hen :- egg. egg :- hen.", solve.Options{Supported: true}, []string{"", "egg gift hen", "egg hen"}},
		{"recorded heuristics leave the minimal models", cover, solve.Options{RecordHeuristics: true}, []string{"a c", "b"}},
		{"init follows its condition", "{a; b} = 1. #heuristic a. [1,sign] #heuristic b. [1,sign] #heuristic a : c. [9,init] #heuristic b. [5,init] #external c.", solve.Options{Limit: 1}, []string{"b"}},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			got := models(t, compile(t, tt.source), tt.options)
			if slices.Sort(got); !slices.Equal(got, tt.want) {
				t.Errorf("models of %s\ngot  %q\nwant %q", tt.source, got, tt.want)
			}
		})
	}
}

func TestSearchLimitsEndTheSearchWithoutAnError(t *testing.T) {
	p := compile(t, queens(11))
	for _, options := range []solve.Options{{MaxConflicts: 50}, {MaxRestarts: 1}} {
		options.Monitor = &solve.Monitor{}
		if n := len(models(t, p, options)); n >= 2680 || options.Monitor.Summary().Exhausted {
			t.Errorf("with %+v, the search found all %d models", options, n)
		}
	}
}
