// Package declare reads what a project's users say about names whose
// definitions the analysis cannot see:
//
//	(pure string-tokenize)   ; a procedure with no effects
//	(changes enqueue 1)      ; one that changes its first argument
//	(catches attempt)        ; a form that catches errors
//	(like my-let let)        ; a form with the shape and meaning of another
//	(unknown delete)         ; not the built-in name that it looks like
package declare

import (
	"fmt"
	"strconv"

	"schemeslice/analysis/internal/syntax"
)

// A Declaration is all that is said of one name. The zero one says only that it is
// not built in.
type Declaration struct {
	Pure, Catches bool
	// Changes has bit i set if the argument at index i is changed.
	Changes uint64
	// Like is the known name that it stands for, or "".
	Like string
}

// maxPosition is the last argument that Changes has a bit for.
const maxPosition = 64

// IsProcedure reports whether the name is said to be a procedure, and so no macro.
func (d Declaration) IsProcedure() bool { return d.Pure || d.Changes != 0 }

// A Table gives the declaration of each name.
type Table map[string]Declaration

// An Error says what is wrong with the text from Start to End.
type Error struct {
	Start, End int
	Cause      string
}

func (e *Error) Error() string { return e.Cause }

func errorAt(d *syntax.Datum, format string, operands ...any) *Error {
	return &Error{int(d.Start), int(d.End), fmt.Sprintf(format, operands...)}
}

const shapes = "(pure name …), (changes name position …), (catches name …), (like name known-name) or (unknown name …)"

// Parse reads a file of declarations. Known reports whether a name is built in.
func Parse(text string, known func(name string) bool) (Table, *Error) {
	file := syntax.Read(text, syntax.Options{})
	if len(file.Errors) > 0 {
		first := file.Errors[0]
		return nil, &Error{int(first.Start), int(first.End), first.Message}
	}
	table := Table{}
	for _, form := range file.Forms {
		if err := table.add(form, known); err != nil {
			return nil, err
		}
	}
	return table, nil
}

func (t Table) add(form *syntax.Datum, known func(string) bool) *Error {
	if form.Kind != syntax.List || form.Tail != nil || len(form.Items) < 2 || form.Items[0].Kind != syntax.Symbol {
		return errorAt(form, "expected %s", shapes)
	}
	var said Declaration
	word, names, rest := form.Items[0], form.Items[1:], form.Items[2:]
	switch word.Text {
	case "pure":
		said.Pure = true
	case "unknown":
	case "catches":
		said.Catches = true
	case "changes":
		if names = names[:1]; len(rest) == 0 {
			return errorAt(form, "expected (changes name position …), where the first argument has position 1")
		}
		for _, d := range rest {
			position, err := strconv.Atoi(d.Text)
			if d.Kind != syntax.Number || err != nil || position < 1 || position > maxPosition {
				return errorAt(d, "expected the position of an argument, from 1 to %d", maxPosition)
			}
			said.Changes |= 1 << (position - 1)
		}
	case "like":
		if names = names[:1]; len(rest) != 1 || rest[0].Kind != syntax.Symbol {
			return errorAt(form, "expected (like name known-name)")
		}
		if said.Like = rest[0].Text; !known(said.Like) {
			return errorAt(rest[0], "%s is no form or procedure that schemeslice knows", said.Like)
		}
	default:
		return errorAt(word, "%s is no declaration: expected %s", word.Text, shapes)
	}
	for _, name := range names {
		if err := t.merge(name, said); err != nil {
			return err
		}
	}
	return nil
}

func (t Table) merge(name *syntax.Datum, said Declaration) *Error {
	if name.Kind != syntax.Symbol {
		return errorAt(name, "expected a name")
	}
	before, declared := t[name.Text]
	merged := Declaration{before.Pure || said.Pure, before.Catches || said.Catches, before.Changes | said.Changes, said.Like}
	switch {
	case declared && before.Like != said.Like:
		return errorAt(name, "%s has another declaration, so it cannot be like a known name", name.Text)
	case merged.Pure && merged.Changes != 0:
		return errorAt(name, "%s cannot both be pure and change an argument", name.Text)
	}
	t[name.Text] = merged
	return nil
}
