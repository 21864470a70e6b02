package text

import "testing"

func TestExcerpt(t *testing.T) {
	for code, want := range map[string]string{
		"":                   "",
		" (a\r\n\t b) ":      "(a b)",
		"(λ (é) é)":          "(λ (é) é)",
		"(λ (é) éé)":         "(λ (é) é…",
		"(one-two) (three)":  "(one-two…",
		"(one-two)\n\n\n\n ": "(one-two)",
	} {
		if got := Excerpt(code, 9); got != want {
			t.Errorf("Excerpt(%q) is %q, want %q", code, got, want)
		}
	}
}
