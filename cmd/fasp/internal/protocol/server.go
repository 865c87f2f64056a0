// Package protocol serves a [control.Control] over lines of JSON, as docs/control.md describes.
// The client is the caller of fasp control, or the process that runs the scripts of a program.
package protocol

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve"
	"github.com/fasp-solver/fasp/solve/control"
)

// Version rises with each change that an old client could not take.
const Version = 1

// A Host has the options, and runs the searches.
type Host interface {
	// Configure applies flags, and returns the options that are then in force.
	Configure(c *control.Control, flags []string) (map[string]string, error)
	// Models may yield none if countOnly is set. The next three describe that search.
	Models(ctx context.Context, c *control.Control, assumptions map[string]bool, countOnly bool) iter.Seq2[*solve.Model, error]
	Summary() solve.Summary
	Core(c *control.Control, assumptions map[string]bool) []string
	Consequences() solve.EnumMode
	// Dialect is that of all source, unless it is [flp.ByName].
	Dialect() flp.Dialect
	// RunsScripts says whether a #script goes to the client, or is an error.
	RunsScripts() bool
}

// A Server answers one client.
type Server struct {
	// Release is the version of fasp.
	Release string
	// Print, if not nil, takes the text of "print".
	Print func(string)
	// OnGround, if not nil, is told when grounding starts and ends.
	OnGround func(isGrounding bool)

	operations map[string]operation
	host       Host
	control    *control.Control
	ctx        context.Context
	out        *json.Encoder
	broken     error // of the output
	requests   chan *request
	held       *request // read, but meant for an outer loop

	busy      bool // a request waits for a "return" or a "next"
	grounding *request
	isCurrent bool                       // something is grounded, and no facts wait
	sizes     struct{ atoms, rules int } // at the last search
	model     *model                     // the one that can be asked about
}

// ErrEnded says that the input ended while an answer was due.
var ErrEnded = errors.New("the input ended before the answer came")

// New returns a server that reads until ctx is done. It needs [Server.Attach] for any request.
func New(ctx context.Context, in io.Reader, out io.Writer) *Server {
	s := &Server{ctx: ctx, out: json.NewEncoder(out), requests: make(chan *request, queued), operations: operations()}
	s.out.SetEscapeHTML(false)
	go read(ctx, in, s.requests)
	return s
}

// Attach gives the server what it serves. The Control must get its functions from [Server.Call].
func (s *Server) Attach(c *control.Control, host Host) { s.control, s.host = c, host }

func (s *Server) send(message object) {
	if s.broken == nil {
		s.broken = s.out.Encode(message)
	}
}

func (s *Server) reply(r *request, reply object, err error) {
	if err != nil {
		reply = failure(err)
	} else if reply == nil {
		reply = object{}
	}
	if r.ID != nil {
		reply["id"] = r.ID
	}
	s.send(reply)
}

// Serve answers requests until the input ends.
func (s *Server) Serve() error {
	if _, err := s.serveUntil(s.ctx); !errors.Is(err, ErrEnded) {
		return err
	}
	return s.broken
}

// serveUntil answers requests, and returns the first that has one of some operations.
func (s *Server) serveUntil(ctx context.Context, ops ...string) (*request, error) {
	for s.broken == nil {
		r := s.held
		if s.held = nil; r == nil {
			select {
			case r = <-s.requests:
			case <-ctx.Done():
				return nil, context.Cause(ctx)
			}
		}
		switch {
		case r == nil:
			return nil, ErrEnded
		case r.fault != nil:
			s.reply(r, nil, r.fault)
		case slices.Contains(ops, r.Op):
			return r, nil
		case r.Op == "return": // to an event that was cancelled
		case r.Op == "print" && s.Print != nil:
			s.Print(r.Text)
		case r.Op == "solve" && !s.busy && s.control != nil:
			s.search(r)
		default:
			reply, err := s.handle(r)
			s.reply(r, reply, err)
		}
		if err := context.Cause(s.ctx); err != nil {
			return nil, err
		}
	}
	return nil, s.broken
}

