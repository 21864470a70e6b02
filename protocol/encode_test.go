package protocol

import (
	"testing"

	lsp "go.lsp.dev/protocol"
)

func TestAppendJSONGivesTheBytesThatTheFieldTagsDo(t *testing.T) {
	one, two := lsp.Range{Start: at(0, 1), End: at(20, 300)}, lsp.Range{Start: at(4000, 0), End: at(4000, 5)}
	for _, slice := range []*SliceResult{
		nil,
		{Criterion: "brief", Notes: []Note{}},
		{Notes: []Note{}, Dimmed: []Region{}, Faded: []lsp.Range{}, OtherFiles: []OtherFile{}},
		{
			URI: "file:///\"a\".scm", Version: 3, Direction: Backward, Criterion: "{ε,0}",
			Target: Target{one, "x\n"}, Expressions: 9, Kept: 4, Notes: []Note{{"b", two, "note", "remedy"}},
			Scope: ProcedureScope, Procedure: &Procedure{"f", one, 5, 2}, Inputs: []Input{{"b", one, "p", "the car"}},
			Origins: []lsp.Range{two}, Affected: []lsp.Range{},
			Dimmed: []Region{{one, "name"}, {two, "datum"}}, Faded: []lsp.Range{one, two},
			OtherFiles: []OtherFile{{"b", new(int32(2)), []Region{{one, "name"}}, []lsp.Range{one}, nil, []lsp.Range{two}}, {URI: "unread"}},
		},
	} {
		params := &DidSliceParams{URI: "a", Slice: slice}
		got, gotErr := params.AppendJSON([]byte("before"))
		want, wantErr := lsp.AppendMarshal([]byte("before"), params)
		if gotErr != nil || wantErr != nil || string(got) != string(want) {
			t.Errorf("got  %s, %v\nwant %s, %v", got, gotErr, want, wantErr)
		}
	}
}
