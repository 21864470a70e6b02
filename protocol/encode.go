package protocol

import (
	"slices"
	"strconv"

	lsp "go.lsp.dev/protocol"
)

// The lengths, with a comma, of an encoded range and Region in a file of 100,000
// lines of 100 columns. They only size the buffer.
const (
	rangeSize  = 76
	regionSize = rangeSize + len(`{"range":,"kind":"expression"}`)
)

// AppendJSON appends the result's JSON to dst. It writes the long lists without
// reflection, which would take longer than the pick that made them.
func (r *SliceResult) AppendJSON(dst []byte) ([]byte, error) {
	if r == nil {
		return append(dst, "null"...), nil
	}
	brief := *r
	brief.Dimmed, brief.Faded, brief.Origins, brief.Affected, brief.OtherFiles = nil, nil, nil, nil, nil
	dst, err := appendOpenObject(dst, &brief)
	if err != nil {
		return nil, err
	}
	dst = appendLists(dst, r.Dimmed, r.Faded, r.Origins, r.Affected)
	if r.OtherFiles != nil {
		dst = append(dst, `,"otherFiles":[`...)
		for _, other := range r.OtherFiles {
			if dst, err = other.appendJSON(dst); err != nil {
				return nil, err
			}
			dst = append(dst, ',')
		}
		dst = closeList(dst)
	}
	return append(dst, '}'), nil
}

func (f OtherFile) appendJSON(dst []byte) ([]byte, error) {
	dst, err := appendOpenObject(dst, versioned{f.URI, f.Version})
	if err != nil {
		return nil, err
	}
	return append(appendLists(dst, orEmpty(f.Dimmed), orEmpty(f.Faded), f.Origins, f.Affected), '}'), nil
}

// AppendJSON appends the notification's JSON to dst, as SliceResult's does.
func (p *DidSliceParams) AppendJSON(dst []byte) ([]byte, error) {
	dst, err := appendOpenObject(dst, versioned{p.URI, &p.Version})
	if err != nil {
		return nil, err
	}
	if dst, err = p.Slice.AppendJSON(append(dst, `,"slice":`...)); err != nil {
		return nil, err
	}
	return append(dst, '}'), nil
}

// versioned is how an OtherFile and DidSliceParams begin.
type versioned struct {
	URI     string `json:"uri"`
	Version *int32 `json:"version,omitzero"`
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// appendOpenObject appends a struct without its closing brace.
func appendOpenObject(dst []byte, object any) ([]byte, error) {
	dst, err := lsp.AppendMarshal(dst, object)
	if err != nil {
		return nil, err
	}
	return dst[:len(dst)-1], nil
}

// appendLists appends a member for each of the lists that is not nil.
func appendLists(dst []byte, dimmed []Region, faded, origins, affected []lsp.Range) []byte {
	dst = slices.Grow(dst, regionSize*len(dimmed)+rangeSize*(len(faded)+len(origins)+len(affected)))
	if dimmed != nil {
		dst = append(dst, `,"dimmed":[`...)
		var w rangeWriter
		for _, region := range dimmed {
			dst = w.append(append(dst, `{"range":`...), region.Range)
			// A kind is one of four plain words, with nothing to escape.
			dst = append(append(append(dst, `,"kind":"`...), region.Kind...), `"},`...)
		}
		dst = closeList(dst)
	}
	dst = appendRanges(dst, `,"faded":[`, faded)
	dst = appendRanges(dst, `,"origins":[`, origins)
	return appendRanges(dst, `,"affected":[`, affected)
}

func appendRanges(dst []byte, opening string, ranges []lsp.Range) []byte {
	if ranges == nil {
		return dst
	}
	dst = append(dst, opening...)
	var w rangeWriter
	for _, r := range ranges {
		dst = append(w.append(dst, r), ',')
	}
	return closeList(dst)
}

// closeList ends a list in which a comma follows every item.
func closeList(dst []byte) []byte {
	if last := len(dst) - 1; dst[last] == ',' {
		dst = dst[:last]
	}
	return append(dst, ']')
}

// A rangeWriter remembers the digits of the last line's number, since most ranges
// start and end on one line, and often on that of the range before.
type rangeWriter struct {
	line   uint32
	digits []byte
}

func (w *rangeWriter) append(dst []byte, r lsp.Range) []byte {
	dst = w.appendPosition(append(dst, `{"start":{"line":`...), r.Start)
	dst = w.appendPosition(append(dst, `},"end":{"line":`...), r.End)
	return append(dst, `}}`...)
}

func (w *rangeWriter) appendPosition(dst []byte, p lsp.Position) []byte {
	if p.Line != w.line || w.digits == nil {
		w.line, w.digits = p.Line, append(strconv.AppendUint(w.digits[:0], uint64(p.Line), 10), `,"character":`...)
	}
	return strconv.AppendUint(append(dst, w.digits...), uint64(p.Character), 10)
}
