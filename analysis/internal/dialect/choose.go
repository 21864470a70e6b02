package dialect

import (
	"path/filepath"
	"regexp"
	"strings"
)

// A Choice is the dialect of one file.
type Choice struct {
	*Dialect
	// Reason says why, as a phrase: "#lang racket/base", "the extension .rkt".
	Reason string
	// Language is the module language of a #lang or #reader line, without the
	// readers before it: "racket/base", "htdp/bsl". It is "" if there is none.
	Language string
	// Lexis is the dialect's, with what the file's header adds.
	Lexis Lexis
	// Refusal, unless it is "", says why the file cannot be read at all.
	Refusal string
}

// Evidence is what a choice is made from.
type Evidence struct {
	// Asked is the user's choice, or nil.
	Asked *Dialect
	// Importer is the dialect of the program that imports the file, or nil.
	Importer *Dialect
	Path     string
	// Opening is the text up to the first datum.
	Opening string
	// Header is the #lang line after its first word, or the words of the datum
	// after #reader, and Settings the words of the datum that DrRacket puts next.
	Header, Settings []string
	// IsReader reports that Header is that of #reader.
	IsReader bool
	// Declarations yields the start of each top-level form that is no definition,
	// with single spaces between its data. It may be nil.
	Declarations func(yield func(string) bool)
}

// Choose takes the first of these that says anything: the user, #lang or
// #reader, the extension, the imports, a script's header, and the importer.
func Choose(e Evidence) Choice {
	declared, isDeclared := fromHeader(e)
	switch {
	// To ask for Racket is not to forget which of its languages the file names.
	case isDeclared && (e.Asked == nil || e.Asked.ID == declared.System || e.Asked == declared.Dialect || declared.Refusal != ""):
		return declared
	case e.Asked != nil:
		choice := chosen(e.Asked.ID, "asked for")
		choice.Language = declared.Language
		choice.Lexis |= declared.Lexis & (AtExpressions | Prose)
		return choice
	}
	extension := strings.ToLower(filepath.Ext(e.Path))
	if id, ok := systemExtensions[extension]; ok {
		if choice, ok := fromDeclarations(e); ok && choice.System == id {
			return choice
		}
		// To Racket this is a #lang line.
		if strings.Contains(e.Opening, "#!r6rs") {
			return chosen(R6RS, "#!r6rs")
		}
		return chosen(id, "the extension "+extension)
	}
	if choice, ok := fromDeclarations(e); ok {
		return choice
	}
	if choice, ok := fromOpening(e.Opening); ok {
		return choice
	}
	if e.Importer != nil && e.Importer.ID != Scheme {
		return chosen(e.Importer.ID, "that of the program that imports it")
	}
	if id, ok := standardExtensions[extension]; ok {
		return chosen(id, "the extension "+extension)
	}
	return chosen(Scheme, "no sign of one system")
}

func chosen(id ID, reason string) Choice {
	return Choice{Dialect: Of(id), Reason: reason, Lexis: Of(id).Lexis}
}

// An extension that names a standard yields to any sign of a system.
var (
	systemExtensions   = map[string]ID{".rkt": Racket, ".rktl": Racket, ".rktd": Racket}
	standardExtensions = map[string]ID{".sls": R6RS, ".sps": R6RS, ".sld": R7RS}
)

// A sign is text that only one dialect's programs have.
type sign struct {
	id ID
	// head, in a declaration, is its first word, and parts are texts of which it has one.
	head  string
	parts []string
}

// importSigns are the names of systems' own libraries.
var importSigns = []sign{
	{id: Chez, parts: []string{"(chezscheme"}},
	{id: Chicken, parts: []string{"(chicken ", " chicken ", " chicken)", " chicken.", "(import scheme "}},
	{id: Gambit, parts: []string{"(gambit"}},
	{id: Guile, parts: []string{"(guile)", "(ice-9 "}},
	{id: MIT, parts: []string{"(mit legacy "}},
}

