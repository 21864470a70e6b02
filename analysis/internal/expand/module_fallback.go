package expand

// A name that only some branches of a cond-expand define is a fallback: under the
// others it means whatever the system gives it. In
//
//	(cond-expand (guile (use-modules (ice-9 q))) (else (define (enq! q x) #f)))
//
// enq! gets the unknown name as a rival, so that its uses are right for both.

// A fallback is such a name, with the branches that define it.
type fallback struct {
	binding  *binding
	branches [][]*form
}

// fallbackFinder watches the branches of one cond-expand being scanned.
type fallbackFinder struct {
	*expander
	found []fallback
	// index gives each name's place in found.
	index map[*identifier]int
}

// scopeBindings lists, in order, bindings that include those of the innermost scope.
func (x *expander) scopeBindings() []*binding {
	if x.depth == 0 {
		return x.globals
	}
	return x.trail
}

// scanBranch scans a branch, and notes what it defines.
func (ff *fallbackFinder) scanBranch(f *form, branch []*form) {
	bound, queued := len(ff.scopeBindings()), len(ff.items)
	ff.scanInPlace(f, branch...)
	defined := map[*identifier]bool{}
	for _, b := range ff.scopeBindings()[bound:] {
		if _, known := ff.index[b.id]; b.free || b.depth == 0 && b.module != ff.module {
			continue
		} else if !known && (b.hidden == nil || b.hidden.depth != b.depth || b.hidden.free) {
			ff.index[b.id], ff.found = len(ff.found), append(ff.found, fallback{binding: b})
		}
		defined[b.id] = true
	}
	for _, it := range ff.items[queued:] {
		if it.target != nil {
			defined[it.target.id] = true
		}
	}
	for id := range defined {
		if i, known := ff.index[id]; known {
			ff.found[i].branches = append(ff.found[i].branches, branch)
		}
	}
}

// finish gives rivals to the names that not all of that many branches define. A
// top-level variable waits until all imports and all its uses are known.
func (ff *fallbackFinder) finish(branches int) {
	for _, found := range ff.found {
		switch b := found.binding; {
		case len(found.branches) == branches || b.id.Base != nil:
		case b.depth == 0 && b.meaning == variableName:
			ff.fallbacks = append(ff.fallbacks, found)
		case b.depth == 0:
			setRival(b, ff.imported(ff.module, b.id))
		default:
			setRival(b, ff.resolveIn(b.id, environment{ff.module, ff.depth - 1}))
		}
	}
}

// setRival gives a binding another meaning, unless it has one, and so makes its uses opaque.
func setRival(b, rival *binding) {
	if b.rival == nil {
		b.rival = rival
	}
	if b.meaning == macroName {
		b.macro.procedural = true
	} else {
		b.mayBeMacro = true
	}
}

// settleFallbacks gives rivals to the top-level variables that need them. One that
// hides a known value gets that as its first instead, and one that is used only in
// the branches that define it is their own helper.
func (x *expander) settleFallbacks() {
	if len(x.fallbacks) == 0 {
		return
	}
	// An edit could add the first use from outside.
	x.entangled = true
	uses := map[*identifier]int{}
	for _, source := range x.fileOrder {
		countSymbols(source.forms, func(id *identifier) { uses[id]++ })
	}
	for _, found := range x.fallbacks {
		b, inside := found.binding, 0
		for _, branch := range found.branches {
			for _, f := range branch {
				x.spend(int(f.Size))
			}
			countSymbols(branch, func(id *identifier) {
				if id == b.id {
					inside++
				}
			})
		}
		if inside != uses[b.id] && !x.hidesValue(b) {
			setRival(b, x.imported(b.module, b.id))
		}
	}
}

func countSymbols(forms []*form, count func(*identifier)) {
	for _, f := range forms {
		visitForms(f, func(g *form) {
			if g.IsSymbol() {
				count(g.ID)
			}
		})
	}
}
