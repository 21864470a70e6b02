package analysis

import "math/bits"

// keptUnits says which units stay in a slice.
type keptUnits struct {
	unitTest
	// places says the same by place in the outline's preorder, where what is dimmed
	// can be found without looking at what is not.
	places bitset
	// expressions counts those that stay in file 0.
	expressions int
}

type unitTest interface{ Has(unit int32) bool }

type unitSet []bool

func (s unitSet) Has(unit int32) bool { return s[unit] }

// inPreorder asks about every unit, for a slice that no index gave.
func (o *outline) inPreorder(units unitTest) keptUnits {
	kept := keptUnits{unitTest: units, places: o.newPlaces()}
	for at, entry := range o.preorder {
		if units.Has(int32(entry.unit)) {
			kept.places.add(int32(at))
			if entry.counted {
				kept.expressions++
			}
		}
	}
	return kept
}

// newPlaces is an empty set, with one spare place after those of the preorder.
func (o *outline) newPlaces() bitset { return make(bitset, len(o.preorder)/64+1) }

type bitset []uint64

func (s bitset) has(n int32) bool { return s[n>>6]&(1<<(n&63)) != 0 }
func (s bitset) add(n int32)      { s[n>>6] |= 1 << (n & 63) }

// nextAbsent is the first number, from n on, that is not in the set.
func (s bitset) nextAbsent(n int32) int32 {
	for ; int(n>>6) < len(s); n = n&^63 + 64 {
		if absent := ^s[n>>6] >> (n & 63); absent != 0 {
			return n + int32(bits.TrailingZeros64(absent))
		}
	}
	return n
}

// countShared counts the numbers that are in both sets.
func (s bitset) countShared(other bitset) (count int) {
	for i, word := range s {
		count += bits.OnesCount64(word & other[i])
	}
	return count
}
