package analysis

import (
	"iter"
	"math/bits"
)

// A bitset is a set of small numbers.
type bitset []uint64

func (s bitset) has(n int32) bool { return s[n>>6]&(1<<(n&63)) != 0 }
func (s bitset) add(n int32)      { s[n>>6] |= 1 << (n & 63) }

// gaps lists the runs of numbers below a limit that are not in the set, each as its
// first number and its end.
func (s bitset) gaps(limit int32) iter.Seq2[int32, int32] {
	return func(yield func(from, end int32) bool) {
		from, carry := int32(0), uint64(1)
		for i, word := range s {
			// A bit is set in changes where the word's differs from the one below it.
			for changes := word ^ (word<<1 | carry); changes != 0; changes &= changes - 1 {
				if at := int32(i<<6 + bits.TrailingZeros64(changes)); word&changes&-changes == 0 {
					from = at
				} else if !yield(from, at) {
					return
				}
			}
			carry = word >> 63
		}
		if carry == 0 && from < limit {
			yield(from, limit)
		}
	}
}

// countShared counts the numbers that are in both sets.
func (s bitset) countShared(other bitset) (count int) {
	for i, word := range s {
		count += bits.OnesCount64(word & other[i])
	}
	return count
}
