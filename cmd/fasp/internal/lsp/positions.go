package lsp

import (
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/workspace"
)

// The protocol counts columns in units of UTF-16.
func units(text string) (n uint32) {
	for _, r := range text {
		n += uint32(utf16.RuneLen(r))
	}
	return n
}

// offsetOf takes a column past the end of its line for that end.
func offsetOf(f *workspace.File, p protocol.Position) int {
	line, start := f.Line(int(p.Line))
	column := uint32(0)
	for i, r := range line {
		if column += uint32(utf16.RuneLen(r)); column > p.Character {
			return start + i
		}
	}
	return start + len(line)
}

// A ruler turns offsets into positions. It counts on from the last, since one line may hold a whole instance.
type ruler struct {
	file   *workspace.File
	offset int
	at     protocol.Position
}

func (r *ruler) position(f *workspace.File, offset int) protocol.Position {
	if line := f.LineOf(offset); f != r.file || offset < r.offset || line != int(r.at.Line) {
		_, start := f.Line(line)
		*r = ruler{f, start, protocol.Position{Line: uint32(line)}}
	}
	r.at.Character += units(f.Text[r.offset:offset])
	r.offset = offset
	return r.at
}

func (r *ruler) rangeOf(s workspace.Span) protocol.Range {
	return protocol.Range{Start: r.position(s.File, s.Start), End: r.position(s.File, s.End)}
}

func (r *ruler) edit(e workspace.Edit) protocol.TextEdit {
	if strings.Contains(e.Text, "\n") && strings.Contains(e.File.Content, "\r\n") {
		e.Text = strings.ReplaceAll(e.Text, "\n", "\r\n")
	}
	return protocol.TextEdit{Range: r.rangeOf(e.Span), NewText: e.Text}
}
