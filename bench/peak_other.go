//go:build !unix

package bench

import "os"

// peakMegabytes is not measured here.
func peakMegabytes(*os.ProcessState) float64 { return 0 }
