package table

// SortByPlace is a stable counting sort. The items of place i are from start[i] to start[i+1].
func SortByPlace[T any](items []T, places int, placeOf func(*T) int32) (sorted []T, start []int32) {
	sorted, start = make([]T, len(items)), make([]int32, places+2)
	homes := make([]int32, len(items))
	for i := range items {
		homes[i] = placeOf(&items[i])
		start[homes[i]+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	for i, home := range homes {
		sorted[start[home+1]] = items[i]
		start[home+1]++
	}
	return sorted, start
}
