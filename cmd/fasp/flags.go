package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/fasp-solver/fasp/flp"
)

// A choice is a flag whose value is one of some words. It stores the word's index.
type choice[T ~uint8] struct {
	target *T
	names  []string // "" for an index that has no word
}

func oneOf[T ~uint8](target *T, names ...string) choice[T] { return choice[T]{target, names} }

func (c choice[T]) words() []string {
	return slices.DeleteFunc(slices.Clone(c.names), func(name string) bool { return name == "" })
}

func (c choice[T]) Type() string   { return strings.Join(c.words(), "|") }
func (c choice[T]) String() string { return c.names[*c.target] }

func (c choice[T]) Set(word string) error {
	i := slices.Index(c.names, word)
	if i >= 0 && word != "" {
		*c.target = T(i)
		return nil
	}
	if near := flp.Nearest(word, c.words()); near != "" {
		return errors.New("did you mean " + near + "?")
	}
	return errors.New("write one of " + strings.Join(c.words(), ", "))
}

// A parsed flag hands its text to a function.
type parsed struct {
	kind string
	set  func(string) error
}

func (p parsed) Type() string          { return p.kind }
func (p parsed) String() string        { return "" }
func (p parsed) Set(text string) error { return p.set(text) }

func wholeNumber[T int | int64](target *T, least, most T) func(string) error {
	return func(text string) error {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || n < int64(least) || n > int64(most) {
			return fmt.Errorf("write a whole number from %d to %d", least, most)
		}
		*target = T(n)
		return nil
	}
}

// maxSeconds is over thirty years, and far below what a duration can hold.
const maxSeconds = 1e9

func duration(target *time.Duration) func(string) error {
	return func(text string) error {
		seconds, err := strconv.ParseFloat(text, 64)
		if inRange := seconds >= 0 && seconds <= maxSeconds; err != nil || !inRange {
			return errors.New("write a number of seconds, such as 30 or 0.5")
		}
		if *target = time.Duration(seconds * float64(time.Second)); seconds > 0 {
			*target = max(*target, 1)
		}
		return nil
	}
}

func percentage(target *float64) func(string) error {
	return func(text string) (err error) {
		*target, err = strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
		if inRange := *target >= 0 && *target <= math.MaxInt32; err != nil || !inRange {
			return errors.New("write a percentage, such as 5 or 0.1")
		}
		return nil
	}
}

func megabytes(bytes *uint64) func(string) error {
	return func(text string) error {
		var n int64
		err := wholeNumber(&n, 0, 1<<40)(text)
		*bytes = uint64(n) << 20
		return err
	}
}

const maxThreads = 256

// defineInput declares the flags of every command that reads a program.
func (s *session) defineInput(flags *pflag.FlagSet) {
	flags.StringArrayVarP(&s.constants, "const", "c", nil, "set a constant, as `name=term`, over any #const")
	flags.Var(oneOf(&s.dialect, "", "flp", "asp"), "dialect", "read every file in this dialect, whatever its name")
	flags.Var(oneOf(&s.theory, theoryNames...), "theory", "read theory atoms as this tool does (default: dl if there is only &diff)")
	flags.VarP(oneOf(&s.warnings, "all", "none"), "warn", "W", "which warnings to print")
	flags.BoolVar(&s.allowsScripts, "scripts", false, "run the program's #script (python), which can do all that you can")
	s.defineLimits(flags)
}

func (s *session) defineLimits(flags *pflag.FlagSet) {
	flags.Var(parsed{"SECONDS", duration(&s.limits.Time)}, "time-limit", "stop after this long, and print what was found")
	flags.Var(parsed{"MB", megabytes(&s.limits.Memory)}, "memory-limit", "stop at this much memory (default: what the machine can spare)")
}

func (s *session) defineThreads(flags *pflag.FlagSet) {
	flags.VarP(parsed{"N", wholeNumber(&s.threads, 1, maxThreads)}, "threads", "t", "use N threads (default 1)")
}
