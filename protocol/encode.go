package protocol

import (
	"slices"
	"strconv"

	lsp "go.lsp.dev/protocol"
)

// regionSize is the length of an encoded Region in a file of 100,000 lines.
const regionSize = 112

// AppendJSON appends the result's JSON to dst. It writes the two long lists
// without reflection, which would take longer than the pick that made them.
func (r *SliceResult) AppendJSON(dst []byte) ([]byte, error) {
	if r == nil {
		return append(dst, "null"...), nil
	}
	rest := *r
	rest.Dimmed, rest.Faded = nil, nil
	dst, err := appendOpenObject(dst, &rest)
	if err != nil {
		return nil, err
	}
	dst = slices.Grow(dst, regionSize*(len(r.Dimmed)+len(r.Faded)))
	dst = appendList(dst, `,"dimmed":`, r.Dimmed, appendRegion)
	dst = appendList(dst, `,"faded":`, r.Faded, appendRange)
	return append(dst, '}'), nil
}

// AppendJSON appends the notification's JSON to dst, as SliceResult's does.
func (p *DidSliceParams) AppendJSON(dst []byte) ([]byte, error) {
	dst, err := appendOpenObject(dst, struct {
		URI     string `json:"uri"`
		Version int32  `json:"version"`
	}{p.URI, p.Version})
	if err != nil {
		return nil, err
	}
	if dst, err = p.Slice.AppendJSON(append(dst, `,"slice":`...)); err != nil {
		return nil, err
	}
	return append(dst, '}'), nil
}

// appendOpenObject appends a struct without its closing brace.
func appendOpenObject(dst []byte, object any) ([]byte, error) {
	dst, err := lsp.AppendMarshal(dst, object)
	if err != nil {
		return nil, err
	}
	return dst[:len(dst)-1], nil
}

func appendList[T any](dst []byte, key string, list []T, appendItem func([]byte, T) []byte) []byte {
	if list == nil {
		return dst
	}
	dst = append(append(dst, key...), '[')
	for i, item := range list {
		if i > 0 {
			dst = append(dst, ',')
		}
		dst = appendItem(dst, item)
	}
	return append(dst, ']')
}

// appendRegion escapes nothing, since a kind is one of four plain words.
func appendRegion(dst []byte, region Region) []byte {
	dst = appendRange(append(dst, `{"range":`...), region.Range)
	dst = append(append(dst, `,"kind":"`...), region.Kind...)
	return append(dst, `"}`...)
}

func appendRange(dst []byte, r lsp.Range) []byte {
	dst = appendPosition(append(dst, `{"start":`...), r.Start)
	dst = appendPosition(append(dst, `,"end":`...), r.End)
	return append(dst, '}')
}

func appendPosition(dst []byte, p lsp.Position) []byte {
	dst = strconv.AppendUint(append(dst, `{"line":`...), uint64(p.Line), 10)
	dst = strconv.AppendUint(append(dst, `,"character":`...), uint64(p.Character), 10)
	return append(dst, '}')
}
