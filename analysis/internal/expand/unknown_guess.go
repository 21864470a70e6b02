package expand

import (
	"strings"

	"schemeslice/analysis/internal/expand/naming"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// A guess finds what a form that is not understood may read, assign and do.
type guess struct {
	*expander
	stamp int32
	// root is the form, and node what it becomes.
	root *form
	node *ir.Node
	// flags are for the kids that read each variable.
	flags map[*ir.Var]ir.Flags
	// innerCalls counts the unknown calls and the macro uses inside the root.
	innerCalls int
	// macroUnits are the definitions of the macros that the form mentions.
	macroUnits []ir.UnitID
	// exporting reports that names are only being offered, and nothing runs.
	exporting bool
}

// guessStamps let a guess find each binding once.
type guessStamps struct {
	// guesses counts them, to give each a stamp of its own.
	guesses int32
	// mentioned and assigned hold the stamp of the last guess to find a binding so.
	mentioned, assigned map[*binding]int32
	// reached holds the local bindings that some form has reached without naming them.
	reached map[*binding]bool
}

// A site is what is visible of a form's surroundings.
type site struct {
	// discarded reports that its value is not used.
	discarded bool
	// assigned reports that it is inside the use of a macro that assigns.
	assigned bool
	// quasiquoted reports that a quote in it may hold an unquote.
	quasiquoted bool
}

func (x *expander) newGuess(root *form) *guess {
	if x.guesses++; x.guesses == 1 {
		x.mentioned, x.assigned = map[*binding]int32{}, map[*binding]int32{}
	}
	return &guess{expander: x, stamp: x.guesses, root: root, node: x.adopt(ir.Opaque, nil)}
}

func (s *guess) walk(f *form, at site) {
	if f.IsSymbol() {
		b := s.resolve(f)
		s.mention(b)
		if s.passedName(f, b); at.assigned {
			s.assign(b)
		}
		if b.meaning == keywordName && b.keyword.loads {
			s.walkLoad(f)
		}
		return
	}
	if f.IsString() {
		s.node.Hints |= ir.Textual
	}
	head := s.resolveHead(f)
	if head == nil {
		s.walkOperands(f, 0, at)
		return
	}
	if head.meaning == evalName && reachedName(f, head) != "" {
		s.walkLookup(f, head, at)
		return
	}
	s.mention(head)
	if at.assigned && !head.procedure {
		s.assign(head)
	}
	switch {
	case head.meaning == keywordName:
		s.walkSpecialForm(f, head, at)
		return
	case head.meaning == builtinName || head.meaning == variableName && !head.mayBeMacro || head.meaning == evalName:
		at.discarded = at.discarded || strings.HasSuffix(head.id.Name, "for-each")
	default:
		at = s.unknownCall(f, head, at)
	}
	// The result of a call goes unused, and so may those of the procedures it is given.
	for _, operand := range f.Items[1:] {
		if isEnvironment(operand) && onlyLinks(f) {
			continue
		}
		inner := at
		inner.discarded = at.discarded && containsAny(s.keywordOf(operand), "lambda", "λ")
		s.walk(operand, inner)
	}
	s.walkOperands(f, len(f.Items), at)
}

func (s *guess) walkOperands(f *form, from int, at site) {
	for _, item := range f.Items[from:] {
		s.walk(item, at)
	}
	if f.Tail != nil {
		s.walk(f.Tail, at)
	}
}

// unknownCall accounts for a call of unknown code or a use of a macro, and
// returns the site of its operands.
func (s *guess) unknownCall(f *form, head *binding, at site) site {
	s.guessCall(f, head, at.discarded)
	for b := head; b != nil; b = b.rival {
		if b.meaning == macroName {
			at.assigned = at.assigned || s.assignsOperands(b.macro)
			if s.digestOf(b.macro).forges {
				s.mentionForged(f.Items[1:], at.assigned)
			}
		}
	}
	return at
}

// mentionForged adds the top-level names that may be made out of the operands,
// as get-size is out of size.
func (s *guess) mentionForged(operands []*form, assigned bool) {
	var words []string
	for _, operand := range operands {
		if operand.IsSymbol() || operand.IsString() {
			words = append(words, operand.Text)
		}
	}
	s.spend(len(s.globals) * len(words))
	for _, b := range s.globals {
		if containsAny(b.id.Name, words...) {
			s.mentionFrom(b, digestName{assigned: assigned})
		}
	}
}

func (s *guess) walkSpecialForm(f *form, head *binding, at site) {
	name := head.id.Name
	switch {
	case name == "quote" && !at.quasiquoted && !at.assigned:
		if f.IsTuple(2) && f.Items[1].IsSymbol() {
			s.node.Hints |= ir.LooksUp
		}
		return
	case name == "quasiquote":
		at.quasiquoted = true
	case head.keyword.loads:
		s.walkLoad(f)
	case strings.HasPrefix(name, "include"):
		if s.walkLoad(f); s.depth > 0 {
			s.reachScope()
		}
	}
	for _, target := range assignmentTargets(f, name) {
		s.assignName(target)
		if name == "set!" && (!target.IsSymbol() || s.resolve(target).meaning != variableName) {
			s.doesAnything()
		}
	}
	loops := name == "do" || name == "while"
	for i, item := range f.Items[1:] {
		inner := at
		if body := head.keyword.body; body > 0 && i+1 >= body {
			inner.discarded = at.discarded || loops || i+2 < len(f.Items)
		} else if body > 0 {
			inner.discarded = false
		}
		if head.keyword.chains && head.keyword.body == 0 && name != "and" && name != "or" && item.Kind == syntax.List {
			s.walkClause(item, inner, name == "cond" || i > 0)
		} else {
			s.walk(item, inner)
		}
	}
	if f.Tail != nil {
		s.walk(f.Tail, at)
	}
}

// walkClause walks an operand of cond or its kin, which is a clause or the key.
func (s *guess) walkClause(f *form, at site, isClause bool) {
	if !isClause || f.Tail != nil {
		s.walk(f, at)
		return
	}
	for i, item := range f.Items {
		inner := at
		inner.discarded = i > 0 && (at.discarded || i+1 < len(f.Items))
		s.walk(item, inner)
	}
}

// assignmentTargets lists what a form with this head assigns or defines.
func assignmentTargets(f *form, head string) (targets []*form) {
	// To a system that folds case, SET! is set!.
	switch head = strings.ToLower(head); {
	case len(f.Items) < 2:
	case head == "set!":
		targets = f.Items[1:2]
	case head == "define-values" || head == "set!-values":
		for part := range f.Items[1].Parts {
			targets = append(targets, part)
		}
	case head == "fluid-let":
		for _, binding := range f.Items[1].Items {
			if name := parameterName(binding); name != nil {
				targets = append(targets, name)
			}
		}
	case strings.HasPrefix(head, "define"):
		if name := innermostName(f.Items[1]); name != nil {
			targets = append(targets, name)
		}
	}
	return targets
}

// mention adds a binding to what the form uses.
func (s *guess) mention(b *binding) {
	for ; b != nil && s.mentioned[b] != s.stamp; b = b.rival {
		s.mentioned[b] = s.stamp
		for _, other := range s.otherSpellings(b) {
			s.mention(other)
		}
		switch b.meaning {
		case variableName:
			s.node.Kids = append(s.node.Kids, s.read(b, false))
		case builtinName:
			s.node.Kids = append(s.node.Kids, s.libraryName(b))
			if containsAny(b.id.Name, "catch", "handler") {
				s.node.Hints |= ir.Handles
			}
		case evalName:
			if !s.exporting {
				s.node.Kids = append(s.node.Kids, s.eval(s.symbol(b.id), b))
			}
			if !s.exporting && reflective[b.id.Name] == capturesScope {
				s.reachScope()
			}
		case macroName:
			s.mentionMacro(b.macro)
		case keywordName:
			if b.keyword.catches {
				s.node.Hints |= ir.Handles
			}
			for name := range strings.FieldsSeq(b.keyword.calls) {
				s.node.Kids = append(s.node.Kids, s.builtin(name))
			}
		case unknownName:
		}
	}
}

// mentionMacro adds all that a macro's expansion may use.
func (s *guess) mentionMacro(m *macro) {
	if m.unit != ir.NoUnit {
		s.macroUnits = append(s.macroUnits, m.unit)
	}
	d := s.digestOf(m)
	s.spend(len(d.names))
	for _, name := range d.names {
		s.mentionFrom(s.resolveIn(name.id, name.env), name)
		if m.procedural || m.template {
			// Its output may be unhygienic, and mean what it does at the use.
			s.mentionFrom(s.resolveIn(s.intern(name.id.Name), s.here()), name)
		}
	}
}

func (s *guess) mentionFrom(b *binding, name digestName) {
	s.mention(b)
	if name.assigned {
		s.assign(b)
	}
	if !isOpen(b) {
		return
	}
	hints := naming.Effects(b.id.Name)
	if s.later(hints &^ (ir.Mutates | ir.Stateful)); hints&ir.Mutates != 0 {
		s.doesAnything()
	}
}

func (s *guess) assignName(f *form) {
	if f.IsSymbol() {
		s.assign(s.resolve(f))
	}
}

func (s *guess) assign(b *binding) {
	if b.meaning == variableName && s.assigned[b] != s.stamp {
		s.assigned[b] = s.stamp
		s.node.Vars = append(s.node.Vars, b.variable)
	}
	if b.meaning == variableName {
		s.node.Hints |= ir.Defers
	}
}
