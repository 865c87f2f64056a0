package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// In the manual, a block marked flp or asp is a program. If its first line is "% NAME.flp", later commands
// can use it by that name, and otherwise its lines "%= …" are its models. A block marked console is
// commands after "$ ", each with its output, in which "…" stands for any text.

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	fileName  = regexp.MustCompile(`^% (\S+\.f?lp)\n`)
)

func TestTheManual(t *testing.T) {
	need(t, "bash")
	examples := append(glob(t, "solve/example_test.go"), glob(t, "solve/*/example_test.go")...)
	for _, page := range append(glob(t, "docs/*.md"), glob(t, "README.md")...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			check(t, os.CopyFS(filepath.Join(folder, "testdata"), os.DirFS(filepath.Join(root, "testdata"))))
			for i, block := range codeBlock.FindAllStringSubmatch(readFile(t, page), -1) {
				switch language, text, name := block[1], block[2], fileName.FindStringSubmatch(block[2]); {
				case language == "console":
					t.Run(fmt.Sprint(i), func(t *testing.T) { runConsole(t, folder, text) })
				case language == "go":
					if !slices.ContainsFunc(examples, func(file string) bool { return strings.Contains(readFile(t, file), indent(text)) }) {
						t.Errorf("this is not part of an example that the tests run:\n%s", text)
					}
				case language != "flp" && language != "asp":
				case name != nil:
					writeFile(t, folder, name[1], text)
				default:
					t.Run(fmt.Sprint(i), exampleCase(t, text, language).run)
				}
			}
		})
	}
}

func indent(text string) string {
	return "\t" + strings.ReplaceAll(strings.TrimSpace(text), "\n", "\n\t")
}

func runConsole(t *testing.T, folder, block string) {
	for _, part := range strings.Split("\n"+block, "\n$ ")[1:] {
		line, want, _ := strings.Cut(part, "\n")
		for _, program := range []string{"parallel", "clingo", "gringo"} {
			if strings.HasPrefix(line, program) || strings.Contains(line, "| "+program) {
				need(t, program)
			}
		}
		if strings.Contains(line, "--scripts") {
			need(t, "python3")
		}
		command := exec.Command("bash", "-c", line)
		command.Dir, command.Env = folder, append(os.Environ(), "PATH="+searchPath(), "PARALLEL=--will-cite", "PARALLEL_HOME="+folder)
		out, _ := command.CombinedOutput() // the manual shows failures too
		got, want := strings.TrimSpace(string(out)), strings.TrimSpace(want)
		if strings.Contains(want, "Answer: 2") { // models come in no fixed order
			got, want = sortedLines(got), sortedLines(want)
		}
		if !regexp.MustCompile(`(?s)\A` + strings.ReplaceAll(regexp.QuoteMeta(want), "…", ".*") + `\z`).MatchString(got) {
			t.Errorf("$ %s\n%s\nbut the manual shows\n%s", line, got, want)
		}
	}
}

func sortedLines(text string) string {
	return strings.Join(slices.Sorted(strings.SplitSeq(text, "\n")), "\n")
}

func TestTheManualListsEveryFlag(t *testing.T) {
	manual := readFile(t, filepath.Join(root, "docs", "cli.md"))
	for _, c := range commands() {
		for _, f := range completedFlags(c) {
			if !strings.Contains(manual, "--"+f.name) {
				t.Errorf("docs/cli.md lacks --%s of fasp %s", f.name, c.name)
			}
		}
	}
}
