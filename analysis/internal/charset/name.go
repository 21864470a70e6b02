package charset

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// An Encoding is one in which a character's bytes do not depend on those before.
type Encoding struct {
	Name  string
	codec encoding.Encoding
	// unitSize is the size of an ASCII character.
	unitSize int
}

func (e *Encoding) isUTF8() bool { return e == plainUTF8 }

var plainUTF8 = &Encoding{"UTF-8", unicode.UTF8, 1}

// marks are the byte-order marks, each before any that it starts with.
var marks = []struct {
	bytes    string
	encoding *Encoding
}{
	{"\xEF\xBB\xBF", plainUTF8},
	{"\xFF\xFE\x00\x00", &Encoding{"UTF-32LE", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4}},
	{"\x00\x00\xFE\xFF", &Encoding{"UTF-32BE", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4}},
	{"\xFF\xFE", &Encoding{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2}},
	{"\xFE\xFF", &Encoding{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2}},
}

var (
	// emacsAffix is what Emacs adds to a name: a language, or the kind of line end.
	emacsAffix = regexp.MustCompile(`^(japanese|chinese|cyrillic|korean|mule|prefer)-|(-(with-signature|auto|emacs|sig))?(-(unix|dos|mac))?$`)
	otherNames = map[string]string{
		"utf8": "utf-8", "us-ascii": "utf-8", "ascii": "utf-8", "utf-16": "utf-16le", "latin-9": "iso-8859-15",
		"binary": "latin1", "raw-text": "latin1", "no-conversion": "latin1", "koi8": "koi8-r", "mac-roman": "macintosh",
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "euc-cn": "gbk", "euc-japan": "euc-jp",
		"eucjp": "euc-jp",
	}
)

// Named finds an encoding by the name that IANA, the web or Emacs has for it.
func Named(name string) (*Encoding, error) {
	plain := emacsAffix.ReplaceAllString(strings.ToLower(name), "")
	plain = strings.TrimPrefix(strings.Replace(plain, "iso-latin", "latin", 1), "x-")
	if other, ok := otherNames[plain]; ok {
		plain = other
	}
	plain = strings.Replace(plain, "latin-", "latin", 1)
	for _, m := range marks {
		if strings.EqualFold(m.encoding.Name, plain) {
			return m.encoding, nil
		}
	}
	// IANA comes first, because to the web Latin-1 means Windows-1252.
	codec, err := ianaindex.IANA.Encoding(plain)
	if codec == nil || err != nil {
		codec, err = htmlindex.Get(plain)
	}
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %q: use a name such as utf-8, latin-1, windows-1251, gbk or shift_jis", name)
	}
	const probe = "(a ~{\x1b$B)"
	if read, err := codec.NewDecoder().String(probe); err != nil || read != probe {
		return nil, fmt.Errorf("the encoding %s does not extend ASCII, and cannot be read: save the file as UTF-8", name)
	}
	if codec == unicode.UTF8 {
		return plainUTF8, nil
	}
	return &Encoding{name, codec, 1}, nil
}

const (
	// headSize is where Guile looks for a coding: comment, and tailSize where Emacs
	// looks for local variables.
	headSize, tailSize = 500, 3000
	coding             = `coding[:=][ \t]*([A-Za-z][\w.-]*\w)`
)

var (
	codingInHead = regexp.MustCompile(`(?:;[^\n]*?|#![^!]*?|#\|[^|]*?)` + coding)
	codingInTail = regexp.MustCompile(`(?s)Local Variables:.*?[\s;]` + coding)
)

// declaration finds the name in a coding: comment.
func declaration(file []byte) (start, end int, ok bool) {
	// A name that starts in the head may end after it.
	const longestName = 40
	if found := codingInHead.FindSubmatchIndex(file[:min(len(file), headSize+longestName)]); found != nil && found[2] <= headSize {
		return found[2], found[3], true
	}
	tail := max(0, len(file)-tailSize)
	if found := codingInTail.FindSubmatchIndex(file[tail:]); found != nil {
		return tail + found[2], tail + found[3], true
	}
	return 0, 0, false
}

// DeclareUTF8 corrects the coding: comment of a text that is now UTF-8.
func DeclareUTF8(text string) string {
	if start, end, ok := declaration([]byte(text)); ok && !isASCII([]byte(text)) {
		if e, err := Named(text[start:end]); err == nil && !e.isUTF8() {
			return text[:start] + "utf-8" + text[end:]
		}
	}
	return text
}
