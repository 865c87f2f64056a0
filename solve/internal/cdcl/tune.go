package cdcl

import (
	"os"
	"strconv"
)

func env(name string, d float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return d
}

var Env = env

var (
	Save            = env("SAVE", 0)
	Shrink          = env("SHRINK", 1) != 0
	InitMoms        = env("MOMS", 1) != 0
	ScoreDecay      = env("DECAY", 0.95)
	Target          = env("TARGET", 1)
	Invert          = env("INVERT", 0) != 0
	Rephase         = env("REPHASE", 1) != 0
	RephaseInterval = env("REPHASEINT", 1000)
	ReduceInterval  = env("REDUCEINT", 1000)
	ReduceShare     = env("REDUCESHARE", 0.75)
	RestartMin      = env("RESTARTMIN", 2)
	LubyUnit        = env("LUBY", 512)
	Mode            = env("MODE", 0)
	StableShare     = env("STABLESHARE", 1)
	ProbeShare      = env("PROBE", 0.02)
	VivifyShare     = env("VIVIFY", 0.1)
	Eliminate       = env("ELIM", 1) != 0
	ElimDelay       = env("ELIMDELAY", 10)
)
