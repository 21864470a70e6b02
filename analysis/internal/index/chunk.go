package index

import (
	"math/bits"
)

// A chunk is some of the 32 bits from first on, which is a multiple of 32.
type chunk struct {
	first int32
	mask  uint32
}

// lowest is the first bit of a chunk that has any.
func (c chunk) lowest() int32 { return c.first + int32(bits.TrailingZeros32(c.mask)) }

// A chunkMerger merges bits into as few chunks as will hold them.
type chunkMerger struct {
	// masks has an entry for every possible chunk; only those in chunks are not 0.
	masks  []uint32
	chunks []chunk
}

func newChunkMerger(bits int32) *chunkMerger { return &chunkMerger{masks: make([]uint32, bits/32+1)} }

func (g *chunkMerger) add(c chunk) {
	mask := &g.masks[c.first>>5]
	if *mask == 0 {
		g.chunks = append(g.chunks, c)
	}
	*mask |= c.mask
}

func (g *chunkMerger) addBit(bit int32) { g.add(chunk{bit &^ 31, 1 << (bit & 31)}) }

// take empties the chunkMerger. The list lasts until it is next used.
func (g *chunkMerger) take() []chunk {
	chunks := g.chunks
	for i := range chunks {
		mask := &g.masks[chunks[i].first>>5]
		chunks[i].mask, *mask = *mask, 0
	}
	g.chunks = chunks[:0]
	return chunks
}
