package layout

import "strings"

const (
	lineWidth = 100
	step      = 4
	// maxIndent keeps the size of a deeply nested formula linear.
	maxIndent = 60
)

// width is that of words[from:to] on one line.
func (w *writer) width(from, to int) int { return w.words[to-1].to - w.words[from].from }

func (w *writer) fits(from, to int) bool { return w.page.column+w.width(from, to) <= lineWidth }

func (w *writer) fitsAfterGap(from, to int) bool {
	return from == 0 || w.page.column+w.words[to-1].to-w.words[from-1].to <= lineWidth
}

// open writes the gap before a word, unless that is done. A comment or isBreak starts a line at indent.
func (w *writer) open(i, indent int, isBreak bool) {
	if i < w.opened {
		return
	}
	w.opened = i + 1
	next := &w.words[i]
	if isBreak && next.is("}", ")") {
		w.comments(next.above, indent+step, false)
	} else {
		w.comments(next.above, indent, false)
	}
	if isBreak || len(next.above) > 0 {
		w.page.newline(indent, false)
	} else if next.spaced || next.inline != nil {
		w.page.write(" ")
	}
	w.inlineComments(next)
}

func (w *writer) flat(from, to, indent int) {
	for i := from; i < to; i++ {
		w.open(i, indent+step, false)
		w.page.write(w.words[i].Text)
	}
}

// lay writes words[from:to], whose brackets are paired, and breaks its loosest joints if it does not fit.
func (w *writer) lay(from, to, indent int) {
	indent = min(indent, maxIndent)
	if w.open(from, indent, false); w.fits(from, to) {
		w.flat(from, to, indent)
		return
	}
	loosest, ends := w.pieces(from, to)
	switch {
	case loosest == rigid:
		w.layBrackets(from, to, indent)
	case loosest == neck && ends[0] == from+1: // a constraint, whose literals line up after the sign
		w.flat(from, from+1, indent)
		w.lay(from+1, to, w.page.column+1)
	case loosest == neck || loosest == condition:
		w.lay(from, ends[0], indent)
		w.open(ends[0], indent+step, w.brokenCloser <= from || !w.fitsAfterGap(ends[0], to))
		w.lay(ends[0], to, indent+step)
	case from == 0 && strings.HasPrefix(w.words[0].Text, "#"):
		w.layList(from, ends, indent+step, loosest == separator)
	default:
		w.layList(from, ends, indent, loosest == separator && from > 0 && w.words[from-1].fills)
	}
}

// pieces finds the loosest joint outside of brackets, and the ends of the pieces that it separates.
func (w *writer) pieces(from, to int) (loosest joint, ends []int) {
	for i := from; i < to-1; i = w.words[i].next {
		switch j := w.words[i].joint; {
		case j > loosest:
			loosest, ends = j, append(ends[:0], i+1)
		case j == loosest && j != rigid:
			ends = append(ends, i+1)
		}
	}
	return loosest, append(ends, to)
}

// layList gives each piece a line, or with fill as many pieces to a line as fit.
func (w *writer) layList(from int, ends []int, indent int, fill bool) {
	for _, to := range ends {
		w.open(from, indent, !fill || !w.fitsAfterGap(from, to))
		w.lay(from, to, indent)
		from = to
	}
}

// layBrackets writes a stretch without joints, and gives the content of a bracket its own lines where it does not fit.
func (w *writer) layBrackets(from, to, indent int) {
	for i := from; i < to; i++ {
		w.open(i, indent+step, false)
		closer := w.words[i].closer
		if closer <= i+1 {
			w.flat(i, i+1, indent)
			continue
		}
		end := closer + 1
		for end < to && w.words[end].closer == 0 && len(w.words[end].above) == 0 {
			end++
		}
		if w.fits(i, end) {
			w.flat(i, closer+1, indent)
		} else {
			w.flat(i, i+1, indent)
			w.open(i+1, indent+step, true)
			w.lay(i+1, closer, indent+step)
			w.open(closer, indent, true)
			w.flat(closer, closer+1, indent)
			w.brokenCloser = closer
		}
		i = closer
	}
}
