package differential

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve/explain"
)

// isStronglyInconsistent tries, by brute force, every set of the program's lines that has the given ones.
func (s subject) isStronglyInconsistent(given []int) bool {
	lines := strings.Split(strings.TrimSpace(s.text), "\n")
	var declarations string // a line that is left out must not change the signature
	for _, line := range lines {
		if declaresRange(line) {
			declarations += line
		}
	}
	for f := range strings.FieldsSeq("x/0 y/0 z/0 f/1 g/2") {
		declarations += "#function " + f + "."
	}
	for subset := range 1 << len(lines) {
		if slices.ContainsFunc(given, func(line int) bool { return subset&(1<<(line-1)) == 0 }) {
			continue
		}
		part := s
		part.text = declarations
		for i, line := range lines {
			if subset&(1<<i) != 0 {
				part.text += line + "\n"
			}
		}
		if models, ok := part.byDefinition(); !ok {
			s.fail("a part is too large for brute force")
		} else if len(models) > 0 {
			return false
		}
	}
	return true
}

func declaresRange(line string) bool {
	return strings.HasPrefix(line, "#universe") || strings.HasPrefix(line, "#sort")
}

func TestConflictsAreStronglyInconsistentAndMinimal(t *testing.T) {
	eachSmall(t, *programs/2, func(s subject, models []answer) {
		if strings.Count(s.text, "\n") > 8 {
			return
		}
		root, err := (&explain.Explainer{Rules: s.translate(), Ground: ground.Program}).Conflict(context.Background())
		if s.must(err); (root == nil) != (len(models) > 0) {
			s.fail("there are %d models, and the explanation is %v", len(models), root)
		} else if root == nil {
			return
		}
		var lines []int
		for _, rule := range root.Children {
			line, err := strconv.Atoi(strings.TrimPrefix(rule.Place, "random:"))
			s.must(err)
			lines = append(lines, line)
		}
		if !s.isStronglyInconsistent(lines) {
			s.fail("the lines %v do not conflict whatever is added", lines)
		}
		// To an explanation a range is one more rule, which it may leave out. Brute force always has it.
		texts := strings.Split(s.text, "\n")
		for i, text := range texts {
			if declaresRange(text) && !slices.Contains(lines, i+1) {
				return
			}
		}
		for i := range lines {
			if !declaresRange(texts[lines[i]-1]) && s.isStronglyInconsistent(slices.Delete(slices.Clone(lines), i, i+1)) {
				s.fail("of the lines %v, %d plays no part", lines, lines[i])
			}
		}
	})
}

func TestDerivationsAreWellFoundedAndInTheUsersTerms(t *testing.T) {
	eachSmall(t, *programs/3, func(s subject, models []answer) {
		models = optimal(models)
		if len(models) == 0 || len(models[0].atoms) == 0 {
			return
		}
		atom := models[0].atoms[s.seed%uint64(len(models[0].atoms))]
		e := &explain.Explainer{Rules: s.translate(), Ground: ground.Program}
		root, err := e.Why(context.Background(), atom)
		s.must(err)
		var claims []string
		var check func(n *explain.Node, above []string)
		check = func(n *explain.Node, above []string) {
			if n.Kind != "test" && n.Kind != "absent" && !declaresRange(n.Rule) { // models do not show sorts
				if claims = append(claims, n.Text); slices.Contains(above, n.Text) {
					s.fail("%s rests on itself", n.Text)
				}
				above = append(above, n.Text)
			}
			for _, child := range n.Children {
				check(child, above)
			}
		}
		check(root, nil)
		inOneModel := slices.ContainsFunc(models, func(m answer) bool {
			return !slices.ContainsFunc(claims, func(claim string) bool { return !slices.Contains(m.atoms, claim) })
		})
		var text strings.Builder
		if s.must(root.WriteText(&text)); root.Text != atom || !inOneModel {
			s.fail("this is no derivation of %s in a model:\n%s", atom, &text)
		}
		root, err = e.WhyNot(context.Background(), []string{"p", "s(1)", "x", "f(1)=1"}[s.seed%4])
		s.must(err)
		if s.must(root.WriteText(&text)); internalName.MatchString(text.String()) {
			s.fail("this has an internal name:\n%s", &text)
		}
	})
}

var internalName = regexp.MustCompile(`holds_|aux|#part|#universe\(|#\d|\w#\w`)
