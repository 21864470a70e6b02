package expand

// Slabs double from minSlab, so that a one-line model stays cheap, to maxSlab,
// where allocation no longer shows in a profile.
const (
	minSlab = 16
	maxSlab = 1024
)

// A slab hands out zeroed values from blocks that it allocates in one go.
type slab[T any] struct {
	free []T
	size int
}

func (s *slab[T]) take(n int) []T {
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

func (s *slab[T]) one() *T { return &s.take(1)[0] }

func (s *slab[T]) clone(values []T) []T {
	taken := s.take(len(values))
	copy(taken, values)
	return taken
}
