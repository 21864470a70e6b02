package rules

import (
	"slices"
	"strconv"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
)

// This file compiles the procedural macros that are rules in all but name: those
// of syntax-case and syntax-parse whose clauses test the shape of a use, and fill
// a template. Nothing else that a transformer could do is accepted.

// Names says what the names in a macro's definition are.
type Names interface {
	// Standard is the spelling of a symbol that the program does not bind, or "".
	Standard(f *tree.Form) string
	// Intern is the identifier that a program gets by writing a name.
	Intern(name string) *tree.Identifier
}

// head is the standard name that starts a list, or "".
func head(names Names, f *tree.Form) string {
	if !f.IsList(1) {
		return ""
	}
	return names.Standard(f.Items[0])
}

// A step is a fender or a binding of with-syntax. It reports whether it succeeded.
type step func(*transcription) bool

// A piece makes a form out of what a pattern matched, or gives nil.
type piece func(*transcription) *tree.Form

// SyntaxCase compiles the body of a transformer whose parameter is use, or gives nil.
func SyntaxCase(names Names, use *tree.Form, body *tree.Form) Macro {
	shared := ruleSyntax{names: names, use: use.ID}
	if !body.IsList(3) || body.Items[1].ID != use.ID {
		return nil
	}
	switch head(names, body) {
	case "syntax-case":
		if !tree.ListOf(body.Items[2], (*tree.Form).IsSymbol) {
			return nil
		}
		shared.literals = body.Items[2].Items
		return shared.clauses(body.Items[3:])
	case "syntax-parse":
		return shared.parser(body.Items[2:])
	}
	return nil
}

// SyntaxParser compiles the operands of syntax-parser, or gives nil.
func SyntaxParser(names Names, operands []*tree.Form) Macro {
	return ruleSyntax{names: names}.parser(operands)
}

// ParseRule compiles the pattern and template of define-syntax-parse-rule, or gives nil.
func ParseRule(names Names, left, right *tree.Form) Macro {
	return single(left, right, ruleSyntax{names: names, classes: true})
}

func (s ruleSyntax) parser(operands []*tree.Form) Macro {
	s.classes = true
	for len(operands) > 1 && operands[0].Marker() == "literals" && tree.ListOf(operands[1], (*tree.Form).IsSymbol) {
		s.literals, operands = append(s.literals, operands[1].Items...), operands[2:]
	}
	return s.clauses(operands)
}

func (s ruleSyntax) clauses(clauses []*tree.Form) Macro {
	var rules []*Rule
	for _, clause := range clauses {
		if !clause.IsList(2) || len(clause.Items) > 3 && !s.classes {
			return nil
		}
		left, right := clause.Items[0], clause.Items[len(clause.Items)-1]
		if left.IsSymbol() && clause.IsTuple(3) && clause.Items[1].IsTuple(2) && head(s.names, clause.Items[1]) == "identifier?" {
			// It is for the macro's name by itself, which is opaque.
			continue
		}
		if left.IsSymbol() || isComplaint(head(s.names, right)) {
			// A use that comes this far is opaque, and so are those of the later clauses.
			break
		}
		c := s.newCompiler(left, right)
		if c == nil {
			return nil
		}
		if s.classes {
			c.compileDirectives(clause.Items[1 : len(clause.Items)-1])
		} else if clause.IsTuple(3) {
			c.fender = c.compileFender(clause.Items[1])
		}
		if c.compileOutput(right); c.failed {
			return nil
		}
		rules = append(rules, new(c.Rule))
	}
	if len(rules) == 0 {
		return nil
	}
	return transcriber(rules)
}

// compileDirectives compiles syntax-parse's #:with pattern value. A use on which one
// fails is opaque, where syntax-parse would try the next clause.
func (c *ruleCompiler) compileDirectives(words []*tree.Form) {
	for ; len(words) >= 3 && words[0].Marker() == "with"; words = words[3:] {
		c.compileBindings([]*tree.Form{{Items: words[1:3]}})
	}
	c.failed = c.failed || len(words) > 0
}

func isComplaint(name string) bool {
	return name == "syntax-violation" || name == "raise-syntax-error" || name == "syntax-error" || name == "error"
}

// compileOutput compiles a template, with the with-syntax forms around it.
func (c *ruleCompiler) compileOutput(f *tree.Form) {
	switch name := head(c.names, f); {
	case (name == "with-syntax" || name == "with-syntax*") && f.IsTuple(3) && tree.ListOf(f.Items[1], isPair):
		bindings := f.Items[1].Items
		if name == "with-syntax" {
			c.compileBindings(bindings)
		} else {
			for i := range bindings {
				c.compileBindings(bindings[i : i+1])
			}
		}
		c.compileOutput(f.Items[2])
	default:
		c.template = c.compileQuoted(f)
	}
}

func isPair(f *tree.Form) bool { return f.IsTuple(2) }

// compileQuoted compiles #'template and its equivalents.
func (c *ruleCompiler) compileQuoted(f *tree.Form) *template {
	name := head(c.names, f)
	plain, located := strings.CutSuffix(name, "/loc")
	if located && !f.IsTuple(3) || !located && !f.IsTuple(2) || plain != "syntax" && plain != "quasisyntax" {
		c.failed = true
		return nil
	}
	text := f.Items[len(f.Items)-1]
	c.failed = c.failed || plain == "quasisyntax" && (text.Find("unsyntax") != nil || text.Find("unsyntax-splicing") != nil)
	return c.compileTemplate(text, nil, false)
}

