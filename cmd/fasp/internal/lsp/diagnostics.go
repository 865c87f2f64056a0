package lsp

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/workspace"
)

// A checker publishes the diagnostics of the newest workspace, and gives up on older ones.
type checker struct {
	ctx    context.Context
	client protocol.Client
	stop   context.CancelFunc // of the newest check
	done   chan struct{}      // the same. Checks run one after the other
	marked map[uri.URI]bool   // the files for which the client has diagnostics
	last   atomic.Pointer[map[*workspace.File][]workspace.Problem]
}

func newChecker(ctx context.Context, client protocol.Client) *checker {
	c := &checker{ctx: ctx, client: client, stop: func() {}, done: make(chan struct{})}
	c.last.Store(new(map[*workspace.File][]workspace.Problem))
	close(c.done)
	return c
}

func (c *checker) start(w *workspace.Workspace, open documents) {
	c.stop()
	ctx, stop := context.WithCancel(c.ctx)
	previous, done, open := c.done, make(chan struct{}), maps.Clone(open)
	c.stop, c.done = stop, done
	go func() {
		defer close(done)
		if <-previous; ctx.Err() != nil {
			return
		}
		if problems, err := w.Problems(ctx); err == nil && ctx.Err() == nil {
			c.last.Store(&problems)
			c.publish(problems, open)
		}
	}()
}

// publish ignores a failed write, which ends the connection anyway.
func (c *checker) publish(problems map[*workspace.File][]workspace.Problem, open documents) {
	stale := c.marked
	c.marked = map[uri.URI]bool{}
	for f, list := range problems {
		params := &protocol.PublishDiagnosticsParams{URI: open.uriOf(f.Path), Diagnostics: []protocol.Diagnostic{}}
		if d, isOpen := open[f.Path]; isOpen {
			params.Version.Set(d.version)
		} else if len(list) == 0 {
			continue
		}
		var r ruler
		for _, p := range list {
			params.Diagnostics = append(params.Diagnostics, diagnosticOf(&r, p))
			c.marked[params.URI] = true
		}
		delete(stale, params.URI)
		_ = c.client.PublishDiagnostics(c.ctx, params)
	}
	for u := range stale {
		_ = c.client.PublishDiagnostics(c.ctx, &protocol.PublishDiagnosticsParams{URI: u, Diagnostics: []protocol.Diagnostic{}})
	}
}

func diagnosticOf(r *ruler, p workspace.Problem) protocol.Diagnostic {
	severity, message := protocol.DiagnosticSeverityError, p.Message
	if p.Warning {
		severity = protocol.DiagnosticSeverityWarning
	}
	if p.Hint != "" {
		message += "\nhint: " + p.Hint
	}
	return protocol.Diagnostic{Range: r.rangeOf(p.Span), Severity: severity, Source: protocol.NewOptional("fasp"), Message: protocol.String(message)}
}

// CodeAction offers the fixes of the problems on the lines of a range.
func (s *server) CodeAction(_ context.Context, params *protocol.CodeActionParams) ([]protocol.CommandOrCodeAction, error) {
	f, err := s.file(params.TextDocument)
	wantsFixes := func(kind protocol.CodeActionKind) bool {
		return strings.HasPrefix(string(protocol.CodeActionKindQuickFix), string(kind))
	}
	if only := params.Context.Only; err != nil || len(only) > 0 && !slices.ContainsFunc(only, wantsFixes) {
		return nil, err
	}
	var actions []protocol.CommandOrCodeAction
	var r ruler
	for _, p := range (*s.checker.last.Load())[f] {
		if line := uint32(f.LineOf(p.Start)); line < params.Range.Start.Line || line > params.Range.End.Line {
			continue
		}
		for _, fix := range p.Fixes() {
			actions = append(actions, &protocol.CodeAction{
				Title: fix.Title, Kind: new(protocol.CodeActionKindQuickFix),
				Diagnostics: []protocol.Diagnostic{diagnosticOf(&r, p)}, Edit: s.workspaceEdit(fix.Edit),
			})
		}
	}
	return actions, nil
}
