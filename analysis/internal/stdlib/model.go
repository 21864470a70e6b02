package stdlib

import (
	"bytes"
	"embed"
	"io/fs"
	"iter"
	"maps"
	"path"
	"strings"

	"schemeslice/analysis/internal/dialect"
	"schemeslice/analysis/internal/syntax"
)

//go:embed scheme
var modelFiles embed.FS

// definitionStart opens every model, in column 1. Finding models by it spares
// start-up from reading the hundreds that a program never mentions.
const definitionStart = "\n(define "

// indexModels has the text after each definitionStart, by the name that it defines.
func (s *shelf) indexModels() map[string][]byte {
	index := make(map[string][]byte, indexSize)
	maps.Insert(index, s.definitions())
	return index
}

// Model reads the (define …) form of a library procedure: a lambda, a
// case-lambda or another procedure's name. Its offsets refer to no file.
func Model(builtin string) (*syntax.Datum, bool) {
	s, name := shelfOf(builtin)
	text, ok := s.models()[name]
	if !ok {
		return nil, false
	}
	definition := readDefinition(text).Forms[0]
	if s != common {
		s.qualify(definition)
	}
	return definition, true
}

// qualify makes a model's names mean those of its own shelf, where it has them.
// To get past one, a model writes %common:name.
func (s *shelf) qualify(d *syntax.Datum) {
	if name, ok := strings.CutPrefix(d.Text, "%common:"); ok {
		d.Text = name
	} else if d.Kind == syntax.Symbol && s.has(d.Text) {
		d.Text = s.builtin(d.Text)
	}
	if len(d.Items) > 0 && d.Items[0].Text == "quote" {
		return
	}
	for _, item := range d.Items {
		s.qualify(item)
	}
	if d.Tail != nil {
		s.qualify(d.Tail)
	}
}

func readDefinition(text []byte) *syntax.File {
	return syntax.Read(definitionStart+string(text), syntax.Options{Dialect: dialect.Of(dialect.Scheme)})
}

// definitions yields the name and the text of each model.
func (s *shelf) definitions() iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		// An embedded directory cannot fail to list or to read.
		paths, _ := fs.Glob(modelFiles, path.Join("scheme", s.name, "*.scm"))
		for _, file := range paths {
			content, _ := modelFiles.ReadFile(file)
			// What stands before the first definition is a comment.
			_, content, _ = bytes.Cut(content, []byte(definitionStart))
			for text := range bytes.SplitSeq(content, []byte(definitionStart)) {
				name := bytes.TrimPrefix(text, []byte("("))
				if !yield(string(name[:bytes.IndexAny(name, " )\r\n")]), text) {
					return
				}
			}
		}
	}
}
