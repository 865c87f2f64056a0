package program

import (
	"math"
	"slices"
)

// A Symbol is a ground term. Two symbols of one [Symbols] are equal just when their terms are.
// An integer of 31 bits is stored in the symbol itself, doubled and plus one;
// any other symbol is twice its offset in the table.
type Symbol uint32

// The symbols that every table has.
const (
	None     Symbol = 0 // no term: what is undefined
	Infimum  Symbol = 2
	Supremum Symbol = 6
)

// A SymbolKind is a class of terms. The kinds are listed in the order of their terms.
type SymbolKind uint8

// The kinds of symbol.
const (
	KindInfimum SymbolKind = iota
	KindInteger
	KindConstant // a name alone, or the empty tuple
	KindString
	KindCompound // a name with arguments, or a tuple
	KindSupremum
)

// A Name is an interned name or string.
type Name uint32

// Symbols interns terms. It is safe for concurrent reading.
type Symbols struct {
	// words holds a header (kind, sign, number of arguments), a name, and the
	// arguments of each term. A wide integer has its two halves in place of the last two.
	words []Symbol
	slots []uint64 // open addressing: the hash above, the symbol below
	count int
	names []string
	index map[string]Name
}

const (
	kindMask   = 7
	negatedBit = 8
	arityShift = 4
)

// A LimitError is what a table or program panics with when its index type is exhausted.
// Package ground turns it into a diagnostic.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// NewSymbols returns an empty table.
func NewSymbols() *Symbols {
	return &Symbols{
		words: []Symbol{0, Symbol(KindInfimum), 0, Symbol(KindSupremum), 0},
		slots: make([]uint64, 64),
		names: []string{""},
		index: map[string]Name{"": 0},
	}
}

// Small returns the integer that s holds in itself, if it does.
func (s Symbol) Small() (int32, bool) { return int32(s) >> 1, s&1 != 0 }

// SmallInteger returns the symbol of n if that needs no table, and else None.
func SmallInteger(n int64) Symbol {
	if n < -1<<30 || n >= 1<<30 {
		return None
	}
	return Symbol(n<<1 | 1)
}

// Integer returns the symbol of n.
func (t *Symbols) Integer(n int64) Symbol {
	if s := SmallInteger(n); s != None {
		return s
	}
	return t.intern(Symbol(KindInteger)|1<<arityShift, Symbol(n>>32), []Symbol{Symbol(n)}, true)
}

// Int returns the value of s, if it is an integer.
func (t *Symbols) Int(s Symbol) (int64, bool) {
	if s&1 != 0 {
		return int64(int32(s) >> 1), true
	}
	return t.wideInt(s)
}

func (t *Symbols) wideInt(s Symbol) (int64, bool) {
	w := t.words[s>>1:]
	if SymbolKind(w[0]&kindMask) != KindInteger {
		return 0, false
	}
	return int64(w[1])<<32 | int64(w[2]), true
}

// Intern returns the name for text.
func (t *Symbols) Intern(text string) Name {
	name, ok := t.index[text]
	if !ok {
		text = string([]byte(text)) // a slice of the source would keep all of it alive
		name = Name(len(t.names))
		t.index[text], t.names = name, append(t.names, text)
	}
	return name
}

// String returns the symbol of a string.
func (t *Symbols) String(text string) Symbol {
	return t.intern(Symbol(KindString), Symbol(t.Intern(text)), nil, true)
}

func functionHeader(arity int, negated bool) Symbol {
	header := Symbol(KindConstant)
	if arity > 0 {
		header = Symbol(KindCompound) | Symbol(arity)<<arityShift
	}
	if negated {
		header |= negatedBit
	}
	return header
}

// Function returns the symbol of name(args), or of its negation. A tuple has the name 0.
func (t *Symbols) Function(name Name, negated bool, args ...Symbol) Symbol {
	return t.intern(functionHeader(len(args), negated), Symbol(name), args, true)
}

// FindFunction is [Symbols.Function] that only reads: it returns None for a term not yet interned.
func (t *Symbols) FindFunction(name Name, negated bool, args ...Symbol) Symbol {
	return t.intern(functionHeader(len(args), negated), Symbol(name), args, false)
}

// Match returns the arguments of s if it is name(…) with the given sign and arity.
func (t *Symbols) Match(s Symbol, name Name, negated bool, arity int) ([]Symbol, bool) {
	if s&1 != 0 {
		return nil, false
	}
	w := t.words[s>>1:]
	if w[0] != functionHeader(arity, negated) || w[1] != Symbol(name) {
		return nil, false
	}
	return w[2 : 2+arity], true
}

// Negate returns -s for a constant or compound term, and None for any other.
func (t *Symbols) Negate(s Symbol) Symbol {
	if kind := t.Kind(s); kind != KindConstant && kind != KindCompound {
		return None
	}
	return t.intern(t.words[s>>1]^negatedBit, t.words[s>>1+1], t.Args(s), true)
}

// Kind returns the kind of s.
func (t *Symbols) Kind(s Symbol) SymbolKind {
	if s&1 != 0 {
		return KindInteger
	}
	return SymbolKind(t.words[s>>1] & kindMask)
}

// Name returns the text of a string, or the name of a constant or compound term.
func (t *Symbols) Name(s Symbol) string {
	if t.Kind(s) == KindInteger {
		return ""
	}
	return t.names[t.words[s>>1+1]]
}

// Negated reports whether s is a constant or compound term with a minus.
func (t *Symbols) Negated(s Symbol) bool { return s&1 == 0 && t.words[s>>1]&negatedBit != 0 }

// Args returns the arguments of a compound term, which the caller must not change.
func (t *Symbols) Args(s Symbol) []Symbol {
	if t.Kind(s) != KindCompound {
		return nil
	}
	w := t.words[s>>1:]
	return slices.Clip(w[2 : 2+w[0]>>arityShift])
}

// Hash mixes symbols into a seed. Its high bits are the good ones.
func Hash(seed uint64, symbols []Symbol) uint64 {
	for _, s := range symbols {
		seed = (seed ^ seed>>29 + uint64(s)) * 0x9E3779B97F4A7C15
	}
	return (seed ^ seed>>32) * 0xD6E8FEB86659FD93
}

func (t *Symbols) intern(header, name Symbol, args []Symbol, add bool) Symbol {
	hash := Hash((uint64(header)<<32|uint64(name))*0x9E3779B97F4A7C15, args) >> 32
	mask := uint64(len(t.slots) - 1)
	i := hash & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if slot := t.slots[i]; slot>>32 == hash {
			if w := t.words[Symbol(slot)>>1:]; w[0] == header && w[1] == name && slices.Equal(w[2:2+len(args)], args) {
				return Symbol(slot)
			}
		}
	}
	if !add {
		return None
	}
	if len(t.words)+len(args) >= math.MaxInt32-2 {
		panic(LimitError("the terms pass the limit of 8 GiB"))
	}
	s := Symbol(len(t.words)) << 1
	t.words = append(append(Grow(t.words, 2+len(args)), header, name), args...)
	t.slots[i] = hash<<32 | uint64(s)
	if t.count++; 4*t.count > 3*len(t.slots) {
		t.grow()
	}
	return s
}

func (t *Symbols) grow() {
	slots := make([]uint64, 2*len(t.slots))
	mask := uint64(len(slots) - 1)
	for _, slot := range t.slots {
		if slot == 0 {
			continue
		}
		i := slot >> 32 & mask
		for slots[i] != 0 {
			i = (i + 1) & mask
		}
		slots[i] = slot
	}
	t.slots = slots
}
