package translate

import (
	"slices"

	"github.com/fasp-solver/fasp/flp"
)

// "s === t" is an implication. Inside an aggregate it has to become an auxiliary
// atom, and on a positive loop that is exact only if the aggregate is monotone.

// refuseInexact returns an error for the first such form on a loop, or nil.
func (r *Result) refuseInexact() error {
	for _, s := range r.Rules {
		for _, l := range s.Body {
			if s.Head == nil || l.Kind != flp.Aggregate || l.Sign != flp.Positive || isMonotone(l) {
				continue
			}
			for _, e := range l.Elements {
				i := slices.IndexFunc(e.Condition, func(member *flp.Literal) bool { return member.Op == flp.Equivalent && r.dependsOn(member, s.Head) })
				if i >= 0 {
					return flp.Diagnostics{r.Source.Diagnose(l.Pos, "this has no exact translation: === stands in an aggregate that is not monotone, on a positive loop with its cells",
						`use fasp solve or fasp ground, or write "not not" before the ===`)}
				}
			}
		}
	}
	return nil
}

// isMonotone reports whether more members can only help an aggregate hold.
func isMonotone(l *flp.Literal) bool {
	mayBeNegative := func(e *flp.Element) bool {
		return len(e.Terms) > 0 && (e.Terms[0].Kind != flp.Number || e.Terms[0].Int < 0)
	}
	return l.Value == nil && (l.Op != flp.Sum || !slices.ContainsFunc(l.Elements, mayBeNegative)) && !slices.ContainsFunc(l.Guards, func(g flp.Guard) bool {
		if l.Op == flp.Min {
			g.Op = g.Op.Mirror()
		}
		return g.Op != flp.Greater && g.Op != flp.GreaterEqual
	})
}

func eachPositive(l *flp.Literal, visit func(Signature)) {
	if l == nil || l.Sign != flp.Positive {
		return
	}
	if l.Kind == flp.Atom || l.Kind == flp.Holds {
		visit(signatureOf(l))
	}
	for _, e := range l.Elements {
		eachPositive(e.Head, visit)
		for _, member := range e.Condition {
			eachPositive(member, visit)
		}
	}
}

// dependsOn reports whether l depends positively on what a head derives.
func (r *Result) dependsOn(l, head *flp.Literal) (found bool) {
	derivers := map[Signature][]*flp.Statement{}
	for _, s := range r.Rules {
		if s.Kind == flp.Rule {
			forEachHeadAtom(s.Head, func(l *flp.Literal) { derivers[signatureOf(l)] = append(derivers[signatureOf(l)], s) })
		}
	}
	reached := map[Signature]bool{}
	var reach func(Signature)
	reach = func(s Signature) {
		if reached[s] {
			return
		}
		reached[s] = true
		for _, rule := range derivers[s] {
			for _, member := range rule.Body {
				eachPositive(member, reach)
			}
			for _, e := range rule.Head.Elements {
				for _, member := range e.Condition {
					eachPositive(member, reach)
				}
			}
		}
	}
	eachPositive(l, reach)
	forEachHeadAtom(head, func(l *flp.Literal) { found = found || reached[signatureOf(l)] })
	return found
}
