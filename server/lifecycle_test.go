package server

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
	"go.uber.org/zap"

	"schemeslice/analysis"
	"schemeslice/protocol"
)

func TestInitializeDeclaresEveryCommandAndTheLegend(t *testing.T) {
	answer := object(startBinary(t).call("initialize", plainClient).body)
	wantEqual(t, "name", string(answer.at("serverInfo.name")), `"schemeslice"`)
	version, err := os.ReadFile("../.version")
	must(t, err)
	wantEqual(t, "version", string(answer.at("serverInfo.version")), `"`+strings.TrimSpace(string(version))+`"`)
	wantEqual(t, "sync", string(answer.at("capabilities.textDocumentSync.change")), "2")
	wantEqual(t, "legend", string(answer.at("capabilities.semanticTokensProvider.legend")),
		`{"tokenTypes":["comment"],"tokenModifiers":["sliced"]}`)
	for _, command := range []string{"slice", "forward", "clear", "criteria", "checkCriterion", "suggest", "why", "export"} {
		wantContains(t, string(answer.at("capabilities.executeCommandProvider.commands")), `"schemeslice.`+command+`"`)
	}
}

func TestNothingIsServedBeforeInitializeOrAfterShutdown(t *testing.T) {
	e := startBinary(t)
	early := e.open("untitled:early", counter)
	wantError(t, early.command("slice", nil), jsonrpc2.ServerNotInitialized, "")
	wantError(t, e.call("shutdown", nil), jsonrpc2.ServerNotInitialized, "")
	wantError(t, e.call("initialize", nil), jsonrpc2.InvalidParams, "")
	e.initialize(plainClient)
	wantError(t, early.command("slice", nil), jsonrpc2.InvalidParams, "not open")
	wantError(t, e.call("initialize", plainClient), jsonrpc2.InvalidRequest, "once")

	b := e.open("untitled:open", counter)
	wantEqual(t, "shutdown's result", decode[any](t, e.call("shutdown", nil)), nil)
	wantError(t, b.command("slice", nil), jsonrpc2.InvalidRequest, "shut down")
	wantError(t, e.call("shutdown", nil), jsonrpc2.InvalidRequest, "shut down")
}

func TestExitCodes(t *testing.T) {
	for script, want := range map[string]int{
		"initialize shutdown exit":   0,
		"initialize shutdown vanish": 0,
		"initialize exit":            1,
		"initialize vanish":          1,
		"initialize truncate vanish": 1,
		"exit":                       1,
	} {
		e := startBinary(t)
		for step := range strings.FieldsSeq(script) {
			switch step {
			case "exit":
				e.notify("exit", nil) // The input stays open.
			case "vanish":
				must(t, e.in.Close())
			case "truncate":
				e.write("Content-Length: 50\r\n\r\n{")
			default:
				decode[any](t, e.call(step, plainClient))
			}
		}
		wantEqual(t, script, e.exitCode(), want)
	}
}

func TestAClientThatStopsReadingEndsTheServerWithItsExitCode(t *testing.T) {
	initialize, shutdown := requestFrame("initialize", plainClient), requestFrame("shutdown", nil)
	for last, want := range map[string]int{initialize: 1, shutdown: 0} {
		p := startProcess(t)
		_, err := io.WriteString(p.in, initialize)
		must(t, err)
		_, err = readFrame(bufio.NewReader(p.out), nil)
		must(t, err)
		must(t, p.out.Close())
		_, err = io.WriteString(p.in, last) // The input stays open.
		must(t, err)
		wantEqual(t, "exit code", p.wait(), want)
	}
}

func TestAPickJustBeforeShutdownGetsItsAnswer(t *testing.T) {
	b := openCounter(t, plainClient)
	b.diagnostics(nil)
	id := b.askCommand("slice", obj{"criterion": "car"})
	shutdown := b.ask("shutdown", nil)
	b.notify("exit", nil)
	wantEqual(t, "exit code", b.exitCode(), 0)
	decode[any](t, b.reply(shutdown))
	b.wantCold(decode[protocol.SliceResult](t, b.reply(id)), defaultTarget)
}

