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
		name: "bench", arguments: "[FLAGS] [MANIFEST.json | FILE…]", summary: "run fasp and clingo or CP-SAT side by side, check that they agree, and compare time and memory",
		examples: []string{"fasp bench --only queens", "fasp bench --against cpsat", "fasp bench encoding.lp instance.lp -c n=20", "fasp bench manifest.json --format json --plot cactus.svg"},
		define: func(flags *pflag.FlagSet) func([]string) int {
			b := &benchmark{Runner: bench.Runner{Repeats: 3, Limit: time.Minute}, models: -1}
			flags.StringVar(&b.only, "only", "", "take the entries whose name or kind matches this `PATTERN`")
			flags.Var(parsed{"N", wholeNumber(&b.Repeats, 1, 1000)}, "repeat", "run each solver N times on each entry (default 3)")
			flags.Var(parsed{"SECONDS", duration(&b.Limit)}, "time-limit", "stop each run after this long (default 60)")
			flags.Var(parsed{"MB", megabytes(&b.Memory)}, "memory-limit", "stop each run at this much memory")
			flags.Var(oneOf(&b.against, baselines...), "against", "what clingo gets in place of a functional program, or CP-SAT as the peer")
			flags.Var(oneOf(&b.format, "table", "json", "svg"), "format", "the format of the output")
			flags.StringVar(&b.plot, "plot", "", "also write the cactus plot to this `FILE`")
			flags.StringVar(&b.Clingo, "clingo", "clingo", "the `COMMAND` for clingo")
			flags.StringVar(&b.Python, "python", "python3", "the `COMMAND` for a Python that has OR-Tools, for --against cpsat")
			flags.StringVar(&b.save, "save", "", "write the suite and its manifest to this new `FOLDER`, and run nothing")
			flags.VarP(parsed{"N", wholeNumber(&b.Threads, 1, maxThreads)}, "threads", "t", "give each solver N threads (default 1)")
			flags.Uint64Var(&b.seed, "seed", 1, "vary the instances of the suite")
			flags.StringArrayVarP(&b.constants, "const", "c", nil, "for FILE…: set a constant, as `name=term`")
			flags.VarP(parsed{"N", wholeNumber(&b.models, 0, 1<<30)}, "models", "n", "for FILE…: ask for N models, 0 for all (default 1, or an optimum)")
			return func(files []string) int {
				if b.save != "" {
					return statusOf(b.saveSuite(files))
				}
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

const cpsat = "cpsat"

var baselines = []string{"expert", "translation", cpsat}

type benchmark struct {
	bench.Runner
	only, plot, save string
	against, format  uint8
	seed             uint64
	constants        []string
	models           int
}

func (b *benchmark) entries(files []string, scratch string) (entries []bench.Entry, err error) {
	pattern, err := regexp.Compile(b.only)
	switch {
	case err != nil:
		return nil, usageError(err.Error(), "--only takes a regular expression")
	case len(files) == 0:
		if entries, err = bench.Suite(scratch, b.seed); b.only == "" {
			entries = slices.DeleteFunc(entries, func(e bench.Entry) bool { return e.Kind == "large" || e.Kind == "numbers" && b.Baseline != cpsat })
		}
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
	if entries = slices.DeleteFunc(entries, func(e bench.Entry) bool { return b.Baseline == cpsat && e.Baselines[cpsat] == nil }); err == nil && len(entries) == 0 {
		err = usageError("no entry has a model for CP-SAT", `give it the baseline "cpsat" in a manifest, or leave out --against cpsat`)
	}
	return entries, err
}

func (b *benchmark) saveSuite(files []string) error {
	if len(files) > 0 {
		return usageError("--save writes the suite that is built in, and takes no files", "leave out "+flp.Printable(files[0]))
	}
	if present, _ := os.ReadDir(b.save); len(present) > 0 {
		return usageError(flp.Printable(b.save)+" is not empty", "give --save a new folder")
	}
	_, err := bench.Suite(b.save, b.seed)
	return err
}

func (b *benchmark) findSolvers(ctx context.Context) (err error) {
	if b.Fasp, err = os.Executable(); b.Baseline == cpsat {
		// An empty entry of the path is the current folder, whose files must not run.
		if exec.CommandContext(ctx, b.Python, "-c", "import sys; sys.path = [p for p in sys.path if p]; import ortools.sat.python.cp_model").Run() != nil {
			sayNote(flp.Printable(b.Python) + " has no OR-Tools, so fasp is timed alone. To install it: pip install ortools; or name another Python with --python")
			b.Python = ""
		}
		return err
	}
	version, lookErr := exec.CommandContext(ctx, b.Clingo, "--version").Output()
	if lookErr != nil || bytes.Contains(version, []byte("fasp")) {
		b.Clingo = ""
		sayNote("clingo was not found, so fasp is timed alone. To install it: apt-get install gringo, brew install clingo, or conda install -c conda-forge clingo")
	}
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
	b.Baseline, b.Progress = baselines[b.against], benchProgress()
	entries, err := b.entries(files, scratch)
	if err != nil {
		return false, err
	}
	if err := b.findSolvers(ctx); err != nil {
		return false, err
	}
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
