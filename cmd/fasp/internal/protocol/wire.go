package protocol

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fasp-solver/fasp/flp"
)

// A request has the fields of every operation.
type request struct {
	ID json.RawMessage
	Op string

	Text, Part, Path, Folder, Dialect string
	Parameters, Flags                 []string
	Atoms                             []string
	Values                            [][2]string
	Parts                             []part
	Calls                             bool

	Name, Cell, Atom, Truth string
	Arity                   int
	Why                     string
	WhyNot                  string `json:"why_not"`

	Assumptions map[string]bool
	With        []string
	Quiet, Last bool

	Answer

	ctx   context.Context // a later cancel ends it
	fault error           // of the line
}

type part struct {
	Name string
	Args []string
}

// An Answer is what the client returns from an event.
type Answer struct {
	Terms         []string
	Unknown, Main bool
	Error         string
	Places        []Place
}

// A Place is a line of a script.
type Place struct {
	File string
	Line int
}

// An object is a reply or an event.
type object = map[string]any

var errCancelled = errors.New("cancelled")

// queued is how many requests may wait. A cancel behind more than these is seen late.
const queued = 4096

// read parses requests until the input ends. It carries out a cancel at once.
func read(ctx context.Context, in io.Reader, requests chan<- *request) {
	defer close(requests)
	lines := bufio.NewReaderSize(in, 1<<16)
	var current context.Context
	var cancel context.CancelCauseFunc
	renew := func() { current, cancel = context.WithCancelCause(ctx) }
	renew()
	for {
		line, err := lines.ReadBytes('\n')
		if line = bytes.TrimSpace(line); len(line) > 0 {
			r := parse(line)
			if r.ctx = current; r.Op == "cancel" && r.fault == nil {
				cancel(errCancelled)
				renew()
			} else {
				select {
				case requests <- r:
				case <-ctx.Done():
					return
				}
			}
		}
		if err != nil {
			return
		}
	}
}

func parse(line []byte) *request {
	r, decoder := &request{}, json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(r)
	wrong, isWrongType := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case line[0] != '{':
		r.fault = errors.New(`a request is a JSON object on one line, such as {"op":"version"}`)
	case isWrongType:
		r.fault = fmt.Errorf("the field %q cannot hold a JSON %s there", strings.ToLower(strings.TrimPrefix(wrong.Field, "Answer.")), wrong.Value)
	case err != nil:
		r.fault = errors.New("bad request: " + strings.TrimPrefix(err.Error(), "json: "))
	case decoder.InputOffset() < int64(len(line)):
		r.fault = errors.New("bad request: there is more on the line after the object")
	}
	return r
}

func describe(d *flp.Diagnostic) object {
	severity := "error"
	if d.Warning {
		severity = "warning"
	}
	return object{"severity": severity, "message": d.Message, "file": d.File, "line": d.Line, "column": d.Column, "source": d.Source, "hint": d.Hint}
}

func failure(err error) object {
	reply := object{"error": err.Error()}
	if diagnostics, ok := errors.AsType[flp.Diagnostics](err); ok {
		list := make([]object, len(diagnostics))
		for i, d := range diagnostics {
			list[i] = describe(d)
		}
		reply["diagnostics"] = list
	}
	return reply
}
