package server

import (
	"bufio"
	"bytes"
	"io"
	"testing"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// A stopwatch is the benchmarks' client. It runs the benchmark's timer from
// writing messages that are already encoded until it has read the last byte of
// the answer. It reads every message whole, and decodes no answer meanwhile:
// that is the editor's cost, and differs from one editor to the next.
type stopwatch struct {
	*testing.B
	server process
	reader *bufio.Reader
	// body is the last message read.
	body []byte
}

// answerSpace is read into again and again, so that opening and picking both
// read into memory that is already mapped. It holds a slice of 50,000 lines.
var answerSpace = bytes.Repeat([]byte{' '}, 8<<20)

// How the messages that end a timing begin. Only one request is out at a time.
const (
	replyStart   = `{"jsonrpc":"2.0","id":1,`
	methodStart  = `{"jsonrpc":"2.0","method":"`
	sliceStart   = methodStart + protocol.MethodDidSlice
	refreshStart = methodStart + lsp.MethodWorkspaceSemanticTokensRefresh
)

// startStopwatch stops the timer, and initializes a new process.
func startStopwatch(b *testing.B, client obj) *stopwatch {
	b.StopTimer()
	w := &stopwatch{B: b, server: startProcess(b), body: answerSpace}
	w.reader = bufio.NewReader(w.server.out)
	w.exchange(requestFrame("initialize", client), replyStart)
	w.send(notificationFrame("initialized", obj{}))
	return w
}

func (w *stopwatch) stop() {
	must(w, w.server.in.Close())
	_, err := io.Copy(io.Discard, w.reader)
	must(w, err)
	w.server.wait()
}

func (w *stopwatch) send(frames string) {
	_, err := io.WriteString(w.server.in, frames)
	must(w, err)
}

// exchange sends frames, and reads up to a message that has the given start.
func (w *stopwatch) exchange(frames, start string) {
	w.send(frames)
	for {
		var err error
		w.body, err = readFrame(w.reader, w.body)
		must(w, err)
		switch {
		case w.hasRead(replyStart + `"error"`):
			w.Fatalf("%s", w.body)
		case w.hasRead(refreshStart):
			id := object(w.body).at("id")
			w.send(framed(`{"jsonrpc":"2.0","result":null,"id":` + string(id) + `}`))
		}
		if w.hasRead(start) {
			return
		}
	}
}

func (w *stopwatch) hasRead(start string) bool { return bytes.HasPrefix(w.body, []byte(start)) }

// time is exchange with the timer running.
func (w *stopwatch) time(frames, start string) {
	w.StartTimer()
	w.exchange(frames, start)
	w.StopTimer()
}

// slice decodes the reply that was read last.
func (w *stopwatch) slice() protocol.SliceResult {
	reply, err := jsonrpc2.DecodeMessage(w.body)
	must(w, err)
	return decode[protocol.SliceResult](w, message{body: reply.(*jsonrpc2.Response).Result()})
}
