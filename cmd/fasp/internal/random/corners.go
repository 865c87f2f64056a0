package random

import "strconv"

// Corners is function-free programs with odd terms in every position, and the directives in every form.
var Corners = Family{"corners", false, writeCorners}

// A corners grammar writes safe rules. Nothing on a loop binds a variable, so every grounding ends.
type corners struct {
	*writer
	variables []string
}

func (c *corners) number() string { return strconv.Itoa(c.between(0, 2)) }

// term may be of any type, undefined, a pool or an interval.
func (c *corners) term() string {
	switch n := c.IntN(100); {
	case n < 35 && len(c.variables) > 0:
		return c.oneOf(c.variables...)
	case n < 65:
		return c.number()
	case n < 77:
		return c.oneOf("a", "k", "m", `"s"`, "-1", "-a", "(1,a)", "f(1)", "#inf", "#sup", "()")
	case n < 84:
		return "(" + c.term() + ";" + c.term() + ")"
	case n < 92:
		return "(" + c.oneOf(c.number(), c.number(), c.term()) + ".." + c.oneOf(c.number(), c.term()) + ")"
	case n < 94:
		return c.oneOf("f("+c.term()+")", "|("+c.term()+")|")
	}
	return "(" + c.term() + c.oneOf("+2", "/2", "/0", `\2`, "*2+1", "/"+c.term()) + ")"
}

// atom has a predicate of the given layer. A rule reads lower layers in its conditions,
// which keeps clear of the recursions that clingo misgrounds.
func (c *corners) atom(layer int) string {
	names := [][2]string{{"p", "s"}, {"q", "t"}, {"r", "u"}}[layer]
	if c.chance(40) {
		return c.oneOf("", "", "", "", "", "-") + names[0]
	}
	return names[1] + "(" + c.term() + ")"
}

func (c *corners) literal(layer int) string {
	switch n := c.IntN(100); {
	case n < 15 || layer < 0:
		return c.sign() + c.term() + " " + c.order() + " " + c.term()
	case n < 18:
		link := func() string {
			return c.oneOf(append(c.variables, "0", "1", "2", "a", "(1..2)", "(0;2)")...) + c.oneOf("", "", "/2", "/0")
		}
		return c.sign() + link() + " " + c.order() + " " + link() + " " + c.order() + " " + link()
	case n < 23:
		return c.oneOf("", "not ") + c.oneOf("s(_)", "s(f(_))", "s((_,"+c.term()+"))", "s(_;"+c.term()+")", "d((_,_))")
	case n < 27:
		return c.sign() + c.oneOf("#true", "#true", "#false")
	}
	return c.sign() + c.atom(c.IntN(layer+1))
}

func (c *corners) element(layer int, what func() string) string {
	defer func(outer []string) { c.variables = outer }(c.variables)
	var condition string
	if c.chance(40) {
		c.variables, condition = append(c.variables[:len(c.variables):len(c.variables)], "Z"), "d(Z), "
	}
	return what() + " : " + condition + c.oneOf("#true", c.literal(layer-1))
}

func (c *corners) tuple() string { return c.list(1, 2, ",", c.term) }

func (c *corners) aggregate(function string, layer int, what func() string) string {
	text := function + "{ " + c.list(1, 2, "; ", func() string { return c.element(layer, what) }) + " }"
	if c.chance(60) {
		text += " " + c.order() + " " + c.term()
	}
	if c.chance(20) {
		text = c.term() + " " + c.order() + " " + text
	}
	return text
}

func (c *corners) function() string { return c.oneOf("#count", "#sum", "#sum+", "#min", "#max") }

func (c *corners) body(layer int) string {
	body := "#true"
	if c.variables = nil; c.chance(35) {
		body = c.oneOf("d(X)", "d(X)", "d(X)", "d(X+1)", "d(-X)", "d(f(X);X)", "X = "+c.term(), "X = "+c.function()+"{ "+c.element(layer, c.tuple)+" }")
		c.variables = []string{"X"}
	}
	for range c.between(0, 2) {
		switch c.IntN(10) {
		case 0:
			body += "; " + c.sign() + c.aggregate(c.function(), layer, c.tuple)
		case 1:
			body += "; " + c.element(layer, func() string { return c.literal(layer) })
		case 2:
			body += "; " + c.sign() + c.aggregate("", layer, func() string { return c.sign() + c.atom(c.IntN(layer+1)) })
		default:
			body += "; " + c.literal(layer)
		}
	}
	return body
}

