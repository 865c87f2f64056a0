package main

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
)

// A group is a heading of the page's menu. The first example of the first is what the page opens with.
type group struct {
	Title    string    `json:"title"`
	Examples []example `json:"examples"`
}

type example struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

var (
	namedBlock    = regexp.MustCompile("(?ms)^```flp\n(% (\\S+\\.flp)\n.*?)^```$")
	solveCommand  = regexp.MustCompile(`(?m)^\$ fasp solve .*`)
	programName   = regexp.MustCompile(`\S+\.flp`)
	expectedModel = regexp.MustCompile(`(?m)^%=.*\n`)
)

// examples takes the programs from where the manual and the tests keep them.
func examples(checkout fs.FS) ([]group, error) {
	first, err := fromFiles(checkout, "testdata/tour.flp", "testdata/queens.flp", "testdata/meeting.flp")
	if err != nil {
		return nil, err
	}
	tutorial, err := fromTutorial(checkout)
	if err != nil {
		return nil, err
	}
	paths, err := fs.Glob(checkout, "testdata/paper/*.flp")
	if err != nil {
		return nil, err
	}
	paper, err := fromFiles(checkout, paths...)
	return []group{{"To begin with", first}, {"The tutorial", tutorial}, {"The paper", paper}}, err
}

func fromFiles(checkout fs.FS, paths ...string) (found []example, err error) {
	for _, file := range paths {
		text, err := readText(checkout, file)
		if err != nil {
			return nil, err
		}
		found = append(found, example{nameOf(file), expectedModel.ReplaceAllString(text, "")})
	}
	return found, nil
}

// fromTutorial joins the files of each "fasp solve" of the tutorial, and names them after the last.
func fromTutorial(checkout fs.FS) (found []example, err error) {
	page, err := readText(checkout, "docs/tutorial.md")
	if err != nil {
		return nil, err
	}
	blocks := map[string]string{}
	for _, block := range namedBlock.FindAllStringSubmatch(page, -1) {
		blocks[block[2]] = block[1]
	}
	for _, line := range solveCommand.FindAllString(page, -1) {
		var name string
		var texts []string
		for _, file := range programName.FindAllString(line, -1) {
			text, isBlock := blocks[file]
			if !isBlock {
				if text, err = readText(checkout, file); err != nil {
					return nil, err
				}
			}
			name, texts = nameOf(file), append(texts, text)
		}
		if e := (example{name, strings.Join(texts, "\n")}); name != "" && !slices.Contains(found, e) {
			found = append(found, e)
		}
	}
	return found, nil
}

func nameOf(file string) string {
	return strings.ReplaceAll(strings.TrimSuffix(path.Base(file), ".flp"), "-", " ")
}

// readText undoes the line ends of a checkout on Windows.
func readText(checkout fs.FS, file string) (string, error) {
	text, err := fs.ReadFile(checkout, file)
	return strings.ReplaceAll(string(text), "\r\n", "\n"), err
}
