package workspace

import (
	"sort"
	"strings"
	"sync"

	"github.com/fasp-solver/fasp/flp"
)

// A File is one version of a source. It never changes.
type File struct {
	Path    string
	Content string // as the editor or the disk has it
	Text    string // decoded, with "\n" for line ends. Offsets count in this

	key        string
	source     string // what the parser gets
	lineStarts func() []int
	scanOnce   sync.Once
	tokens     []flp.Token
	starts     []int // the index of the first token of each statement
}

func newFile(path, content string) *File {
	text, _ := flp.Decode(content) // the parser reports this error
	return &File{Path: path, Content: content, Text: text, key: keyOf(path), source: content, lineStarts: sync.OnceValue(func() []int {
		starts := []int{0}
		for line := range strings.Lines(text) {
			if strings.HasSuffix(line, "\n") {
				starts = append(starts, starts[len(starts)-1]+len(line))
			}
		}
		return starts
	})}
}

// A Span is a stretch of a file's text.
type Span struct {
	File       *File
	Start, End int
}

// An Edit replaces a span. Its text has "\n" for line ends.
type Edit struct {
	Span
	Text string
}

func (f *File) spanOf(t flp.Token) Span { return Span{f, t.Offset, t.Offset + len(t.Text)} }

func (f *File) mayInclude() bool { return strings.Contains(f.Text, "#include") }

// LineOf returns the number of a line, from 0.
func (f *File) LineOf(offset int) int { return sort.SearchInts(f.lineStarts(), offset+1) - 1 }

// Line returns a line without its end. Past the last line, that is the end of the text.
func (f *File) Line(n int) (text string, start int) {
	if n >= len(f.lineStarts()) {
		return "", len(f.Text)
	}
	start = f.lineStarts()[n]
	text, _, _ = strings.Cut(f.Text[start:], "\n")
	return text, start
}

// Tokens returns all tokens, in order.
func (f *File) Tokens() []flp.Token {
	f.scanOnce.Do(func() {
		f.tokens = make([]flp.Token, 0, len(f.Text)*2/3)                    // growing it would take longer than the parse
		_ = flp.Scan(f.Path, f.Text, flp.ByName, func(tokens []flp.Token) { // the program reports the errors
			first := 0
			for first < len(tokens) && tokens[first].Role == flp.RoleComment {
				first++
			}
			if first < len(tokens) {
				f.starts = append(f.starts, len(f.tokens)+first)
			}
			f.tokens = append(f.tokens, tokens...)
		})
	})
	return f.tokens
}

// tokensFrom returns the tokens that end after offset.
func (f *File) tokensFrom(offset int) []flp.Token {
	tokens := f.Tokens()
	return tokens[sort.Search(len(tokens), func(i int) bool { return f.spanOf(tokens[i]).End > offset }):]
}

// nameAt returns the name that a cursor is in, or just behind.
func (f *File) nameAt(offset int) (flp.Token, bool) {
	for _, t := range f.tokensFrom(offset - 1) {
		if t.Offset > offset {
			break
		}
		if isName(t) {
			return t, true
		}
	}
	return flp.Token{}, false
}

func isName(t flp.Token) bool {
	word := strings.TrimLeft(t.Text, "_'")
	return t.Arities != nil || t.Role == flp.RoleUnknown && word != "" && 'a' <= word[0] && word[0] <= 'z'
}

// statementAt returns the tokens of the last statement that starts at or before offset.
func (f *File) statementAt(offset int) []flp.Token {
	tokens := f.Tokens()
	next := sort.Search(len(f.starts), func(i int) bool { return tokens[f.starts[i]].Offset > offset })
	if next == 0 {
		return nil
	}
	end := len(tokens)
	if next < len(f.starts) {
		end = f.starts[next]
	}
	for tokens[end-1].Role == flp.RoleComment {
		end--
	}
	return tokens[f.starts[next-1]:end]
}
