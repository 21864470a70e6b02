// Package measure has the small sums that benchmarks share.
package measure

import (
	"runtime"
	"slices"
)

// LiveHeap is the bytes that a collection leaves.
func LiveHeap() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// Percentile is the value that some percent of the values are below.
func Percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[len(values)*percent/100]
}

// Mean is the arithmetic one.
func Mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}
