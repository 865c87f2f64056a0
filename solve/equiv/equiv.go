// Package equiv compares two programs. [Strong] decides whether either can replace
// the other inside any program, and [Models] whether both show the same models as they stand.
// A difference always comes with a model that only one of them has.
//
// It stands above the four stages, and calls them as any client would.
package equiv

// Options adjust a comparison. The zero value is a good default.
type Options struct {
	// Extra is the number of new values that [Strong] adds to those that the programs
	// write, unless they declare a #universe. 0 stands for 3, and a negative number for none.
	Extra int
	// Threads is the number of searches that run at once. Below 2, there is one.
	Threads int
	Seed    uint64
}

// A Verdict is the result of a comparison.
type Verdict struct {
	Equivalent bool

	// Values are those over which [Strong] has compared, in term order. They
	// are nil if the programs have no variable and no function, so that the verdict holds for any.
	Values []string
	// Count is the number of different models, if [Models] finds the programs equivalent.
	Count int64

	// Model is, for programs that differ, the atoms and values of a model that only one has.
	// Owner is 0 if that is the first program, and 1 if it is the second.
	Model []string
	Owner int
	// Costs are those of the model, by falling priority. Only [Models] sets them.
	Costs []int64
	// Context is the source text, in either dialect, that [Strong] adds to both programs to tell them apart.
	Context string
}
