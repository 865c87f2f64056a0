package explain_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground"
	"github.com/fasp-solver/fasp/solve/explain"
	"github.com/fasp-solver/fasp/translate"
)

func explainer(t testing.TB, text string) *explain.Explainer {
	t.Helper()
	var source flp.Program
	if err := source.Parse("t.lp", text, flp.ByName); err != nil {
		t.Fatal(err)
	}
	rules, err := translate.Program(context.Background(), &source)
	if err != nil {
		t.Fatal(err)
	}
	return &explain.Explainer{Rules: rules, Ground: ground.Program}
}

// outline leaves out the rules, and keeps what is claimed.
func outline(n *explain.Node) string {
	text := n.Kind + " " + n.Text
	for _, child := range n.Children {
		text += " [" + outline(child) + "]"
	}
	return text
}

func repeat(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format, i, (i+1)%n)
	}
	return text.String()
}

func TestALongPoolIsExplainedAsAShortOneIs(t *testing.T) {
	const source = "r. p(%[1]s-1). q(%[1]s-1) :- r. u(%[1]s-1) :- not r."
	short, long := fmt.Sprintf(source, repeat(9, "%[1]d;")), fmt.Sprintf(source, repeat(12_000, "%[1]d;"))
	for _, subject := range []string{"p(7)", "q(7)", "u(7)", "p(-2)", "q(-2)"} {
		var outlines []string
		for _, text := range []string{short, long} {
			tree, err := explainer(t, text).WhyNot(context.Background(), subject)
			if err != nil {
				t.Fatal(err)
			}
			outlines = append(outlines, outline(tree))
		}
		if outlines[0] != outlines[1] {
			t.Errorf("%s\nwith a short pool: %s\nwith a long one: %.300s", subject, outlines[0], outlines[1])
		}
	}
}

func BenchmarkVerifyALoop(b *testing.B) {
	for _, n := range []int{2_000, 20_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			items, err := explain.ReadModel("model", repeat(n, "a(%[1]d) "))
			if err != nil {
				b.Fatal(err)
			}
			for b.Loop() {
				verdict, err := explainer(b, "{b}. a(0) :- b.\n"+repeat(n, "a(%[2]d) :- a(%[1]d).\n")).Verify(context.Background(), items)
				if err != nil || verdict.Children[0].Kind != "unfounded" {
					b.Fatal(verdict, err)
				}
			}
		})
	}
}
