package bench

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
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
	// Baseline picks among an entry's Baselines.
	Baseline string
	Repeats  int
	Threads  int
	Limit    time.Duration // for each run
	// Progress, if not nil, is called before each run.
	Progress func(done, total int, entry, solver string)
}

// An answer is what a solver reports.
type answer struct {
	Result string
	Models struct {
		Number int64
		More   string
		Costs  []int64
	}
}

type sample struct {
	seconds, megabytes float64
	answer             *answer // nil at the limit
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
	done := 0
	for _, e := range entries {
		commands, err := r.commands(ctx, e, scratch)
		samples := make([][]sample, len(commands))
		for run := 0; err == nil && run < report.Repeats*len(commands); run++ {
			side := (run + run/len(commands)) % len(commands)
			if r.Progress != nil {
				r.Progress(done, len(entries)*report.Repeats*len(commands), e.Name, solverNames[side])
			}
			var s sample
			s, err = r.measure(ctx, commands[side])
			samples[side], done = append(samples[side], s), done+1
		}
		if err != nil {
			return report.summarize(), fmt.Errorf("%s: %w", e.Name, err)
		}
		report.add(e, samples)
	}
	return report.summarize(), nil
}

var solverNames = [2]string{"fasp", "clingo"}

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
	if r.Clingo == "" {
		return commands, nil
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
	reason, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n")
	return fmt.Errorf("%s failed (%w): %s", filepath.Base(command.Path), err, reason)
}

func (r Runner) measure(ctx context.Context, args []string) (sample, error) {
	limited, cancel := context.WithCancel(ctx)
	defer cancel()
	if r.Limit > 0 {
		defer time.AfterFunc(r.Limit, cancel).Stop()
	}
	command := exec.CommandContext(limited, args[0], args[1:]...)
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr, command.WaitDelay = &stdout, &stderr, time.Second
	start := time.Now()
	err := command.Run() // both solvers tell their result by an exit code that is not 0
	s := sample{seconds: time.Since(start).Seconds(), megabytes: peakMegabytes(command.ProcessState), answer: &answer{}}
	switch {
	case ctx.Err() != nil:
		return s, context.Cause(ctx)
	case limited.Err() != nil:
		s.seconds, s.answer = r.Limit.Seconds(), nil
	case json.Unmarshal(stdout.Bytes(), s.answer) != nil || s.answer.Result == "UNKNOWN":
		return s, failure(command, cmp.Or(err, errors.New("no result")), &stderr)
	}
	return s, nil
}
