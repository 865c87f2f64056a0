package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// A client speaks plain JSON, so that the tests see what is on the wire.
type client struct {
	testing.TB
	conn      jsonrpc2.Conn
	published chan published
	ended     chan error
	uri       uri.URI
	version   int
}

type published struct {
	URI         uri.URI
	Version     int
	Diagnostics []struct {
		Range   protocol.Range
		Message string
	}
}

func connect(t testing.TB) *client {
	near, far := net.Pipe()
	c := &client{TB: t, conn: jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(near)), published: make(chan published, 1000), ended: make(chan error, 1)}
	c.uri = uri.File(filepath.Join(t.TempDir(), "a b.flp"))
	go func() { c.ended <- Serve(t.Context(), far, "test") }()
	c.conn.Go(t.Context(), func(_ context.Context, r *jsonrpc2.Request) (_ any, err error) {
		if r.Method() == protocol.MethodTextDocumentPublishDiagnostics {
			var p published
			err = json.Unmarshal(r.Params(), &p)
			c.published <- p
		}
		return nil, err
	})
	t.Cleanup(func() { _ = near.Close() })
	return c
}

func openText(t testing.TB, text string) *client {
	c := connect(t)
	c.call("initialize", `{"capabilities": {}}`)
	c.notify("textDocument/didOpen", fmt.Sprintf(`{"textDocument": {"uri": %q, "languageId": "fasp", "version": 0, "text": %s}}`, c.uri, quoted(text)))
	return c
}

func quoted(text string) []byte {
	data, _ := json.Marshal(text)
	return data
}

func (c *client) notify(method, params string) {
	if err := c.conn.Notify(c.Context(), method, jsonrpc2.RawMessage(params)); err != nil {
		c.Fatal(err)
	}
}

func (c *client) change(text string) {
	c.version++
	c.notify("textDocument/didChange", fmt.Sprintf(`{"textDocument": {"uri": %q, "version": %d}, "contentChanges": [{"text": %s}]}`, c.uri, c.version, quoted(text)))
}

// current waits for the diagnostics of the newest text.
func (c *client) current() published {
	for {
		if p := <-c.published; p.URI == c.uri && p.Version == c.version {
			return p
		}
	}
}

// call returns the result with the document's URI as "U", or the code of the error.
func (c *client) call(method, params string) string {
	var result jsonrpc2.RawMessage
	_, err := c.conn.Call(c.Context(), method, jsonrpc2.RawMessage(params), &result)
	if refused, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return fmt.Sprint("error ", refused.Code)
	} else if err != nil {
		c.Fatal(err)
	}
	return strings.ReplaceAll(string(result), string(c.uri), "U")
}

func (c *client) ask(method, more string) string {
	return c.call("textDocument/"+method, fmt.Sprintf(`{"textDocument": {"uri": %q}%s}`, c.uri, more))
}

func at(line, column int) string {
	return fmt.Sprintf(`, "position": {"line": %d, "character": %d}`, line, column)
}

func span(line, column, endLine, endColumn int) string {
	return fmt.Sprintf(`{"start":{"line":%d,"character":%d},"end":{"line":%d,"character":%d}}`, line, column, endLine, endColumn)
}

func TestAnswers(t *testing.T) {
	const wide = "\uFEFFq(\"😀é\"). p.\r\n\rr :- p, ,"
	tests := []struct{ name, text, method, more, want string }{
		{"UTF-16, a mark and all line ends", wide, "definition", at(2, 5), `[{"uri":"U","range":` + span(0, 11, 0, 12) + `}]`},
		{"uses alone", wide, "references", at(0, 11) + `, "context": {"includeDeclaration": false}`, `[{"uri":"U","range":` + span(2, 5, 2, 6) + `}]`},
		{"past the end of a line", "a :- b\nc.", "prepareRename", at(0, 99), span(0, 5, 0, 6)},
		{"past the last line", "a.", "hover", at(7, 0), "null"},
		{"a bad name", "a.", "rename", at(0, 0) + `, "newName": "1"`, "error -32803"},
		{"colours", "%*😀\n*% f := X.", "semanticTokens/full", "", `{"data":[0,0,4,0,0,1,0,2,0,0,0,3,1,8,1,0,2,2,4,0,0,3,1,5,0]}`},
		{"flat outline", "% c\na :-\n b. a.", "documentSymbol", "", `[{"name":"a/0","kind":23,"location":{"uri":"U","range":` + span(1, 0, 2, 3) + `}}]`},
		{"only changed lines", "a.\r\nb:-a. c.\r\nd.\r\n", "formatting", "", `[{"range":` + span(1, 0, 2, 0) + `,"newText":"b :- a.\r\nc.\r\n"}]`},
		{"the mark stays", "\uFEFFa .", "formatting", "", `[{"range":` + span(0, 1, 0, 4) + `,"newText":"a.\n"}]`},
		{"no layout after an error", "a:-,.", "formatting", "", "[]"},
		{"unknown request", "a.", "foldingRange", "", "error -32601"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			if got := openText(t, tt.text).ask(tt.method, tt.more); got != tt.want {
				t.Errorf("got  %s\nwant %s", got, tt.want)
			}
		})
	}
}

