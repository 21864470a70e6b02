package dialect

import (
	"slices"
	"strings"
)

// This file reads Racket's #lang and #reader lines.

// languageID is the dialect of a module language, however that is spelled.
func languageID(language string) ID {
	for _, known := range []struct {
		part string
		id   ID
	}{{"eopl", EOPL}, {"sicp", SICP}, {"htdp", HtDP}, {"r5rs", R5RS}, {"r6rs", R6RS}, {"r7rs", R7RS}} {
		if strings.Contains(language, known.part) {
			return known.id
		}
	}
	return Racket
}

// otherSyntaxes are the languages that are not written in parentheses.
var otherSyntaxes = []string{
	"algol60", "brag", "datalog", "honu", "pollen", "pyret", "ragg", "reader", "rhombus",
	"shplait", "shrubbery", "sweet", "sweet-exp", "wisp",
}

// proseLanguages are text with at-expressions in it.
var proseLanguages = []string{"scribble"}

func isAmong(languages []string, language string) bool {
	return slices.ContainsFunc(languages, func(l string) bool { return language == l || strings.HasPrefix(language, l+"/") })
}

// TakesLanguage reports whether a word of a #lang line is followed by a language.
func TakesLanguage(word string) bool {
	return slices.Contains([]string{"at-exp", "s-exp", "planet", "2d", "errortrace", "debug"}, word)
}

func fromHeader(e Evidence) (Choice, bool) {
	switch {
	case len(e.Header) == 0:
		return Choice{}, false
	case e.IsReader:
		return fromReader(e.Header, e.Settings), true
	}
	words, lexis := e.Header, racketLexis
	for len(words) > 1 && TakesLanguage(words[0]) {
		if words[0] == "at-exp" {
			lexis |= AtExpressions
		}
		words = words[1:]
	}
	language := words[0]
	choice := chosen(languageID(language), "#lang "+strings.Join(e.Header[:len(e.Header)-len(words)+1], " "))
	if choice.Language = language; choice.System == Racket {
		choice.Lexis |= lexis
	}
	switch {
	case len(words) < len(e.Header) && e.Header[0] == "s-exp":
	case isAmong(otherSyntaxes, language):
		choice.Refusal = "this file is not written in parentheses: the syntax of " + language + " is not supported"
		if language == "reader" {
			choice.Refusal = "this file names a reader of its own, whose syntax is not known"
		}
	case isAmong(proseLanguages, language):
		choice.Lexis |= AtExpressions | Prose
	}
	return choice, true
}

// studentLanguages are the languages that DrRacket's readers stand for.
var studentLanguages = map[string]string{
	"htdp-beginner": "htdp/bsl", "htdp-beginner-abbr": "htdp/bsl+", "htdp-intermediate": "htdp/isl",
	"htdp-intermediate-lambda": "htdp/isl+", "htdp-advanced": "htdp/asl",
}

func fromReader(reader, settings []string) Choice {
	choice, name := chosen(Racket, "#reader"), strings.Join(reader, " ")
	file, _, _ := strings.Cut(strings.TrimPrefix(name, "lib "), "-reader.")
	switch language := studentLanguages[file]; {
	case language != "":
		choice = chosen(HtDP, "DrRacket's header for "+language)
		choice.Language = language
		if at := slices.Index(settings, "read-case-sensitive"); at >= 0 && slices.Equal(settings[at+1:min(at+2, len(settings))], []string{"#f"}) {
			choice.Lexis |= FoldCase
		}
	case slices.Contains(reader, "wxme"):
		choice.Refusal = "DrRacket saved this file in its own format, because it holds pictures or comment boxes; " +
			"remove them, or use File > Save Other > Save Definitions As Text"
	case ReaderLexis(reader) != 0:
		choice.Lexis |= ReaderLexis(reader)
	default:
		choice.Refusal = "this file is read by #reader " + name + ", whose syntax is not known"
	}
	return choice
}

// ReaderLexis is the rules that the words after a #reader turn on, or 0 if that
// reader is not known.
func ReaderLexis(reader []string) Lexis {
	switch strings.TrimPrefix(strings.Join(reader, " "), "lib ") {
	case "scribble/reader", "reader.ss scribble", "reader.rkt scribble":
		return racketLexis | AtExpressions
	case "scribble/comment-reader", "comment-reader.ss scribble", "comment-reader.rkt scribble":
		return racketLexis
	}
	return 0
}
