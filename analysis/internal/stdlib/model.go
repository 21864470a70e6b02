package stdlib

import (
	"embed"
	"io/fs"
	"strings"
	"sync"

	"schemeslice/analysis/internal/syntax"
)

//go:embed scheme/*.scm
var modelFiles embed.FS

// definitionStart opens every model, in column 1. Finding models by it spares
// start-up from reading the hundreds that a program never mentions.
const definitionStart = "\n(define "

// A model is the text of one definition, read when it is first asked for.
type model struct {
	text string
	once sync.Once
	form *syntax.Datum
}

var models = sync.OnceValue(indexModels)

func indexModels() map[string]*model {
	texts := definitions()
	index := make(map[string]*model, len(texts))
	for _, text := range texts {
		index[definedName(text)] = &model{text: text}
	}
	return index
}

// Model returns the (define …) form of a library procedure: a lambda, a
// case-lambda or another procedure's name. The form is shared and must not be
// changed, and its offsets refer to no file.
func Model(name string) (*syntax.Datum, bool) {
	m := models()[name]
	if m == nil {
		return nil, false
	}
	m.once.Do(func() { m.form = syntax.Read(definitionStart+m.text, syntax.Options{}).Forms[0] })
	return m.form, true
}

// definitions cuts the embedded files into the text after each definitionStart.
func definitions() []string {
	// An embedded directory cannot fail to list or to read.
	paths, _ := fs.Glob(modelFiles, "scheme/*.scm")
	var texts []string
	for _, path := range paths {
		content, _ := modelFiles.ReadFile(path)
		// What stands before the first definition is a comment.
		texts = append(texts, strings.Split(string(content), definitionStart)[1:]...)
	}
	return texts
}

func definedName(definition string) string {
	rest := strings.TrimPrefix(definition, "(")
	return rest[:strings.IndexAny(rest, " )\r\n")]
}
