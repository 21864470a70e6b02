// Package naming reads what Scheme's naming conventions say of a procedure or
// macro whose definition cannot be seen.
//
// A name is split into words, so "exit-with-status" may jump and "texit" does not.
// A wrong guess here only keeps more, except for the guesses that code is Quiet,
// Aimed, Fresh or Closed, whose rules are the narrow ones. In the worst case none counts.
package naming

import (
	"strings"
	"unicode"

	"schemeslice/analysis/internal/ir"
)

// A set holds words.
type set map[string]bool

func setOf(words string) set {
	s := set{}
	for word := range strings.FieldsSeq(words) {
		s[word] = true
	}
	return s
}

func (s set) hasAny(words []string) bool {
	for _, word := range words {
		if s[word] {
			return true
		}
	}
	return false
}

// byWord gives the hints of a name that has any of the words.
var byWord = []struct {
	words set
	hints ir.Hints
}{
	{setOf("exit quit abort halt die fatal panic bail usage terminate kill fork yield suspend resume escape goto amb continuation cc ec"), ir.Jumps},
	{setOf("print println printf display write pp pretty dump show say puts emit log warn debug trace newline"), ir.Prints},
	// What these return may be a port.
	{setOf("output pipe socket"), ir.Prints | ir.Defers},
	{setOf("output port capture redirect"), ir.Captures},
	{setOf("catch catcher try guard error errors exception exceptions exn condition handle handler handlers"), ir.Handles},
	{setOf("random rand shuffle seed gensym uuid"), ir.Ambient},
	{setOf("next read gen generate fresh unique tick push pop add register install inc incr increment bump"), ir.Stateful},
}

var (
	// These words mean control only when they stand alone: reset-timer does not.
	jumps = setOf("shift reset control prompt return break continue fail next execl execlp execle")
	// The place of a handler has one of troubles, as current-exception-handler does.
	// With one of wrappers, the handler is only for a thunk.
	troubles, wrappers = setOf("error exception exn condition"), setOf("with call bind make")
	// A constructor starts with one of makers, unless it makes what must differ each time.
	makers, serials = setOf("make new create open alloc allocate build empty"), setOf("id unique fresh")
	// installers put their operand somewhere that other code finds it.
	installers = setOf("current default global register install select use")
	// An assertion is one of checkers, alone or followed by one of checks.
	checkers = setOf("test check assert expect")
	checks   = setOf("equal equals eq eqv true false not pred assert error exn approximate within expect begin end")
	// configurers change how the text after them is read, or what its names mean.
	configurers = setOf(`use uses require import load include provide declare enable disable
		reader readtable syntax sensitive setlocale extension library`)
	// settings change how built-in procedures read and print.
	settings          = setOf("radix precision digits encoding locale options")
	definerLookalikes = []string{"default", "defined", "defer", "definite", "deflate"}
)

func wordsOf(name string) []string {
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) })
}

// Effects gives the effects that a name suggests, wherever it stands.
func Effects(name string) (hints ir.Hints) {
	words := wordsOf(name)
	for _, row := range byWord {
		if row.words.hasAny(words) {
			hints |= row.hints
		}
	}
	// What makes or recognises a jump or an error, as make-abort does, is not one.
	if strings.HasPrefix(name, "make-") || strings.HasSuffix(name, "?") || strings.HasPrefix(name, "<") {
		hints &^= ir.Jumps | ir.Handles
	}
	if jumps[name] {
		hints |= ir.Jumps
	}
	if troubles.hasAny(words) && !wrappers.hasAny(words) && ContainsAny(name, "-handler", "standard-error-hook") {
		hints |= ir.Traps | ir.Handles | ir.Jumps
	}
	if strings.HasSuffix(name, "!") {
		hints |= ir.Mutates
	}
	if strings.HasPrefix(name, "set") || strings.HasPrefix(name, "put") || serials.hasAny(words) && makers[words[0]] {
		hints |= ir.Stateful
	}
	if strings.Contains(name, "with-") && strings.HasSuffix(name, "-string") {
		hints |= ir.Captures
	}
	return hints
}

// Makes reports whether a name is that of a constructor or a conversion.
func Makes(name string) bool {
	words := wordsOf(name)
	return len(words) > 0 && !serials.hasAny(words) && (makers[words[0]] || strings.Contains(name, "->"))
}

// Installs reports whether a name suggests an effect beyond the first operand.
func Installs(name string) bool { return installers.hasAny(wordsOf(name)) }

// Asserts reports whether a name is that of a test's assertion, which only reports.
func Asserts(name string) bool {
	words := wordsOf(name)
	return len(words) > 0 && checkers[words[0]] && !strings.HasSuffix(name, "!") && (len(words) == 1 || checks[words[1]])
}

// Configures reports whether a top-level form with this head may change what the
// text after it means. Constant says that its operands are, as a setting's often are.
func Configures(name string, constant bool) bool {
	words := wordsOf(name)
	return configurers.hasAny(words) || constant && (settings.hasAny(words) || len(words) > 1 && (words[0] == "read" || words[0] == "print"))
}

// Defines reports whether a name is spelt as definers are.
func Defines(name string) bool {
	return strings.HasPrefix(name, "def") && !ContainsAny(name, definerLookalikes...)
}

// ContainsAny reports whether a name has any of some texts in it.
func ContainsAny(name string, texts ...string) bool {
	for _, text := range texts {
		if strings.Contains(name, text) {
			return true
		}
	}
	return false
}
