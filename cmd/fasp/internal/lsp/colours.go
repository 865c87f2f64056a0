package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/fasp-solver/fasp/flp"
)

// A colour is an index into the legend.
type colour uint32

const (
	colourComment colour = iota
	colourKeyword
	colourNumber
	colourString
	colourOperator
	colourVariable
	colourProperty
	colourType
	colourFunction
	colourEnumMember
	colourMacro
	colourParameter
	colourNamespace
)

var legend = protocol.SemanticTokensLegend{
	TokenTypes: []string{
		"comment", "keyword", "number", "string", "operator", "variable", "property", "type", "function", "enumMember", "macro", "parameter", "namespace",
	},
	TokenModifiers: []string{"definition"},
}

var roleColours = map[flp.Role]colour{
	flp.RoleComment: colourComment, flp.RoleVerbatim: colourString, flp.RoleKeyword: colourKeyword, flp.RoleNumber: colourNumber,
	flp.RoleString: colourString, flp.RoleVariable: colourVariable, flp.RoleLabel: colourNamespace,
	flp.RoleOperator: colourOperator, flp.RoleRelation: colourOperator, flp.RoleConnective: colourKeyword,
}

func (s *server) SemanticTokensFull(_ context.Context, params *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	f, err := s.file(params.TextDocument)
	if err != nil {
		return nil, err
	}
	p, data := s.workspace.ProgramOf(f), []uint32{}
	var r ruler
	var last protocol.Position
	for _, t := range f.Tokens() {
		c, ok := roleColours[t.Role]
		if symbols := p.SymbolsOf(t); symbols != nil {
			c = looks[p.KindOf(symbols[0])].colour
		} else if !ok {
			continue
		}
		modifiers, offset := uint32(0), t.Offset
		if t.Defines {
			modifiers = 1
		}
		for line := range strings.SplitSeq(t.Text, "\n") { // not all clients take a token of several lines
			if at := r.position(f, offset); line != "" {
				if at.Line != last.Line {
					last.Character = 0
				}
				data, last = append(data, at.Line-last.Line, at.Character-last.Character, units(line), uint32(c), modifiers), at
			}
			offset += len(line) + 1
		}
	}
	return &protocol.SemanticTokens{Data: data}, nil
}
