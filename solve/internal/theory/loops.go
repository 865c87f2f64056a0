package theory

// Loops is the atoms on positive loops, with the rules that can derive them.
type Loops struct {
	Atoms    []Lit // the literal of each
	Supports []Support
}

// A Support is a rule, as seen from one strongly connected component.
type Support struct {
	// Lit says that the body holds, and that no atom of a disjunctive head outside Heads does.
	Lit   Lit
	Heads []int32
	// Inner is the positive atoms of the body that are in the component.
	Inner []int32
	// Disjunctive says that the rule derives only one of Heads.
	Disjunctive bool
	// Sum is not nil for a weighted body.
	Sum *SumBody
}

// A SumBody has a weight for each of its support's inner atoms, and its other terms.
type SumBody struct {
	Bound   int64
	Weights []int64
	Outer   []Weighted
}
