package program

import (
	"strconv"
	"strings"
)

// Find returns the symbol whose text [Symbols.Format] gives, allowing for
// spaces, or None if the text is no term or the table does not have it.
func (t *Symbols) Find(text string) Symbol {
	r := termReader{symbols: t, rest: text}
	if s := r.term(0); strings.TrimSpace(r.rest) == "" {
		return s
	}
	return None
}

// Parse is [Symbols.Find] that adds the term to the table.
func (t *Symbols) Parse(text string) Symbol {
	r := termReader{symbols: t, rest: text, add: true}
	if s := r.term(0); strings.TrimSpace(r.rest) == "" {
		return s
	}
	return None
}

// A termReader reads printed terms. Each method returns None on failure.
type termReader struct {
	symbols *Symbols
	rest    string
	add     bool
}

// maxReadDepth is as deep as a term built by recursion is promised to go.
const maxReadDepth = 200_000

func (r *termReader) accept(prefix string) (ok bool) {
	r.rest, ok = strings.CutPrefix(strings.TrimLeft(r.rest, " "), prefix)
	return ok
}

func (r *termReader) intern(header Symbol, text string, args []Symbol) Symbol {
	name, known := r.symbols.index[text]
	if !known && !r.add {
		return None
	}
	if !known {
		name = r.symbols.Intern(text)
	}
	return r.symbols.intern(header, Symbol(name), args, r.add)
}

func (r *termReader) term(depth int) Symbol {
	switch {
	case depth > maxReadDepth:
		return None
	case r.accept("#inf"):
		return Infimum
	case r.accept("#sup"):
		return Supremum
	case r.accept(`"`):
		return r.quoted()
	}
	start := r.rest
	negated := r.accept("-")
	word := r.rest[:len(r.rest)-len(strings.TrimLeftFunc(r.rest, isWordRune))]
	r.rest = r.rest[len(word):]
	if n, err := strconv.ParseInt(start[:len(start)-len(r.rest)], 10, 64); err == nil {
		if s := SmallInteger(n); s != None {
			return s
		}
		return r.symbols.intern(Symbol(KindInteger)|1<<arityShift, Symbol(n>>32), []Symbol{Symbol(n)}, r.add)
	}
	if first := strings.TrimLeft(word, "_'"); word != "" && (first == "" || first[0] < 'a') {
		return None
	}
	var args []Symbol
	if r.accept("(") {
		for !r.accept(")") {
			arg := r.term(depth + 1)
			if arg == None || !r.accept(",") && !strings.HasPrefix(r.rest, ")") {
				return None
			}
			args = append(args, arg)
		}
	} else if word == "" {
		return None
	}
	return r.intern(functionHeader(len(args), negated), word, args)
}

func isWordRune(c rune) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_' || c == '\''
}

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\n`, "\n")

func (r *termReader) quoted() Symbol {
	for i := 0; i < len(r.rest); i++ {
		switch r.rest[i] {
		case '\\':
			i++
		case '"':
			text := unescaper.Replace(r.rest[:i])
			r.rest = r.rest[i+1:]
			return r.intern(Symbol(KindString), text, nil)
		}
	}
	return None
}
