// Package charset decodes a source file, and keeps the way back to its bytes.
//
// The encoding is the first of these: a byte-order mark's, the one asked for,
// a coding: comment's, UTF-8, and a guess. Reading Shift-JIS as anything else is
// more than a matter of looks: 表 is the bytes 95 5C, and 5C is a backslash.
package charset

import (
	"bytes"
	"fmt"
	"sort"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
)

// A Text is a decoded file.
type Text struct {
	UTF8 string
	// Doubt, unless it is "", is a sentence on what was guessed, and DoubtAt the
	// offset of the first character that it is about.
	Doubt   string
	DoubtAt int
	// Truncated reports that the file ends inside a wide character.
	Truncated bool

	// saved is nil unless the file has bytes outside ASCII that are not UTF-8.
	saved []byte
	// anchors are the places after which the two offsets advance together.
	anchors []anchor
}

type anchor struct{ text, saved int32 }

// Decode reads a file. The encoding that is asked for may be nil.
func Decode(saved []byte, asked *Encoding) *Text {
	t, chosen := new(Text), asked
	body := saved
	for _, m := range marks {
		if rest, ok := bytes.CutPrefix(saved, []byte(m.bytes)); ok {
			body, chosen = rest, m.encoding
			t.anchors = []anchor{{0, int32(len(m.bytes))}}
			break
		}
	}
	if chosen == nil {
		chosen, t.Doubt = detect(body)
	}
	if chosen.isUTF8() && utf8.Valid(body) {
		t.UTF8 = string(body)
		return t
	}
	faultAt := t.decode(saved, len(saved)-len(body), chosen)
	if chosen.unitSize > 1 {
		t.Truncated = len(body)%chosen.unitSize != 0
	} else {
		t.saved = bytes.Clone(saved)
	}
	switch {
	case t.Doubt != "":
		t.DoubtAt = firstWide(t.UTF8)
	case faultAt >= 0:
		t.Doubt = fmt.Sprintf("This file was read as %s, but some bytes are not that: the first is here. Each was taken for one character.", chosen.Name)
		t.DoubtAt = faultAt
	}
	return t
}

func firstWide(text string) int {
	for at := range len(text) {
		if text[at] >= utf8.RuneSelf {
			return at
		}
	}
	return 0
}

// decode goes one character at a time, and gives the offset of the first that
// was not valid, or -1.
func (t *Text) decode(saved []byte, at int, e *Encoding) (faultAt int) {
	text, decoder := make([]byte, 0, len(saved)), e.codec.NewDecoder()
	faultAt = -1
	for at < len(saved) {
		if saved[at] < utf8.RuneSelf && e.unitSize == 1 {
			text, at = append(text, saved[at]), at+1
			continue
		}
		start := len(text)
		var size int
		if text, size = appendCharacter(text, saved[at:], e, decoder); size == 0 {
			stray := utf8.RuneError
			if size = min(e.unitSize, len(saved)-at); e.unitSize == 1 {
				stray = charmap.Windows1252.DecodeByte(saved[at])
			}
			if text = utf8.AppendRune(text, stray); faultAt < 0 {
				faultAt = start
			}
		}
		if at += size; len(text)-start != size {
			t.anchors = append(t.anchors, anchor{int32(len(text)), int32(at)})
		}
	}
	t.UTF8 = string(text)
	return faultAt
}

// appendCharacter decodes the character that starts saved. Its size is 0 if it
// is not valid.
func appendCharacter(text, saved []byte, e *Encoding, decoder *encoding.Decoder) (_ []byte, size int) {
	if e.isUTF8() {
		if r, size := utf8.DecodeRune(saved); r != utf8.RuneError || size > 1 {
			return append(text, saved[:size]...), size
		}
		return text, 0
	}
	var buffer [4 * utf8.UTFMax]byte
	for size := e.unitSize; size <= min(utf8.UTFMax, len(saved)); size += e.unitSize {
		// The only error is that more bytes are needed.
		if made, used, _ := decoder.Transform(buffer[:], saved[:size], false); used > 0 {
			if r, _ := utf8.DecodeRune(buffer[:made]); r == utf8.RuneError {
				break
			}
			return append(text, buffer[:made]...), used
		}
	}
	return text, 0
}

// SavedOffset turns an offset of the text into one of the file.
func (t *Text) SavedOffset(offset int) int {
	next := sort.Search(len(t.anchors), func(i int) bool { return int(t.anchors[i].text) > offset })
	saved := offset
	if next > 0 {
		saved += int(t.anchors[next-1].saved - t.anchors[next-1].text)
	}
	if next < len(t.anchors) {
		return min(saved, int(t.anchors[next].saved))
	}
	return saved
}

// Resave gives an edit of the text in the file's own bytes, so that a system
// reads it as it does the file, even where the encoding was guessed wrong. All
// that the edit has outside ASCII must come from the kept ranges of the text.
// Wide encodings, which Scheme systems do not read, become UTF-8.
func (t *Text) Resave(edited string, kept [][2]int) []byte {
	if t.saved == nil {
		return []byte(edited)
	}
	out := make([]byte, 0, len(edited))
	for _, span := range kept {
		for at, r := range t.UTF8[span[0]:span[1]] {
			if r >= utf8.RuneSelf {
				start, size, plain := span[0]+at, utf8.RuneLen(r), firstWide(edited)
				out = append(append(out, edited[:plain]...), t.saved[t.SavedOffset(start):t.SavedOffset(start+size)]...)
				edited = edited[plain+size:]
			}
		}
	}
	return append(out, edited...)
}