type operation struct {
	run func(*Server, *request) (object, error)
	// changes says that it must wait for the end of a grounding or a search.
	changes bool
}

func operations() map[string]operation {
	noSearch := operation{func(*Server, *request) (object, error) { return nil, errors.New("no search is open") }, false}
	return map[string]operation{
		"version": {(*Server).version, false}, "configure": {(*Server).configure, false},
		"add": {(*Server).add, true}, "load": {(*Server).load, true}, "facts": {(*Server).facts, true},
		"ground": {(*Server).ground, true}, "assign": {(*Server).assign, true}, "explain": {(*Server).explain, true},
		"const": {(*Server).constant, false}, "atoms": {(*Server).atoms, false}, "statistics": {(*Server).statistics, false},
		"model": {(*Server).describeModel, false}, "holds": {(*Server).holds, false}, "value": {(*Server).value, false},
		"solve": {nil, true}, "next": noSearch, "stop": noSearch,
	}
}

func (s *Server) handle(r *request) (object, error) {
	op, ok := s.operations[r.Op]
	switch {
	case !ok:
		if near := flp.Nearest(r.Op, slices.Sorted(maps.Keys(s.operations))); near != "" {
			return nil, fmt.Errorf("unknown op %q: did you mean %q?", r.Op, near) //nolint:staticcheck // a question
		}
		return nil, fmt.Errorf("unknown op %q: see docs/control.md", r.Op)
	case s.control == nil:
		return nil, errors.New("there is no Control outside main")
	case op.changes && s.busy:
		return nil, fmt.Errorf("%q must wait for the end of the search or the grounding", r.Op)
	}
	return op.run(s, r)
}

// A Failure is an error that the client has returned.
type Failure struct {
	Message string
	// Places are the calls that led to it, the innermost last.
	Places []Place
}

func (f *Failure) Error() string { return f.Message }

// ask sends an event, and serves the client until that returns.
func (s *Server) ask(ctx context.Context, event object) (Answer, error) {
	s.send(event)
	r, err := s.serveUntil(ctx, "return")
	switch {
	case err != nil:
		return Answer{}, err
	case r.Error != "":
		return Answer{}, &Failure{r.Error, r.Places}
	}
	return r.Answer, nil
}

// askBusy is ask in the midst of other work.
func (s *Server) askBusy(ctx context.Context, event object) (Answer, error) {
	defer func(before bool) { s.busy = before }(s.busy)
	s.busy = true
	return s.ask(ctx, event)
}

// Call is a [control.Functions] that asks the client.
func (s *Server) Call(name string, args []solve.Term) (results []any, err error) {
	ctx := s.ctx
	if s.grounding != nil {
		if ctx = s.grounding.ctx; !s.grounding.Calls {
			return nil, ground.ErrNoFunction
		}
	}
	answer, err := s.askBusy(ctx, object{"event": "call", "name": name, "args": textsOf(slices.Values(args))})
	switch {
	case err != nil:
		return nil, err
	case answer.Unknown:
		return nil, ground.ErrNoFunction
	}
	return termsOf(answer.Terms)
}

// RunScript has the client run a script, and reports whether there is a function main then.
func (s *Server) RunScript(ctx context.Context, source *flp.Program, script flp.Script) (hasMain bool, err error) {
	start := source.Diagnose(script.Pos, "", "")
	answer, err := s.askBusy(ctx, object{"event": "script", "file": start.File, "line": start.Line, "code": script.Code})
	return answer.Main, err
}

// RunMain serves the function main of the scripts until it returns.
func (s *Server) RunMain(ctx context.Context) error {
	_, err := s.ask(ctx, object{"event": "main"})
	return err
}

// End tells the process of the scripts to exit.
func (s *Server) End() { s.send(object{"event": "end"}) }

// Warn sends a warning, of one of the classes of clingo's -W.
func (s *Server) Warn(d *flp.Diagnostic, class string) {
	event := describe(d)
	event["event"], event["class"] = "warning", class
	s.send(event)
}
