package analysis_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"schemeslice/analysis"
)

func TestSourceDecodes(t *testing.T) {
	for name, c := range map[string]struct {
		saved, text string
		savedAtEnd  int // where the closing parenthesis is
	}{
		"UTF-8":     {"(é😀)", "(é😀)", 7},
		"with mark": {"\uFEFF(é)", "(é)", 6},
		"Latin-1":   {"(\xe9\r\n)", "(é\r\n)", 4},
		"UTF-16LE":  {"\xff\xfe(\x00\x3d\xd8\x00\xde)\x00", "(😀)", 8},
		"UTF-16BE":  {"\xfe\xff\x00(\x00\xe9\x00)", "(é)", 6},
	} {
		source, err := analysis.NewSource(name, []byte(c.saved))
		if err != nil {
			t.Fatal(err)
		}
		at := source.SavedOffset(len(c.text) - 1)
		if source.Text() != c.text || at != c.savedAtEnd || source.SavedOffset(len(c.text)) != len(c.saved) {
			t.Errorf("%s: text %q, closed at %d", name, source.Text(), at)
		}
	}
}

func TestSourceRefuses(t *testing.T) {
	for want, saved := range map[string][]byte{
		"f:1:8: this is binary data":                 []byte("\x7fELF\x02\x01\x01\x00\x00\x00"),
		"f:1:2: this is binary data":                 []byte("(\x00a\x00)\x00"),
		"f:1:2: the file ends in the middle":         []byte("\xff\xfea\x00b"),
		"f:1:1: the file is larger than the limit o": bytes.Repeat([]byte(" "), analysis.MaxSourceSize+1),
	} {
		_, err := analysis.NewSource("f", saved)
		if _, ok := errors.AsType[*analysis.Error](err); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := analysis.NewSource("f", []byte("(define separator-of-fields-in-a-record \"\x00\")")); err != nil {
		t.Errorf("one NUL in a string: %v", err)
	}
}

func TestSourcePositions(t *testing.T) {
	lines := []string{"a\n", "\r\n", "λ\tb\r", strings.Repeat("é😀x", 100) + "\r\n", "end"}
	source := analysis.TextSource("f", strings.Join(lines, ""))
	start := 0
	for i, text := range lines {
		column := 0
		for at := range strings.TrimRight(text, "\r\n") + "$" {
			column++
			if l, c := source.Position(start + at); l != i+1 || c != column {
				t.Fatalf("offset %d is at %d:%d, want %d:%d", start+at, l, c, i+1, column)
			}
			if offset, err := source.Offset(i+1, column); offset != start+at || err != nil {
				t.Fatalf("%d:%d is at offset %d (%v), want %d", i+1, column, offset, err, start+at)
			}
		}
		start += len(text)
	}
	for want, at := range map[string][2]int{
		"f:0:1: lines and columns count from 1": {0, 1},
		"f:3:5: line 3 ends at column 3":        {3, 5},
		"f:6:1: the file ends at line 5":        {6, 1},
	} {
		if _, err := source.Offset(at[0], at[1]); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
