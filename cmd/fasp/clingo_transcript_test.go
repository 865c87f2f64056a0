package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A transcript is the output of clingo, or of fasp in its place, without versions, times and the order of atoms.
type transcript struct {
	answers []answer
	frame   string // all else
}

type answer struct{ atoms, figures string }

// A freedom is what two correct solvers may differ in, besides the order of models.
type freedom int

const (
	noFreedom freedom = iota
	// anyModel is which models come first.
	anyModel
	// anyOptimum is the way to an optimum and which one it is, and anySteps only the way.
	anyOptimum
	anySteps
	// anyEstimates is the estimates before the consequences.
	anyEstimates
)

var (
	// fasp does not print the time of a model in text, and has no winner among its threads.
	notPrinted  = regexp.MustCompile(` \(Time: [\d.]+s\)| +\(Winner: \d+\)`)
	resultLine  = regexp.MustCompile(`^((UN)?SATISFIABLE|OPTIMUM( FOUND)?|UNKNOWN|INCONSISTENT|% )$`)
	headerLine  = regexp.MustCompile(`^(% )?(N$|Reading from|Solving\.\.\.)`)
	answerLine  = regexp.MustCompile(`^(% )?Answer: \d+$`)
	figuresLine = regexp.MustCompile(`^(Optimization: |COST |(% )?Consequences: )`)
	atomOrGap   = regexp.MustCompile(`[^\s,]+|[\s,]`)
	modelCount  = regexp.MustCompile(`(Models +: |"Number":)\d+`)
	digits      = regexp.MustCompile(`-?\d+`)
)

func readTranscript(output string) (t transcript, err error) {
	if strings.HasPrefix(output, "{") {
		return readJSONTranscript(output)
	}
	output = versionsAndTimes.ReplaceAllString(notPrinted.ReplaceAllString(output, ""), "N")
	ended, terse := false, !strings.Contains(output, "Reading from")
	for line := range strings.Lines(output) {
		bare := strings.TrimSuffix(line, "\n")
		if ended = ended || resultLine.MatchString(bare); ended || headerLine.MatchString(bare) {
			t.frame += line
			continue
		}
		isFigures := figuresLine.MatchString(bare)
		if answerLine.MatchString(bare) || terse && !isFigures || t.answers == nil {
			t.answers = append(t.answers, answer{})
		}
		if last := &t.answers[len(t.answers)-1]; isFigures {
			last.figures += line
		} else if answerLine.MatchString(bare) {
			last.atoms += digits.ReplaceAllString(line, "N")
		} else {
			last.atoms += line
		}
	}
	for i, a := range t.answers {
		t.answers[i].atoms = strings.Join(slices.Sorted(slices.Values(atomOrGap.FindAllString(a.atoms, -1))), "")
	}
	return t, nil
}

func readJSONTranscript(output string) (t transcript, err error) {
	var document map[string]any
	if err := json.Unmarshal([]byte(versionsAndTimes.ReplaceAllString(output, "0")), &document); err != nil {
		return t, err
	}
	call := document["Call"].([]any)[0].(map[string]any)
	witnesses, _ := call["Witnesses"].([]any)
	for _, w := range witnesses {
		witness := w.(map[string]any)
		values, _ := witness["Value"].([]any)
		slices.SortFunc(values, func(a, b any) int { return strings.Compare(a.(string), b.(string)) })
		t.answers = append(t.answers, answer{
			fmt.Sprint(slices.Sorted(maps.Keys(witness)), values), fmt.Sprint(witness["Costs"], witness["Consequences"]),
		})
	}
	delete(call, "Witnesses")
	delete(document, "Winner")
	frame, err := json.Marshal(document)
	t.frame = string(frame)
	return t, err
}

// within returns the text of what a freedom leaves of t.
func (t transcript) within(free freedom, onlyLast bool) string {
	answers := t.answers
	if free >= anyOptimum {
		t.frame = modelCount.ReplaceAllString(t.frame, "${1}N")
	}
	if last := len(answers) - 1; free >= anyOptimum && last >= 0 {
		if final := answers[last]; free == anySteps {
			answers = slices.DeleteFunc(answers, func(a answer) bool { return a.figures != final.figures })
		} else if !onlyLast {
			answers = answers[last:]
		}
	}
	var lines []string
	for _, a := range answers {
		switch {
		case free == anyModel:
			a = answer{figures: digits.ReplaceAllString(a.figures, "N")}
		case free == anyOptimum:
			a.atoms = ""
		case free == anyEstimates && !onlyLast:
			a.figures = digits.ReplaceAllString(a.figures, "N")
		}
		lines = append(lines, fmt.Sprintf("%q %q\n", a.atoms, a.figures))
	}
	if slices.Sort(lines); free == anySteps && !onlyLast {
		lines = slices.Compact(lines) // the last step is also among the optimal models
	}
	return strings.Join(lines, "") + t.frame
}
