package differential

import (
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/random"
	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve/explain"
)

func (s subject) verify(items []string) *explain.Node {
	model, err := explain.ReadModel("model", strings.Join(items, " "))
	s.must(err)
	ctx, cancel := context.WithTimeout(context.Background(), hung)
	defer cancel()
	root, err := (&explain.Explainer{Rules: s.translate(), Ground: ground.Program}).Verify(ctx, model)
	s.must(err)
	return root
}

func treeText(root *explain.Node) string {
	var text strings.Builder
	_ = root.WriteText(&text) // a builder takes all
	return text.String()
}

// verifiesJust holds the verdict on some items against all the models, as they are shown.
func (s subject) verifiesJust(items []string, models []answer) {
	items = newAnswer(items).atoms
	fitting := optimal(slices.DeleteFunc(slices.Clone(models), func(m answer) bool { return !slices.Equal(m.atoms, items) }))
	root := s.verify(items)
	if (root.Kind == "stable") != (len(fitting) > 0) {
		s.fail("%d models show %v, but:\n%s", len(fitting), items, treeText(root))
	}
	if len(fitting) == 0 {
		if len(root.Children) == 0 || root.Children[0].Kind == "clash" || internalName.MatchString(treeText(root)) {
			s.fail("for %v, this is no reason in the user's terms:\n%s", items, treeText(root))
		}
		return
	}
	got := answer{items, map[int64]int64{}}
	for i, objective := range s.groundWith(ground.Options{ShownOnly: true}).Objectives {
		got.costs[objective.Priority] = root.Costs[i]
	}
	s.same("the costs of a verified model", []answer{got}, fitting[:1])
}

// blamesOnlyAStranger has all reasons looked for in a true model, by adding an atom that the program does not know.
func (s subject) blamesOnlyAStranger(items []string) {
	if root := s.verify(append(slices.Clip(items), "stranger")); len(root.Children) != 1 || root.Children[0].Kind != "unknown" {
		s.fail("%v is a model, but:\n%s", items, treeText(root))
	}
}

var lastNumber = regexp.MustCompile(`-?\d+(\)*)$`)

// verifiesModelsAndNeighbours tries some models, and each with an item less, an item more, and another number.
func (s subject) verifiesModelsAndNeighbours(models []answer, others ...string) {
	r := rand.New(rand.NewPCG(s.seed, 0))
	for _, m := range models {
		others = append(others, m.atoms...)
	}
	starts := [][]string{nil}
	for _, i := range r.Perm(len(models))[:min(len(models), 3)] {
		starts = append(starts, models[i].atoms)
		s.blamesOnlyAStranger(models[i].atoms)
	}
	for _, items := range starts {
		s.verifiesJust(items, models)
		s.verifiesJust(append(slices.Clip(items), others[r.IntN(len(others))]), models)
		if len(items) == 0 {
			continue
		}
		i := r.IntN(len(items))
		rest := slices.Clip(slices.Delete(slices.Clone(items), i, i+1))
		s.verifiesJust(rest, models)
		s.verifiesJust(append(rest, others[r.IntN(len(others))]), models)
		s.verifiesJust(append(rest, lastNumber.ReplaceAllString(items[i], fmt.Sprint(r.IntN(4), "${1}"))), models)
	}
}

var likelyItems = []string{"p", "q", "s(1)", "x=1", "f(1)=2"}

func TestVerifyAgainstTheDefinition(t *testing.T) {
	eachSmall(t, *programs/10, func(s subject, models []answer) { s.verifiesModelsAndNeighbours(models, likelyItems...) })
}

// signature returns "name/arity" for an item whose arguments are not compound.
func signature(item string) string {
	term, _, _ := strings.Cut(item, "=")
	name, args, hasArgs := strings.Cut(term, "(")
	if !hasArgs {
		return name + "/0"
	}
	return fmt.Sprint(name, "/", strings.Count(args, ",")+1)
}

// partlyHidden shows a third of the signatures as they are and a third as terms, and returns what is left of the models.
func (s subject) partlyHidden(models []answer) (subject, []answer) {
	r, modes := rand.New(rand.NewPCG(s.seed, 1)), map[string]int{}
	s.text += "#show.\n"
	var shown []answer
	for _, m := range models {
		var items []string
		for _, item := range m.atoms {
			sig := signature(item)
			if modes[sig] == 0 {
				if modes[sig] = 1 + r.IntN(3); modes[sig] == 1 {
					s.text += "#show " + sig + ".\n"
				}
			}
			switch asTerm := `("` + item + `",)`; modes[sig] {
			case 1:
				items = append(items, item)
			case 2:
				if line := fmt.Sprintf("#show %s : %s.\n", asTerm, item); !strings.Contains(s.text, line) {
					s.text += line
				}
				items = append(items, asTerm)
			}
		}
		shown = append(shown, answer{newAnswer(items).atoms, m.costs})
	}
	return s, shown
}

func TestVerifySearchesForWhatIsHidden(t *testing.T) {
	eachSmall(t, *programs/10, func(s subject, models []answer) {
		s, models = s.partlyHidden(models)
		s.verifiesModelsAndNeighbours(models, likelyItems...)
	})
}

// These programs are beyond the brute-force evaluator, so their models come from the solver.
func TestVerifyWithLargeAndCompoundValues(t *testing.T) {
	t.Parallel()
	for i := range uint64(*programs / 60) {
		seed := *firstSeed + i
		for _, s := range []subject{{t, seed, random.Stretched(seed, 1_000_000_000, -7_000_000_003), flp.FLP}, newSubject(t, random.Shapes, seed)} {
			s.verifiesModelsAndNeighbours(s.solve(s.ground(1), everyModel), likelyItems...)
		}
	}
}
