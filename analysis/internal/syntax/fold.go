package syntax

import (
	"slices"
	"strings"
)

var oldKeywords = []string{
	"define", "define-syntax", "define-macro", "define-record-type", "define-library", "let", "let*", "letrec", "begin",
}

// isUpperCaseCode reports whether the forms were written for a Scheme that
// folds case: their keywords have capitals, and are not the file's own. One is
// enough if the file's system may be such a Scheme, and otherwise it takes most.
func isUpperCaseCode(forms []*Datum, mayFold bool) bool {
	lower, upper := 0, map[string]int{}
	for _, form := range forms {
		switch head := headOf(form); {
		case slices.Contains(oldKeywords, head):
			lower++
		case slices.Contains(oldKeywords, strings.ToLower(head)):
			upper[head]++
		}
	}
	if len(upper) == 0 {
		return false
	}
	for _, form := range forms {
		if strings.HasPrefix(headOf(form), "define") && len(form.Items) > 1 {
			delete(upper, form.Items[1].Text)
			delete(upper, headOf(form.Items[1]))
		}
	}
	total := 0
	for _, count := range upper {
		total += count
	}
	return total > 0 && (mayFold || total >= lower)
}

func headOf(form *Datum) string {
	if len(form.Items) == 0 || form.Items[0].Kind != Symbol {
		return ""
	}
	return form.Items[0].Text
}
