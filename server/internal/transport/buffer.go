package transport

import (
	"sync"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
)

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
