package flp

import (
	"math"
	"math/bits"
)

// Apply computes an operator of terms on integers; a unary one ignores b.
// If defined is false the result is no value at all, as for a division by zero.
// If it is true and exact is false, the result does not fit in 64 bits.
func (op Op) Apply(a, b int64) (result int64, defined, exact bool) {
	switch op {
	case Add:
		result = a + b
		return result, true, (result > a) == (b > 0)
	case Subtract:
		result = a - b
		return result, true, (result < a) == (b > 0)
	case Multiply:
		result, exact = multiply(a, b)
		return result, true, exact
	case Divide:
		if b == 0 {
			return 0, false, true
		}
		return a / b, true, a != math.MinInt64 || b != -1
	case Remainder:
		if b == 0 {
			return 0, false, true
		}
		return a % b, true, true
	case Power:
		return power(a, b)
	case BitAnd:
		return a & b, true, true
	case BitOr:
		return a | b, true, true
	case BitXor:
		return a ^ b, true, true
	case BitNot:
		return ^a, true, true
	case Minus:
		return -a, true, a != math.MinInt64
	case Absolute:
		return max(a, -a), true, a != math.MinInt64
	}
	return 0, false, true
}

func multiply(a, b int64) (int64, bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	signedHigh := int64(high) - a>>63&b - b>>63&a
	return int64(low), signedHigh == int64(low)>>63
}

// power follows clingo: a negative exponent gives 0, and is undefined on 0.
func power(base, exponent int64) (result int64, defined, exact bool) {
	if exponent < 0 {
		return 0, base != 0, true
	}
	for result, exact = 1, true; exponent > 0 && exact; exponent >>= 1 {
		if exponent&1 != 0 {
			result, exact = multiply(result, base)
		}
		if exponent > 1 && exact {
			base, exact = multiply(base, base)
		}
	}
	return result, true, exact
}

// Holds reports whether a comparison holds of two terms whose order is -1, 0 or +1.
func (op Op) Holds(order int) bool {
	switch op {
	case Equal, Equivalent:
		return order == 0
	case Less:
		return order < 0
	case LessEqual:
		return order <= 0
	case Greater:
		return order > 0
	case GreaterEqual:
		return order >= 0
	}
	return order != 0
}
