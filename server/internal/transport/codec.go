package transport

import (
	"strconv"
	"sync"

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

// A Buffer holds JSON in memory that is used again. A slice takes megabytes,
// and fresh pages for it cost more than the encoding does.
type Buffer struct{ JSON jsonrpc2.RawMessage }

var buffers = sync.Pool{New: func() any { return new(Buffer) }}

func newBuffer() *Buffer { return buffers.Get().(*Buffer) }

// Encode encodes v, by its own AppendJSON method if it has one.
func Encode(v any) (b *Buffer, err error) {
	b = newBuffer()
	if appender, ok := v.(interface{ AppendJSON([]byte) ([]byte, error) }); ok {
		b.JSON, err = appender.AppendJSON(b.JSON[:0])
	} else {
		b.JSON, err = lsp.AppendMarshal(b.JSON[:0], v)
	}
	return b, err
}

// Release gives the memory back, once the Stream has been given the JSON.
func (b *Buffer) Release() { buffers.Put(b) }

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
