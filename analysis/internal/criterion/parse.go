package criterion

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxLength bounds a criterion, in characters. It allows a c[ad]+r four
// thousand deep, and keeps the quadratic construction to milliseconds.
const maxLength = 4096

// An Error is a fault in the text of a criterion.
type Error struct {
	// Column counts characters from 1.
	Column int
	Cause  string
}

func (e *Error) Error() string { return fmt.Sprintf("column %d: %s", e.Column, e.Cause) }

// Parse reads a criterion, written as paths of names or in the paper's
// notation. The error is an *Error.
func Parse(text string) (*Criterion, error) {
	if utf8.RuneCountInString(text) > maxLength {
		return nil, &Error{maxLength + 1, fmt.Sprintf("a criterion may have at most %d characters", maxLength)}
	}
	trimmed := strings.TrimSpace(text)
	switch trimmed {
	case "":
		return nil, &Error{1, "the criterion is empty"}
	case "output":
		return &Criterion{Text: trimmed, Output: true}, nil
	}
	p := &parser{text: []rune(text)}
	parse := p.paths
	if isNotation(trimmed) {
		parse = p.notation
	}
	whole, err := parse()
	if err != nil {
		return nil, err
	}
	states, err := p.states(whole)
	if err != nil {
		return nil, err
	}
	return &Criterion{Text: trimmed, States: states}, nil
}

// isNotation guesses which of the two spellings was meant. A near miss such as
// 1*x counts as notation, so that its error is about the x.
func isNotation(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	letters := 0
	for _, r := range text {
		if unicode.IsLetter(r) && !isEpsilon(r) {
			letters++
		}
	}
	switch {
	case strings.ContainsRune("{(.)}", first):
		return true
	case unicode.IsDigit(first):
		return letters < 2 || strings.ContainsAny(text, "*(){}")
	default:
		return letters == 0 && (isEpsilon(first) || first == '*' || first == '+')
	}
}

const endOfText = -1

type parser struct {
	builder
	text []rune
	at   int
}

// peek skips spaces and returns the next character.
func (p *parser) peek() rune {
	for ; p.at < len(p.text); p.at++ {
		if !unicode.IsSpace(p.text[p.at]) {
			return p.text[p.at]
		}
	}
	return endOfText
}

// accept takes the next character if it is one of those given.
func (p *parser) accept(characters string) bool {
	next := p.peek()
	if next == endOfText || !strings.ContainsRune(characters, next) {
		return false
	}
	p.at++
	return true
}

// span takes characters for as long as they belong.
func (p *parser) span(belongs func(rune) bool) string {
	start := p.at
	for p.at < len(p.text) && belongs(p.text[p.at]) {
		p.at++
	}
	return string(p.text[start:p.at])
}

// alternatives reads one or more parts with a separator between them.
func (p *parser) alternatives(separators string, part func() (fragment, error)) (fragment, error) {
	var whole fragment
	for {
		next, err := part()
		if err != nil {
			return fragment{}, err
		}
		whole = union(whole, next)
		if !p.accept(separators) {
			return whole, nil
		}
	}
}

func (p *parser) expected(what string) error {
	found := "the end"
	if next := p.peek(); next != endOfText {
		found = fmt.Sprintf("%q", next)
	}
	return &Error{p.at + 1, fmt.Sprintf("expected %s, but found %s", what, found)}
}
