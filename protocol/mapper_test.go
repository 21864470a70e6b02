package protocol

import (
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	lsp "go.lsp.dev/protocol"
)

func at(line, character uint32) lsp.Position { return lsp.Position{Line: line, Character: character} }

func TestMapperAgreesWithCountingFromTheStart(t *testing.T) {
	pieces := []string{"a", strings.Repeat("b", 63), " ", "\t", "é", "日", "😀", "\n", "\r\n", "\r"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		for _, encoding := range []lsp.PositionEncodingKind{lsp.PositionEncodingKindUTF8, lsp.PositionEncodingKindUTF16} {
			text, offsets, positions := "", []int{0}, []lsp.Position{{}}
			for range random.IntN(20) {
				piece, next := pieces[random.IntN(len(pieces))], positions[len(positions)-1]
				switch {
				case piece == "\n" && strings.HasSuffix(text, "\r"):
					continue
				case strings.ContainsAny(piece, "\r\n"):
					next = at(next.Line+1, 0)
				case encoding == lsp.PositionEncodingKindUTF8:
					next.Character += uint32(len(piece))
				default:
					next.Character += uint32(len(utf16.Encode([]rune(piece))))
				}
				text += piece
				offsets, positions = append(offsets, len(text)), append(positions, next)
			}
			m := NewMapper(text, encoding)
			for i, offset := range offsets {
				if got := m.Position(offset); got != positions[i] {
					t.Fatalf("%s %q: Position(%d) = %v, want %v", encoding, text, offset, got, positions[i])
				}
				if got := m.Offset(positions[i]); got != offset {
					t.Fatalf("%s %q: Offset(%v) = %d, want %d", encoding, text, positions[i], got, offset)
				}
				for j := i; j < len(offsets); j++ {
					if got, want := m.Range(offset, offsets[j]), (lsp.Range{Start: positions[i], End: positions[j]}); got != want {
						t.Fatalf("%s %q: Range(%d, %d) = %v, want %v", encoding, text, offset, offsets[j], got, want)
					}
				}
			}
		}
	}
}

func TestOffsetClamps(t *testing.T) {
	const text = "a😀\r\nb"
	for _, encoding := range []lsp.PositionEncodingKind{lsp.PositionEncodingKindUTF8, lsp.PositionEncodingKindUTF16} {
		m := NewMapper(text, encoding)
		for position, want := range map[lsp.Position]int{at(0, 2): 1, at(0, 99): 5, at(1, 4e9): 8, at(4e9, 0): 8} {
			if got := m.Offset(position); got != want {
				t.Errorf("%s: Offset(%v) = %d, want %d", encoding, position, got, want)
			}
		}
	}
}
