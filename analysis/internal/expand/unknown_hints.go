package expand

import (
	"slices"

	"schemeslice/analysis/internal/expand/naming"
	"schemeslice/analysis/internal/ir"
)

// This file is the part of a guess that guesses at effects.

// effectHints are those that a procedure inside a form may keep for a later call.
const effectHints = ir.Mutates | ir.Ambient | ir.Prints | ir.Jumps

// isOpen reports whether a name may stand for code that cannot be seen.
func isOpen(b *binding) bool { return b.meaning == unknownName || b.mayBeMacro }

// effectsOf gives what a name suggests, by its spelling here and where it was defined.
func (s *guess) effectsOf(name *form, b *binding) ir.Hints {
	if declared, ok := s.declaration(b); ok {
		return declaredEffects(declared)
	}
	return naming.Effects(name.Text) | naming.Effects(b.id.Name)
}

// later adds effects that the form may have at once, or when its value is called.
func (s *guess) later(hints ir.Hints) {
	if s.node.Hints |= hints; hints&effectHints != 0 {
		s.node.Hints |= ir.Defers
	}
}

// doesAnything is later for effects of which nothing more is known.
func (s *guess) doesAnything() {
	s.node.Flags |= ir.Effectful
	s.node.Hints |= ir.Defers
}

// passedName accounts for a name that stands as an operand.
func (s *guess) passedName(name *form, b *binding) {
	s.flag(b, ir.Passed)
	if !isOpen(b) {
		return
	}
	// An unknown operand is as likely a local variable of the form, so only a ! counts.
	hints := s.effectsOf(name, b)
	if name == s.root {
		s.later(hints &^ ir.Stateful)
	} else if hints&ir.Mutates != 0 {
		s.doesAnything()
	}
}

// flag marks the kid that reads a binding, if there is one.
func (s *guess) flag(b *binding, flags ir.Flags) {
	if b.meaning == variableName {
		if s.flags == nil {
			s.flags = map[*ir.Var]ir.Flags{}
		}
		s.flags[b.variable] |= flags
	}
}

// aim marks the operands that a call changes, and reports whether they are all
// variables of the program.
func (s *guess) aim(f *form, head *binding) bool {
	changes := uint64(1)
	if declared, _ := s.declaration(head); declared.Changes != 0 {
		changes = declared.Changes
	} else if len(f.Items) < 2 || head.meaning == macroName || naming.Installs(f.HeadName()) {
		return false
	}
	for i, operand := range f.Items[1:] {
		if changes>>i&1 == 0 {
			continue
		}
		if !operand.IsSymbol() || s.resolve(operand).meaning != variableName {
			return false
		}
		s.flag(s.resolve(operand), ir.Subject)
	}
	return true
}

// guessCall adds the effects of a call of unknown code, or of the use of a macro.
func (s *guess) guessCall(f *form, head *binding, discarded bool) {
	hints := s.effectsOf(f.Items[0], head)
	declared, _ := s.declaration(head)
	mutates := hints&ir.Mutates != 0
	if mutates && !declared.IsProcedure() {
		// It may be a macro such as push!.
		hinted := s.node.Hints
		for _, operand := range f.Items[1:] {
			s.assignName(operand)
		}
		s.node.Hints = hinted
	}
	if f == s.root {
		if s.node.Hints |= hints; mutates && !s.aim(f, head) {
			s.node.Flags |= ir.Effectful
		}
		return
	}
	s.innerCalls++
	if hints&ir.Stateful != 0 && !slices.ContainsFunc(f.Items[1:], (*form).IsSymbol) {
		hints |= ir.Ambient
	}
	switch discarded = discarded && !declared.IsProcedure(); {
	case discarded && naming.Asserts(f.HeadName()):
		hints |= ir.Prints
	case (mutates || discarded) && !s.aim(f, head):
		s.doesAnything()
	case discarded && !mutates:
		hints |= ir.Mutates | ir.Prints
	}
	s.later(hints)
}

// conclude adds the hints that depend on the whole of the form.
func (s *guess) conclude() {
	f, n := s.root, s.node
	head := s.resolveHead(f)
	if f.IsSymbol() || f.IsTuple(1) {
		n.Hints |= ir.LooksUp
	}
	if head != nil && isOpen(head) {
		s.concludeCall(head)
	}
	if s.depth == 0 && s.delayed == 0 && head != nil && head.meaning == unknownName && naming.Configures(f.HeadName(), len(n.Kids) == 0) {
		n.Hints |= ir.Jumps
	}
	// Code that is there to leave, or to set the system up, would otherwise hold
	// all other effects in every slice.
	if n.Hints&ir.Jumps != 0 && len(n.Kids) == 0 && s.innerCalls == 0 && !f.IsSymbol() && !f.IsTuple(1) {
		n.Hints |= ir.Closed
	}
	for _, kid := range n.Kids {
		if kid.Op == ir.Ref {
			kid.Flags |= s.flags[kid.Var]
		}
	}
}

func (s *guess) concludeCall(head *binding) {
	f, n, name := s.root, s.node, s.root.HeadName()
	declared, _ := s.declaration(head)
	// A macro may discard the values of the calls inside it.
	alone := s.innerCalls == 0
	switch {
	case naming.Asserts(name):
		n.Hints |= ir.Quiet | ir.Prints
	case s.effectsOf(f.Items[0], head)&ir.Mutates != 0 || alone && declared.Catches:
		n.Hints |= ir.Quiet
	case alone && s.aim(f, head):
		n.Hints |= ir.Aimed
	}
	if alone && naming.Makes(name) {
		n.Hints |= ir.Fresh
	} else if f.IsTuple(1) && head.meaning == unknownName {
		if n.Hints |= ir.Senses; !naming.ContainsAny(name, "current", "get", "?") {
			n.Hints |= ir.Stateful
		}
	}
}
