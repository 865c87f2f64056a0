//go:build !faspcheck

package tour

import "github.com/fasp-solver/fasp/solve/internal/cdcl"

type windows struct{}

func (*windows) noteWindows(*cdcl.Solver) {}
func (*Tour) checkCut([]Lit)              {}
func (*Tour) checkUnused(arc)             {}
func (*cycles) checkCycle(Lit, []Lit)     {}
func (*Finder) checkModels(*Tour)         {}
