package charset

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// This file guesses an encoding. Detectors that count letters want prose, and a
// program has a few words of it; so each candidate counts the bytes outside ASCII
// that it reads as everyday characters.

func isWide(b byte) bool { return b >= utf8.RuneSelf }

func isASCII(file []byte) bool { return !slices.ContainsFunc(file, isWide) }

// detect chooses the encoding of a file with no mark, and says what it doubts.
func detect(file []byte) (_ *Encoding, doubt string) {
	if isASCII(file) {
		return plainUTF8, ""
	}
	cause := "names no encoding"
	if start, end, ok := declaration(file); ok {
		name := string(file[start:end])
		// A comment that can be read as ASCII is not in a wide encoding.
		if e, err := Named(name); err == nil && e.unitSize == 1 {
			return e, ""
		}
		cause = "cannot be read as " + name
	}
	if isMostlyUTF8(file) {
		return plainUTF8, ""
	}
	best, most := candidates[0].Encoding, 0
	for _, c := range candidates {
		if count := c.everyday(file); count > most {
			best, most = c.Encoding, count
		}
	}
	return best, fmt.Sprintf("This file is not UTF-8 and %s, so it was read as %s, which is a guess. "+
		"If that is wrong, add a coding: comment or set the encoding.", cause, best.Name)
}

// isMostlyUTF8 reports whether the file has no more stray bytes than characters
// that are valid. Other encodings make about one such character in five by chance.
func isMostlyUTF8(file []byte) bool {
	balance := 0
	for len(file) > 0 {
		_, size := utf8.DecodeRune(file)
		if size > 1 {
			balance++
		} else if isWide(file[0]) {
			balance--
		}
		file = file[size:]
	}
	return balance >= 0
}

// candidates are in the order in which they win a tie.
var candidates = []struct {
	*Encoding
	everyday func(file []byte) int
}{
	{&Encoding{"Windows-1252", charmap.Windows1252, 1}, inRuns(western)},
	{&Encoding{"Windows-1251", charmap.Windows1251, 1}, inRuns(cyrillic(0xE0, 0xC0))},
	{&Encoding{"GBK", simplifiedchinese.GBK, 1}, inPairs(0xA1, 0xA1, 0xA3, 0xB0, 0xD7)},
	{&Encoding{"KOI8-R", charmap.KOI8R, 1}, inRuns(cyrillic(0xC0, 0xE0))},
	{&Encoding{"Shift_JIS", japanese.ShiftJIS, 1}, inPairs(0x40, 0x81, 0x83, 0x88, 0x98)},
	{&Encoding{"EUC-JP", japanese.EUCJP, 1}, inPairs(0xA1, 0xA1, 0xA5, 0xB0, 0xCF)},
	{&Encoding{"Big5", traditionalchinese.Big5, 1}, inPairs(0x40, 0xA1, 0xA1, 0xA4, 0xC6)},
	{&Encoding{"EUC-KR", korean.EUCKR, 1}, hangul},
}

// inPairs counts for an encoding of two bytes a character, given the least second
// byte and two ranges of first bytes: punctuation or kana, and common characters.
func inPairs(second, from1, to1, from2, to2 byte) func([]byte) int {
	return func(file []byte) (count int) {
		for at := 0; at+1 < len(file); at++ {
			first := file[at]
			if !isWide(first) || file[at+1] < second {
				continue
			}
			if at++; from1 <= first && first <= to1 || from2 <= first && first <= to2 {
				count++
				if isWide(file[at]) {
					count++
				}
			}
		}
		return count
	}
}

// hangul wins a tie with GBK, whose common characters include its own, if there
// is enough text that Chinese would have strayed outside them.
func hangul(file []byte) int {
	const enough = 16
	count := inPairs(0xA1, 0xA1, 0xA3, 0xB0, 0xC8)(file)
	if count >= enough {
		count++
	}
	return count
}

// inRuns counts for an encoding of one byte a character, by whole runs of bytes
// outside ASCII. The test is told the bytes on either side.
func inRuns(isEveryday func(before byte, run []byte, after byte) bool) func([]byte) int {
	return func(file []byte) (count int) {
		for start, before := 0, byte(' '); start < len(file); start++ {
			end, after := start, byte(' ')
			for end < len(file) && isWide(file[end]) {
				end++
			}
			if end < len(file) {
				after = file[end]
			}
			if end > start && isEveryday(before, file[start:end], after) {
				count += end - start
			}
			start, before = end, after
		}
		return count
	}
}

func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// western text has a sign alone, or a few accented letters in a word.
func western(before byte, run []byte, after byte) bool {
	if len(run) == 1 {
		return run[0] >= 0xA0 || after != '\\'
	}
	return len(run) <= 3 && (isLetter(before) || isLetter(after)) && slices.Min(run) >= 0xC0
}

// cyrillic words are in lower case after their first letter. Each case is a
// block of 32 bytes.
func cyrillic(lower, upper byte) func(byte, []byte, byte) bool {
	const block = 0xE0
	return func(before byte, run []byte, after byte) bool {
		// A letter or two of another kind, as ё is, leave it a word.
		others := 0
		for i, b := range run {
			if b&block != lower && (i > 0 || b&block != upper) {
				others++
			}
		}
		return !isLetter(before) && !isLetter(after) && others*5 <= len(run)
	}
}
