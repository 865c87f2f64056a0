package flp

import (
	"fmt"
	"math"
	"reflect"
	"strings"
)

// A FactList holds the plain facts of one predicate, or the plain assignments
// of one function. Most of a large input is of this kind.
type FactList struct {
	Name  string
	Arity int
	// Assigns says that each fact is f(args) := value, with the value after the arguments.
	Assigns bool
	Args    []FactArg // of all facts, one after the other
	Pos     []Pos     // of each fact
}

// A FactArg is twice an integer, or one more than twice an index into [Program.Constants].
type FactArg int64

type factKey struct {
	name    string
	arity   int
	assigns bool
}

// Fact returns the i-th fact of a list as a statement.
func (p *Program) Fact(list *FactList, i int) *Statement {
	width, pos := len(list.Args)/len(list.Pos), list.Pos[i]
	terms := make([]*Term, width)
	for j, arg := range list.Args[i*width : (i+1)*width] {
		t := Term{Int: int64(arg >> 1)}
		if arg&1 != 0 {
			t = *p.Constants[arg>>1]
		}
		t.Pos = pos
		terms[j] = &t
	}
	head := &Literal{Pos: pos, Term: &Term{Kind: Function, Pos: pos, Name: list.Name, Args: terms[:list.Arity]}}
	if list.Assigns {
		head.Kind, head.Op, head.Value = Assignment, Assign, terms[list.Arity]
	}
	return &Statement{Pos: pos, Head: head}
}

func (p *Program) factList(key factKey) *FactList {
	list := p.factLists[key]
	if list == nil {
		if p.factLists == nil {
			p.factLists = map[factKey]*FactList{}
		}
		list = &FactList{Name: key.name, Arity: key.arity, Assigns: key.assigns}
		p.factLists[key] = list
		p.Facts = append(p.Facts, list)
	}
	return list
}

// constant interns a name, or a string in its quotes.
func (p *Program) constant(spelling string) FactArg {
	arg, known := p.constants[spelling]
	if known {
		return arg
	}
	t := &Term{Kind: Function, Name: spelling}
	if spelling[0] == '"' {
		t.Kind, t.Name = String, unquote(spelling)
	}
	if p.constants == nil {
		p.constants = map[string]FactArg{}
	}
	arg = FactArg(len(p.Constants))<<1 | 1
	p.constants[spelling] = arg
	p.Constants = append(p.Constants, t)
	return arg
}

// plainFact reads name(constants). or name(constants) := constant. without
// building a tree. On any other statement it leaves the scanner as it was.
func (p *parser) plainFact() bool {
	saved, pos := p.scanner, p.pos()
	key := factKey{name: p.lexeme()}
	p.next()
	p.factArgs = p.factArgs[:0]
	ok := p.part == nil
	if ok && p.accept(tokOpenParen) {
		for ok = p.factArg(); ok && p.accept(tokComma); {
			ok = p.factArg()
		}
		ok = ok && p.accept(tokCloseParen)
	}
	key.arity = len(p.factArgs)
	if ok && p.accept(tokAssign) {
		key.assigns, ok = true, p.factArg()
	}
	if !ok || !p.accept(tokDot) {
		p.scanner = saved
		return false
	}
	if l := p.lastFacts; l == nil || key != (factKey{l.Name, l.Arity, l.Assigns}) {
		p.lastFacts = p.program.factList(key)
	}
	list := p.lastFacts
	if n := len(list.Pos); n == cap(list.Pos) {
		room := n + 1 + p.factsAhead(list.Name, n, p.start-saved.start)
		list.Args, list.Pos = append(make([]FactArg, 0, room*len(p.factArgs)), list.Args...), append(make([]Pos, 0, room), list.Pos...)
	}
	list.Args, list.Pos = append(list.Args, p.factArgs...), append(list.Pos, pos)
	return true
}

// factsAhead guesses how many facts will follow the n of a full list, from the text of about
// 16n more. Plain doubling would take twice the fresh memory, and that is most of the time of a large input.
func (p *parser) factsAhead(name string, n, length int) int {
	if n < 1024 {
		return n
	}
	ahead := p.text[p.start:]
	if len(ahead)/n/16 > length {
		ahead = ahead[:16*n*length]
	}
	return min(max(n/4, strings.Count(ahead, name+"(")), 16*n)
}

// maxPlainDigits keeps twice the integer inside 64 bits.
const maxPlainDigits = 18

func (p *parser) factArg() bool {
	negative := p.accept(tokMinus)
	text, tok := p.lexeme(), p.tok
	p.next()
	switch {
	case tok == tokNumber && len(text) <= maxPlainDigits && (text[0] != '0' || len(text) == 1):
		n := FactArg(0)
		for i := range len(text) {
			n = 10*n + FactArg(text[i]-'0')
		}
		if negative {
			n = -n
		}
		p.factArgs = append(p.factArgs, n<<1)
	case !negative && (tok == tokString || tok == tokName && p.tok != tokOpenParen):
		p.factArgs = append(p.factArgs, p.program.constant(text))
	default:
		return false
	}
	return true
}

// A Name is a symbolic constant, such as red, as an argument of [Program.AddFact].
type Name string

// AddFact adds the fact name(args). An argument is a Go integer, a string, a
// [Name], or a []any of those for a tuple. No argument is read as source text.
func (p *Program) AddFact(name string, args ...any) error {
	return p.addGoFact(factKey{name, len(args), false}, args)
}

// AddValue adds the assignment name(args) := value, with arguments as for [Program.AddFact].
func (p *Program) AddValue(name string, args []any, value any) error {
	return p.addGoFact(factKey{name, len(args), true}, append(args[:len(args):len(args)], value))
}

func (p *Program) addGoFact(key factKey, values []any) error {
	if _, err := goTerm(Name(key.name), 0); err != nil {
		return err
	}
	tuple, err := goTerm(values, 0)
	if err != nil {
		return err
	}
	head := &Literal{Term: &Term{Kind: Function, Name: key.name, Args: tuple.Args[:key.arity]}}
	if key.assigns {
		head.Kind, head.Op, head.Value = Assignment, Assign, tuple.Args[key.arity]
	}
	p.Statements = append(p.Statements, &Statement{Head: head})
	return nil
}

func goTerm(value any, depth int) (*Term, error) {
	switch v := value.(type) {
	case Name:
		s := scanner{text: string(v)}
		if s.next(); s.tok != tokName || s.lexeme() != s.text {
			return nil, fmt.Errorf("flp: %q is not a name: a name starts with a small letter", s.text)
		}
		return &Term{Kind: Function, Name: string(v)}, nil
	case []any:
		if depth > maxNesting {
			return nil, fmt.Errorf("flp: a tuple is nested more than %d deep", maxNesting)
		}
		tuple := &Term{Kind: Function, Args: make([]*Term, len(v))}
		for i, member := range v {
			var err error
			if tuple.Args[i], err = goTerm(member, depth+1); err != nil {
				return nil, err
			}
		}
		return tuple, nil
	}
	switch v := reflect.ValueOf(value); {
	case v.Kind() == reflect.String:
		return &Term{Kind: String, Name: v.String()}, nil
	case v.CanInt():
		return &Term{Int: v.Int()}, nil
	case v.CanUint() && v.Uint() <= math.MaxInt64:
		return &Term{Int: int64(v.Uint())}, nil
	}
	return nil, fmt.Errorf("flp: %v of type %T is no term: use a 64-bit integer, a string, a Name or a []any", value, value)
}
