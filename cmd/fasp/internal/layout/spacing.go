package layout

import (
	"slices"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A joint is a sign after which a line may end. The greatest in a stretch is broken first.
type joint uint8

const (
	rigid joint = iota
	inCondition
	condition
	separator
	and
	or
	implies
	follows
	iff
	neck
)

var connectives = map[string]joint{
	"and": and, ",": and, "∧": and, "or": or, "∨": or, "->": implies, "→": implies, ":-": follows, "←": follows, "<->": iff, "↔": iff,
}

// A frame is a statement, or a pair of brackets in one.
type frame struct {
	opener      int  // -1 for the statement
	ofTerms     bool // round or square brackets
	isSet       bool // {a, b} or {X | p(X)}
	hasTuples   bool // the braces of an aggregate
	inCondition bool
	hasJoints   bool
}

// classify sets the spaces and joints of a statement, and pairs its brackets.
func classify(words []word) {
	stack := []frame{{opener: -1}}
	wantsNeck := slices.Contains([]string{"#show", "#external", "#project", "#heuristic", "#edge"}, words[0].Text)
	glued, apart := true, false // from the word before, whatever this one is
	for i := 0; i < len(words); i++ {
		w, f := &words[i], &stack[len(stack)-1]
		w.next, w.spaced = i+1, apart || !glued && spaceBetween(&words[i-1], w)
		glued, apart = false, false
		switch {
		case w.Role == flp.RoleConnective:
			w.joint = connectives[w.Text]
		case w.Role == flp.RoleKeyword && slices.Contains([]string{"forall", "exists", "∀", "∃"}, w.Text):
			i, apart = spaceVariables(words, i), true
		case w.Role != flp.RolePunctuation:
		case w.is("(", "["):
			stack, glued = append(stack, frame{opener: i, ofTerms: true}), true
		case w.is("{"):
			isSet := opensSet(words, i)
			w.fills, glued = isSet, isSet
			stack = append(stack, frame{opener: i, isSet: isSet, hasTuples: i > 0 && !w.spaced, hasJoints: true})
		case w.is(")", "]", "}") && f.opener >= 0:
			if words[f.opener].next = i + 1; f.hasJoints {
				words[f.opener].closer = i
			}
			w.spaced = w.spaced && !f.isSet && f.opener != i-1
			stack = stack[:len(stack)-1]
		case w.is(":-", "←", ":~"), w.is(":") && wantsNeck && f.opener < 0:
			w.joint, f.inCondition, wantsNeck = neck, false, false
		case w.is(":"), w.is("|") && f.isSet:
			w.joint, f.inCondition = condition, true
		case w.is(";", "|"):
			if w.joint, f.inCondition = separator, false; f.ofTerms {
				words[f.opener].fills = true
			}
		case !w.is(",", "∧"):
		case f.inCondition:
			w.joint = inCondition
		case f.ofTerms || f.hasTuples:
			w.spaced, glued = false, true
		default:
			w.joint = separator
		}
		if w.joint != rigid {
			f.hasJoints = true
		}
	}
}

func opensSet(words []word, i int) bool {
	return i > 0 && (slices.Contains([]string{"in", "∈"}, words[i-1].Text) && words[i-1].Role == flp.RoleRelation ||
		words[0].Text == "#sort" || words[0].Text == "#universe")
}

// spaceVariables takes the "X, Y : sort" after a quantifier, and returns the index of its last word.
func spaceVariables(words []word, i int) int {
	for ; i+1 < len(words); i++ {
		w := &words[i+1]
		if w.Role != flp.RoleVariable && !w.is(",", "∧", ":") && !words[i].is(":") {
			break
		}
		w.next, w.spaced = i+2, spaceBetween(&words[i], w)
	}
	return i
}

func spaceBetween(a, b *word) bool {
	switch {
	case b.Text == "," || b.is(";", ".", "?"):
		return a.is(":-", "←", ":~", ":")
	case b.is(")", "]"), a.Text == "¬", a.Text == "∀", a.Text == "∃":
		return false
	case b.is("{"):
		isAggregate := a.Role == flp.RoleKeyword && strings.HasPrefix(a.Text, "#") && a.Text != "#universe"
		return !isAggregate && a.Role != flp.RoleLabel
	case b.is("("):
		return !isName(a) && a.Role != flp.RoleOperator
	case b.Role == flp.RoleOperator:
		return !isOperand(a) && a.Role != flp.RoleOperator && !a.is(")")
	}
	return a.Role != flp.RoleOperator || !isOperand(b)
}

func isName(w *word) bool {
	return w.Role == flp.RolePredicate || w.Role == flp.RoleFunction || w.Role == flp.RoleShown || w.Role == flp.RoleLabel
}

func isOperand(w *word) bool {
	return isName(w) || w.Role == flp.RoleVariable || w.Role == flp.RoleNumber || w.Role == flp.RoleString
}
