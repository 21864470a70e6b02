package demand

import (
	"sync"

	"schemeslice/analysis/internal/demand/link"
	"schemeslice/analysis/internal/demand/rule"
	"schemeslice/analysis/internal/demand/summary"
)

// A Cache carries work from one Build to the next. All of it is filed under the
// whole of what it was worked out from, so none can be out of date. The zero value
// is empty, and builds that share one take turns.
type Cache struct {
	mutex sync.Mutex
	work  *work
}

// work is the contents of a Cache.
type work struct {
	approximate bool
	templates   rule.Templates
	solver      *summary.Solver
	linker      link.Linker
	// limit is how many lasting entries the solver may have before all is dropped.
	limit int
}

// spareEntries is how far the tables of a small program may grow beyond double:
// a few megabytes, which lasts for hundreds of edits.
const spareEntries = 10_000

func (c *Cache) open(approximate bool) *work {
	if w := c.work; w == nil || w.approximate != approximate || w.limit > 0 && w.solver.Lasting() > w.limit {
		c.work = &work{approximate: approximate, solver: summary.NewSolver(approximate)}
	}
	return c.work
}

// sweep forgets what the build that has just ended did not use.
func (w *work) sweep() {
	w.templates.Sweep()
	w.solver.Sweep()
	w.linker.Sweep()
	if w.limit == 0 {
		w.limit = 2*w.solver.Lasting() + spareEntries
	}
}
