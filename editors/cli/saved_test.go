package cli

import (
	"encoding/binary"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"schemeslice/analysis"
)

func inUTF16(order binary.AppendByteOrder) func(string) string {
	return func(text string) string {
		var saved []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			saved = order.AppendUint16(saved, unit)
		}
		return string(saved)
	}
}

func TestFilesAsTheyAreSaved(t *testing.T) {
	const clean = "; café\n(define (pair a b) (cons a b))\n(pair (string #\\é)\n  (list \"é\"\n  2))\n"
	want := []string{"b", "b", "(list \"é\"\n  2)"}
	replace := func(from, to string) func(string) string { return strings.NewReplacer(from, to).Replace }
	same := replace("", "")
	for name, c := range map[string]struct {
		text   string
		encode func(string) string
	}{
		"a+b ü":            {clean, same},
		"CRLF":             {clean, replace("\n", "\r\n")},
		"CR":               {clean, replace("\n", "\r")},
		"tabs":             {clean, replace(" ", "\t")},
		"no final newline": {strings.TrimSpace(clean), same},
		"byte-order mark":  {"\uFEFF" + clean, same},
		"Latin-1":          {clean, replace("é", "\xe9")},
		"UTF-16LE":         {"\uFEFF;😀" + clean, inUTF16(binary.LittleEndian)},
		"UTF-16BE":         {"\uFEFF" + clean, inUTF16(binary.BigEndian)},
		"upper case":       {clean, strings.ToUpper},
	} {
		saved := c.encode(c.text)
		s := decode[jsonSlice](t, "", "slice", "-c", "car", save(t, t.TempDir(), name+".scm", saved))
		if got := dimmedIn(saved, s.Dimmed); !slices.Equal(got, each(want, c.encode)) {
			t.Errorf("%s: dimmed %q", name, got)
		} else if last := s.Dimmed[2]; last.Line != 4 || last.Column != 3 || last.EndLine != 5 || last.EndColumn != 5 {
			t.Errorf("%s: the last region is at %+v", name, last)
		}
	}
}

func TestInputPastTheLimits(t *testing.T) {
	for _, c := range []struct {
		input   string
		status  int
		message string
	}{
		{strings.Repeat(" ", analysis.MaxSourceSize+1), exitFailure, "larger than the limit of 16 MiB"},
		{"PK\x03\x04\x00\x00", exitFailure, "binary data"},
		{strings.Repeat("(", 2_000_000), 0, "nested more than 2000 deep"},
	} {
		if o := (app{}).try(t, c.input, "slice", "-"); o.status != c.status || !strings.Contains(o.messages, c.message) {
			t.Errorf("exited with %d and %.200q, want %d and %q", o.status, o.messages, c.status, c.message)
		}
	}
}