func (c *corners) head(layer int, recursive bool) string {
	atom := func() string { return c.oneOf("", "", "", "", "", "", "not ") + c.atom(layer) }
	switch c.IntN(10) {
	case 0, 1:
		return c.aggregate("", layer, atom)
	case 2:
		function, element := c.function(), func() string { return c.tuple() + " : " + atom() }
		if function == "#sum+" { // with bounds, whether clingo chooses a negative weight hangs on its simplifications
			return "#sum+{ " + c.element(layer, element) + " }"
		}
		return c.aggregate(function, layer, element)
	case 3, 4:
		return c.list(2, 2, "; ", func() string {
			if recursive {
				return c.oneOf(atom(), atom(), c.literal(-1))
			}
			head := atom() // clingo loses instances if a local variable stands in an interval or a pool here
			local := func() string {
				return c.oneOf(head, head, "stu"[layer:layer+1]+"("+c.oneOf(append(c.variables, "1")...)+c.oneOf("", "/2", ",0..1")+")")
			}
			return c.oneOf(atom(), atom(), c.element(layer, local), c.literal(-1))
		})
	}
	return atom()
}

func (c *corners) directive() {
	body, layer := c.body(2), c.IntN(3)
	switch c.IntN(12) {
	case 0, 1:
		c.line("#show %s : %s.", c.oneOf(c.term(), "g("+c.term()+")", "p"), body)
	case 2, 3:
		c.line("#show%s.", c.oneOf("", " p/0", " -p/0", " s/1", " t/1", " q/0", " u/1"))
	case 4:
		c.line("#project %s : %s.", c.atom(layer), body)
	case 5:
		c.line("#project %s.", c.oneOf("p/0", "-p/0", "s/1", "t/1", "q/0", "none/3"))
	case 6, 7:
		c.line(":~ %s. [%s@%s%s]", body, c.term(), c.oneOf("0", "1", "(0;1)", "(0..1)", "a"), c.oneOf("", ","+c.term()))
	case 8:
		c.line("#edge (%s,%s) : %s.", c.term(), c.term(), body)
	case 9:
		c.line("#heuristic %s : %s. [%s@%s,%s]", c.atom(layer), body, c.term(), c.term(), c.oneOf("level", "sign", "true", "false", "init", "factor"))
	default:
		c.variables = nil
		c.line("%s{ %s }.", c.oneOf("#minimize", "#maximize"), c.element(3, c.tuple))
	}
}

// external declares atoms of e/1, whose only rules are those that say plainly whether they can fire.
func (c *corners) external() {
	c.variables = nil
	for _, atom := range []string{"e(" + c.term() + ")", "e(" + c.term() + ",2)"}[:c.between(1, 2)] { // of two values for one atom, clingo takes either
		c.line("#external %s%s.%s", atom, c.oneOf("", "", " : d(1)", " : not d(1)", " : c"), c.oneOf("", " [true]", " [true]", " [false]", " [free]", " [release]", " [(true;release)]", " [7]"))
	}
	c.maybe(20, "#external e(X,3) : d(X). [true]", "#external -e(1). [true]", "#external e(X,4) : d(X), not c. [free]", "#defined e/1.")
	c.maybe(15, "e(1) :- e(1).", "e(1) :- c, not c.", "e(1) :- not e(1), c.", "{ e(1) } :- e(1).", "e(1) :- c.", "e(0) :- d(7).", "e(2).", "e(0); e(1) :- e(0).", "e(X) :- e(X), d(X).")
	c.line("{ c }. %s :- %se(%s).", c.atom(0), c.sign(), c.number())
}

func writeCorners(w *writer) {
	c := &corners{writer: w}
	c.maybe(50, c.oneOf("#const k = 1.", "#const k = k.", "#const k = m.", "#const k = 1+1.", "#const k = f(m). [default]", "#const k = 0. #const k = 2. [override]", "#const k = 1/0.", "#const k = -a."))
	c.maybe(25, c.oneOf("#const m = 2.", "#const m = m.", `#const m = "s".`, "#const p = 1."))
	c.line("d(%s).", c.list(1, 3, ";", c.term))
	c.maybe(60, "{ p; s(0..1) }.")
	if c.chance(25) {
		c.external()
	}
	for range c.between(1, 3) {
		layer := c.IntN(3)
		read := max(0, layer-c.IntN(2))
		body, recursive := c.body(read), read == layer
		c.line("%s :- %s.", c.oneOf(c.head(layer, recursive), c.head(layer, recursive), c.head(layer, recursive), ""), body)
	}
	for range c.between(0, 2) {
		c.directive()
	}
}
