package flp

// A Pos is a place in the sources of a [Program]. Zero means none.
type Pos uint32

// An Op is an operator, a comparison, a kind of assignment or an aggregate function.
type Op uint8

// The operators of terms.
const (
	Add Op = iota + 1
	Subtract
	Multiply
	Divide
	Remainder
	Power
	BitAnd
	BitOr
	BitXor
	Minus
	BitNot
	Absolute
)

// Result is a Binary that only package translate makes. Its first operand is a call, for
// which see [Term.IsCall]. It is the n-th result of that, from 1, and for n = 0 their number.
const Result Op = 24

// The comparisons.
const (
	Equal   Op = iota + 32
	Apart      // both sides are defined, and differ
	Unequal    // the negation of Equal, so true if a side is undefined
	Less
	LessEqual
	Greater
	GreaterEqual
	Equivalent
)

// The kinds of assignment, and the aggregate functions.
const (
	Assign  Op = iota + 64 // :=
	Default                // ^=
	In
	Some
	Count
	Sum
	SumPlus
	Min
	Max
	Set // braces alone: a choice, or a count of literals
)

// The connectives and quantifiers of a formula.
const (
	And Op = iota + 96
	Or
	Implies // ->
	If      // :-
	Iff     // <->
	Negation
	ForAll
	ForSome
)

// Mirror returns the comparison that holds with the sides swapped.
func (op Op) Mirror() Op {
	switch op {
	case Less:
		return Greater
	case LessEqual:
		return GreaterEqual
	case Greater:
		return Less
	case GreaterEqual:
		return LessEqual
	}
	return op
}

// Negate returns the comparison that holds of two defined terms just when op does not.
func (op Op) Negate() Op {
	switch op {
	case Less:
		return GreaterEqual
	case LessEqual:
		return Greater
	case Greater:
		return LessEqual
	case GreaterEqual:
		return Less
	case Apart, Unequal:
		return Equal
	}
	return Apart
}

// A TermKind says which fields of a [Term] are in use.
type TermKind uint8

// The kinds of term.
const (
	Number   TermKind = iota // Int
	String                   // Name, unescaped
	Variable                 // Name
	Function                 // Name and Args; a constant has no Args, a tuple no Name
	Infimum
	Supremum
	Unary    // Op and one of Args
	Binary   // Op and two Args
	Interval // two Args
	Pool     // the alternatives in Args
)

// A Term is a node of a term's tree. Later stages share subtrees and never change them.
type Term struct {
	Kind TermKind
	Op   Op
	// Evaluable marks a Function that is evaluable unless declared a constructor.
	Evaluable bool
	Pos       Pos
	Int       int64
	Name      string
	Args      []*Term
}

// A Sign is the number of times that "not" precedes a literal.
type Sign uint8

// The signs.
const (
	Positive Sign = iota
	Not
	NotNot
)

// A LiteralKind says which fields of a [Literal] are in use.
type LiteralKind uint8

// The kinds of literal. Only package translate makes Holds and Exists.
const (
	Atom LiteralKind = iota // Term: a Function, its Minus, or a Pool of those
	True
	False
	Comparison  // Term, then a chain of Guards
	Defined     // \E Term
	Assignment  // the cell Term and Op; Value for Assign and Default, else Elements
	Aggregate   // Op, Elements, and Guards that stand to its right
	Conditional // one of Elements, with a Head and a Condition
	Disjunction // Elements, each with a Head
	Holds       // the cell Term has Value
	Exists      // the Condition of one of Elements holds for some values of its own variables
	Theory      // Term: a String, the name without "&"; Elements, each with one of Terms; at most one of Guards
	// Compound is a formula with Op. Its operands are the Condition of the first of Elements. Each
	// other element has a quantified variable in Terms, and as its Head nil or the atom sort(variable).
	Compound
)

// A Literal is a head, or a member of a body or condition.
type Literal struct {
	Kind LiteralKind
	Sign Sign
	Op   Op
	// Partial says that undefined arithmetic here is an undefined term, as in
	// the paper, and does not drop the rule instance, as in clingo.
	Partial  bool
	Pos      Pos
	Term     *Term
	Value    *Term
	Guards   []Guard
	Elements []*Element
}

// A Guard is a comparison with its right side.
type Guard struct {
	Op   Op
	Term *Term
}

// An Element is a member of an aggregate, set, disjunction or conditional literal.
type Element struct {
	Terms     []*Term
	Head      *Literal
	Condition []*Literal
}

// A StatementKind says which fields of a [Statement] are in use.
type StatementKind uint8

// The kinds of statement. A directive that lists several items gives one
// statement for each, and #minimize and #maximize give weak constraints.
const (
	Rule               StatementKind = iota // Head, nil in a constraint, and Body
	Weak                                    // Terms: weight, priority, the rest of the tuple; Body
	Query                                   // Head
	ShowTerm                                // one of Terms; Body
	External                                // Head, Body; Terms: the truth value
	Project                                 // Head, Body
	Heuristic                               // Head, Body; Terms: bias, priority, modifier
	Edge                                    // two Terms; Body
	Const                                   // Name; one of Terms; Arity is the precedence: 0 default, 1 override, 2 command line
	ShowNothing                             // #show.
	ShowSignature                           // Name, with "-" for classical negation, and Arity
	ShowFunction                            // Name, Arity
	ProjectSignature                        // Name, Arity
	DeclareDefined                          // Name, Arity
	DeclareFunction                         // Name, Arity; with a rank, Terms: the argument sorts, then the range
	DeclareConstructor                      // Name, Arity
	DeclarePredicate                        // Name, Arity; Terms: the argument sorts
	DeclareSort                             // Name; Head: nil, or an Assignment whose Elements are the members
	DeclareVariable                         // Name; Terms: the sort
	Formula                                 // one of Body, a Compound or a literal without a Sign
	Universe                                // Head: an Assignment whose Elements are the members
)

// A Statement is a rule or a directive.
type Statement struct {
	Kind StatementKind
	// Unused marks a statement of a #program part other than base, and Part is its heading.
	Unused   bool
	Part     *Part
	Pos, End Pos
	Name     string
	Arity    int
	Head     *Literal
	Body     []*Literal
	Terms    []*Term
}
