package cdcl

// The search takes turns among three modes, each of which wins by far on some problems.
type mode uint8

const (
	// fresh decides by activity and always with the initial phases. It suits problems
	// where a failed guess is a bad place to go on from, as in planning and in guess-and-check.
	fresh mode = iota
	// stable steers towards its target phases, to find models.
	stable
	// focused restarts whenever the glue rises and follows the latest conflicts, to find proofs.
	focused
	modes
)

// shares is the time of each mode in a round, relative to the first turn.
var shares = [modes]float64{fresh: 1, stable: 2, focused: 0.3}

// restartUnits is the conflicts between restarts: for focused the least, and else the unit of the Luby sequence.
var restartUnits = [modes]int64{fresh: 100, stable: 128, focused: 2}

// firstTurn is the conflicts of the first turn, whose ticks measure all later ones.
const firstTurn = 300 / forced

func (s *Solver) byActivity() bool { return s.mode != focused }

func (s *Solver) switchIsDue() bool {
	return s.switches == 0 && s.Conflicts >= firstTurn || s.switches > 0 && s.ticks >= s.nextSwitch
}

// switchMode makes the turns longer with each round.
func (s *Solver) switchMode() {
	if s.switches++; s.switches == 1 {
		s.turnTicks = s.ticks
	}
	s.Backtrack(s.assumedLevels())
	s.startTurn((s.mode + 1) % modes)
}

func (s *Solver) startTurn(m mode) {
	if s.mode = m; s.Decider != nil && s.mode == focused {
		s.mode = fresh // a decider reads the activities
	}
	round := float64(1 + s.switches/int64(modes))
	s.nextSwitch = s.ticks + int64(float64(s.turnTicks)*round*round*shares[s.mode])
	s.luby, s.lubyIndex, s.targetSize = 1, 1, 0
	s.refill()
	s.planRestart()
}
