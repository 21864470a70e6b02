package effects

import (
	"slices"

	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/flow"
	"schemeslice/analysis/internal/inclusion"
	"schemeslice/analysis/internal/ir"
)

// These bound one search. A flag, a key or a tag is found in a few steps, or not at all.
const (
	maxSteps   = 96
	maxObjects = 8
	maxNesting = 6
)

// A value is all that an expression can be.
type value struct {
	constants []flat.Constant
	// other is a value that is true, and no symbol.
	other bool
}

func (v *value) add(c flat.Constant) {
	if !slices.Contains(v.constants, c) {
		v.constants = append(v.constants, c)
	}
}

func (v *value) mayBeFalse() bool { return slices.Contains(v.constants, flat.False) }
func (v *value) mayBeTrue() bool {
	return v.other || slices.ContainsFunc(v.constants, func(c flat.Constant) bool { return c != flat.False })
}

// A tracer follows values back to the literals that they come from.
type tracer struct {
	// values remembers the searches. It has nil for those that failed or have not ended.
	values map[flat.ExprID]*value
	// foundKeys does the same for foundBy.
	foundKeys map[flat.ExprID]*value
	nesting   int
}

// A search is one of them.
type search struct {
	*analysis
	value
	seen []flat.ExprID
	// forKeys makes it collect the keys that a pair was found by, and not its values.
	forKeys bool
}

// valueOf is nil if an expression may be anything.
func (a *analysis) valueOf(id flat.ExprID) *value {
	e := &a.program.Exprs[id]
	if e.Op == flat.Prim && e.Flags&(flat.Same|flat.Negates) == 0 || a.nesting == maxNesting {
		return nil
	}
	if known, tried := a.values[id]; tried {
		return known
	}
	if a.values == nil {
		a.values = map[flat.ExprID]*value{}
	}
	a.values[id] = nil
	// All that escapes, or that unknown code assigns, may be a Foreign or Outside object.
	if flow.HasWorld(a.flow.Values(id)) {
		return nil
	}
	s := &search{analysis: a}
	a.nesting++
	if s.follow(id) && (s.other || len(s.constants) > 0) {
		a.values[id] = &s.value
	}
	a.nesting--
	return a.values[id]
}

// skippedArm is the arm of an If, 1 or 2, that its test rules out; or 0.
func (a *analysis) skippedArm(id flat.ExprID) int {
	switch test := a.valueOf(a.program.Operands(id)[0]); {
	case test == nil || test.mayBeTrue() && test.mayBeFalse():
		return 0
	case test.mayBeTrue():
		return 2
	}
	return 1
}

func (s *search) followAll(ids []flat.ExprID) bool {
	return !slices.ContainsFunc(ids, func(id flat.ExprID) bool { return !s.follow(id) })
}

// follow adds what an expression can be, and reports whether that is all.
func (s *search) follow(id flat.ExprID) bool {
	if slices.Contains(s.seen, id) {
		return true
	}
	e, operands := &s.program.Exprs[id], s.program.Operands(id)
	switch s.seen = append(s.seen, id); {
	case len(s.seen) > maxSteps:
		return false
	case s.forKeys:
		return s.followEntry(id)
	case e.Op != flat.Ref && s.inLibrary(id):
		// A model is right about dependence, but not about values: it only passes them on.
		return false
	}
	switch e.Op {
	case flat.Const:
		if e.Arg != flat.NoConstant {
			s.add(e.Arg)
			return true
		}
		s.other = true
		return e.Unit != ir.NoUnit && e.Type&^(ir.Number|ir.Char|ir.String|ir.Null) == 0
	case flat.Lambda:
		s.other = true
		return true
	case flat.Make:
		s.other = true
		return e.Type == ir.Record && !slices.Contains(s.program.MadeFields(id), flat.Values) || e.Type != ir.Record && e.Unit != ir.NoUnit
	case flat.Ref:
		return s.followVariable(e.Arg)
	case flat.Call:
		return s.followResult(id)
	case flat.Get:
		return s.followField(operands[0], flat.Selector(e.Arg))
	case flat.If:
		skipped := s.skippedArm(id)
		return (skipped == 1 || s.follow(operands[1])) && (skipped == 2 || len(operands) == 3 && s.follow(operands[2]))
	case flat.Seq:
		return len(operands) > 0 && s.follow(operands[len(operands)-1])
	case flat.Either, flat.NonPair:
		return s.followAll(operands)
	case flat.Prim:
		return s.followComparison(id)
	}
	return false
}

