package rules

import (
	"maps"
	"slices"
	"strings"

	"schemeslice/analysis/internal/expand/tree"
	"schemeslice/analysis/internal/syntax"
)

// This file compiles the macros that work on plain lists, define-macro and explicit
// renaming, when all they do is pick parts of a use and fill a quasiquotation. There
// is no recursion, state or call of the program's procedures in what is accepted.

// A Renaming says what the names that a macro quotes mean.
type Renaming uint8

// The kinds of macro.
const (
	// Unhygienic is define-macro: each name means what it does at the use.
	Unhygienic Renaming = iota
	// Explicit is the same, but for the names given to the second parameter.
	Explicit
	// Implicit renames each name, but for those given to the second parameter.
	Implicit
	// Closing is sc-macro-transformer: it renames each name, and its operands must be
	// closed in the second parameter.
	Closing
)

// A filling is one use of such a macro.
type filling struct {
	Host
	registers []*tree.Form
	aliases   map[*tree.Identifier]*tree.Form
	// closed holds the operands that were given to close-syntax.
	closed map[*tree.Form]bool
}

// A filler makes a form, or gives nil.
type filler func(*filling) *tree.Form

// A fillCompiler compiles the body of one transformer.
type fillCompiler struct {
	Names
	renaming Renaming
	// renamer is the second parameter, and variables has the register of each other one.
	renamer   *tree.Identifier
	variables map[*tree.Identifier]int
	registers int
	failed    bool
}

// Quasi compiles a transformer from its parameters and its body, or gives nil. Those
// of an Unhygienic one stand for the operands; the first of any other is the use.
func Quasi(names Names, renaming Renaming, parameters, rest []*tree.Form, body *tree.Form) Macro {
	c := &fillCompiler{Names: names, renaming: renaming, variables: map[*tree.Identifier]int{}}
	for i, name := range slices.Concat(parameters, rest) {
		switch {
		case !name.IsSymbol() || name.Marker() != "" || strings.HasPrefix(name.Text, "&"):
			return nil
		case renaming == Unhygienic || i == 0:
			c.bind(name)
		case i == 1:
			c.renamer = name.ID
		}
	}
	fill := c.compile(body)
	if c.failed || body.Has(tree.HasIrregular) {
		return nil
	}
	registers, required, variadic := c.registers, len(parameters), len(rest) > 0
	return func(host Host, use *tree.Form) *tree.Form {
		f := &filling{host, make([]*tree.Form, registers), map[*tree.Identifier]*tree.Form{}, map[*tree.Form]bool{}}
		if !use.IsList(1) || !host.Spend(int(use.Size)) {
			return nil
		}
		if renaming != Unhygienic {
			f.registers[0] = host.Compound(syntax.List, use.Items, nil)
		} else if !f.bindOperands(use, required, variadic) {
			return nil
		}
		result := fill(f)
		if result == nil || renaming == Closing && !f.isClosed(result) {
			return nil
		}
		return result
	}
}

func (f *filling) bindOperands(use *tree.Form, required int, variadic bool) bool {
	operands := use.Items[1:]
	// Systems differ on what is left of another macro's renaming in the operands.
	if len(operands) < required || len(operands) > required && !variadic || isRenamed(use) {
		return false
	}
	copy(f.registers, f.take(use)[1:required+1])
	if variadic {
		f.registers[required] = f.Compound(syntax.List, operands[required:], nil)
	}
	return true
}

func isRenamed(f *tree.Form) bool {
	return f.IsSymbol() && f.ID.Base != nil || !f.Has(tree.Written) && (slices.ContainsFunc(f.Items, isRenamed) || f.Tail != nil && isRenamed(f.Tail))
}

func (f *filling) isClosed(g *tree.Form) bool {
	return f.closed[g] || !g.Has(tree.Written) && tree.All(g.Items, f.isClosed) && (g.Tail == nil || f.isClosed(g.Tail))
}

// take gives the items of a list that the macro takes apart.
func (f *filling) take(list *tree.Form) []*tree.Form {
	list.Pin()
	for part := range list.Parts {
		f.Capture(part)
	}
	return list.Items
}

func (c *fillCompiler) bind(name *tree.Form) (register int) {
	c.variables[name.ID] = c.registers
	c.registers++
	return c.registers - 1
}

// standard is Standard for a name that the transformer does not bind either.
func (c *fillCompiler) standard(f *tree.Form) string {
	if _, bound := c.variables[f.ID]; bound || f.ID == c.renamer {
		return ""
	}
	return c.Standard(f)
}

