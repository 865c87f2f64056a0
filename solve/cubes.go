package solve

import (
	"math/rand/v2"
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
)

const (
	// A shard gets many cubes, so that their sizes even out.
	cubesPerShard = 128
	maxShardCubes = 1 << 16
	lookahead     = 16
	// lookaheadTicks is the effort after which the first open literal is taken without comparing.
	lookaheadTicks = 50_000_000
)

// makeCubes cuts the models into at most n disjoint conjunctions of choices. It
// splits next the cube that fixes the least, on the literal that fixes most on both sides.
func (w *worker) makeCubes(choices []cdcl.Lit, n int) (cubes [][]cdcl.Lit) {
	if !w.Settle() {
		return nil
	}
	open := map[int][][]cdcl.Lit{0: {nil}} // by the number of literals that they fix
	count, limit := 1, w.Ticks()+lookaheadTicks
	for size := 0; len(open) > 0 && !w.stop.Load(); size++ {
		for _, cube := range open[size] {
			best := cdcl.NoLit
			var sizes [2]int
			if count < n && !w.stop.Load() {
				best, sizes = w.bestSplit(cube, choices, w.Ticks() < limit)
			}
			if best == cdcl.NoLit {
				cubes = append(cubes, cube)
				continue
			}
			count--
			for side, fixed := range sizes {
				if fixed > 0 {
					count++
					fixed = max(fixed, size+1)
					open[fixed] = append(open[fixed], append(slices.Clip(cube), best^cdcl.Lit(side)))
				}
			}
		}
		delete(open, size)
	}
	return cubes
}

// bestSplit also returns the length of the trail on each side, which is 0 for a side without models.
func (w *worker) bestSplit(cube, choices []cdcl.Lit, compare bool) (best cdcl.Lit, sizes [2]int) {
	defer w.Retract(0)
	for _, l := range cube {
		if !w.Probe(l) {
			return cdcl.True, sizes
		}
	}
	open := slices.DeleteFunc(slices.Clone(choices), func(l cdcl.Lit) bool { return w.Value(l) != cdcl.Unassigned })
	best = cdcl.NoLit
	base, most := len(w.Trail()), -1
	for i := 0; i < len(open) && (compare || i == 0); i += 1 + len(open)/lookahead {
		var reached [2]int
		for side := range reached {
			if w.Probe(open[i] ^ cdcl.Lit(side)) {
				reached[side] = len(w.Trail())
			}
			w.Retract(len(cube))
		}
		if score := max(0, reached[0]-base) * max(0, reached[1]-base); score > most {
			best, sizes, most = open[i], reached, score
		}
	}
	return best, sizes
}

// keepToShard rules out the cubes of all other shards. Nothing that it does depends on the seed or the thread.
func (w *worker) keepToShard() {
	cubes := w.makeCubes(w.choices, min(cubesPerShard*w.Shards, maxShardCubes))
	// Neighbours in the tree differ in a regular way, so they are dealt at random, by a generator that never changes.
	dealer := rand.NewPCG(1, uint64(w.Shards))
	for i := range cubes {
		j := dealer.Uint64() % uint64(i+1)
		cubes[i], cubes[j] = cubes[j], cubes[i]
	}
	for i, cube := range cubes {
		if i%w.Shards != w.Shard-1 {
			for j, l := range cube {
				cube[j] = l.Not()
			}
			w.AddClause(cube...)
		}
	}
}
