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
		for _, region := range dimmed {
			dst = appendRange(append(dst, `{"range":`...), region.Range)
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
	for _, r := range ranges {
		dst = append(appendRange(dst, r), ',')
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

func appendRange(dst []byte, r lsp.Range) []byte {
	dst = appendNumber(append(dst, `{"start":{"line":`...), r.Start.Line)
	dst = appendNumber(append(dst, `,"character":`...), r.Start.Character)
	dst = appendNumber(append(dst, `},"end":{"line":`...), r.End.Line)
	dst = appendNumber(append(dst, `,"character":`...), r.End.Character)
	return append(dst, `}}`...)
}

func appendNumber(dst []byte, n uint32) []byte { return strconv.AppendUint(dst, uint64(n), 10) }
