package stdlib

import (
	"bytes"
	"embed"
	"io/fs"
	"iter"
	"sync"

	"schemeslice/analysis/internal/syntax"
)

//go:embed scheme/*.scm
var modelFiles embed.FS

// definitionStart opens every model, in column 1. Finding models by it spares
// start-up from reading the hundreds that a program never mentions.
const definitionStart = "\n(define "

// models has the text after each definitionStart, by the name that it defines.
var models = sync.OnceValue(indexModels)

func indexModels() map[string][]byte {
	index := make(map[string][]byte, indexSize)
	for name, text := range definitions() {
		index[name] = text
	}
	return index
}

// Model reads the (define …) form of a library procedure: a lambda, a
// case-lambda or another procedure's name. Its offsets refer to no file.
func Model(name string) (*syntax.Datum, bool) {
	text, ok := models()[name]
	if !ok {
		return nil, false
	}
	return readDefinition(text).Forms[0], true
}

func readDefinition(text []byte) *syntax.File {
	return syntax.Read(definitionStart+string(text), syntax.Options{})
}

// definitions yields the name and the text of each model.
func definitions() iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		// An embedded directory cannot fail to list or to read.
		paths, _ := fs.Glob(modelFiles, "scheme/*.scm")
		for _, path := range paths {
			content, _ := modelFiles.ReadFile(path)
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
