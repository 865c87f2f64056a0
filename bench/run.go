package bench

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Runner says how to measure.
type Runner struct {
	// Fasp and Clingo are the commands. Without Clingo, fasp is timed alone.
	Fasp, Clingo string
	// Python is one that has OR-Tools. Without it, fasp is timed alone where the peer would be CP-SAT.
	Python string
	// Baseline picks among an entry's Baselines. With "cpsat" the peer is CP-SAT, and else clingo.
	Baseline string
	Repeats  int
	Threads  int
	Limit    time.Duration // for each run
	Memory   uint64        // the bytes for each run, or 0 for no limit
	// Progress, if not nil, is called before each run.
	Progress func(done, total int, entry, solver string)
}

// Run measures the entries. The solvers take turns, and swap places on each
// repeat, so that a drift of the machine hits both alike. With an error, the
// report has the entries that were finished.
func (r Runner) Run(ctx context.Context, entries []Entry) (*Report, error) {
	report := &Report{Repeats: max(1, r.Repeats), Limit: r.Limit.Seconds()}
	scratch, err := os.MkdirTemp("", "fasp-bench")
	if err != nil {
		return report, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // what is left is in the system's temporary folder
	done, total := 0, 0
	for _, e := range entries {
		total += report.Repeats * len(r.solvers(e))
	}
	for _, e := range entries {
		solvers := r.solvers(e)
		commands, err := r.commands(ctx, e, scratch)
		samples := make([][]sample, len(commands))
		for run := 0; err == nil && run < report.Repeats*len(commands); run++ {
			side := (run + run/len(commands)) % len(commands)
			if r.Progress != nil {
				r.Progress(done, total, e.Name, solvers[side])
			}
			var s sample
			s, err = r.measure(ctx, solvers[side], commands[side])
			samples[side], done = append(samples[side], s), done+1
		}
		if err != nil {
			return report.summarize(), fmt.Errorf("%s: %w", e.Name, err)
		}
		report.add(e, solvers, samples)
	}
	return report.summarize(), nil
}

// The solvers, as reports name them.
const (
	fasp   = "fasp"
	clingo = "clingo"
	cpsat  = "cpsat"
)

// solvers returns fasp and its peer, if it has one. An entry that was made for CP-SAT
// goes to clingo only on request, as the translation of large numbers seldom fits in memory.
func (r Runner) solvers(e Entry) []string {
	switch forCPSAT := e.Baselines[cpsat] != nil; {
	case r.Baseline == cpsat && forCPSAT && r.Python != "":
		return []string{fasp, cpsat}
	case r.Baseline == cpsat || r.Clingo == "" || forCPSAT && e.Baselines[r.Baseline] == nil && r.Baseline != "translation":
		return []string{fasp}
	}
	return []string{fasp, clingo}
}

// asArguments keeps a file's name from being taken for a flag or, by clingo, for a number.
func asArguments(files []string) (arguments []string) {
	for _, file := range files {
		if !filepath.IsAbs(file) {
			file = "." + string(filepath.Separator) + file
		}
		arguments = append(arguments, file)
	}
	return arguments
}

func (r Runner) commands(ctx context.Context, e Entry, scratch string) ([][]string, error) {
	files := asArguments(e.Files)
	translation, err := translateInto(exec.CommandContext(ctx, r.Fasp, slices.Concat([]string{"translate", "-W", "none"}, constants(e.Args), files)...), scratch)
	if err != nil {
		return nil, errors.Join(context.Cause(ctx), err)
	}
	models := 1
	if e.Models != nil {
		models = *e.Models
	} else if e.Costs != nil || translation.optimizes {
		models = 0
	}
	common := slices.Concat([]string{"-q", "-n", strconv.Itoa(models), "-t", strconv.Itoa(max(1, r.Threads)), "-W", "none"}, e.Args)
	commands := [][]string{slices.Concat([]string{r.Fasp, "solve", "--format", "json"}, common, files)}
	if r.Memory > 0 {
		commands[0] = append(commands[0], "--memory-limit", strconv.FormatUint(max(1, r.Memory>>20), 10))
	}
	switch solvers := r.solvers(e); solvers[len(solvers)-1] {
	case fasp:
		return commands, nil
	case cpsat:
		peer, err := r.cpsatCommand(e.Baselines[cpsat], scratch)
		return append(commands, peer), err
	}
	if baseline := e.Baselines[r.Baseline]; baseline != nil {
		files = asArguments(baseline)
	} else if translation.hasFunctions || slices.ContainsFunc(files, func(f string) bool { return strings.EqualFold(filepath.Ext(f), ".flp") }) {
		files = []string{translation.file}
	}
	return append(commands, slices.Concat([]string{r.Clingo, "--outf=2"}, common, files)), nil
}

// constants returns the arguments that set constants.
func constants(args []string) (kept []string) {
	for i, arg := range args {
		if strings.HasPrefix(arg, "-c") || strings.HasPrefix(arg, "--const") || i > 0 && (args[i-1] == "-c" || args[i-1] == "--const") {
			kept = append(kept, arg)
		}
	}
	return kept
}

type translation struct {
	file                    string
	hasFunctions, optimizes bool
}

// translateInto runs fasp translate into a file. This process stays small, because a child's peak memory starts at its parent's.
func translateInto(command *exec.Cmd, scratch string) (t translation, err error) {
	t.file = filepath.Join(scratch, "translation.lp")
	file, err := os.Create(t.file)
	if err != nil {
		return t, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	var stderr bytes.Buffer
	command.Stdout, command.Stderr = file, &stderr
	if err := command.Run(); err != nil {
		return t, failure(command, err, &stderr)
	}
	if _, err := file.Seek(0, io.SeekStart); err != nil {
		return t, err
	}
	lines := bufio.NewScanner(file)
	for lines.Buffer(nil, 1<<30); lines.Scan(); {
		t.optimizes = t.optimizes || bytes.HasPrefix(lines.Bytes(), []byte(":~"))
		t.hasFunctions = t.hasFunctions || bytes.HasPrefix(lines.Bytes(), []byte(":- holds_"))
	}
	return t, lines.Err()
}

func failure(command *exec.Cmd, err error, stderr *bytes.Buffer) error {
	lines := strings.Split(strings.TrimSpace(stderr.String()), "\n")
	reason := lines[0]
	if strings.HasPrefix(reason, "Traceback") { // Python says it last
		reason = lines[len(lines)-1]
	}
	return fmt.Errorf("%s failed (%w): %s", filepath.Base(command.Path), err, reason)
}
