package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"
	"golang.org/x/text/width"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/limit"
	"github.com/fasp-solver/fasp/flp"
)

// The console is standard error, which messages share with the live line.
var console struct {
	sync.Mutex
	live bool // the live line is on the screen
}

func isTerminal(file *os.File) bool {
	return term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb"
}

const eraseLine = "\r\x1b[K"

// say prints on standard error, in place of any live line.
func say(text string) {
	console.Lock()
	defer console.Unlock()
	if console.live {
		text, console.live = eraseLine+text, false
	}
	if text != "" {
		fmt.Fprint(os.Stderr, text)
	}
}

func showLive(text string) {
	if columns, _, err := term.GetSize(int(os.Stderr.Fd())); err == nil && columns > 1 {
		runes := []rune(text)
		text = string(runes[:min(len(runes), columns-1)])
	}
	console.Lock()
	defer console.Unlock()
	console.live = true
	fmt.Fprint(os.Stderr, eraseLine+flp.Printable(text))
}

const (
	red    = "1;31"
	yellow = "1;33"
	cyan   = "36"
	bold   = "1"
)

func paint(colour, text string) string {
	if os.Getenv("NO_COLOR") != "" || !isTerminal(os.Stderr) {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

// columnsOf returns the room that text takes on a terminal.
func columnsOf(text []rune) (n int) {
	for _, r := range text {
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			n++
		}
	}
	return n + len(text)
}

func sayDiagnostic(d *flp.Diagnostic) {
	severity, colour := "error:", red
	if d.Warning {
		severity, colour = "warning:", yellow
	}
	message := flp.Printable(d.Message)
	place := strings.TrimSuffix(d.Error(), severity+" "+message)
	text := paint(bold, place) + paint(colour, severity) + " " + message + "\n"
	if source := []rune(d.Source); d.Line > 0 && len(source) > 0 {
		number := fmt.Sprintf("%4d", d.Line)
		text += fmt.Sprintf("%s | %s\n%s | %s%s\n", number, d.Source,
			strings.Repeat(" ", len(number)), strings.Repeat(" ", columnsOf(source[:d.Caret])), paint(colour, "^"))
	}
	if d.Hint != "" {
		text += paint(cyan, "  hint:") + " " + flp.Printable(d.Hint) + "\n"
	}
	say(text)
}

func sayNote(text string) { say("fasp: " + flp.Printable(text) + "\n") }

// writeError describes a failed write to standard output.
func writeError(err error) error {
	switch {
	case err == nil:
		return nil
	case limit.IsClosedPipe(err):
		return limit.ErrClosedPipe
	}
	return fmt.Errorf("cannot write the output: %w", err)
}

// statusOf prints an error, and returns the exit status for it.
func statusOf(err error) int {
	var diagnostics flp.Diagnostics
	switch {
	case err == nil:
		return exitSuccess
	case errors.Is(err, limit.ErrClosedPipe):
		return exitStopped
	case limit.Reached(err):
		sayNote("stopped: " + err.Error())
		return exitStopped
	case !errors.As(err, &diagnostics):
		diagnostics = flp.Diagnostics{{File: "fasp", Message: err.Error()}}
	}
	for _, d := range diagnostics {
		sayDiagnostic(d)
	}
	return exitBadInput
}
