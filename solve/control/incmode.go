package control

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fasp-solver/fasp/flp"
	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// Incmode is the loop of "#include <incmode>.". Step 0 grounds base and check(0), and step t
// grounds step(t) and check(t), with the external query(t) true in that step alone. After each it
// calls search, which returns what came of that. The constants imin, imax and istop end the loop.
func (c *Control) Incmode(ctx context.Context, search func(t int) (solve.Summary, error)) error {
	if c.source.Incmode == 0 {
		if err := c.Add("#include <incmode>."); err != nil {
			return err
		}
	}
	bounds, err := c.incmodeBounds()
	for t, isOver := 0, false; err == nil && int64(t) < bounds.most && (!isOver || int64(t) < bounds.least); t++ {
		if err = c.nextStep(ctx, t); err != nil {
			break
		}
		var summary solve.Summary
		summary, err = search(t)
		isOver = resultOf(summary) == bounds.stop
	}
	return err
}

func (c *Control) nextStep(ctx context.Context, t int) error {
	parts := []Part{{"check", []any{t}}, {Name: "base"}}
	if t > 0 {
		parts[1] = Part{"step", []any{t}}
		_ = c.Release(fmt.Sprintf("query(%d)", t-1)) // the program may have defined it
	}
	if err := c.Ground(ctx, parts...); err != nil {
		return err
	}
	_ = c.Assign(fmt.Sprintf("query(%d)", t), program.ExternalTrue)
	return nil
}

var results = []string{"SAT", "UNSAT", "UNKNOWN"}

func resultOf(s solve.Summary) string {
	switch {
	case s.Models > 0:
		return "SAT"
	case s.Exhausted:
		return "UNSAT"
	}
	return "UNKNOWN"
}

type incmodeBounds struct {
	least, most int64
	stop        string
}

func (c *Control) incmodeBounds() (incmodeBounds, error) {
	b := incmodeBounds{0, math.MaxInt64, "SAT"}
	for _, name := range []string{"imin", "imax", "istop"} {
		if c.translator.Const(name) == nil {
			continue
		}
		value, _ := c.Const(name)
		ok, want := false, "an integer"
		switch name {
		case "imin":
			b.least, ok = value.Int()
		case "imax":
			b.most, ok = value.Int()
		default:
			if b.stop, ok = value.Text(); !ok && len(value.Args()) == 0 {
				b.stop = map[string]string{"sat": "SAT", "unsat": "UNSAT", "unknown": "UNKNOWN"}[value.Name()]
			}
			ok, want = slices.Contains(results, b.stop), `"SAT", "UNSAT" or "UNKNOWN"`
		}
		if t := c.translator.Const(name); !ok {
			return b, flp.Diagnostics{c.source.Diagnose(t.Pos, fmt.Sprintf("the constant %s of <incmode> is %v", name, t), "make it "+want)}
		}
	}
	return b, nil
}
