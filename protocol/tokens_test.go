package protocol

import (
	"slices"
	"testing"

	lsp "go.lsp.dev/protocol"
)

func TestTokensAreSplitAtLineEndsAndTrimmed(t *testing.T) {
	m := NewMapper("a (😀 \r\n\r\n\t b) c d\n", lsp.PositionEncodingKindUTF16)
	got := m.Tokens([]lsp.Range{{Start: at(0, 2), End: at(2, 4)}, {Start: at(2, 7), End: at(3, 0)}})
	want := []uint32{0, 2, 3, 0, 1, 2, 2, 2, 0, 1, 0, 5, 1, 0, 1}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
