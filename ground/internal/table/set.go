// Package table stores tuples of symbols in flat slices, with hash and ordered
// indexes. Rows are numbered in the order of their arrival and never move.
package table

import (
	"math/bits"

	"github.com/fasp-solver/fasp/ground/program"
)

// A Row is the number of a tuple.
type Row = int32

// NoRow is the result of a search that finds nothing.
const NoRow Row = -1

const maxRows = 1 << 30

// A Set holds distinct tuples of one width. The zero value holds tuples of width 0.
type Set struct {
	Width int
	data  []program.Symbol
	rows  Row
	// Each slot has a row plus one in as many low bits as number the slots, and
	// more bits of the hash above, so that most probes touch no tuple.
	slots    []uint32
	shift    uint8
	fetched  uint8    // keeps the loads of [Set.Prefetch] from being compiled away
	unhashed []uint64 // the rows that [Set.Append] added and [Set.Hash] has not seen
}

// Len returns the number of tuples.
func (s *Set) Len() Row { return s.rows }

// At returns a tuple, which the caller must not change.
func (s *Set) At(row Row) []program.Symbol {
	start := int(row) * s.Width
	return s.data[start : start+s.Width : start+s.Width]
}

// Reset empties the set, in time that does not depend on how large it once was.
func (s *Set) Reset(width int) {
	if len(s.slots) > 64+8*int(s.rows) {
		s.slots = nil
	}
	clear(s.slots)
	s.Width, s.data, s.rows, s.unhashed = width, s.data[:0], 0, nil
}

// probe returns the row of tuple, or else the free slot and the tag for it.
func (s *Set) probe(tuple []program.Symbol) (row Row, slot, tag uint32) {
	hash := program.Hash(0, tuple)
	mask := uint32(len(s.slots) - 1)
	slot, tag = uint32(hash>>(s.shift&63)), uint32(hash)&^mask
next:
	for ; s.slots[slot] != 0; slot = (slot + 1) & mask {
		entry := s.slots[slot] ^ tag
		if entry > mask {
			continue
		}
		stored := s.data[int(entry-1)*len(tuple):]
		for i, symbol := range tuple {
			if stored[i] != symbol {
				continue next
			}
		}
		return Row(entry - 1), slot, tag
	}
	return NoRow, slot, tag
}

// Find returns the row of tuple.
func (s *Set) Find(tuple []program.Symbol) Row {
	if s.slots == nil {
		return NoRow
	}
	row, _, _ := s.probe(tuple)
	return row
}

// Add returns the row of tuple, and whether it is new.
func (s *Set) Add(tuple []program.Symbol) (Row, bool) {
	s.makeRoom()
	row, slot, tag := s.probe(tuple)
	if row != NoRow {
		return row, false
	}
	s.push(tuple)
	s.slots[slot] = tag | uint32(s.rows)
	return s.rows - 1, true
}

func (s *Set) push(tuple []program.Symbol) {
	s.data = append(program.Grow(s.data, len(tuple)), tuple...)
	if s.rows++; s.rows >= maxRows {
		panic(program.LimitError("a predicate passes the limit of 1,073 million atoms"))
	}
}

// Append adds a tuple that is known to be new, where Find does not see it until Hash is called.
func (s *Set) Append(tuple []program.Symbol) Row {
	row := s.rows
	s.push(tuple)
	s.markUnhashed(row)
	return row
}

func (s *Set) markUnhashed(row Row) {
	for int(row>>6) >= len(s.unhashed) {
		s.unhashed = append(s.unhashed, 0)
	}
	s.unhashed[row>>6] |= 1 << (row & 63)
}

// Forget hides a row from Find, so that its tuple can be added anew.
func (s *Set) Forget(row Row) {
	if s.Find(s.At(row)) != row {
		return
	}
	s.markUnhashed(row)
	_, slot, _ := s.probe(s.At(row))
	mask := uint32(len(s.slots) - 1)
	s.slots[slot] = 0
	for slot = (slot + 1) & mask; s.slots[slot] != 0; slot = (slot + 1) & mask { // those behind it may have probed past it
		moved := Row(s.slots[slot]&mask - 1)
		s.slots[slot] = 0
		s.place(moved)
	}
}

// Hash lets Find see a row that Append added.
func (s *Set) Hash(row Row) {
	s.makeRoom()
	s.unhashed[row>>6] &^= 1 << (row & 63)
	s.place(row)
}

func (s *Set) place(row Row) {
	hash := program.Hash(0, s.At(row))
	mask := uint32(len(s.slots) - 1)
	slot := uint32(hash >> (s.shift & 63))
	for s.slots[slot] != 0 {
		slot = (slot + 1) & mask
	}
	s.slots[slot] = uint32(hash)&^mask | uint32(row+1)
}

func (s *Set) makeRoom() {
	if 10*(int(s.rows)+1) > 7*len(s.slots) {
		s.reserveSlots(int(s.rows) + 1)
	}
}

// Prefetch brings the slots of some tuples, laid end to end, into the cache. The
// loads overlap, where probes of a large set would each wait for memory in turn.
func (s *Set) Prefetch(tuples []program.Symbol) {
	var space [32]uint32
	homes := space[:0]
	for ; s.slots != nil && s.Width > 0 && len(tuples) > 0; tuples = tuples[s.Width:] {
		homes = append(homes, uint32(program.Hash(0, tuples[:s.Width])>>(s.shift&63)))
	}
	for _, home := range homes {
		s.fetched += uint8(s.slots[home])
	}
}

// Reserve makes room for n tuples in all.
func (s *Set) Reserve(n int) {
	s.data = program.Grow(s.data, n*s.Width-len(s.data))
	s.reserveSlots(n)
}

func (s *Set) reserveSlots(n int) {
	width := max(3, bits.Len(uint(n*10/7)))
	if 1<<width <= len(s.slots) {
		return
	}
	s.slots, s.shift = make([]uint32, 1<<width), uint8(64-width)
	for row := range s.rows {
		if int(row>>6) >= len(s.unhashed) || s.unhashed[row>>6]&(1<<(row&63)) == 0 {
			s.place(row)
		}
	}
}
