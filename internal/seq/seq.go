// Package seq groups, filters and converts slices, keeping their order.
package seq

import "slices"

// GroupBy splits items by key, keeping the order in which keys and items first appear.
func GroupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		at, found := index[k]
		if !found {
			at, index[k] = len(groups), len(groups)
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], item)
	}
	return groups
}

// Distinct lists the keys of items, each once, in the order in which they first appear.
func Distinct[T any, K comparable](items []T, key func(T) K) (keys []K) {
	for _, group := range GroupBy(items, key) {
		keys = append(keys, key(group[0]))
	}
	return keys
}

// Filter returns the items to keep, as a new slice.
func Filter[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// Map returns convert of each item.
func Map[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Indexes returns 0 to n-1.
func Indexes(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Sum adds up counts.
func Sum(counts []int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

// Resize returns a buffer of n items, in the memory of buffer if it has room. The items are left as they happen to be.
func Resize[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

// Float32s returns values rounded to float32.
func Float32s(values []float64) []float32 {
	return Map(values, func(v float64) float32 { return float32(v) })
}

// Reorder sets dst[i] to src[order[i]] for each entry of order. dst and src must not overlap.
func Reorder[T any](dst, src []T, order []int) {
	for i, from := range order {
		dst[i] = src[from]
	}
}

// Median returns the middle value, the upper of the middle two, or 0 if there is none. It sorts values in place.
func Median[T int | float64](values []T) T {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}
