package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file gives the values of numbers, characters and escapes. It is lenient:
// dialects differ here, and no slice depends on the difference.

var (
	decimalNumber  = regexp.MustCompile(`^(?i)` + complexPattern(`\d`) + `$`)
	prefixedNumber = regexp.MustCompile(`^(?i)((#[ei])?(#[bodx])?(#[ei])?` + complexPattern(`[\da-f]`) + `|(#[ei])?#\d\d?r[\w+./-]+)$`)
)

// complexPattern is R7RS's <complex>, with R5RS's # digits and exponent markers.
func complexPattern(digit string) string {
	unsigned := strings.ReplaceAll(`(D+#*/D+#*|(D+#*\.?D*#*|\.D+#*)([esfdltp][+-]?D+)?)`, "D", digit)
	const infinite = `(inf|nan)\.[0ft]`
	realPart := `([+-]?` + unsigned + `|[+-]` + infinite + `)`
	return `(` + realPart + `(@` + realPart + `)?|` + realPart + `?[+-](` + unsigned + `|` + infinite + `)?i)`
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func digitsEnd(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

// isNumber settles names and plain decimals itself, since the pattern is slow.
func isNumber(word string) bool {
	start := 0
	if word[0] == '+' || word[0] == '-' {
		start++
	}
	end := digitsEnd(word, start)
	if end == start {
		mayBe := end < len(word) && (word[end] == '.' && word != "..." ||
			start > 0 && strings.IndexByte("iInN", word[end]) >= 0)
		return mayBe && decimalNumber.MatchString(word)
	}
	if end < len(word) && word[end] == '.' {
		end = digitsEnd(word, end+1)
	}
	return end == len(word) || decimalNumber.MatchString(word)
}

var characterNames = map[string]string{
	"alarm": "\a", "backspace": "\b", "delete": "\x7f", "rubout": "\x7f", "del": "\x7f",
	"escape": "\x1b", "esc": "\x1b", "altmode": "\x1b", "newline": "\n", "linefeed": "\n", "nl": "\n",
	"null": "\x00", "nul": "\x00", "page": "\f", "return": "\r", "space": " ", "tab": "\t", "vtab": "\v",
}

// characterNamed is the character written after #\. A name that only some
// dialect knows stands for itself.
func characterNamed(name string) string {
	if len(name) == 1 {
		return name
	}
	if character, ok := characterNames[strings.ToLower(name)]; ok {
		return character
	}
	if strings.IndexByte("xXuU", name[0]) >= 0 {
		if character, ok := hexCharacter(name[1:]); ok {
			return character
		}
	}
	if code, err := strconv.ParseUint(name, 8, 16); err == nil {
		return string(rune(code))
	}
	return name
}

func hexCharacter(digits string) (string, bool) {
	code, err := strconv.ParseUint(digits, 16, 21)
	return string(rune(code)), err == nil && utf8.ValidRune(rune(code))
}

const hexDigits = "0123456789abcdefABCDEF"

var escapes = map[byte]string{'a': "\a", 'b': "\b", 'f': "\f", 'n': "\n", 'r': "\r", 't': "\t", 'v': "\v", '0': "\x00"}

// unescape is the value of the text between quotes or bars.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var value strings.Builder
	for {
		before, after, _ := strings.Cut(text, `\`)
		value.WriteString(before)
		if after == "" {
			return value.String()
		}
		var meaning string
		meaning, text = escape(after)
		value.WriteString(meaning)
	}
}

// escape reads the text after a backslash.
func escape(text string) (meaning, rest string) {
	if meaning, ok := escapes[text[0]]; ok {
		return meaning, text[1:]
	}
	if text[0] == 'x' {
		rest := strings.TrimLeft(text[1:], hexDigits)
		if character, ok := hexCharacter(text[1 : len(text)-len(rest)]); ok {
			return character, strings.TrimPrefix(rest, ";")
		}
	}
	if size := map[byte]int{'u': 4, 'U': 8}[text[0]]; size > 0 {
		digits := text[1:min(len(text), 1+size)]
		digits = digits[:len(digits)-len(strings.TrimLeft(digits, hexDigits))]
		if character, ok := hexCharacter(digits); ok {
			return character, text[1+len(digits):]
		}
	}
	if rest := strings.TrimLeft(text, " \t"); rest != "" && isLineBreak(rest[0]) {
		return "", strings.TrimLeft(strings.TrimPrefix(strings.TrimPrefix(rest, "\r"), "\n"), " \t")
	}
	return text[:1], text[1:]
}
