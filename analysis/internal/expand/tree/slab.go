package tree

// Slabs double from minSlab, so that a one-line model stays cheap, to maxSlab,
// where allocation no longer shows in a profile.
const (
	minSlab = 16
	maxSlab = 1024
)

// A Slab hands out zeroed values from blocks that it allocates in one go.
type Slab[T any] struct {
	free []T
	size int
}

// Take gives n values in a row.
func (s *Slab[T]) Take(n int) []T {
	if n > len(s.free) {
		s.size = min(max(2*s.size, minSlab), maxSlab)
		if n > s.size/2 {
			return make([]T, n)
		}
		s.free = make([]T, s.size)
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}

// One gives a single value.
func (s *Slab[T]) One() *T { return &s.Take(1)[0] }

// Clone copies values into the slab.
func (s *Slab[T]) Clone(values []T) []T {
	taken := s.Take(len(values))
	copy(taken, values)
	return taken
}