func (c *fillCompiler) reject() filler {
	c.failed = true
	return nil
}

func (c *fillCompiler) compile(f *tree.Form) filler {
	if register, ok := c.variables[f.ID]; ok {
		return func(f *filling) *tree.Form { return f.registers[register] }
	}
	if f.Kind != syntax.List && !f.IsSymbol() {
		return c.quoted(f, false, false)
	}
	if !f.IsList(1) || f.Head() == nil {
		return c.reject()
	}
	operands := f.Items[1:]
	switch name := c.standard(f.Items[0]); {
	case f.Items[0].ID == c.renamer && len(operands) == 1 && c.renaming != Closing:
		return c.renamed(operands[0])
	case (name == "quote" || name == "quasiquote") && len(operands) == 1:
		return c.quoted(operands[0], name == "quasiquote", c.renaming >= Implicit)
	case (name == "let" || name == "let*") && len(operands) == 2:
		return c.let(operands[0], operands[1], name == "let*")
	case name == "if" && len(operands) == 3:
		return choice(c.condition(operands[0]), c.compile(operands[1]), c.compile(operands[2]))
	case name == "cond":
		return c.cond(operands)
	case isComplaint(name):
		return noForm
	case name == "string->symbol" || name == "symbol-append":
		return c.newName(name, operands)
	case name == "map" && len(operands) == 2:
		return c.mapping(operands[0], c.compile(operands[1]))
	case (name == "close-syntax" && len(operands) == 2 || name == "make-syntactic-closure" && len(operands) == 3) && c.renamer != nil:
		return c.closure(name, operands)
	default:
		return c.call(name, operands)
	}
}

// call compiles a call of a procedure that builds or selects.
func (c *fillCompiler) call(name string, operands []*tree.Form) filler {
	if name == "gensym" || name == "gentemp" || name == "generate-uninterned-symbol" {
		c.failed = c.failed || slices.ContainsFunc(operands, func(f *tree.Form) bool { return f.Kind == syntax.List && f.HeadName() != "quote" })
		return func(f *filling) *tree.Form { return f.Fresh() }
	}
	parts := make([]part, len(operands))
	for i, operand := range operands {
		parts[i] = part{c.compile(operand), name == "append"}
	}
	switch last := len(parts) - 1; {
	case name == "list":
		return sequence(syntax.List, parts, nil)
	case name == "cons" && last == 1 || (name == "cons*" || name == "append") && last >= 0:
		return sequence(syntax.List, parts[:last], parts[last].fill)
	case last == 0:
		return c.selection(name, parts[0].fill)
	}
	return c.reject()
}

var ordinals = map[string]string{"first": "car", "second": "cadr", "third": "caddr", "fourth": "cadddr"}

// selection compiles car, cdr and their compositions.
func (c *fillCompiler) selection(name string, operand filler) filler {
	if ordinals[name] != "" {
		name = ordinals[name]
	}
	if len(name) < 3 || name != "c"+strings.Trim(name, "cr")+"r" || strings.Trim(name[1:len(name)-1], "ad") != "" {
		return c.reject()
	}
	return func(f *filling) *tree.Form {
		g := operand(f)
		for i := len(name) - 2; i > 0 && g != nil; i-- {
			switch items := f.take(g); {
			case g.Kind != syntax.List || len(items) == 0:
				return nil
			case name[i] == 'a':
				g = items[0]
			default:
				g = f.Compound(syntax.List, items[1:], g.Tail)
			}
		}
		return g
	}
}

// renamed compiles what the second parameter gives for a quoted name.
func (c *fillCompiler) renamed(operand *tree.Form) filler {
	if !c.isQuotedName(operand) {
		return c.reject()
	}
	return c.quoted(operand.Items[1], false, c.renaming == Explicit)
}

// closure compiles (close-syntax form env) or (make-syntactic-closure env '() form).
func (c *fillCompiler) closure(name string, operands []*tree.Form) filler {
	closed, env := operands[0], operands[1]
	if name == "make-syntactic-closure" {
		closed, env = operands[2], operands[0]
		c.failed = c.failed || !operands[1].IsTuple(2) || !operands[1].Items[1].IsTuple(0)
	}
	c.failed = c.failed || env.ID != c.renamer
	if c.renaming != Closing {
		return c.renamed(closed)
	}
	fill := c.compile(closed)
	return func(f *filling) *tree.Form {
		g := fill(f)
		if g == nil || !g.Has(tree.Written) {
			return nil
		}
		f.closed[g] = true
		return g
	}
}

