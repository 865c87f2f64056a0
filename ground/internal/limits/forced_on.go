//go:build faspcheck

package limits

import (
	"os"
	"strconv"
)

// Forced divides the sizes from which a technique is used, so that the smallest programs reach them all.
const Forced = 1e6

// Small is 1, so that every cell is wide, unless the environment has a greater FASP_SMALL, so that narrow and wide cells meet.
var Small = func() int64 {
	n, _ := strconv.ParseInt(os.Getenv("FASP_SMALL"), 10, 64)
	return max(1, n)
}()
