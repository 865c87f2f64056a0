package table

import (
	"math"
	"math/bits"

	"github.com/fasp-solver/fasp/ground/program"
)

// A Column describes the values in one column of a set.
type Column struct {
	Distinct float64 // an estimate
	AllSmall bool    // every value is a small integer
}

// Describe reads a column once. It counts distinct values by the share of a bitmap that their hashes leave empty.
func (s *Set) Describe(column int) Column {
	width := max(6, min(22, bits.Len(uint(s.rows))+1))
	bitmap := make([]uint64, 1<<(width-6))
	small := program.Symbol(1)
	for i := column; i < len(s.data); i += s.Width {
		small &= s.data[i]
		h := program.Hash(0, s.data[i:i+1]) >> (64 - width)
		bitmap[h>>6] |= 1 << (h & 63)
	}
	size, set := float64(64*len(bitmap)), 0
	for _, word := range bitmap {
		set += bits.OnesCount64(word)
	}
	estimate := math.Round(-size * math.Log(1-float64(set)/(size+1)))
	return Column{Distinct: max(1, min(estimate, float64(s.rows))), AllSmall: small == 1}
}