func TestWhatEndsAWaitingPickAndItsAnalysis(t *testing.T) {
	for name, test := range map[string]struct {
		end  func(*buffer)
		want jsonrpc2.Code
	}{
		"close":    {(*buffer).close, lsp.CodeContentModified},
		"shutdown": {func(b *buffer) { b.call("shutdown", nil) }, lsp.CodeRequestCancelled},
		"vanish":   {end: func(b *buffer) { _ = b.in.Close() }},
	} {
		t.Run(name, func(t *testing.T) {
			e, g := startGated(t, plainClient)
			b := e.open("untitled:waiting", slowCounter)
			id := b.askCommand("slice", nil)
			<-g.entered
			test.end(b)
			<-g.cancelled
			if test.want != 0 {
				wantError(t, b.reply(id), test.want, "")
			} else {
				wantEqual(t, "exit code", b.exitCode(), 1)
			}
		})
	}
}

func TestTheServerEndsWithTheClientsProcess(t *testing.T) {
	parent := exec.Command(binary, "serve")
	in, err := parent.StdinPipe()
	must(t, err)
	must(t, parent.Start())
	e := startBinary(t).initialize(obj{"processId": parent.Process.Pid, "capabilities": obj{}})
	must(t, in.Close())
	_ = parent.Wait()
	wantEqual(t, "exit code", e.exitCode(), 1)
}

func TestServeReturnsWhenItsContextEnds(t *testing.T) {
	in, client := io.Pipe()
	defer func() { _ = client.Close() }()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	wantEqual(t, "exit code", Serve(ctx, in, io.Discard, zap.NewNop(), "test"), 1)
}

func TestAPanicInOneAnalysisIsReportedAndTheServerGoesOn(t *testing.T) {
	b := startInProcess(t, func(s *server) {
		s.analyze = func(ctx context.Context, source *analysis.Source, options analysis.Options) (*analysis.Program, error) {
			if strings.Contains(source.Text(), "trip") {
				panic("tripped")
			}
			return analysis.Analyze(ctx, source, options)
		}
	}).initialize(plainClient).open("untitled:fault", counter)
	b.slice("car")
	b.edit(0, 0, "; trip\n")
	shown := b.diagnostics(nil)
	wantEqual(t, "errors and hints", []bool{shown.hasError(), withHints(shown)}, []bool{true, false})
	wantContains(t, shown.Diagnostics[0].Message, "tripped")
	wantError(t, b.command("slice", nil), jsonrpc2.InternalError, "tripped")
	b.replace("trip", "mended")
	b.wantFaded(b.diagnostics(nil).hints(), "(+ chars 1)", "(+ lines 1)")
}

func TestADocumentOverTheLimitIsRefused(t *testing.T) {
	e := startBinary(t).initialize(plainClient)
	for _, size := range []int{analysis.MaxSourceSize + 1, maxMessageSize} {
		b := e.open(fmt.Sprint("untitled:huge-", size), blanks(size))
		wantError(t, b.command("slice", nil), requestFailed, "limit of 16 MiB")
		b.rewrite(counter)
		b.wantCold(b.slice("car"), defaultTarget)
	}
}

func TestAnEditTooLargeToReadNeverLeavesAWrongSlice(t *testing.T) {
	b := openCounter(t, plainClient)
	b.slice("car")
	b.edit(0, 0, blanks(maxMessageSize))
	b.edit(0, 0, "\n")
	shown := b.diagnostics(nil)
	wantEqual(t, "errors and hints", []bool{shown.hasError(), withHints(shown)}, []bool{true, false})
	wantError(t, b.command("slice", nil), requestFailed, "open it again")
}
