package schedule

import (
	"slices"

	"github.com/fasp-solver/fasp/solve/internal/cdcl"
	"github.com/fasp-solver/fasp/solve/internal/integer"
)

// maxTrials bounds the search of the plain definition, which is complete up to six tasks.
const maxTrials = 2000

// hasSchedule is the plain definition of both constraints. It reports whether it finds starts for the
// tasks that the box makes present. It tries them in every order, each at its first place that fits.
func hasSchedule(box integer.Box, tasks []Task, before [][]cdcl.Lit, demand func(Task) int64, capacity int64) bool {
	var present []int
	for i, t := range tasks {
		if box.Value(t.Present) == cdcl.IsTrue {
			present = append(present, i)
		}
	}
	starts, trials := make([]int64, len(tasks)), 0
	heightAt := func(placed []int, time int64) (height int64) {
		for _, i := range placed {
			if starts[i] <= time && time < starts[i]+tasks[i].Size {
				height += demand(tasks[i])
			}
		}
		return height
	}
	precedes := func(i, j int) bool { return before != nil && box.Value(before[i][j]) == cdcl.IsTrue }
	isValid := func(placed []int) bool {
		return !slices.ContainsFunc(placed, func(i int) bool {
			t := tasks[i]
			return starts[i] < box.Low(t.Start)+t.Offset || starts[i] > t.Offset-box.Low(t.Start.Neg()) || heightAt(placed, starts[i]) > capacity ||
				slices.ContainsFunc(placed, func(j int) bool { return precedes(i, j) && starts[i]+t.Size > starts[j] })
		})
	}
	place := func(placed []int) bool {
		last := placed[len(placed)-1]
		times := []int64{box.Low(tasks[last].Start) + tasks[last].Offset}
		for _, i := range placed[:len(placed)-1] {
			times = append(times, starts[i]+tasks[i].Size)
		}
		slices.Sort(times)
		return slices.ContainsFunc(times, func(time int64) bool {
			starts[last] = time
			return isValid(placed)
		})
	}
	var extend func(n int) bool
	extend = func(n int) bool {
		for i := n; i < len(present) && trials < maxTrials; i++ {
			trials++
			present[n], present[i] = present[i], present[n]
			if place(present[:n+1]) && extend(n+1) {
				return true
			}
			present[n], present[i] = present[i], present[n]
		}
		return n == len(present)
	}
	return extend(0)
}
