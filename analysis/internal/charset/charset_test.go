package charset

import (
	"strings"
	"testing"
)

func encoded(t *testing.T, name, text string) []byte {
	t.Helper()
	e, err := Named(name)
	if err != nil {
		t.Fatal(err)
	}
	saved, err := e.codec.NewEncoder().Bytes([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return saved
}

func TestGuesses(t *testing.T) {
	for name, samples := range map[string][]string{
		"Windows-1252": {"café", "Größe für Bäume", "it’s “so”", "© 1994", "informação", "à"},
		"Windows-1251": {"Привет, мир", "сумма чисел", "Ещё один пример"},
		"KOI8-R":       {"Привет, мир", "сумма всех чисел в списке"},
		"GBK":          {"你好，世界", "计算列表的长度", "中"},
		"Shift_JIS":    {"表", "一覧表", "こんにちは、世界", "ソート"},
		"EUC-JP":       {"こんにちは、世界", "リストの長さを返す"},
		"Big5":         {"計算列表的長度", "這是一個測試功能"},
		"EUC-KR":       {"목록의 길이를 계산합니다"},
	} {
		for _, sample := range samples {
			text := `(display "` + sample + `")`
			got := Decode(encoded(t, name, text), nil)
			if got.UTF8 != text || !strings.Contains(got.Doubt, name+", which is a guess") || got.DoubtAt != firstWide(text) {
				t.Errorf("%s in %s was read as %s: %s", sample, name, got.UTF8, got.Doubt)
			}
		}
	}
}

func TestCodingComments(t *testing.T) {
	for comment, name := range map[string]string{
		";; -*- mode: scheme; coding: cp1251 -*-\n%": "windows-1251",
		"#!/usr/bin/guile -s\ncoding: KOI8-R\n!#\n%": "koi8-r",
		";; coding: cyrillic-koi8-unix\n%":           "koi8-r",
		"; vim: set fileencoding=sjis :\n%":          "shift_jis",
		"#| coding: chinese-gbk-dos |#%":             "gbk",
		";; coding: utf-8-unix\n%":                   "utf-8",
		strings.Repeat("\n", headSize) + "%\n;; Local Variables:\n;; coding: iso-8859-5\n;; End:": "iso-8859-5",
	} {
		text := strings.Replace(comment, "%", `"Я"`, 1)
		if got := Decode(encoded(t, name, text), nil); got.UTF8 != text || got.Doubt != "" {
			t.Errorf("%q was read as %q: %s", text, got.UTF8, got.Doubt)
		}
		if again := Decode([]byte(DeclareUTF8(text)), nil); !strings.Contains(again.UTF8, `"Я"`) {
			t.Errorf("declared as UTF-8, %q was read as %q", text, again.UTF8)
		}
	}
	if got := Decode([]byte(`(display "coding: koi8-r é")`), nil); !strings.Contains(got.UTF8, "é") {
		t.Errorf("a string was taken for a comment: %s", got.UTF8)
	}
	if got := Decode([]byte("; coding: klingon\n\xe9"), nil); !strings.Contains(got.Doubt, "cannot be read as klingon") {
		t.Errorf("an unknown name: %s", got.Doubt)
	}
}

func TestAStrayByteSpoilsNothingElse(t *testing.T) {
	const saved = "λ \xe9 → é"
	got := Decode([]byte(saved), nil)
	if got.UTF8 != "λ é → é" || got.DoubtAt != len("λ ") || !strings.Contains(got.Doubt, "UTF-8") {
		t.Errorf("got %+v", got)
	}
	kept := [][2]int{{len("λ"), len("λ é")}, {len("λ é →"), len(got.UTF8)}}
	if again := got.Resave("#f é #f é", kept); string(again) != "#f \xe9 #f é" {
		t.Errorf("saved again as %q", again)
	}
}

func TestNamesThatAreRefused(t *testing.T) {
	for name, want := range map[string]string{
		"klingon": "unknown encoding", "iso-2022-jp": "does not extend ASCII", "ibm037": "does not extend ASCII",
	} {
		if _, err := Named(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\"\x95\x5c\" \xe9"))
	f.Add([]byte(";coding: big5\n\x88\x62\xff"))
	f.Fuzz(func(t *testing.T, saved []byte) {
		text := Decode(saved, nil)
		if text.SavedOffset(len(text.UTF8)) != len(saved) {
			t.Errorf("the text ends at %d of %d", text.SavedOffset(len(text.UTF8)), len(saved))
		}
		if again := text.Resave(text.UTF8, [][2]int{{0, len(text.UTF8)}}); text.saved != nil && string(again) != string(saved[text.SavedOffset(0):]) {
			t.Errorf("saved again as %q", again)
		}
	})
}