func TestDiagnosticsFollowTheLastEdit(t *testing.T) {
	c := openText(t, "")
	const text = `p("😀", Unsafe).`
	for end := range text + " " {
		c.change(text[:end])
	}
	got := c.current().Diagnostics
	want := protocol.Range{Start: protocol.Position{Character: 8}, End: protocol.Position{Character: 14}}
	if len(got) != 1 || got[0].Range != want || !strings.Contains(got[0].Message, "unsafe: nothing in the body gives it a value\nhint: add") {
		t.Errorf("got %+v", got)
	}
	c.notify("textDocument/didClose", fmt.Sprintf(`{"textDocument": {"uri": %q}}`, c.uri))
	if p := <-c.published; p.URI != c.uri || len(p.Diagnostics) != 0 {
		t.Errorf("after closing: %+v", p)
	}
}

func TestMarksInAnIncludedFileComeAndGo(t *testing.T) {
	c := openText(t, "")
	other := filepath.Join(filepath.Dir(c.uri.FsPath()), "other.lp")
	if err := os.WriteFile(other, []byte("p(X)."), 0o600); err != nil {
		t.Fatal(err)
	}
	for want, text := range []string{`#include "other.lp".`, ""} {
		c.change(text)
		p := <-c.published
		for p.URI != uri.File(other) {
			p = <-c.published
		}
		if len(p.Diagnostics) != 1-want {
			t.Errorf("with %q: %+v", text, p)
		}
	}
}

func TestLifeCycle(t *testing.T) {
	c := connect(t)
	expect := func(got, want string) {
		if t.Helper(); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	expect(c.ask("hover", at(0, 0)), "error -32002")
	expect(c.call("initialize", `{"capabilities": {}}`), `"positionEncoding":"utf-16"`)
	c.notify("textDocument/didOpen", `{"textDocument": 7}`)
	c.notify("$/unknown", `{}`)
	expect(c.ask("hover", at(0, 0)), "error -32602")
	expect(c.call("shutdown", "null"), "null")
	expect(c.ask("hover", at(0, 0)), "error -32600")
	if c.notify("exit", "null"); <-c.ended != nil {
		t.Error("an exit after a shutdown is an error")
	}
	c = connect(t)
	if c.notify("exit", "null"); !errors.Is(<-c.ended, ErrNoShutdown) {
		t.Error("an exit without a shutdown is no error")
	}
}

// BenchmarkDiagnostics goes from a keystroke in 5,000 lines of rules to the client's having the diagnostics.
func BenchmarkDiagnostics(b *testing.B) {
	const block = `next@(X) in {Y | road@(X,Y)} :- town@(X).  % one successor for each town
visited@(next@(1)).
visited@(next@(X)) :- visited@(X).
:- town@(X), not visited@(X).
{ road@(X,Y) : town@(Y), X != Y } = 2 :- town@(X).
town@(1..9; 11).
load@(X) := #sum{ W,Y : road@(Y,X), W = Y*2 } :- town@(X).
load@(X) ^= load@(next@(X))+1 :- town@(X).
:~ load@(X) > 3, not road@(X,1). [1,X]
#show next@/1.
`
	var program strings.Builder
	for i := range 500 {
		program.WriteString(strings.ReplaceAll(block, "@", fmt.Sprint(i)))
	}
	for _, typed := range []struct{ name, text string }{{"warning", ":- twon7(1)."}, {"error", ":- town7("}} {
		b.Run(typed.name, func(b *testing.B) {
			c := openText(b, program.String())
			for c.current(); b.Loop(); {
				c.change(program.String() + typed.text + strings.Repeat(" ", c.version%2))
				if got := c.current().Diagnostics; len(got) != 1 {
					b.Fatalf("got %+v", got)
				}
			}
		})
	}
}