func (c *ruleCompiler) compileBindings(bindings []*tree.Form) {
	values := make([]piece, len(bindings))
	for i, binding := range bindings {
		values[i] = c.compilePiece(binding.Items[1])
	}
	for i, binding := range bindings {
		p := c.compilePattern(binding.Items[0], 0)
		c.bindings = append(c.bindings, func(t *transcription) bool {
			value := values[i](t)
			return value != nil && t.match(p, value)
		})
	}
}

func (c *ruleCompiler) compilePiece(f *tree.Form) piece {
	switch name := head(c.names, f); {
	case name == "syntax->list" && f.IsTuple(2):
		return c.compilePiece(f.Items[1])
	case name == "generate-temporaries" && f.IsTuple(2):
		list := c.compilePiece(f.Items[1])
		return func(t *transcription) *tree.Form {
			items := list(t)
			if items == nil || !items.IsList(0) {
				return nil
			}
			items.Pin()
			fresh := t.Room(len(items.Items))
			for range items.Items {
				fresh = append(fresh, t.Fresh())
			}
			return t.Compound(items.Kind, fresh, nil)
		}
	case name == "datum->syntax" && f.IsTuple(3) && f.Items[2].IsTuple(2) && f.Items[2].HeadName() == "quote" && f.Items[2].Items[1].IsSymbol():
		return c.compileNewName(f.Items[1], []string{f.Items[2].Items[1].Text}, nil)
	case name == "format-id" && f.IsList(3) && f.Items[2].IsString():
		return c.compileNewName(f.Items[1], strings.Split(f.Items[2].OwnText(), "~a"), f.Items[3:])
	}
	quoted := c.compileQuoted(f)
	return func(t *transcription) *tree.Form { return t.instantiate(quoted) }
}

// compileNewName compiles a name that is as if the macro's user had written it: the
// texts, with the operands' names between them.
func (c *ruleCompiler) compileNewName(context *tree.Form, texts []string, operands []*tree.Form) piece {
	c.failed = c.failed || len(texts) != len(operands)+1 || slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, "~") })
	parts := make([]piece, len(operands))
	for i, operand := range operands {
		if name := head(c.names, operand); operand.IsTuple(2) && (name == "syntax-e" || name == "syntax->datum") {
			operand = operand.Items[1]
		}
		parts[i] = c.compilePiece(operand)
	}
	place := func(t *transcription) *tree.Form { return t.use }
	if !context.IsSymbol() || context.ID != c.use {
		place = c.compilePiece(context)
	}
	return func(t *transcription) *tree.Form {
		// In the output of another macro, the name would need that one's renaming.
		if from := place(t); from == nil || !from.Has(tree.Written) {
			return nil
		}
		place(t).Pin()
		name := texts[0]
		for i, part := range parts {
			word := part(t)
			if word == nil || !word.IsSymbol() && !word.IsString() && !isPlainInteger(word) {
				return nil
			}
			word.Pin()
			name += word.Text + texts[i+1]
		}
		return t.Plain(name)
	}
}

// isPlainInteger reports whether f is an integer that is written as it prints.
func isPlainInteger(f *tree.Form) bool {
	n, err := strconv.Atoi(f.Text)
	return f.IsNumber() && err == nil && strconv.Itoa(n) == f.Text
}

// atomTests are the predicates that a fender may apply to a datum.
var atomTests = map[string]func(*tree.Form) bool{
	"symbol?": (*tree.Form).IsSymbol, "string?": (*tree.Form).IsString,
	"number?": (*tree.Form).IsNumber, "keyword?": (*tree.Form).IsKeyword,
}

func (c *ruleCompiler) compileFender(f *tree.Form) step {
	names := c.names
	switch name := head(names, f); {
	case name == "and" || name == "or" || name == "not" && f.IsTuple(2):
		parts := make([]step, len(f.Items)-1)
		for i, part := range f.Items[1:] {
			parts[i] = c.compileFender(part)
		}
		return func(t *transcription) bool {
			if name == "and" {
				return !slices.ContainsFunc(parts, func(part step) bool { return !part(t) })
			}
			return slices.ContainsFunc(parts, func(part step) bool { return part(t) }) == (name == "or")
		}
	case name == "identifier?" && f.IsTuple(2):
		return inspecting(c.compilePiece(f.Items[1]), (*tree.Form).IsSymbol)
	case atomTests[name] != nil && f.IsTuple(2) && f.Items[1].IsTuple(2) && slices.Contains([]string{"syntax->datum", "syntax-e"}, head(names, f.Items[1])):
		return inspecting(c.compilePiece(f.Items[1].Items[1]), atomTests[name])
	case slices.Contains([]string{"every", "andmap", "and-map", "for-all"}, name) && f.IsTuple(3) && names.Standard(f.Items[1]) == "identifier?":
		return inspecting(c.compilePiece(f.Items[2]), func(list *tree.Form) bool {
			for _, item := range list.Items {
				item.Pin()
			}
			return tree.ListOf(list, (*tree.Form).IsSymbol)
		})
	}
	c.failed = true
	return nil
}

// inspecting tests a form. It is pinned whatever the answer, which a hole could change.
func inspecting(operand piece, test func(*tree.Form) bool) step {
	return func(t *transcription) bool {
		f := operand(t)
		if f == nil {
			return false
		}
		f.Pin()
		return test(f)
	}
}
