// Package lsp puts package workspace and the formatter behind the Language Server Protocol.
// Messages are handled one at a time, in their order. Only diagnostics are made in the background.
package lsp

import (
	"context"
	"errors"
	"io"
	"path/filepath"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/workspace"
)

// ErrNoShutdown says that the client has left without the request for it.
var ErrNoShutdown = errors.New("the client has left without a shutdown")

// Serve answers a client until it exits, or closes the stream.
func Serve(ctx context.Context, stream io.ReadWriteCloser, version string) error {
	conn := jsonrpc2.NewConn(jsonrpc2.NewHeaderStream(stream), jsonrpc2.WithCodec(codec{}))
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := &server{version: version, client: protocol.ClientDispatcher(conn), documents: map[string]document{}, exit: make(chan error, 1)}
	s.checker = newChecker(ctx, s.client)
	conn.Go(ctx, s.handle) // not protocol.NewServer, which would let edits overtake each other
	select {
	case err := <-s.exit:
		return err
	case <-conn.Done():
		if err := conn.Err(); err != nil {
			return err
		}
		return s.farewell()
	}
}

// A codec knows the unions of the protocol.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

type server struct {
	protocol.UnimplementedServer
	version string
	client  protocol.Client
	checker *checker
	exit    chan error

	workspace  *workspace.Workspace // nil until initialised
	documents  documents
	hasTrees   bool // the client takes an outline as a tree
	isShutDown bool
}

func (s *server) handle(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
	switch method := request.Method(); {
	case method == protocol.MethodExit:
		select {
		case s.exit <- s.farewell():
		default:
		}
	case s.workspace == nil && method != protocol.MethodInitialize:
		err = jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.isShutDown:
		err = jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is shut down")
	default:
		result, err = protocol.ServerHandler(s, jsonrpc2.MethodNotFoundHandler)(ctx, request)
		if err != nil && !request.IsCall() && !errors.Is(err, jsonrpc2.ErrMethodNotFound) {
			return nil, s.client.LogMessage(ctx, &protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: method + ": " + err.Error()})
		}
	}
	if !request.IsCall() { // its error would end the connection
		return nil, nil
	}
	return result, err
}

func (s *server) farewell() error {
	if s.isShutDown {
		return nil
	}
	return ErrNoShutdown
}

func (s *server) Initialize(_ context.Context, params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	if s.workspace != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is initialised already")
	}
	s.workspace = workspace.New(foldersOf(params)...)
	if text := params.Capabilities.TextDocument; text != nil && text.DocumentSymbol != nil {
		wish := text.DocumentSymbol.HierarchicalDocumentSymbolSupport
		s.hasTrees = wish != nil && *wish
	}
	yes := protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "fasp", Version: protocol.NewOptional(s.version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding:           protocol.PositionEncodingKindUTF16,
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: yes},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"#"}},
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			ReferencesProvider:         yes,
			RenameProvider:             &protocol.RenameOptions{PrepareProvider: new(true)},
			DocumentSymbolProvider:     yes,
			CodeActionProvider:         yes,
			DocumentFormattingProvider: yes,
			SemanticTokensProvider:     &protocol.SemanticTokensOptions{Legend: legend, Full: yes},
		},
	}, nil
}

func foldersOf(params *protocol.InitializeParams) (paths []string) {
	folders, _ := params.WorkspaceFolders.Get()
	if root := params.RootURI; len(folders) == 0 && root != nil { //nolint:staticcheck // older clients send only this
		folders = []protocol.WorkspaceFolder{{URI: *root}}
	}
	for _, folder := range folders {
		if folder.URI.IsFile() {
			paths = append(paths, folder.URI.FsPath())
		}
	}
	return paths
}

func (s *server) Shutdown(context.Context) error {
	s.isShutDown = true
	s.checker.stop()
	return nil
}

// A document is what the client calls an open file.
type document struct {
	uri     uri.URI
	version int32
}

// documents is by path.
type documents map[string]document

func (d documents) uriOf(path string) uri.URI {
	if open, ok := d[path]; ok {
		return open.uri
	}
	return uri.File(path)
}

// pathOf puts a text that has no file yet into the flp dialect, as standard input is.
func pathOf(u uri.URI) string {
	if u.IsFile() {
		return u.FsPath()
	}
	if filepath.Ext(string(u)) == "" {
		return string(u) + ".flp"
	}
	return string(u)
}

func (s *server) update(u uri.URI, version int32, content string) {
	s.documents[pathOf(u)] = document{u, version}
	s.moveTo(s.workspace.With(pathOf(u), content))
}

func (s *server) moveTo(next *workspace.Workspace) {
	s.workspace = next
	s.checker.start(next, s.documents)
}

func (s *server) DidOpen(_ context.Context, params *protocol.DidOpenTextDocumentParams) error {
	s.update(params.TextDocument.URI, params.TextDocument.Version, params.TextDocument.Text)
	return nil
}

func (s *server) DidChange(_ context.Context, params *protocol.DidChangeTextDocumentParams) error {
	for _, change := range params.ContentChanges {
		whole, ok := change.(*protocol.TextDocumentContentChangeWholeDocument)
		if !ok {
			return errors.New("the server has asked for the whole text with each change")
		}
		s.update(params.TextDocument.URI, params.TextDocument.Version, whole.Text)
	}
	return nil
}

func (s *server) DidClose(_ context.Context, params *protocol.DidCloseTextDocumentParams) error {
	delete(s.documents, pathOf(params.TextDocument.URI))
	s.moveTo(s.workspace.Without(pathOf(params.TextDocument.URI)))
	return nil
}

func (s *server) DidSave(context.Context, *protocol.DidSaveTextDocumentParams) error {
	s.moveTo(s.workspace.Refreshed())
	return nil
}

func (s *server) file(id protocol.TextDocumentIdentifier) (*workspace.File, error) {
	if f := s.workspace.File(pathOf(id.URI)); f != nil {
		return f, nil
	}
	return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%s is not open", id.URI)
}

func (s *server) cursor(at protocol.TextDocumentPositionParams) (f *workspace.File, offset int, err error) {
	if f, err = s.file(at.TextDocument); err != nil {
		return nil, 0, err
	}
	return f, offsetOf(f, at.Position), nil
}

// codeRequestFailed is for a valid request that cannot be carried out. Clients show its message.
const codeRequestFailed = jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)

func refusal(err error) error { return jsonrpc2.NewError(codeRequestFailed, err.Error()) }
