package generate

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A rule is one line of a .rules file: "TYPE WEIGHT[FLAGS] TEMPLATE".
//
// The flags are b for a base case, whose gaps have smaller types; d for a
// definition of $f, which then has the TYPE; e for a rule with effects; l for a
// loop; and p for a rule of pure programs only.
//
// In a template $x is a fresh name, ?? is a digit, and braces are a gap. The type
// variable E is the one type that a program raises.
type rule struct {
	result *valueType
	flags  string
	// texts[i] comes before gaps[i].
	texts []string
	gaps  []gap
}

// A gap is written {MARKS TYPE|BINDINGS}, with no space after the marks:
//
//	@  a variable in scope
//	=  a variable in scope that may be assigned
//	!  may have effects if the whole form may
//	+  may have effects, being the body of a procedure that is known to
//	~  runs later, so cannot jump to what is in scope now
//	*  runs many times
//	^  is stored by mutation, so must not call stored code, which could be itself
//
// A binding x:T puts $x in scope, and x=T does so and forbids assigning it.
type gap struct {
	marks    string
	want     *valueType
	bindings []variable
}

type variable struct {
	name       string
	of         *valueType
	assignable bool
}

var (
	rulePattern = regexp.MustCompile(`(?m)^([^#\s]\S*) +(\d+)([a-z]*) +(.+)$`)
	gapPattern  = regexp.MustCompile(`\{([@=!+~*^]*)([^|}]+)\|?([^}]*)\}`)
)

func (r *rule) has(flag string) bool { return strings.Contains(r.flags, flag) }
func (g gap) has(mark string) bool   { return strings.Contains(g.marks, mark) }
func (g gap) isVariable() bool       { return g.has("@") || g.has("=") }

// parseRules lists each rule as many times as its weight.
func parseRules(text string) []*rule {
	var rules []*rule
	for _, line := range rulePattern.FindAllStringSubmatch(text, -1) {
		weight, _ := strconv.Atoi(line[2]) // the pattern admits only digits
		parsed := &rule{result: parseType(line[1]), flags: line[3], texts: gapPattern.Split(line[4], -1)}
		for _, parts := range gapPattern.FindAllStringSubmatch(line[4], -1) {
			parsed.gaps = append(parsed.gaps, gap{marks: parts[1], want: parseType(parts[2]), bindings: parseBindings(parts[3])})
		}
		rules = append(rules, slices.Repeat([]*rule{parsed}, weight)...)
	}
	return rules
}

func parseBindings(text string) []variable {
	var bindings []variable
	for field := range strings.FieldsSeq(text) {
		bindings = append(bindings, variable{name: field[:1], assignable: field[1] == ':', of: parseType(field[2:])})
	}
	return bindings
}