func (s *search) followVariable(v flat.VarID) bool {
	if s.open[v] {
		return false
	}
	for _, store := range s.stores.Of(v) {
		if !s.follow(s.program.Operands(store)[0]) {
			return false
		}
	}
	function := s.program.Vars[v].Func
	f := &s.program.Funcs[function]
	switch position := int(v - f.Params); {
	case function == flat.TopLevel || v != f.Rest && position >= int(f.Arity):
		// With no Define it is bound by something that is not in sight.
		return slices.ContainsFunc(s.stores.Of(v), func(store flat.ExprID) bool { return s.program.Exprs[store].Op == flat.Define })
	case v == f.Rest:
		return false
	case position == int(f.MessageAt) && f.Message != flat.NoConstant:
		s.add(f.Message)
		return true
	default:
		return !slices.ContainsFunc(s.flow.Callers.Of(function), func(call flat.ExprID) bool {
			_, fixed, _ := s.program.Arguments(call)
			return position >= len(fixed) || !s.follow(fixed[position])
		})
	}
}

func (s *search) followResult(call flat.ExprID) bool {
	// The call under a call/cc has the values that are thrown, too.
	if holder := s.holders[call]; holder != flat.None && s.program.Exprs[holder].Op == flat.CallCC {
		return false
	}
	return !slices.ContainsFunc(s.flow.Callees.Of(call), func(callee flat.FuncID) bool {
		f := &s.program.Funcs[callee]
		return f.Library && !s.forKeys || !s.follow(f.Body)
	})
}

func (s *search) followField(base flat.ExprID, selector flat.Selector) bool {
	objects := s.flow.Values(base)
	if objects.Len() > maxObjects {
		return false
	}
	for object := range objects.All() {
		if s.flow.Objects[object].Supports(selector) && (s.maker(object) == flat.None || s.inLibrary(s.maker(object)) || !s.followPart(object, selector)) {
			return false
		}
	}
	return true
}

// followPart adds all that one field of an object is made with, or is given later.
func (s *search) followPart(object inclusion.Object, selector flat.Selector) bool {
	maker := s.maker(object)
	for read := range selector.Read() {
		for i, made := range s.program.MadeFields(maker) {
			if made != flat.Size && slices.Contains(slices.Collect(made.Written()), read) && !s.follow(s.program.Operands(maker)[i]) {
				return false
			}
		}
		for _, group := range s.puts[field{object, read}] {
			if slices.ContainsFunc(*group, func(put flat.ExprID) bool { return !s.follow(s.program.Operands(put)[1]) }) {
				return false
			}
		}
	}
	// A field that a constructor leaves out starts with any value.
	return selector < flat.FirstField || slices.Contains(s.program.MadeFields(maker), selector)
}

func (s *search) followComparison(id flat.ExprID) bool {
	flags, operands := s.program.Exprs[id].Flags, s.program.Operands(id)
	if flags&(flat.Same|flat.Negates) == 0 {
		return false
	}
	first := s.valueOf(operands[0])
	if first == nil {
		return false
	}
	mayBeTrue, mayBeFalse := first.mayBeFalse(), first.mayBeTrue()
	if flags&flat.Same != 0 {
		var sure []flat.Constant
		mayBeTrue = false
		for _, operand := range operands[1:] {
			second := s.valueOf(operand)
			if second == nil {
				return false
			}
			if mayBeTrue = mayBeTrue || s.mayEqual(first, second); !second.other && len(second.constants) == 1 {
				sure = append(sure, second.constants[0])
			}
		}
		mayBeFalse = first.other || slices.ContainsFunc(first.constants, func(c flat.Constant) bool { return !slices.Contains(sure, c) })
	}
	if mayBeTrue {
		s.add(flat.True)
	}
	if mayBeFalse {
		s.add(flat.False)
	}
	return true
}

// mayEqual takes nil for any value.
func (a *analysis) mayEqual(v, w *value) bool {
	return v == nil || w == nil || v.other && w.other || slices.ContainsFunc(v.constants, func(c flat.Constant) bool {
		return slices.ContainsFunc(w.constants, func(d flat.Constant) bool { return a.program.MayEqual(c, d) })
	})
}
