package specialise

// This file tells constants apart, and copies a dispatcher for each message.
//
// In (lambda (m) (case m ((area) area) ((name) name))) every call would have both
// results. So the closure gets a further clause for each message that the program
// sends, with the other arms left out, and a call with that constant runs that clause.

import (
	"slices"
	"strings"

	"schemeslice/analysis/internal/digraph"
	"schemeslice/analysis/internal/flat"
	"schemeslice/analysis/internal/ir"
)

const (
	// maxMessages bounds the copies of one dispatcher. Each repeats all its tests.
	maxMessages = 24
	// messagePositions lets a message follow an object or a password.
	messagePositions = 2
	// maxSharedSize bounds the nodes outside the arms, which every copy repeats too.
	maxSharedSize = 200
)

var comparisons = map[string]flat.Flags{"eq?": flat.Same, "eqv?": flat.Same, "equal?": flat.Same, "%among?": flat.Same, "not": flat.Negates}

func isSymbol(n *ir.Node) bool {
	return n.Op == ir.Const && n.Type == ir.Symbol && n.Text != "" && !strings.Contains(n.Text, `\`)
}

// constantOf knows only what the user wrote. A model's #f, or the expander's, may
// stand for any truth value.
func (s *specialiser) constantOf(n *ir.Node) flat.Constant {
	switch {
	case s.frame.layout.library || s.inTable:
	case isSymbol(n):
		return s.symbol(n.Text)
	case n.Type == ir.Boolean && n.Unit != ir.NoUnit:
		if unit := s.source.Labelled(n.Unit); int(unit.End-unit.Start) == len(n.Text) {
			return map[string]flat.Constant{"#f": flat.False, "#false": flat.False, "#t": flat.True, "#true": flat.True}[n.Text]
		}
	}
	return flat.NoConstant
}

func (s *specialiser) symbol(text string) flat.Constant {
	if s.symbols[text] == flat.NoConstant {
		s.symbols[text] = flat.FirstSymbol + flat.Constant(len(s.out.Symbols))
		s.out.Symbols = append(s.out.Symbols, text)
	}
	return s.symbols[text]
}

// A message is a symbol, and the variables that hold it: one of a clause's parameters,
// and those bound to that, as case binds one.
type message struct {
	text    string
	holders []*ir.Var
}

func (s *specialiser) messageOf(j job) message {
	if f := &s.out.Funcs[j.function]; f.Message != flat.NoConstant {
		return message{s.out.Symbols[f.Message-flat.FirstSymbol], []*ir.Var{j.clause.Vars[f.MessageAt]}}
	}
	return message{}
}

func (s *specialiser) noteAlias(define *ir.Node) { s.message.noteAlias(define, s.frame.layout) }

func (m *message) noteAlias(define *ir.Node, l *layout) {
	if m.holds(define.Kids[0]) && l.isFixed(define.Var) {
		m.holders = append(m.holders, define.Var)
	}
}

func (m *message) holds(n *ir.Node) bool { return n.Op == ir.Ref && slices.Contains(m.holders, n.Var) }

// compared lists the symbols that a test compares the message with, if that is all it does.
func (m *message) compared(test *ir.Node) (symbols []*ir.Node) {
	if len(m.holders) == 0 || test.Op != ir.Call || len(test.Kids) < 3 || test.Kids[0].Op != ir.Builtin || comparisons[test.Kids[0].Text] != flat.Same {
		return nil
	}
	if symbols = test.Kids[2:]; len(symbols) == 1 && m.holds(symbols[0]) {
		symbols = test.Kids[1:2]
	} else if !m.holds(test.Kids[1]) {
		return nil
	}
	if slices.ContainsFunc(symbols, func(n *ir.Node) bool { return !isSymbol(n) }) {
		return nil
	}
	return symbols
}

// skippedArm is the arm of an If, 1 or 2, that the message does not take; or -1.
func (m *message) skippedArm(test *ir.Node) int {
	symbols := m.compared(test)
	switch {
	case slices.ContainsFunc(symbols, func(n *ir.Node) bool { return n.Text == m.text }):
		return 2
	case len(symbols) == 0 || slices.ContainsFunc(symbols, func(n *ir.Node) bool { return strings.EqualFold(n.Text, m.text) }):
		return -1
	}
	return 1
}

// addMessageClauses extends the closure that was made last, if it is a dispatcher.
func (s *specialiser) addMessageClauses(id flat.ClosureID, clauses []*ir.Node, in scope, owner ir.UnitID) {
	if len(s.sent) == 0 || len(clauses) != 1 || in.layout.library || in.forMessage {
		return
	}
	in.forMessage = true
	general := s.out.Funcs[s.out.Closures[id].First]
	var messages []string
	for at, v := range clauses[0].Vars[:min(len(clauses[0].Vars), messagePositions)] {
		if len(messages) == 0 && in.layout.isFixed(v) {
			messages, general.MessageAt = s.messagesOf(clauses[0], v, in.layout), int32(at)
		}
	}
	for _, text := range messages {
		s.jobs = digraph.Append(s.jobs, job{flat.FuncID(len(s.out.Funcs)), clauses[0], in, owner})
		general.Message = s.symbol(text)
		s.out.Funcs = append(s.out.Funcs, general)
		s.out.Closures[id].Count++
	}
}

// messagesOf lists the messages that a clause tests for and that the program sends.
func (s *specialiser) messagesOf(clause *ir.Node, parameter *ir.Var, l *layout) (messages []string) {
	m, size, tests := message{holders: []*ir.Var{parameter}}, 0, 0
	var visit func(n *ir.Node)
	visit = func(n *ir.Node) {
		kids := n.Kids
		if size++; n.Op == ir.Define {
			m.noteAlias(n, l)
		} else if n.Op == ir.If {
			for _, symbol := range m.compared(kids[0]) {
				if kids, tests = n.Kids[2:], tests+1; s.sent[symbol.Text] && !slices.Contains(messages, symbol.Text) {
					messages = append(messages, symbol.Text)
				}
			}
		}
		for i := 0; i < len(kids) && size <= maxSharedSize; i++ {
			visit(kids[i])
		}
	}
	if visit(clause.Kids[0]); size > maxSharedSize || tests > maxMessages {
		return nil
	}
	return messages
}
