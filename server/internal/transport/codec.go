package transport

import (
	"strconv"

	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
)

// Codec is a jsonrpc2.Codec that knows LSP's unions and optional fields.
type Codec struct{}

// Marshal encodes v. It passes on JSON that is already encoded.
func (Codec) Marshal(v any) ([]byte, error) {
	if encoded, ok := v.(jsonrpc2.RawMessage); ok {
		return encoded, nil
	}
	return lsp.Marshal(v)
}

// Unmarshal decodes data into v.
func (Codec) Unmarshal(data []byte, v any) error { return lsp.Unmarshal(data, v) }

// ParseID reads a request id from a JSON number or string.
func ParseID(value []byte) (jsonrpc2.ID, bool) {
	if number, err := strconv.ParseInt(string(value), 10, 64); err == nil {
		return jsonrpc2.NewNumberID(number), true
	}
	var text string
	err := lsp.Unmarshal(value, &text)
	return jsonrpc2.NewStringID(text), err == nil
}

// validJSON is as lenient as the codec: an editor's buffer can hold half of a
// surrogate pair.
func validJSON(data []byte) bool {
	return jsontext.Value(data).IsValid(jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true))
}
