package server

// Each test here guards against one way in which go.lsp.dev's libraries
// misbehave when they are used as their examples suggest.

import (
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

func TestEditsAreAppliedInOrder(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:order", "(cons 0 (list))")
	for i := range 2000 {
		end := len(b.text) - len("))")
		b.edit(end, end, fmt.Sprintf("\n%d", i))
	}
	b.wantCold(b.slice("cadr"), defaultTarget)
}

func TestBadAndUnknownNotificationsAreIgnored(t *testing.T) {
	b := openCounter(t, plainClient)
	versioned := obj{"uri": b.uri, "version": 9}
	for _, params := range []any{
		nil, "text", obj{},
		obj{"textDocument": obj{"uri": "untitled:absent", "version": 2}, "contentChanges": []obj{{"text": ""}}},
		obj{"textDocument": versioned, "contentChanges": []obj{{"text": "1"}, {}}},
		obj{"textDocument": versioned, "contentChanges": []obj{{"range": "all", "text": ""}}},
		obj{"textDocument": versioned, "contentChanges": []obj{{"range": obj{"start": b.at("100")}, "text": ""}}},
		obj{"textDocument": versioned, "contentChanges": []obj{{"range": obj{"start": b.at("100"), "end": obj{"line": 1}}, "text": ""}}},
	} {
		for _, method := range []string{"$/foo", "foo", "$/cancelRequest", "textDocument/didChange", "textDocument/didOpen", "workspace/didChangeWatchedFiles"} {
			b.notify(method, params)
		}
	}
	b.wantCold(b.slice("car"), defaultTarget)
	wantError(t, b.call("$/foo", nil), jsonrpc2.MethodNotFound, "$/foo")
}

func TestAPanicInAHandlerLeavesTheConnectionOpen(t *testing.T) {
	requestHandlers["test/early"] = func(*server, *request) (job, error) { panic("in the handler") }
	requestHandlers["test/late"] = func(*server, *request) (job, error) { return nil, nil }
	notificationHandlers["test/early"] = func(*server, object) error { panic("in the handler") }
	t.Cleanup(func() {
		delete(requestHandlers, "test/early")
		delete(requestHandlers, "test/late")
		delete(notificationHandlers, "test/early")
	})
	b := startInProcess(t, nil).initialize(plainClient).open("untitled:panic", counter)
	b.notify("test/early", nil)
	wantError(t, b.call("test/early", nil), jsonrpc2.InternalError, "in the handler")
	wantError(t, b.call("test/late", nil), jsonrpc2.InternalError, "nil pointer")
	b.wantCold(b.slice("car"), defaultTarget)
}

func TestAStormOfCancellationsOnRecycledContexts(t *testing.T) {
	b := startInProcess(t, nil).initialize(plainClient).open("untitled:storm", counter)
	var ids []int64
	for range 300 {
		id := b.askCommand("slice", obj{"criterion": "car", "brief": true})
		b.notify("$/cancelRequest", obj{"id": id})
		ids = append(ids, id)
		b.barrier()
	}
	for _, id := range ids {
		if m := b.reply(id); m.err != nil {
			wantError(t, m, lsp.CodeRequestCancelled, "")
		}
	}
	b.wantCold(b.slice("cdr"), defaultTarget)
}

// demandingClient is one that the server has reason to call.
var demandingClient = obj{"capabilities": obj{
	"workspace": obj{
		"configuration":         true,
		"semanticTokens":        obj{"refreshSupport": true},
		"foldingRange":          obj{"refreshSupport": true},
		"didChangeWatchedFiles": obj{"dynamicRegistration": true},
	},
	"textDocument": obj{"semanticTokens": obj{}},
}}

func TestAClientThatIgnoresOrRefusesCallsHoldsNothingUp(t *testing.T) {
	for _, answer := range []func(string) obj{
		func(string) obj { return nil },
		func(string) obj { return obj{"error": obj{"code": -32601, "message": "no"}} },
	} {
		e := startBinary(t)
		e.answerWith(answer)
		b := e.initialize(demandingClient).open("untitled:calls", counter)
		e.next("workspace/configuration")
		e.next("client/registerCapability")
		for _, criterion := range []string{"car", "cdr"} {
			b.wantCold(b.slice(criterion), defaultTarget)
			e.next("workspace/semanticTokens/refresh")
			e.next("workspace/foldingRange/refresh")
		}
		e.call("shutdown", nil)
		e.notify("exit", nil)
		wantEqual(t, "exit code", e.exitCode(), 0)
		if strings.Contains(e.log(), "outlived") {
			t.Errorf("the calls held up the exit:\n%s", e.log())
		}
	}
}

func TestCancellationHasItsCode(t *testing.T) {
	e, g := startGated(t, plainClient)
	b := e.open("untitled:cancel", slowCounter)
	id := b.askCommand("slice", obj{"criterion": "car"})
	b.send(obj{"id": "named", "method": "workspace/executeCommand", "params": obj{"command": "schemeslice.slice", "arguments": []obj{{"uri": b.uri}}}})
	b.notify("$/cancelRequest", obj{"id": id})
	b.notify("$/cancelRequest", obj{"id": "named"})
	wantError(t, b.reply(id), lsp.CodeRequestCancelled, "")
	wantError(t, b.take("the reply", func(m message) bool { return m.id.IsString() }), lsp.CodeRequestCancelled, "")
	close(g.opened)
	wantEqual(t, "hints", withHints(b.diagnostics(nil)), false)
}

func TestBadAndMissingParamsHaveTheirCode(t *testing.T) {
	b := openCounter(t, plainClient)
	for cause, m := range map[string]message{
		"position is missing":           b.call("textDocument/hover", b.params(nil)),
		"position.character is missing": b.command("slice", obj{"position": obj{"line": 1}}),
		"textDocument.uri is missing":   b.call("textDocument/foldingRange", obj{}),
		"range.start is missing":        b.call("textDocument/codeAction", b.params(nil)),
		"command is missing":            b.call("workspace/executeCommand", nil),
		"takes one object":              b.call("workspace/executeCommand", obj{"command": protocol.CommandSlice}),
		"uri is missing":                b.command("slice", obj{"uri": nil}),
		"bad parameters":                b.call("textDocument/hover", b.params(obj{"position": obj{"line": -1, "character": 0}})),
		"criterion":                     b.command("slice", obj{"criterion": 7}),
	} {
		wantError(t, m, jsonrpc2.InvalidParams, cause)
	}
}

func TestBadFramesAreAnsweredAndPassedOver(t *testing.T) {
	b := openCounter(t, plainClient)
	for raw, code := range map[string]jsonrpc2.Code{
		framed(`{"jsonrpc":`): jsonrpc2.ParseError,
		framed(`{"jsonrpc":"2.0","method":"x","params":{nonsense}}`): jsonrpc2.ParseError,
		framed(``):                         jsonrpc2.ParseError,
		framed(`[]`):                       jsonrpc2.InvalidRequest,
		framed(`{"method":"x"}`):           jsonrpc2.InvalidRequest,
		"hello\r\n":                        jsonrpc2.ParseError,
		"Content-Length: many\r\n\r\n{}":   jsonrpc2.ParseError,
		"Content-Length: -2\r\n\r\n{}":     jsonrpc2.ParseError,
		"Content-Type: text\r\n\r\n{}":     jsonrpc2.ParseError,
		strings.Repeat("x", 10_000) + "\n": jsonrpc2.ParseError,
	} {
		b.write(raw)
		wantError(t, b.complaint(), code, "")
		b.barrier()
	}
	b.wantCold(b.slice("car"), defaultTarget)
}

func TestADeclaredSizeIsRefusedAtOnceAndNotAllocated(t *testing.T) {
	e := startInProcess(t, nil).initialize(plainClient)
	before := liveHeap()
	e.write("Content-Length: 1000000000\r\n\r\n{")
	wantError(t, e.complaint(), jsonrpc2.InvalidRequest, "over the limit")
	if grown := liveHeap() - before; grown > 1<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
}

func TestAnOversizedRequestIsAnswered(t *testing.T) {
	b := openCounter(t, plainClient)
	wantError(t, b.command("slice", obj{"criterion": blanks(maxMessageSize)}), jsonrpc2.InvalidRequest, "over the limit")
	b.wantCold(b.slice("car"), defaultTarget)
}

func TestNoMessageIsKeptAliveByAStringInIt(t *testing.T) {
	e := startInProcess(t, nil).initialize(plainClient)
	e.open("untitled:warm", counter).slice("car")
	before := liveHeap()
	const padding = 512 << 10
	e.notify("textDocument/didOpen", obj{"pad": blanks(padding), "textDocument": obj{"uri": "untitled:padded", "version": 1, "text": "(cons 1 2)"}})
	e.notify("workspace/didChangeWorkspaceFolders", obj{"pad": blanks(padding), "event": obj{"added": []obj{{"uri": "file:///nowhere", "name": ""}}, "removed": []obj{}}})
	b := &buffer{editor: e, uri: "untitled:padded", text: "(cons 1 2)", version: 1}
	decode[any](t, b.command("slice", obj{"criterion": "car", "pad": blanks(padding)}))
	b.diagnostics(withHints)
	if grown := liveHeap() - before; grown >= padding {
		t.Errorf("the heap grew by %d bytes", grown)
	}
}

func TestURIsAreMatchedInAnySpellingAndEchoedInTheClients(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("file:///C:/a+b/caf%c3%a9%20x.scm", counter)
	got := decode[protocol.SliceResult](t, b.command("slice", obj{"uri": "file:///c%3A/a%2Bb/caf%C3%A9%20x.scm", "criterion": "car"}))
	wantEqual(t, "uri", got.URI, b.uri)
	b.diagnostics(withHints)
	wantContains(t, b.hoverAt("200"), "not needed")
}

func TestHalfASurrogatePairKeepsItsWidth(t *testing.T) {
	b := startBinary(t).initialize(plainClient).open("untitled:half", `(cons "" 1)`)
	b.write(framed(`{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"textDocument":{"uri":"untitled:half","version":2},` +
		`"contentChanges":[{"text":"(cons \"\ud83d\" 1)"}]}}`))
	b.text, b.version = "(cons \"\uFFFD\" 1)", 2
	b.wantCold(b.slice("car"), defaultTarget)
}