// scoped compiles with variables that are forgotten afterwards.
func (c *fillCompiler) scoped(compile func() filler) filler {
	outer := maps.Clone(c.variables)
	defer func() { c.variables = outer }()
	return compile()
}

func (c *fillCompiler) let(list, body *tree.Form, sequential bool) filler {
	if !tree.ListOf(list, func(f *tree.Form) bool { return f.IsTuple(2) && f.Head() != nil }) {
		return c.reject()
	}
	return c.scoped(func() filler {
		values, registers := make([]filler, len(list.Items)), make([]int, len(list.Items))
		for i, binding := range list.Items {
			if values[i] = c.compile(binding.Items[1]); sequential {
				registers[i] = c.bind(binding.Items[0])
			}
		}
		for i, binding := range list.Items {
			if !sequential {
				registers[i] = c.bind(binding.Items[0])
			}
		}
		result := c.compile(body)
		return func(f *filling) *tree.Form {
			for i, value := range values {
				if f.registers[registers[i]] = value(f); f.registers[registers[i]] == nil {
					return nil
				}
			}
			return result(f)
		}
	})
}

// mapping compiles a map of a selector, or of (lambda (name) body).
func (c *fillCompiler) mapping(procedure *tree.Form, list filler) filler {
	register := c.registers
	each := c.scoped(func() filler {
		if procedure.IsTuple(3) && c.standard(procedure.Items[0]) == "lambda" && procedure.Items[1].IsTuple(1) && procedure.Items[1].Head() != nil {
			c.bind(procedure.Items[1].Head())
			return c.compile(procedure.Items[2])
		}
		c.registers++
		return c.selection(c.standard(procedure), func(f *filling) *tree.Form { return f.registers[register] })
	})
	return func(f *filling) *tree.Form {
		g := list(f)
		if g == nil || !g.IsList(0) || !f.Spend(len(g.Items)) {
			return nil
		}
		results := f.Room(len(g.Items))
		for _, f.registers[register] = range f.take(g) {
			if results = append(results, each(f)); results[len(results)-1] == nil {
				return nil
			}
		}
		return f.Compound(syntax.List, results, nil)
	}
}

// A part is an item of a list that is being made, or several if it is spliced.
type part struct {
	fill    filler
	spliced bool
}

// quoted compiles a quotation, whose names are renamed or not.
func (c *fillCompiler) quoted(f *tree.Form, quasi, renames bool) filler {
	isEscape := func(items []*tree.Form, word string) bool { return quasi && len(items) == 2 && items[0].Named(word) }
	switch {
	case f.IsSymbol():
		c.failed = c.failed || quasi && (f.Named("quasiquote") || f.Has(tree.HasUnquote))
		return name(f.ID, renames)
	case f.Kind != syntax.List && f.Kind != syntax.Vector:
		kind, text := f.Kind, f.OwnText()
		return func(f *filling) *tree.Form { return f.Constant(kind, text) }
	}
	var parts []part
	for i, item := range f.Items {
		switch {
		case f.IsList(0) && isEscape(f.Items[i:], "unquote"):
			return sequence(f.Kind, parts, c.compile(f.Items[i+1]))
		case item.IsList(0) && isEscape(item.Items, "unquote-splicing"):
			parts = append(parts, part{c.compile(item.Items[1]), true})
		default:
			parts = append(parts, part{c.quoted(item, quasi, renames), false})
		}
	}
	if f.Tail != nil {
		return sequence(f.Kind, parts, c.quoted(f.Tail, quasi, renames))
	}
	return sequence(f.Kind, parts, nil)
}

func name(id *tree.Identifier, renames bool) filler {
	return func(f *filling) *tree.Form {
		if !renames {
			return f.Plain(id.Name)
		}
		if f.aliases[id] == nil {
			f.aliases[id] = f.Alias(id)
		}
		return f.aliases[id]
	}
}

// sequence makes a list or vector. Its tail may be nil.
func sequence(kind syntax.Kind, parts []part, tail filler) filler {
	return func(f *filling) *tree.Form {
		items := f.Room(len(parts))
		for _, p := range parts {
			switch g := p.fill(f); {
			case g == nil || p.spliced && !g.IsList(0) || !f.Spend(1):
				return nil
			case p.spliced:
				items = append(items, f.take(g)...)
			default:
				items = append(items, g)
			}
		}
		if tail == nil {
			return f.Compound(kind, items, nil)
		}
		end := tail(f)
		if end == nil {
			return nil
		}
		if len(items) > 0 {
			f.take(end)
		}
		return f.Compound(kind, items, end)
	}
}
