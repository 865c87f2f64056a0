package layout

import (
	"strings"
	"unicode/utf8"
)

// A page is the text so far. It lines up the comments that end neighbouring lines.
type page struct {
	text         strings.Builder
	line, column int
	tabs         []tab
}

// A tab is the place before a comment that follows code.
type tab struct{ offset, line, column int }

const commentGap = 2

func (p *page) isEmpty() bool { return p.text.Len() == 0 }

func (p *page) write(text string) {
	p.text.WriteString(text)
	if last := strings.LastIndexByte(text, '\n'); last >= 0 {
		p.line, p.column, text = p.line+strings.Count(text, "\n"), 0, text[last+1:]
	}
	p.column += utf8.RuneCountInString(text)
}

func (p *page) newline(indent int, blank bool) {
	if p.isEmpty() {
		return
	}
	if p.write("\n"); blank {
		p.write("\n")
	}
	p.write(strings.Repeat(" ", indent))
}

func (p *page) tab() { p.tabs = append(p.tabs, tab{p.text.Len(), p.line, p.column}) }

func (p *page) String() string {
	if p.isEmpty() {
		return ""
	}
	var out strings.Builder
	text, done := p.text.String(), 0
	for tabs := p.tabs; len(tabs) > 0; {
		n, widest := 1, tabs[0].column
		for ; n < len(tabs) && tabs[n].line == tabs[n-1].line+1 && max(widest, tabs[n].column) <= lineWidth; n++ {
			widest = max(widest, tabs[n].column)
		}
		for _, t := range tabs[:n] {
			out.WriteString(text[done:t.offset])
			out.WriteString(strings.Repeat(" ", widest-t.column+commentGap))
			done = t.offset
		}
		tabs = tabs[n:]
	}
	return out.String() + text[done:] + "\n"
}
