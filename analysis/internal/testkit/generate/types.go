package generate

import (
	"slices"
	"strings"
	"unicode"
)

// A valueType is written int or pair(A,list(B)). A capital is a variable.
type valueType struct {
	name  string
	parts []*valueType
}

// A substitution gives the types of variables.
type substitution map[string]*valueType

func parseTypes(text string) []*valueType {
	var types []*valueType
	for field := range strings.FieldsSeq(text) {
		types = append(types, parseType(field))
	}
	return types
}

func parseType(text string) *valueType {
	parsed, _ := cutType(text)
	return parsed
}

func cutType(text string) (parsed *valueType, rest string) {
	end := strings.IndexAny(text+")", "(,)")
	parsed, rest = &valueType{name: text[:end]}, text[end:]
	if !strings.HasPrefix(rest, "(") {
		return parsed, rest
	}
	for rest[0] != ')' {
		var part *valueType
		part, rest = cutType(rest[1:])
		parsed.parts = append(parsed.parts, part)
	}
	return parsed, rest[1:]
}

func (t *valueType) isVariable() bool { return unicode.IsUpper(rune(t.name[0])) }

// is reports whether t is one of the space-separated names.
func (t *valueType) is(names string) bool { return strings.Contains(" "+names+" ", " "+t.name+" ") }

// isJump reports whether t stands for a place to jump to, which a closure must not keep.
func (t *valueType) isJump() bool { return t.is("exit catch") }

// isValue reports whether a type variable may stand for t.
func (t *valueType) isValue() bool { return !t.isJump() && !t.is("void result first halves") }

// holdsCode reports whether using a value of type t can run generated code.
func (t *valueType) holdsCode() bool {
	return t.is("first halves fn proc action promise risky jumper several") || slices.ContainsFunc(t.parts, (*valueType).holdsCode)
}

// firstOrder is t, or int if t holds code.
func (t *valueType) firstOrder() *valueType {
	if t.holdsCode() {
		return &valueType{name: "int"}
	}
	return t
}

// match extends s so that the pattern is t. It may change s when it fails.
func (s substitution) match(pattern, t *valueType) bool {
	if !pattern.isVariable() {
		return pattern.name == t.name && slices.EqualFunc(pattern.parts, t.parts, s.match)
	}
	if bound, ok := s[pattern.name]; ok {
		return s.match(bound, t)
	}
	s[pattern.name] = t
	return t.isValue()
}
