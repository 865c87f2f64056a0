package program_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/fasp-solver/fasp/ground/program"
)

func TestEnclosuresHoldEveryResult(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		op := program.Operation(rapid.IntRange(int(program.Product), int(program.BitXor)).Draw(t, "op"))
		var operands [2]program.Range
		for i := range operands {
			low := rapid.OneOf(rapid.Int64Range(-20, 20), rapid.Int64Range(-1e12, 1e12)).Draw(t, "low")
			operands[i] = program.Range{Low: low, High: low + rapid.Int64Range(0, 25).Draw(t, "width")}
		}
		r := op.Enclose(operands[0], operands[1])
		for a := operands[0].Low; a <= operands[0].High; a++ {
			for b := operands[1].Low; b <= operands[1].High; b++ {
				if n := op.Apply(a, b); n < r.Low || n > r.High || op.Enclose(program.Range{Low: a, High: a}, program.Range{Low: b, High: b}) != (program.Range{Low: n, High: n}) {
					t.Fatalf("%d and %d give %d, but the enclosure is %v", a, b, n, r)
				}
			}
		}
	})
}