var declarationSigns = []sign{
	{Guile, "define-module", []string{"(define-module ("}},
	{Guile, "use-modules", []string{"(use-modules "}},
	{MIT, "load-option", []string{"(load-option"}},
	{Chicken, "declare", []string{"(unit ", "(uses "}},
	{Chicken, "use", []string{" extras", " data-structures", " posix", " matchable", " srfi-69", " lolevel"}},
	{Chicken, "require-library", []string{"(require-library "}},
	{Chicken, "foreign-declare", []string{"(foreign-declare "}},
	{Chez, "load-shared-object", []string{"(load-shared-object "}},
	{Chez, "define-ftype", []string{"(define-ftype "}},
	{Gambit, "c-declare", []string{"(c-declare "}},
	{Gambit, "c-define-type", []string{"(c-define-type "}},
	{Gambit, "include", []string{`(include "~~`}},
	{Gambit, "##namespace", []string{"(##namespace"}},
	{Gambit, "##include", []string{"(##include"}},
	{Gambit, "##declare", []string{"(##declare"}},
	{Gambit, "declare", []string{"(mostly-fixnum", "(extended-bindings)"}},
	{Racket, "require", []string{" racket/", "(lib \"", "(planet ", " rackunit", " 2htdp/"}},
}

var moduleForm = regexp.MustCompile(`^\(module \S+ (\(lib "[^)]*\)|\(planet [^)]*\)|\(quote #%\w+\)|'#%\w+|(racket|scheme|typed|lang|htdp)/[^\s()]+|(racket|scheme|mzscheme|eopl|sicp)\b)`)

var integrations = regexp.MustCompile(`^\(declare \(usual-integrations[^()]*\)(\)| \(integrate)`)

var (
	chickenVersions = regexp.MustCompile(`^\(cond-expand \((\(or )?chicken-\d`)
	otherSystems    = regexp.MustCompile(`[( ](guile|gambit|chibi|gauche|mit|chez|kawa|racket)\b`)
)

func fromDeclarations(e Evidence) (Choice, bool) {
	if e.Declarations == nil {
		return Choice{}, false
	}
	var weak Choice
	for text := range e.Declarations {
		// Chicken has it too, but among other declarations.
		if integrations.MatchString(text) {
			weak = chosen(MIT, "its declare form")
		}
		head, _, _ := strings.Cut(strings.TrimRight(text[1:], ")"), " ")
		if head == "module" {
			if found := moduleForm.FindStringSubmatch(text); found != nil {
				choice := chosen(Racket, "a module in "+found[1])
				if id := languageID(found[1]); Of(id).System == Racket {
					choice.Dialect = Of(id)
				}
				return choice, true
			}
		}
		// A portable file names other systems too.
		if head == "cond-expand" && chickenVersions.MatchString(text) && !otherSystems.MatchString(text) {
			return chosen(Chicken, "its cond-expand form"), true
		}
		for _, s := range declarationSigns {
			if s.head == head && s.isIn(text) {
				return chosen(s.id, "its "+head+" form"), true
			}
		}
		for _, s := range importSigns {
			if head == "import" && s.isIn(text) {
				return chosen(s.id, "its imports"), true
			}
		}
	}
	return weak, weak.Dialect != nil
}

func (s sign) isIn(text string) bool {
	for _, part := range s.parts {
		if strings.Contains(text, part) {
			return true
		}
	}
	return false
}

// interpreters are the programs that a script's header may name.
var interpreters = map[string]ID{
	"guile": Guile, "chez": Chez, "chezscheme": Chez, "petite": Chez, "scheme-script": R6RS,
	"csi": Chicken, "chicken": Chicken, "gsi": Gambit, "gsi-script": Gambit, "gambit": Gambit,
	"mit": MIT, "mit-scheme": MIT, "racket": Racket, "mzscheme": Racket,
}

// maxScriptHeader covers a header that starts its interpreter from a shell.
const maxScriptHeader = 400

func fromOpening(opening string) (Choice, bool) {
	opening = strings.TrimPrefix(opening, "\uFEFF")
	if strings.HasPrefix(opening, "#!/") || strings.HasPrefix(opening, "#! ") {
		for i, line := range strings.Split(opening[:min(len(opening), maxScriptHeader)], "\n") {
			if i > 0 && !strings.Contains(line, "exec ") {
				continue
			}
			for word := range strings.FieldsSeq(line) {
				name := strings.TrimRight(word[strings.LastIndexAny(word, "/-")+1:], "0123456789.}\"")
				whole := strings.TrimRight(word[strings.LastIndexByte(word, '/')+1:], "0123456789.-")
				for _, program := range []string{whole, name} {
					if id, ok := interpreters[program]; ok {
						return chosen(id, "the script's header names "+program), true
					}
				}
			}
		}
	}
	for line := range strings.Lines(opening) {
		if strings.HasPrefix(line, "#!chezscheme") {
			return chosen(Chez, "#!chezscheme"), true
		}
	}
	return Choice{}, false
}
