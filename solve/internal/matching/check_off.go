//go:build !faspcheck

package matching

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

const forced = 1

func (family) check([]cdcl.Lit) {}
