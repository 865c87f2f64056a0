//go:build !faspcheck

package relax

import "github.com/fasp-solver/fasp/solve/internal/integer"

const forced = 1

type witness struct{}

func (*Relaxation) witness(int64) witness                                   { return witness{} }
func (*Relaxation) checkExplanation(witness, Lit, []Lit, []integer.Premise) {}
func (*Relaxation) checkRoot(int64, int64)                                  {}
func (*Relaxation) checkModels()                                            {}
func (*Relaxation) checkCut(int64)                                          {}
