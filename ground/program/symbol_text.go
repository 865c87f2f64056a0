package program

import (
	"cmp"
	"strconv"
	"strings"
)

// Compare orders terms as clingo does. It does not recurse, so depth is no limit.
func (t *Symbols) Compare(a, b Symbol) int {
	for a != b {
		if a&b&1 != 0 {
			return cmp.Compare(int32(a), int32(b))
		}
		if order := cmp.Compare(t.Kind(a), t.Kind(b)); order != 0 {
			return order
		}
		if m, ok := t.Int(a); ok {
			n, _ := t.Int(b)
			return cmp.Compare(m, n)
		}
		x, y := t.words[a>>1:], t.words[b>>1:]
		if x[0] != y[0] {
			return cmp.Or(cmp.Compare(x[0]&negatedBit, y[0]&negatedBit), cmp.Compare(x[0], y[0]))
		}
		if x[1] != y[1] {
			return strings.Compare(t.names[x[1]], t.names[y[1]])
		}
		i := 2
		for x[i] == y[i] {
			i++
		}
		a, b = x[i], y[i]
	}
	return 0
}

// Format returns the source text of s.
func (t *Symbols) Format(s Symbol) string { return string(t.Append(nil, s)) }

// Append appends the source text of s. It does not recurse, so depth is no limit.
func (t *Symbols) Append(text []byte, s Symbol) []byte {
	// A term has a frame only while a comma of its own is still to come, so lists and numerals need no stack.
	type frame struct {
		rest    []Symbol // empty for a tuple of one
		closers int
	}
	open := make([]frame, 0, 8)
	closers := 0 // the parentheses that follow s
	for {
		text = t.appendHead(text, s)
		if args := t.Args(s); len(args) > 0 {
			closers++
			if len(args) > 1 || t.Name(s) == "" {
				open, closers = append(open, frame{args[1:], closers}), 0
			}
			text, s = append(text, '('), args[0]
			continue
		}
		for hasNext := false; !hasNext; {
			for ; closers > 0; closers-- {
				text = append(text, ')')
			}
			if len(open) == 0 {
				return text
			}
			text = append(text, ',')
			top := &open[len(open)-1]
			if hasNext = len(top.rest) > 0; hasNext {
				s, top.rest = top.rest[0], top.rest[1:]
			}
			if len(top.rest) == 0 {
				open, closers = open[:len(open)-1], top.closers
			}
		}
	}
}

var escaper = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "\n", `\n`)

func (t *Symbols) appendHead(text []byte, s Symbol) []byte {
	kind := t.Kind(s)
	switch kind {
	case KindInteger:
		n, _ := t.Int(s)
		return strconv.AppendInt(text, n, 10)
	case KindInfimum:
		return append(text, "#inf"...)
	case KindSupremum:
		return append(text, "#sup"...)
	case KindString:
		return append(append(append(text, '"'), escaper.Replace(t.Name(s))...), '"')
	}
	if t.Negated(s) {
		text = append(text, '-')
	}
	if kind == KindConstant && t.Name(s) == "" {
		return append(text, "()"...)
	}
	return append(text, t.Name(s)...)
}
