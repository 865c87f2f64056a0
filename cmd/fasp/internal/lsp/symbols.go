package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/fasp-solver/fasp/cmd/fasp/internal/workspace"
)

// looks has the protocol's nearest notions for each kind of symbol.
var looks = map[workspace.Kind]struct {
	symbol protocol.SymbolKind
	item   protocol.CompletionItemKind
	colour colour
}{
	workspace.Predicate:   {protocol.SymbolKindStruct, protocol.CompletionItemKindStruct, colourProperty},
	workspace.Sort:        {protocol.SymbolKindEnum, protocol.CompletionItemKindEnum, colourType},
	workspace.Evaluable:   {protocol.SymbolKindFunction, protocol.CompletionItemKindFunction, colourFunction},
	workspace.Constructor: {protocol.SymbolKindConstructor, protocol.CompletionItemKindConstructor, colourEnumMember},
	workspace.Constant:    {protocol.SymbolKindConstant, protocol.CompletionItemKindConstant, colourMacro},
	workspace.Parameter:   {protocol.SymbolKindConstant, protocol.CompletionItemKindConstant, colourParameter},
}

func (s *server) Hover(_ context.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	f, offset, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	text, name := s.workspace.ProgramOf(f).Describe(f, offset)
	if text == "" {
		return nil, nil
	}
	return &protocol.Hover{Contents: &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text}, Range: new(new(ruler).rangeOf(name))}, nil
}

func (s *server) Completion(_ context.Context, params *protocol.CompletionParams) (protocol.CompletionResult, error) {
	f, offset, err := s.cursor(params.TextDocumentPositionParams)
	if err != nil {
		return nil, err
	}
	p := s.workspace.ProgramOf(f)
	c := p.Complete(f, offset)
	items, word := protocol.CompletionItemSlice{}, new(ruler).rangeOf(c.Word)
	add := func(text string, kind protocol.CompletionItemKind) *protocol.CompletionItem {
		items = append(items, protocol.CompletionItem{Label: text, Kind: kind, TextEdit: &protocol.TextEdit{Range: word, NewText: text}})
		return &items[len(items)-1]
	}
	for _, name := range c.Variables {
		add(name, protocol.CompletionItemKindVariable)
	}
	for _, symbol := range c.Symbols {
		kind := p.KindOf(symbol)
		add(symbol.Name, looks[kind].item).Detail.Set(fmt.Sprintf("%v: %v", symbol, kind))
	}
	for _, keyword := range c.Keywords {
		add(keyword, protocol.CompletionItemKindKeyword)
	}
	return items, nil
}

func (s *server) DocumentSymbol(_ context.Context, params *protocol.DocumentSymbolParams) (protocol.DocumentSymbolResult, error) {
	f, err := s.file(params.TextDocument)
	if err != nil {
		return nil, err
	}
	var names, statements ruler
	tree, list := protocol.DocumentSymbolSlice{}, protocol.SymbolInformationSlice{}
	for _, e := range s.workspace.ProgramOf(f).Outline(f) {
		node := protocol.DocumentSymbol{
			Name: e.String(), Detail: new(e.Kind.String()), Kind: looks[e.Kind].symbol,
			Range: statements.rangeOf(e.Statement), SelectionRange: names.rangeOf(e.Name),
		}
		tree = append(tree, node)
		list = append(list, protocol.SymbolInformation{
			BaseSymbolInformation: protocol.BaseSymbolInformation{Name: node.Name, Kind: node.Kind},
			Location:              protocol.Location{URI: params.TextDocument.URI, Range: node.Range},
		})
	}
	if s.hasTrees {
		return tree, nil
	}
	return list, nil
}
