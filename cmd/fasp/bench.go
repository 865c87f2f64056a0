package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/bench"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/flp"
)

func benchCommand() *command {
	return &command{
		name: "bench", arguments: "[FLAGS] [MANIFEST.json | FILE…]", summary: "run fasp and clingo side by side, check that they agree, and compare time and memory",
		examples: []string{"fasp bench --only queens", "fasp bench encoding.lp instance.lp -c n=20", "fasp bench manifest.json --format json --plot cactus.svg"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			b := &benchmark{Runner: bench.Runner{Repeats: 3, Limit: time.Minute}, models: -1}
			flags.StringVar(&b.only, "only", "", "take the entries whose name or kind matches this `PATTERN`")
			flags.Var(parsed{"N", wholeNumber(&b.Repeats, 1, 1000)}, "repeat", "run each solver N times on each entry (default 3)")
			flags.Var(parsed{"SECONDS", duration(&b.Limit)}, "time-limit", "stop each run after this long (default 60)")
			flags.Var(oneOf(&b.against, baselines...), "against", "what clingo gets in place of a functional program")
			flags.Var(oneOf(&b.format, "table", "json", "svg"), "format", "the format of the output")
			flags.StringVar(&b.plot, "plot", "", "also write the cactus plot to this `FILE`")
			flags.StringVar(&b.Clingo, "clingo", "clingo", "the `COMMAND` for clingo")
			flags.VarP(parsed{"N", wholeNumber(&b.Threads, 1, maxThreads)}, "threads", "t", "give each solver N threads (default 1)")
			flags.Uint64Var(&b.seed, "seed", 1, "vary the instances of the suite")
			flags.StringArrayVarP(&b.constants, "const", "c", nil, "for FILE…: set a constant, as `name=term`")
			flags.VarP(parsed{"N", wholeNumber(&b.models, 0, 1<<30)}, "models", "n", "for FILE…: ask for N models, 0 for all (default 1, or an optimum)")
			return func(files []string) int {
				agree, err := b.run(files)
				if err == nil && !agree {
					sayNote("the solvers disagree")
					return exitDisagreement
				}
				return statusOf(err)
			}
		},
	}
}

const exitDisagreement = 1

var baselines = []string{"expert", "translation"}

type benchmark struct {
	bench.Runner
	only, plot      string
	against, format uint8
	seed            uint64
	constants       []string
	models          int
}

func (b *benchmark) entries(files []string, scratch string) (entries []bench.Entry, err error) {
	pattern, err := regexp.Compile(b.only)
	switch {
	case err != nil:
		return nil, usageError(err.Error(), "--only takes a regular expression")
	case len(files) == 0:
		entries, err = bench.Suite(scratch, b.seed)
	case len(files) == 1 && strings.EqualFold(filepath.Ext(files[0]), ".json"):
		entries, err = bench.Load(files[0])
	default:
		e := bench.Entry{Name: strings.Join(files, " "), Files: files}
		for _, definition := range b.constants {
			e.Args = append(e.Args, "-c", definition)
		}
		if b.models >= 0 {
			e.Models = &b.models
		}
		entries = []bench.Entry{e}
	}
	entries = slices.DeleteFunc(entries, func(e bench.Entry) bool {
		return !pattern.MatchString(e.Name) && (e.Kind == "" || !pattern.MatchString(e.Kind))
	})
	if err == nil && len(entries) == 0 {
		err = usageError("there is no entry to run", "check the pattern of --only, and the manifest")
	}
	return entries, err
}

func (b *benchmark) findSolvers(ctx context.Context) (err error) {
	version, lookErr := exec.CommandContext(ctx, b.Clingo, "--version").Output()
	if lookErr != nil || bytes.Contains(version, []byte("fasp")) {
		b.Clingo = ""
		sayNote("clingo was not found, so fasp is timed alone. To install it: apt-get install gringo, brew install clingo, or conda install -c conda-forge clingo")
	}
	b.Fasp, err = os.Executable()
	return err
}

func (b *benchmark) run(files []string) (agree bool, err error) {
	ctx, release := limit.Limits{}.Watch(context.Background())
	defer release()
	scratch, err := os.MkdirTemp("", "fasp-suite")
	if err != nil {
		return false, err
	}
	defer func() { _ = os.RemoveAll(scratch) }() // what is left is in the system's temporary folder
	entries, err := b.entries(files, scratch)
	if err != nil {
		return false, err
	}
	if err := b.findSolvers(ctx); err != nil {
		return false, err
	}
	b.Baseline, b.Progress = baselines[b.against], benchProgress()
	report, err := b.Run(ctx, entries)
	if say(""); len(report.Rows) == 0 {
		return false, err
	}
	write := []func(io.Writer) error{report.WriteTable, report.WriteJSON, report.WriteSVG}[b.format]
	if err = errors.Join(err, writeError(write(os.Stdout))); b.plot != "" {
		var svg bytes.Buffer
		err = errors.Join(err, report.WriteSVG(&svg), os.WriteFile(b.plot, svg.Bytes(), 0o644))
	}
	return !slices.ContainsFunc(report.Rows, func(row bench.Row) bool { return row.Disagreement != "" }), err
}

// benchProgress keeps one live line on a terminal, and elsewhere prints a line for each entry.
func benchProgress() func(done, total int, entry, solver string) {
	last := ""
	return func(done, total int, entry, solver string) {
		if isTerminal(os.Stderr) {
			showLive(fmt.Sprintf("[%d/%d] %s: %s", done+1, total, entry, solver))
		} else if entry != last {
			say(fmt.Sprintf("[%d/%d] %s\n", done+1, total, flp.Printable(entry)))
		}
		last = entry
	}
}
