// Package bitset holds dense sets of small numbers: states, or places in a text.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set has a bit for each number.
type Set []uint64

// New is an empty set with room for the numbers below a limit.
func New(limit int) Set { return make(Set, (limit+63)>>6) }

// Has reports whether a number is in the set.
func (s Set) Has(n int32) bool { return s[n>>6]&(1<<(n&63)) != 0 }

// Add puts a number in the set.
func (s Set) Add(n int32) { s[n>>6] |= 1 << (n & 63) }

// AddAll adds the members of a set that is no longer.
func (s Set) AddAll(other Set) {
	for i, word := range other {
		s[i] |= word
	}
}

// All lists the members in order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(i<<6 | bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// Highest is the position of the highest bit of a word that is not 0.
func Highest(word uint64) int32 { return int32(bits.Len64(word)) - 1 }

// Gaps lists the runs of numbers below a limit that are not in the set, each as its
// first number and its end.
func (s Set) Gaps(limit int32) iter.Seq2[int32, int32] {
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

// CountShared counts the numbers that are in both sets.
func (s Set) CountShared(other Set) (count int) {
	for i, word := range s {
		count += bits.OnesCount64(word & other[i])
	}
	return count
}
