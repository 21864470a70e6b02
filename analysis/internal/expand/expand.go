package expand

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"schemeslice/analysis/internal/declare"
	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/expand/rules"
	"schemeslice/analysis/internal/ir"
	"schemeslice/analysis/internal/syntax"
)

// Config says what lies outside the file that is expanded.
type Config struct {
	// Dialect is that of file 0. It may be nil, for the common reading.
	Dialect *dialect.Dialect
	// Builtin, unless it is nil, gives the library's name for a Known one in a
	// module of some dialect, which may be nil.
	Builtin func(in *dialect.Dialect, name string) string
	// Known reports whether a name is a builtin procedure.
	Known func(name string) bool
	// Procedure reports whether a name is a procedure of the system's, with a model
	// or without. It may be nil.
	Procedure func(name string) bool
	// Constant gives the kinds of a builtin that is not a procedure. It may be nil.
	Constant func(name string) (ir.Types, bool)
	// Declared says what the user knows of some names.
	Declared declare.Table
	// WorstCase assumes that every unknown form has effects.
	WorstCase bool
	// Load reads another file; the same path gives the same index. If it is nil,
	// imports are not followed.
	Load func(path string) (file int32, forms *syntax.File, ok bool)
	// Path is the path of file 0.
	Path string
	// LoadPath lists the folders searched for imports, after the file's own.
	LoadPath []string
	// Search says where the system looks after those.
	Search dialect.Search
	// MaxRevisable is the most data, in all files, for which an Expansion keeps
	// what Revise needs.
	MaxRevisable int
}

// A place is where in the program a form stands.
type place struct {
	module *module
	file   int32
	// home reports that the form is in file 0 or in a file that it includes.
	home bool
	// owner is the innermost unit around the form.
	owner ir.UnitID
	// use is the outermost macro use around the form.
	use *form
}

// An expander holds the state of one expansion.
type expander struct {
	place
	scopes
	scanner
	meter
	project
	builder
	lookups
	spellings
	guessStamps
	topLevel

	// These are the tables of the same names, which their own functions cannot mention.
	keywords map[string]*keyword
	formSets map[string]*formSet
	program  *ir.Program
	// sources holds the form of each unit. Its label is skippedLabels more than
	// its index here and in the program.
	sources       []*form
	skippedLabels ir.UnitID
	needs         map[ir.Need]bool
	// prologue defines the variables that no form of the program does.
	prologue []*ir.Node
	// newlyAssigned lists the names that are not defined, and that this round was
	// the first to find assigned.
	newlyAssigned []string
	// reflectors stand for the procedures that look names up, and for eval.
	reflectors [2]reflector
	fallbacks  []fallback
	// unread reports that the program runs a file that was not read.
	unread bool

	// trace is that of the top-level item being emitted.
	trace trace
	// entangled reports that no form can be expanded apart from the others.
	entangled bool
	// revisable lists the definitions that may be, unless they are digested: read
	// as the helpers of a macro.
	revisable []definition
	digested  map[*form]bool
	// revising reports that the top level is shared, and must not be written to.
	revising bool
}

// A topLevel is what the first pass leaves for the second, beside the modules.
type topLevel struct {
	config Config
	// knownSymbols are those of an earlier expansion, which made that many
	// identifiers.
	knownSymbols     map[string]*identifier
	knownIdentifiers int
	// globals lists the top-level bindings of all modules.
	globals   []*binding
	libraries map[string]*module
	// assignedFree holds the names that are assigned but never defined.
	assignedFree map[string]bool
	// evaluates reports that a quoted definition may be run, and replace a builtin.
	evaluates bool
}

func newTopLevel(config Config) topLevel {
	return topLevel{config: config, libraries: map[string]*module{}, assignedFree: map[string]bool{}}
}

func newExpander(ctx context.Context, top topLevel) *expander {
	return &expander{
		topLevel: top,
		keywords: keywords,
		formSets: formSets,
		program:  &ir.Program{Units: make([]ir.Unit, 1)},
		sources:  make([]*form, 1),
		needs:    map[ir.Need]bool{},
		digested: map[*form]bool{},
		place:    place{module: newModule(), home: true},
		scopes:   scopes{symbols: map[string]*identifier{}, meanings: make([]meanings, top.knownIdentifiers), position: math.MaxInt32},
		meter:    meter{cancelled: ctx.Err},
		lookups: lookups{
			resolved: map[moduleName]*binding{}, missing: map[missingName]*binding{},
			formBindings: map[formName]*binding{}, derivedRules: map[string]rules.Macro{},
		},
	}
}

// Expand translates a file and the files that it imports. Faults in the text go
// to the program's Errors; the error is only ever that of ctx. The Basis is nil
// if no edit of the file can be expanded alone.
func Expand(ctx context.Context, file *syntax.File, config Config) (*ir.Program, *Basis, error) {
	known := config.Known
	config.Known = func(name string) bool {
		return known != nil && !strings.HasPrefix(name, "%") && known(name)
	}
	var assigned []string
	for round, mostSpent := 1, 0; ; round++ {
		x := newExpander(ctx, newTopLevel(config))
		x.bindAssigned(assigned)
		x.expandProgram(file)
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		assigned, mostSpent = append(assigned, x.newlyAssigned...), max(mostSpent, x.spent)
		if config.WorstCase && x.unread && known != nil {
			// That file may have given any builtin another meaning.
			known, round = nil, round-1
			continue
		}
		if len(x.newlyAssigned) == 0 {
			return x.program, x.newBasis(file.Rereader, mostSpent), nil
		}
		if round == maxRounds {
			x.note(ir.Span{}, "Some names are assigned but never defined; assumed that this does not change their earlier uses.")
			return x.program, nil, nil
		}
	}
}

// Model translates one definition of the standard library to the node of its
// value. There are no units, and every free name is a Builtin, its own included.
func Model(definition *syntax.Datum, known func(string) bool) (*ir.Node, error) {
	x := newExpander(context.Background(), newTopLevel(Config{}))
	f := x.convert(definition, 0, 0)
	name := definedName(f)
	if name == nil || f.Items[0].Text != "define" {
		return nil, fmt.Errorf("offset %d: a model must be a define form", definition.Start)
	}
	x.config.Known = func(free string) bool { return free == name.Text || known(free) }
	value := x.definedValue(f)
	if faults := slices.Concat(x.program.Errors, x.program.Notes); len(faults) > 0 {
		return nil, fmt.Errorf("model of %s: %s", name.Text, faults[0].Message)
	}
	if len(x.prologue) > 0 {
		return nil, fmt.Errorf("model of %s: it assigns %s, which it does not bind", name.Text, x.prologue[0].Var.Name)
	}
	return value, nil
}

// IsSyntax reports whether the expander itself gives a name its meaning.
func IsSyntax(name string) bool {
	return keywords[name] != nil || reflective[name] != noReach || auxiliaries[name]
}
