package server

import (
	"strings"

	lsp "go.lsp.dev/protocol"
)

// An object is undecoded JSON.
type object []byte

// members splits an object. Anything else has no members: Lua clients write an
// empty object as [].
func (o object) members() map[string]lsp.LSPAny {
	var members map[string]lsp.LSPAny
	if lsp.Unmarshal(o, &members) != nil {
		return nil
	}
	return members
}

// at is the value at a dotted path, or nil if that is missing or null.
func (o object) at(path string) object {
	for key := range strings.SplitSeq(path, ".") {
		o = object(o.members()[key])
	}
	if string(o) == "null" {
		return nil
	}
	return o
}

func (o object) has(path string) bool { return o.at(path) != nil }

func (o object) isTrue(path string) bool { return string(o.at(path)) == "true" }

// decode fills v, having checked what the codec does not: that the required
// paths are there.
func (o object) decode(v any, required ...string) error {
	for _, path := range required {
		if !o.has(path) {
			return invalidParams("%s is missing", path)
		}
	}
	if err := lsp.Unmarshal(o, v); err != nil {
		return invalidParams("bad parameters: %v", err)
	}
	return nil
}

// The paths that requests require.
const documentPath = "textDocument.uri"

func positionPaths(path string) []string {
	return []string{path, path + ".line", path + ".character"}
}

func rangePaths() []string {
	return append(positionPaths("range.start"), positionPaths("range.end")...)
}
