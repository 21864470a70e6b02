package inclusion

import "math/bits"

// A queue hands out nodes in sweeps of rising rank, so that a node has gathered
// all that a sweep brings it before it passes anything on.
type queue struct {
	order []Node
	// waiting has a bit for each rank, and summary one for each word of waiting.
	waiting, summary []uint64
	count            int
	cursor           int32
}

func (q *queue) reset() {
	*q = queue{order: q.order[:0], waiting: q.waiting[:0], summary: q.summary[:0]}
}

// extend gives a node the next rank.
func (q *queue) extend(n Node) int32 {
	rank := int32(len(q.order))
	q.order = append(q.order, n)
	if rank&63 == 0 {
		q.waiting = append(q.waiting, 0)
	}
	if rank&4095 == 0 {
		q.summary = append(q.summary, 0)
	}
	return rank
}

func (q *queue) empty() bool { return q.count == 0 }

func (q *queue) has(rank int32) bool { return q.waiting[rank>>6]&(1<<(rank&63)) != 0 }

func (q *queue) add(rank int32) {
	if !q.has(rank) {
		q.waiting[rank>>6] |= 1 << (rank & 63)
		q.summary[rank>>12] |= 1 << (rank >> 6 & 63)
		q.count++
	}
}

// take removes the next node; the queue must not be empty.
func (q *queue) take() Node {
	word := q.cursor >> 6
	ahead := q.waiting[word] >> (q.cursor & 63) << (q.cursor & 63)
	if ahead == 0 {
		word = q.nextWord(word)
		ahead = q.waiting[word]
	}
	q.cursor = word<<6 | int32(bits.TrailingZeros64(ahead))
	if q.waiting[word] &^= 1 << (q.cursor & 63); q.waiting[word] == 0 {
		q.summary[word>>6] &^= 1 << (word & 63)
	}
	q.count--
	return q.order[q.cursor]
}

// nextWord finds the first word after the given one, cyclically, that is not empty.
func (q *queue) nextWord(word int32) int32 {
	group := word >> 6
	ahead := q.summary[group] &^ (2<<(word&63) - 1)
	for ahead == 0 {
		group = (group + 1) % int32(len(q.summary))
		ahead = q.summary[group]
	}
	return group<<6 | int32(bits.TrailingZeros64(ahead))
}
