package inclusion

// Top is the object that stands for the members of all sets that pass the budget.
const Top Object = 0

// A Budget bounds the size of a set, and so makes solving linear.
type Budget struct {
	// For the first FreeWork for each node the bound is FreeSize, so that a problem
	// is not cut short merely for being large.
	FreeSize, FreeWork int
	// It is then Size, and is halved after each stretch of Work, down to LeastSize.
	// So the largest sets go first and the others may be spared.
	Size, Work, LeastSize int
}

func (b Budget) limitAfter(work, nodes int) int {
	if work -= b.FreeWork * nodes; work < 0 {
		return b.FreeSize
	}
	return max(b.Size>>(work/max(b.Work, 1)), b.LeastSize)
}

// Limited reports whether some set was replaced to stay within the budget.
func (s *Solver) Limited() bool { return s.spilled != nil }

// Unspilled is a set without the objects that Top stands for.
func (s *Solver) Unspilled(set *Set) *Set {
	kept, size := s.sets.scratch[:0], 0
	for _, chunk := range set.Chunks() {
		if int(chunk.Index) < len(s.spilled) {
			chunk.Bits &^= s.spilled[chunk.Index]
		}
		if chunk.Bits != 0 {
			kept, size = append(kept, chunk), size+chunk.Len()
		}
	}
	switch s.sets.scratch = kept; size {
	case set.Len():
		return set
	case 0:
		return nil
	}
	return s.sets.make(kept, size)
}

func (s *Solver) overflow(n Node) {
	s.spill(s.nodes[n].set)
	s.nodes[n].set, s.nodes[n].overflowed = s.top, true
}

// spill makes Top stand for the members of a set.
func (s *Solver) spill(set *Set) {
	for _, chunk := range set.Chunks() {
		if chunk = s.spilled.claim(chunk); chunk.Bits != 0 {
			s.overflowing = append(s.overflowing, chunk)
		}
	}
}

func (s *Solver) reportOverflow() {
	chunk := s.overflowing[len(s.overflowing)-1]
	s.overflowing = s.overflowing[:len(s.overflowing)-1]
	for object := range chunk.All() {
		s.client.Overflow(object)
	}
}
