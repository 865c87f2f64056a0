package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/workspace"
)

// The requests that span files read the disk anew, since an edit from an old version would damage a file.

func (s *server) Definition(_ context.Context, params *protocol.DefinitionParams) (protocol.DefinitionResult, error) {
	f, offset, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	return protocol.LocationSlice(s.locations(s.workspace.Refreshed().Definitions(f, offset))), nil
}

func (s *server) References(_ context.Context, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	f, offset, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	uses := s.workspace.Refreshed().Uses(f, offset)
	return s.locations(slices.DeleteFunc(uses, func(u workspace.Use) bool { return u.Defines && !params.Context.IncludeDeclaration })), nil
}

func (s *server) locations(uses []workspace.Use) []protocol.Location {
	var r ruler
	list := make([]protocol.Location, len(uses))
	for i, u := range uses {
		list[i] = protocol.Location{URI: s.documents.uriOf(u.File.Path), Range: r.rangeOf(u.Span)}
	}
	return list
}

func (s *server) PrepareRename(_ context.Context, params *protocol.PrepareRenameParams) (protocol.PrepareRenameResult, error) {
	f, offset, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	name, err := s.workspace.Renamable(f, offset)
	if err != nil {
		return nil, refusal(err)
	}
	return new(new(ruler).rangeOf(name)), nil
}

func (s *server) Rename(_ context.Context, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	f, offset, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	edits, err := s.workspace.Refreshed().Rename(f, offset, params.NewName)
	if err != nil {
		return nil, refusal(err)
	}
	return s.workspaceEdit(edits...), nil
}

func (s *server) workspaceEdit(edits ...workspace.Edit) *protocol.WorkspaceEdit {
	var r ruler
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, e := range edits {
		u := s.documents.uriOf(e.File.Path)
		changes[u] = append(changes[u], r.edit(e))
	}
	return &protocol.WorkspaceEdit{Changes: changes}
}
