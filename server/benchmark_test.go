package server

import (
	"regexp"
	"slices"
	"testing"
	"time"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

func (s subject) didOpen() string {
	return notificationFrame("textDocument/didOpen", obj{"textDocument": obj{"uri": s.uri, "version": 1, "text": s.text}})
}

func (s subject) position(offset int) lsp.Position { return (&buffer{text: s.text}).position(offset) }

func (s subject) pick(criterion string, brief bool) string {
	return s.pickAt(s.target, obj{"criterion": criterion, "brief": brief})
}

func (s subject) pickAt(offset int, argument obj) string {
	argument["uri"], argument["position"] = s.uri, s.position(offset)
	return requestFrame("workspace/executeCommand", obj{"command": protocol.CommandSlice, "arguments": []obj{argument}})
}

// overwrite replaces as many bytes as text has.
func (s subject) overwrite(offset int, text string, version int) string {
	return s.change(lsp.Range{Start: s.position(offset), End: s.position(offset + len(text))}, text, version)
}

func (s subject) change(place lsp.Range, text string, version int) string {
	return notificationFrame("textDocument/didChange", obj{
		"textDocument":   obj{"uri": s.uri, "version": version},
		"contentChanges": []obj{{"range": place, "text": text}},
	})
}

// loop is b.Loop for rounds that run the timer only while they need it.
func loop(b *testing.B, round func(i int)) {
	b.StartTimer()
	for i := 0; b.Loop(); i++ {
		b.StopTimer()
		round(i)
		b.StartTimer()
	}
}

func reportKept(b *testing.B, slice protocol.SliceResult) {
	b.ReportMetric(float64(slice.Kept), "kept")
	b.ReportMetric(float64(slice.Expressions), "expressions")
}

// BenchmarkOpen times didOpen to the reply to the first pick, in a new process
// that has only just answered initialize.
func BenchmarkOpen(b *testing.B) {
	eachSubject(b, func(b *testing.B, s subject) {
		frames := s.didOpen() + s.pick("car", false)
		var slice protocol.SliceResult
		loop(b, func(int) {
			w := startStopwatch(b, tokenClient)
			defer w.stop()
			w.time(frames, replyStart)
			slice = w.slice()
		})
		reportKept(b, slice)
	})
}

// BenchmarkPick times a new criterion, asked of an idle server, until the editor
// has all the dimmed ranges: in the reply; in didSlice after a brief reply; or
// in the tokens that it asks for after a brief reply, the hints and the refresh.
func BenchmarkPick(b *testing.B) {
	for _, mode := range []struct {
		name   string
		client obj
		brief  bool
		// last starts the last message that the server sends for a pick.
		last string
		time func(w *stopwatch, pick, tokens string)
	}{
		{"reply", tokenClient, false, refreshStart, func(w *stopwatch, pick, _ string) {
			w.time(pick, replyStart)
			w.exchange("", refreshStart)
		}},
		{"didSlice", renderingClient, true, sliceStart, func(w *stopwatch, pick, _ string) { w.time(pick, sliceStart) }},
		{"tokens", tokenClient, true, refreshStart, func(w *stopwatch, pick, tokens string) {
			w.time(pick, refreshStart)
			w.time(tokens, replyStart)
		}},
	} {
		b.Run(mode.name, func(b *testing.B) {
			eachSubject(b, func(b *testing.B, s subject) {
				w := startStopwatch(b, mode.client)
				defer w.stop()
				picks := []string{s.pick("cdr", mode.brief), s.pick("car", mode.brief)}
				tokens := requestFrame("textDocument/semanticTokens/full", obj{"textDocument": obj{"uri": s.uri}})
				w.exchange(s.didOpen()+picks[1], replyStart)
				first := w.slice()
				w.exchange("", mode.last)
				loop(b, func(i int) { mode.time(w, picks[i%2], tokens) })
				reportKept(b, first)
			})
		})
	}
}

// BenchmarkFocus times what focus mode asks: the whole value of a call inside a
// procedure, until the editor has all the ranges, origins among them. Our editors
// get them in didSlice, and any other may have them in the reply.
func BenchmarkFocus(b *testing.B) {
	for _, mode := range []focusMode{
		{"didSlice", focusClient, true, sliceStart, ""},
		{"reply", tokenClient, false, replyStart, refreshStart},
	} {
		for _, scope := range []string{protocol.ProcedureScope, protocol.ProgramScope} {
			b.Run(mode.name+"/"+scope, func(b *testing.B) {
				eachSubject(b, func(b *testing.B, s subject) { mode.run(b, s, scope) })
			})
		}
	}
}

type focusMode struct {
	name   string
	client obj
	brief  bool
	// answer starts the message that has the ranges, and sequel any that follows it.
	answer, sequel string
}

// run goes round seeded places, and reports how many picks take as long as opening does.
func (m focusMode) run(b *testing.B, s subject, scope string) {
	const places, openings = 50, 5
	picks := each(s.calls(b, places), func(offset int) string { return s.pickAt(offset, obj{"scope": scope, "brief": m.brief}) })
	var w *stopwatch
	settle := func() {
		if m.sequel != "" {
			w.exchange("", m.sequel)
		}
	}
	opened := make([]time.Duration, openings)
	for i := range opened {
		if w != nil {
			w.stop()
		}
		w = startStopwatch(b, m.client)
		frames, start := s.didOpen()+picks[i], time.Now()
		w.exchange(frames, m.answer)
		opened[i] = time.Since(start)
	}
	defer w.stop()
	settle()
	var picked []time.Duration
	size := 0
	loop(b, func(i int) {
		before := b.Elapsed()
		w.time(picks[i%places], m.answer)
		picked, size = append(picked, b.Elapsed()-before), size+len(w.body)
		settle()
	})
	b.ReportMetric(percentile(opened, 50), "open-ms")
	b.ReportMetric(percentile(picked, 50), "median-ms")
	b.ReportMetric(percentile(picked, 90), "p90-ms")
	b.ReportMetric(percentile(opened, 50)/percentile(picked, 50), "picks/open")
	b.ReportMetric(float64(size/len(picked))/1000, "kB/answer")
}

// percentile is in milliseconds.
func percentile(times []time.Duration, percent int) float64 {
	slices.Sort(times)
	return times[len(times)*percent/100].Seconds() * 1000
}

// The first group of carCall can be overwritten with each of swaps in turn.
var (
	carCall = regexp.MustCompile(`(?m)^[^;\n]*\((car) `)
	swaps   = [2]string{"cdr", "car"}
)

// middlemost is the offset of the first group of a match.
func (s subject) middlemost(b *testing.B, place *regexp.Regexp) int {
	places := place.FindAllStringSubmatchIndex(s.text, -1)
	if places == nil {
		b.Skipf("nothing in the file matches %s", place)
	}
	return places[len(places)/2][2]
}

// BenchmarkEdit times one edit in the middle of the file, made after a pause,
// until didSlice has brought the active slice up to date. A literal edit changes
// a digit. A structural one swaps car and cdr, and so changes what depends on what.
func BenchmarkEdit(b *testing.B) {
	for _, kind := range []struct {
		name string
		// The first group of place is overwritten with each of texts in turn.
		place *regexp.Regexp
		texts [2]string
	}{
		{"literal", regexp.MustCompile(` ([0-7])[ )]`), [2]string{"8", "9"}},
		{"structure", carCall, swaps},
	} {
		b.Run(kind.name, func(b *testing.B) {
			eachSubject(b, func(b *testing.B, s subject) {
				offset := s.middlemost(b, kind.place)
				w := startStopwatch(b, renderingClient)
				defer w.stop()
				w.exchange(s.didOpen()+s.pick("car", true), replyStart)
				first := w.slice()
				w.exchange("", sliceStart)
				loop(b, func(i int) {
					time.Sleep(debounce)
					w.time(s.overwrite(offset, kind.texts[i%2], i+2), sliceStart)
				})
				reportKept(b, first)
			})
		})
	}
}

// BenchmarkTyping types an expression before a call of car, with no closing parenthesis
// put in for it, and waits for the slice after every key. A person seldom waits so.
func BenchmarkTyping(b *testing.B) {
	const typed = "(cons (length '(1 2)) 3) "
	eachSubject(b, func(b *testing.B, s subject) {
		start := s.position(s.middlemost(b, carCall) + len("car "))
		after := func(keys int) lsp.Position {
			return lsp.Position{Line: start.Line, Character: start.Character + uint32(keys)}
		}
		w, version := startStopwatch(b, renderingClient), 1
		defer w.stop()
		began := time.Now()
		w.exchange(s.didOpen()+s.pick("car", true), sliceStart)
		opened := time.Since(began)
		var times []time.Duration
		loop(b, func(int) {
			for i, key := range typed {
				time.Sleep(debounce)
				before := b.Elapsed()
				version++
				w.time(s.change(lsp.Range{Start: after(i), End: after(i)}, string(key), version), sliceStart)
				times = append(times, b.Elapsed()-before)
			}
			version++
			w.exchange(s.change(lsp.Range{Start: start, End: after(len(typed))}, "", version), sliceStart)
		})
		b.ReportMetric(opened.Seconds()*1000, "open-ms")
		b.ReportMetric(percentile(times, 50), "median-ms/key")
		b.ReportMetric(percentile(times, 99), "worst-ms/key")
	})
}
