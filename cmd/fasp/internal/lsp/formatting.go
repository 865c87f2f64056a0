package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/layout"
	"github.com/fasp-solver/fasp/cmd/fasp/internal/workspace"
	"github.com/fasp-solver/fasp/flp"
)

// Formatting changes nothing in a file with syntax errors. That is no failure, since it may run at each save.
func (s *server) Formatting(_ context.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	f, err := s.file(params.TextDocument)
	if err != nil {
		return nil, err
	}
	text, faults := layout.File(f.Path, f.Text, flp.ByName)
	start := 0
	if strings.HasPrefix(f.Content, "\uFEFF") { // the mark stays
		start = 1
	}
	if faults != nil || f.Text == "" || text == f.Text[start:] {
		return nil, nil
	}
	return []protocol.TextEdit{new(ruler).edit(narrowed(workspace.Span{File: f, Start: start, End: len(f.Text)}, text))}, nil
}

// narrowed leaves out the first and last lines that stay, so that the editor keeps its cursor and marks there.
func narrowed(span workspace.Span, text string) workspace.Edit {
	old := span.File.Text[span.Start:span.End]
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(old, line) {
			break
		}
		old, text, span.Start = old[len(line):], text[len(line):], span.Start+len(line)
	}
	for text != "" {
		line := text[strings.LastIndexByte(text[:len(text)-1], '\n')+1:]
		if !strings.HasSuffix(old, "\n"+line) {
			break
		}
		old, text = old[:len(old)-len(line)], text[:len(text)-len(line)]
	}
	span.End = span.Start + len(old)
	return workspace.Edit{Span: span, Text: text}
}
