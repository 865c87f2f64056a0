package differential

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/translate"
)

// quickModels returns false for a program that is refused, slow, or has many models.
func quickModels(rules *translate.Result) (answers []answer, ok bool) {
	const most = 200
	ctx, cancel := context.WithTimeout(context.Background(), 100*time.Millisecond)
	defer cancel()
	p, err := ground.Program(ctx, rules, ground.Options{Warn: func(*flp.Diagnostic) {}})
	if err != nil {
		return nil, false
	}
	for m, err := range solve.Models(ctx, p, solve.Options{OptMode: solve.OptEnum, Limit: most}) {
		if err != nil {
			return nil, false
		}
		answers = append(answers, answer{atoms: slices.Collect(m.Shown())})
	}
	return answers, len(answers) < most
}

// FuzzPipeline asks that nothing panics, and that a program and its translation have equally many models.
func FuzzPipeline(f *testing.F) {
	for _, family := range append(random.Small, random.Terms) {
		for seed := range uint64(5) {
			f.Add(family.Program(seed), family.Paper)
		}
	}
	f.Add("#sort s = {1..2}. #function f : s -> s. #var X : s. #predicate p : s. p(f(X)). #project p(X) : f(X) > 1. #show f(X).", true)
	f.Fuzz(func(t *testing.T, text string, paper bool) {
		var source flp.Program
		dialect := map[bool]flp.Dialect{true: flp.FLP, false: flp.ASP}[paper]
		if len(text) > 2000 || strings.Contains(text, "include") || strings.Count(text, ";") > 16 || source.Parse("fuzz", text, dialect) != nil {
			return
		}
		rules, err := translate.Program(context.Background(), &source)
		if err != nil {
			return
		}
		direct, ok := quickModels(rules)
		if !ok || rules.Query {
			return
		}
		plain, exact := subject{t, 0, text, dialect}.translation()
		if !exact {
			return
		}
		if again, ok := quickModels(plain.translate()); ok && len(again) != len(direct) {
			plain.fail("%d models, but the translation has %d", len(direct), len(again))
		}
	})
}
