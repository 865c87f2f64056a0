package explain

import (
	"context"
	"slices"

	"github.com/fasp-solver/fasp/ground/program"
	"github.com/fasp-solver/fasp/solve"
)

// A core is rows whose literals cannot all hold. None of its members can be left out.
// The rest is empty unless there are more members than a reason lists, and has at least one more.
type core struct{ members, rest []row }

// partsPerRound bounds the searches of a round, as making a core minimal takes one for each part.
const partsPerRound = 64

// coreOf returns nil if all the literals can hold. It finds a minimal set of blocks
// of rows, and splits those further, so a loop through many atoms takes few searches.
func coreOf(ctx context.Context, p *program.Program, rows []row) (*core, error) {
	for blocks := [][]row{rows}; ; {
		var parts [][]row
		made := 0
		for _, block := range blocks {
			size := max(1, len(block))
			if made < partsPerRound && size > 1 {
				size = (len(block) + partsPerRound - 1) / partsPerRound
				made += len(block) / size
			}
			parts = slices.AppendSeq(parts, slices.Chunk(block, size))
		}
		indices, found, err := solve.Conflict(ctx, p, literalsOf(parts))
		if err != nil || !found {
			return nil, err
		}
		c := &core{}
		blocks = nil
		for _, i := range indices {
			if blocks = append(blocks, parts[i]); len(parts[i]) == 1 && len(c.members) < maxReasons {
				c.members = append(c.members, parts[i][0])
			} else {
				c.rest = append(c.rest, parts[i]...)
			}
		}
		if c.rest == nil || len(c.members) == maxReasons {
			return c, nil
		}
	}
}

func literalsOf(groups [][]row) [][]program.Lit {
	lits := make([][]program.Lit, len(groups))
	for i, group := range groups {
		for _, r := range group {
			lits[i] = append(lits[i], r.lit)
		}
	}
	return lits
}

func (c *core) addRest(n *Node) {
	if c.rest != nil {
		n.add("note", "and more")
	}
}
