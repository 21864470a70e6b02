// Package mark follows a piece of text through edits.
package mark

import "strings"

// A Mark is the bytes from Start up to End of a text, and one of them, the
// Anchor, by which the piece is recognised.
type Mark struct {
	Start, Anchor, End int
	// Deleted says that the whole piece has gone. The offsets then mean nothing.
	Deleted bool
	// lost is what was deleted from the anchor on, if the rest of the piece is
	// still there. What is typed or put back in that place gets the anchor.
	lost string
}

// An Edit replaces the bytes from Start up to End with Text.
type Edit struct {
	Start, End int
	Text       string
}

// Apply returns the edited text.
func (e Edit) Apply(text string) string { return text[:e.Start] + e.Text + text[e.End:] }

// Between is the one edit, as small as can be, that turns a text into another.
func Between(before, after string) Edit {
	prefix := commonPrefix(before, after)
	return narrow(Edit{End: len(before), Text: after}, prefix, commonSuffix(before[prefix:], after[prefix:]))
}

// Move is where the byte at an offset stands after the edit, unless the edit replaces it.
func (e Edit) Move(offset int) (moved int, kept bool) {
	if offset >= e.End {
		return offset + e.growth(), true
	}
	return offset, offset < e.Start
}

// Clip moves the bytes from start up to end, without those at either end that
// the edit replaces. Nothing is left if from is not below to.
func (e Edit) Clip(start, end int) (from, to int) {
	from, kept := e.Move(start)
	if !kept {
		from = e.End + e.growth()
	}
	if end > e.End {
		return from, end + e.growth()
	}
	return from, min(end, e.Start)
}

func (e Edit) growth() int { return len(e.Text) - (e.End - e.Start) }

// Follow moves the mark to where its piece stands once text has had the edit.
func (m *Mark) Follow(text string, edit Edit) {
	switch {
	case m.Deleted:
	case m.lost != "" && edit.Start == m.Anchor && edit.Text != "":
		m.Anchor += max(strings.Index(edit.Text, m.lost), 0)
		m.End, m.lost = max(m.End+edit.growth(), edit.Start+len(edit.Text)), ""
	case m.Anchor < edit.Start || m.Anchor >= edit.End:
		m.shift(edit)
	default:
		m.followRewrite(text, edit)
	}
}

// shift follows an edit that leaves the anchor's byte alone.
func (m *Mark) shift(edit Edit) {
	if m.Anchor >= edit.End {
		m.Anchor += edit.growth()
		if m.Start >= edit.End {
			m.Start += edit.growth()
		} else {
			m.Start = min(m.Start, edit.Start)
		}
		m.End += edit.growth()
	} else if m.End > edit.Start {
		m.End = max(m.End+edit.growth(), edit.Start)
	}
}

// followRewrite follows an edit that covers the anchor. Formatters, undo and
// clients without incremental sync rewrite much more than they change, so it
// looks for what really changed.
func (m *Mark) followRewrite(text string, edit Edit) {
	old := text[edit.Start:edit.End]
	prefix, suffix := commonPrefix(old, edit.Text), commonSuffix(old, edit.Text)
	// Beside repeated text the change can be placed late or early.
	late := narrow(edit, prefix, min(suffix, min(len(old), len(edit.Text))-prefix))
	early := narrow(edit, min(prefix, min(len(old), len(edit.Text))-suffix), suffix)
	switch {
	case m.End <= late.Start:
	case m.Start >= early.End:
		m.shift(early)
	case late.Text == "" && max(early.Start, m.End+late.growth()) <= min(late.Start, m.Start):
		m.Deleted = true // Some placing of the deletion covers the piece.
	case m.Anchor >= early.End:
		m.shift(early)
	case m.Anchor < late.Start:
		m.shift(late)
	default:
		m.relocate(text, late)
	}
}

// narrow drops so many unchanged bytes from each end of an edit.
func narrow(edit Edit, prefix, suffix int) Edit {
	return Edit{Start: edit.Start + prefix, End: edit.End - suffix, Text: edit.Text[prefix : len(edit.Text)-suffix]}
}

// relocate follows an edit that really replaces the anchor's byte.
func (m *Mark) relocate(text string, edit Edit) {
	after := edit.Apply(text)
	anchor, found := m.search(text, after, edit)
	switch {
	case found:
		moved := anchor - m.Anchor
		m.Start, m.Anchor, m.End = max(m.Start+moved, 0), anchor, min(m.End+moved, len(after))
	case edit.Start < m.Start && edit.End >= m.End:
		m.Deleted = true
	default: // The piece is being typed over.
		if edit.Text == "" {
			m.lost = strings.Clone(text[m.Anchor:edit.End])
		}
		m.Start, m.Anchor = min(m.Start, edit.Start), edit.Start
		m.End = max(m.End+edit.growth(), edit.Start+len(edit.Text))
	}
}

// contextSize is how many bytes on each side tell like pieces apart: a few
// lines of code.
const contextSize = 256

// convincingContext is how many matching bytes identify a piece that has itself
// changed. Unrelated forms rarely share more than "(define (".
const convincingContext = 24

// search finds the place in the edit's text that looks most like the anchor's,
// whatever the layout.
func (m *Mark) search(before, after string, edit Edit) (anchor int, found bool) {
	piece := matchAround(before[:m.End], m.Anchor, before, m.Anchor, 1)
	best := 0
	for at, end := edit.Start, edit.Start+len(edit.Text); at < end; at++ {
		if after[at] != before[m.Anchor] {
			continue
		}
		ahead := matchAround(before, m.Anchor, after, at, 1)
		behind := matchAround(before, m.Anchor-1, after, at-1, -1)
		if score := ahead + behind; score > best && (ahead >= piece || score >= convincingContext) {
			anchor, best = at, score
		}
	}
	return anchor, best > 0
}

// matchAround counts the equal bytes from a[i] and b[j] on, in the direction of
// step, passing over white space.
func matchAround(a string, i int, b string, j, step int) (count int) {
	for count < contextSize && i >= 0 && i < len(a) && j >= 0 && j < len(b) {
		switch {
		case isSpace(a[i]):
			i += step
		case isSpace(b[j]):
			j += step
		case a[i] == b[j]:
			i, j, count = i+step, j+step, count+1
		default:
			return count
		}
	}
	return count
}

func isSpace(c byte) bool { return strings.IndexByte(" \t\r\n", c) >= 0 }

func commonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func commonSuffix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}
