package bench

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

//go:embed cpsat.py
var cpsatDriver []byte

// cpsatFiles is the number of files in a baseline for CP-SAT: the model and the facts. Parameters follow.
const cpsatFiles = 2

func (r Runner) cpsatCommand(baseline []string, scratch string) ([]string, error) {
	if len(baseline) < cpsatFiles {
		return nil, errors.New(`the baseline "cpsat" needs a Python file and a file of facts`)
	}
	driver := filepath.Join(scratch, "cpsat.py")
	parameters := []string{fmt.Sprint("num_search_workers:", max(1, r.Threads))}
	if r.Limit > 0 {
		parameters = append(parameters, fmt.Sprint("max_time_in_seconds:", r.Limit.Seconds()))
	}
	return slices.Concat([]string{r.Python, driver}, baseline, parameters), os.WriteFile(driver, cpsatDriver, 0o600)
}
