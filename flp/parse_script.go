package flp

import (
	"regexp"
	"strings"
)

// A Script is the Python code between "#script (python)" and "#end.".
type Script struct {
	// Pos is the place at which Code starts.
	Pos  Pos
	Code string
}

var scriptEnd = regexp.MustCompile(`#end\s*\.`)

// script parses from "#script" on. The scanner must not see the code.
func (p *parser) script() {
	pos := p.pos()
	p.next()
	p.accept(tokOpenParen)
	language := p.lexeme()
	isWellFormed := p.accept(tokName) && p.tok == tokCloseParen
	start := p.start
	if isWellFormed {
		start = p.end
	}
	end := scriptEnd.FindStringIndex(p.text[start:])
	switch {
	case !isWellFormed:
		p.report(pos, "this #script does not name its language", "write it as #script (python) … #end.")
	case end == nil:
		p.report(pos, "this #script is never closed", "end it with #end.")
	case strings.EqualFold(language, "lua"):
		p.report(pos, "#script (lua) is not supported: fasp runs no Lua", "write the script in Python")
	case language != "python":
		p.report(pos, "#script ("+language+") is not supported", "write the script in Python")
	case p.program.OnScript == nil:
		p.report(pos, "this #script runs only with --scripts", "a script can do all that you can, so give that flag only if you trust the program")
	default:
		p.program.OnScript(Script{p.source.base + Pos(start), p.text[start : start+end[0]]})
	}
	if p.end = len(p.text); end != nil {
		p.end = start + end[1]
	}
	p.noteSpan(p.statementStart, p.end, RoleVerbatim)
	p.next()
}
