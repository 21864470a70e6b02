package protocol

import (
	"encoding/json"
	"reflect"
	"testing"

	lsp "go.lsp.dev/protocol"
)

func TestAppendJSONAgreesWithTheFieldTags(t *testing.T) {
	one, two := lsp.Range{Start: at(0, 1), End: at(20, 300)}, lsp.Range{Start: at(4000, 0), End: at(4000, 5)}
	for _, slice := range []*SliceResult{
		nil,
		{Criterion: "brief", Notes: []Note{}},
		{Notes: []Note{}, Dimmed: []Region{}, Faded: []lsp.Range{}, OtherFiles: []OtherFile{}},
		{
			URI: "file:///\"a\".scm", Version: 3, Direction: Backward, Criterion: "{ε,0}",
			Target: Target{one, "x\n"}, Expressions: 9, Kept: 4, Notes: []Note{{"b", two, "note"}},
			Dimmed: []Region{{one, "name"}, {two, "datum"}}, Faded: []lsp.Range{one, two},
			OtherFiles: []OtherFile{{"b", new(int32(2)), []Region{{one, "name"}}, []lsp.Range{one}}},
		},
	} {
		params := &DidSliceParams{URI: "a", Version: 7, Slice: slice}
		fast, fastErr := params.AppendJSON(nil)
		plain, plainErr := json.Marshal(params)
		var got, want any
		for _, err := range []error{fastErr, plainErr, json.Unmarshal(fast, &got), json.Unmarshal(plain, &want)} {
			if err != nil {
				t.Fatal(err)
			}
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got  %s\nwant %s", fast, plain)
		}
	}
}
