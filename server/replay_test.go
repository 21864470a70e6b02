package server

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"

	"schemeslice/protocol"
)

// TestTypingAFileKeyByKey runs in process, for the race detector and goleak.
func TestTypingAFileKeyByKey(t *testing.T) {
	saved, err := os.ReadFile("../testdata/programs/minmaxpos.scm")
	must(t, err)
	for name, client := range map[string]obj{"hints": tokenClient, "didSlice": renderingClient} {
		t.Run(name, func(t *testing.T) { replay(t, client, string(saved)) })
	}
}

func replay(t *testing.T, client obj, file string) {
	// Without a debounce every key starts an analysis for the next to race with.
	b := startInProcess(t, func(s *server) { s.debounce = 0 }).initialize(client).open("untitled:typed", "")
	random := rand.New(rand.NewPCG(5, 6))
	criteria := []string{"all", "car", "cdr", "cadr", "spine"}
	// edited holds, by version, the order of a reply sent after that edit was read.
	edited := []int{0, 0}
	press := func(start int, key string) {
		b.edit(start, len(b.text), key)
		edited = append(edited, b.barrier().order)
	}
	for _, key := range file {
		if random.IntN(40) == 0 {
			press(len(b.text), `"`)
			press(len(b.text)-1, "")
		}
		press(len(b.text), string(key))
		switch place := strings.LastIndexByte(b.text, '('); random.IntN(60) {
		case 0:
			b.wantCold(b.slice(criteria[random.IntN(len(criteria))]), defaultTarget)
		case 1, 2:
			b.askCommand("slice", obj{"criterion": criteria[random.IntN(len(criteria))], "position": b.position(max(place, 0))})
		case 3:
			b.ask("textDocument/semanticTokens/full", b.params(nil))
			b.ask("textDocument/hover", b.params(obj{"position": b.position(len(b.text) / 2)}))
		}
	}

	b.slice("root")
	checked := 0
	for _, m := range b.drain() {
		if m.err != nil && m.err.Code == jsonrpc2.InternalError {
			t.Errorf("internal error: %s", m.err.Message)
		}
		if m.method != protocol.MethodDidSlice && m.method != "textDocument/publishDiagnostics" {
			continue
		}
		checked++
		if version := int(decode[published](t, m).Version); version+1 < len(edited) && m.order > edited[version+1] {
			t.Errorf("%s of version %d came after version %d was read", m.method, version, version+1)
		}
	}
	if checked == 0 {
		t.Error("nothing was published")
	}

	b.edit(0, 0, "\n")
	if client["initializationOptions"] != nil {
		b.wantCold(b.shownSlice(), defaultTarget)
		return
	}
	hints := b.diagnostics(withHints).hints()
	final := b.slice("root")
	b.wantCold(final, defaultTarget)
	wantEqual(t, "the hints", hints, final.Faded)
}
