package flp_test

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/fasp-solver/fasp/flp"
)

func TestArithmeticIsExactOrSaysSo(t *testing.T) {
	operators := map[flp.Op]func(z, a, b *big.Int) *big.Int{
		flp.Add: (*big.Int).Add, flp.Subtract: (*big.Int).Sub, flp.Multiply: (*big.Int).Mul,
		flp.Divide: (*big.Int).Quo, flp.Remainder: (*big.Int).Rem,
		flp.BitAnd: (*big.Int).And, flp.BitOr: (*big.Int).Or, flp.BitXor: (*big.Int).Xor,
		flp.Minus:    func(z, a, _ *big.Int) *big.Int { return z.Neg(a) },
		flp.Absolute: func(z, a, _ *big.Int) *big.Int { return z.Abs(a) },
		flp.BitNot:   func(z, a, _ *big.Int) *big.Int { return z.Not(a) },
		flp.Power:    func(z, a, b *big.Int) *big.Int { return z.Exp(a, b, nil) },
	}
	integers := rapid.OneOf(rapid.Int64(), rapid.Int64Range(-3, 3), rapid.SampledFrom([]int64{math.MinInt64, math.MaxInt64, 1 << 32, -1 << 31, 3037000500}))
	rapid.Check(t, func(t *rapid.T) {
		a, second, exponent := integers.Draw(t, "a"), integers.Draw(t, "b"), rapid.Int64Range(0, 70).Draw(t, "exponent")
		for op, exactly := range operators {
			b := second
			if op == flp.Power {
				b = exponent
			}
			got, defined, exact := op.Apply(a, b)
			if byZero := b == 0 && (op == flp.Divide || op == flp.Remainder); byZero == defined {
				t.Fatalf("%d %v %d: defined is %v", a, op, b, defined)
			} else if byZero {
				continue
			}
			if want := exactly(new(big.Int), big.NewInt(a), big.NewInt(b)); exact != want.IsInt64() || exact && got != want.Int64() {
				t.Fatalf("%d %v %d = %d, exact %v; want %v", a, op, b, got, exact, want)
			}
		}
	})
}
