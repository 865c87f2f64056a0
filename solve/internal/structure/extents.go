package structure

// An extent is where a task lies relative to its variable.
type extent struct{ offset, size int64 }

// extents returns large tasks such that the i-th is done before the j-th starts if their variables are gaps[i][j] apart.
// A variable may be its task's start, its end, or lie at some other fixed distance, so it tries all three.
// A task that gets no positive size is to be left out.
func extents(gaps [][]int64) (best []extent) {
	n := len(gaps)
	fromStart, fromEnd, shifted := make([]int64, n), make([]int64, n), make([]int64, n)
	firstSize := gaps[0][1] + gaps[2][0] - gaps[2][1]
	for j := range n {
		fromEnd[j] = -endless
		for i := range n {
			if i != j {
				fromEnd[j] = max(fromEnd[j], -gaps[i][j])
			}
		}
		if j > 0 {
			shifted[j] = firstSize - gaps[0][j]
		}
	}
	bestCount, bestTotal := -1, int64(0)
	for _, offsets := range [][]int64{fromStart, fromEnd, shifted} {
		tasks, count, total := make([]extent, n), 0, int64(0)
		for i := range n {
			end := int64(2 * endless)
			for j := range n {
				if i != j && gaps[i][j] < endless {
					end = min(end, gaps[i][j]+offsets[j])
				}
			}
			if size := end - offsets[i]; size > 0 && size < endless/2 && max(offsets[i], -offsets[i]) < endless/2 {
				tasks[i], count, total = extent{offsets[i], size}, count+1, total+size
			}
		}
		if count > bestCount || count == bestCount && total > bestTotal {
			best, bestCount, bestTotal = tasks, count, total
		}
	}
	return best
}

func square[T any](n int, entry func(i, j int) T) [][]T {
	rows := make([][]T, n)
	for i := range rows {
		rows[i] = make([]T, n)
		for j := range n {
			rows[i][j] = entry(i, j)
		}
	}
	return rows
}
