package flp

type token uint8

const (
	tokEOF     token = iota
	tokIllegal       // scanner.problem says why
	tokName
	tokVariable
	tokNumber
	tokString
	tokKeyword // a word that starts with #
	tokNot
	tokIn // the sign ∈; the word "in" is a name
	tokFalse
	tokDot
	tokDots
	tokComma
	tokSemicolon
	tokColon
	tokIf
	tokWeakIf
	tokAssign
	tokDefault
	tokArrow
	tokOpenParen
	tokCloseParen
	tokOpenBrace
	tokCloseBrace
	tokOpenBracket
	tokCloseBracket
	tokBar
	tokAt
	tokTilde
	tokPlus
	tokMinus
	tokStar
	tokPower
	tokSlash
	tokBackslash
	tokAmpersand
	tokQuestion
	tokCaret
	tokHash
	tokEqual
	tokNotEqual
	tokEquivalent
	tokLess
	tokLessEqual
	tokGreater
	tokGreaterEqual
	tokIff
	tokOr // this and the next three are signs; their words are names
	tokForAll
	tokForSome
	tokTrue
	tokenCount
)

type spelling struct {
	text string
	tok  token
}

// punctuation lists the signs by their first byte, longest first.
var punctuation = [128][]spelling{
	'.':  {{"..", tokDots}, {".", tokDot}},
	',':  {{",", tokComma}},
	';':  {{";", tokSemicolon}},
	':':  {{":-", tokIf}, {":~", tokWeakIf}, {":=", tokAssign}, {":", tokColon}},
	'(':  {{"(", tokOpenParen}},
	')':  {{")", tokCloseParen}},
	'{':  {{"{", tokOpenBrace}},
	'}':  {{"}", tokCloseBrace}},
	'[':  {{"[", tokOpenBracket}},
	']':  {{"]", tokCloseBracket}},
	'|':  {{"|", tokBar}},
	'@':  {{"@", tokAt}},
	'~':  {{"~", tokTilde}},
	'+':  {{"+", tokPlus}},
	'-':  {{"->", tokArrow}, {"-", tokMinus}},
	'*':  {{"**", tokPower}, {"*", tokStar}},
	'/':  {{"/", tokSlash}},
	'\\': {{"\\", tokBackslash}},
	'&':  {{"&", tokAmpersand}},
	'?':  {{"?", tokQuestion}},
	'^':  {{"^=", tokDefault}, {"^", tokCaret}},
	'=':  {{"===", tokEquivalent}, {"==", tokEqual}, {"=", tokEqual}},
	'!':  {{"!=", tokNotEqual}},
	'<':  {{"<->", tokIff}, {"<=", tokLessEqual}, {"<>", tokNotEqual}, {"<", tokLess}},
	'>':  {{">=", tokGreaterEqual}, {">", tokGreater}},
}

var paperSigns = map[rune]token{
	'←': tokIf, '∧': tokComma, '¬': tokNot, '∈': tokIn, '≠': tokNotEqual, '≡': tokEquivalent,
	'⊥': tokFalse, '≤': tokLessEqual, '≥': tokGreaterEqual, '−': tokMinus,
	'∨': tokOr, '→': tokArrow, '↔': tokIff, '∀': tokForAll, '∃': tokForSome, '⊤': tokTrue,
}

var keywords = []string{
	"#const", "#constructor", "#count", "#defined", "#edge", "#external", "#false", "#formula", "#function",
	"#heuristic", "#include", "#inf", "#infimum", "#max", "#maximise", "#maximize", "#min",
	"#minimise", "#minimize", "#predicate", "#program", "#project", "#script", "#show", "#showf",
	"#some", "#sort", "#sum", "#sup", "#supremum", "#theory", "#true", "#universe", "#var",
}

var comparisons = [tokenCount]Op{
	tokEqual: Equal, tokNotEqual: Unequal, tokHash: Apart, tokEquivalent: Equivalent,
	tokLess: Less, tokLessEqual: LessEqual, tokGreater: Greater, tokGreaterEqual: GreaterEqual,
}

var aggregateFunctions = map[string]Op{"#count": Count, "#sum": Sum, "#sum+": SumPlus, "#min": Min, "#max": Max}

var binaryOperators = [tokenCount]Op{
	tokCaret: BitXor, tokQuestion: BitOr, tokAmpersand: BitAnd, tokPlus: Add, tokMinus: Subtract,
	tokStar: Multiply, tokSlash: Divide, tokBackslash: Remainder, tokPower: Power,
}

const (
	intervalPrecedence = 1
	unaryPrecedence    = 8
)

var precedences = [...]int{BitXor: 2, BitOr: 3, BitAnd: 4, Add: 5, Subtract: 5, Multiply: 6, Divide: 6, Remainder: 6, Power: 7}
