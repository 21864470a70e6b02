package server

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.uber.org/goleak"
	"go.uber.org/zap"
)

// hangTimeout only turns a hang into a failure; no test depends on its length.
const hangTimeout = 60 * time.Second

var binary string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "schemeslice-server")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(dir, "schemeslice.exe")
	code := 1
	if output, err := exec.Command("go", "build", "-o", binary, "..").CombinedOutput(); err != nil {
		fmt.Fprintf(os.Stderr, "%v\n%s", err, output)
	} else {
		code = m.Run()
	}
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

type obj = map[string]any

// A message is anything that the server sent.
type message struct {
	order  int
	method string
	id     jsonrpc2.ID
	body   []byte // the params or the result
	err    *jsonrpc2.Error
}

// An editor is a test's end of a connection.
type editor struct {
	t       testing.TB
	logFile string
	exited  chan int
	nextID  int64

	writing sync.Mutex
	in      io.WriteCloser

	mu      sync.Mutex
	inbox   []message
	arrived chan struct{}
	ended   bool
	// answer gives the "result" or "error" member for a call from the server.
	answer func(method string) obj
}

// A process is the built program, serving on pipes.
type process struct {
	*exec.Cmd
	in      io.WriteCloser
	out     io.ReadCloser
	logFile string
}

func startProcess(t testing.TB) process {
	t.Helper()
	logFile, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	defer func() { _ = logFile.Close() }()
	p := process{Cmd: exec.Command(binary, "serve"), logFile: logFile.Name()}
	p.Stderr = logFile
	p.in, err = p.StdinPipe()
	must(t, err)
	p.out, err = p.StdoutPipe()
	must(t, err)
	must(t, p.Start())
	return p
}

// wait gives the exit code, which is -1 if a signal ended the process.
func (p process) wait() int {
	_ = p.Wait() // The exit code says the same.
	return p.ProcessState.ExitCode()
}

func startBinary(t testing.TB) *editor {
	t.Helper()
	p := startProcess(t)
	e := connect(t, p.in, p.out, p.wait)
	e.logFile = p.logFile
	return e
}

// startInProcess runs a server where the race detector and goleak can see it.
func startInProcess(t testing.TB, adjust func(*server)) *editor {
	t.Helper()
	before := goleak.IgnoreCurrent()
	t.Cleanup(func() { goleak.VerifyNone(t, before) })
	s := newServer(zap.NewNop(), "test")
	if adjust != nil {
		adjust(s)
	}
	serverIn, in := io.Pipe()
	out, serverOut := io.Pipe()
	code := make(chan int, 1)
	go func() {
		code <- s.serve(t.Context(), serverIn, serverOut)
		_ = serverOut.Close()
	}()
	return connect(t, in, out, func() int { return <-code })
}

func connect(t testing.TB, in io.WriteCloser, out io.Reader, wait func() int) *editor {
	e := &editor{t: t, in: in, exited: make(chan int, 1), arrived: make(chan struct{}, 1)}
	go func() {
		e.readAll(bufio.NewReader(out))
		e.exited <- wait()
		close(e.exited)
	}()
	t.Cleanup(func() {
		_ = in.Close()
		e.exitCode()
	})
	return e
}

// readFrame reads the body of the next message, into space if that is enough.
func readFrame(out *bufio.Reader, space []byte) ([]byte, error) {
	header, err := textproto.NewReader(out).ReadMIMEHeader()
	if err != nil {
		return nil, err
	}
	length, err := strconv.Atoi(header.Get("Content-Length"))
	if err != nil {
		return nil, err
	}
	body := slices.Grow(space[:0], length)[:length]
	_, err = io.ReadFull(out, body)
	return body, err
}

func (e *editor) readAll(out *bufio.Reader) {
	defer e.receive(func() { e.ended = true })
	for order := 0; ; order++ {
		body, readErr := readFrame(out, nil)
		if errors.Is(readErr, io.EOF) {
			return
		}
		decoded, err := jsonrpc2.DecodeMessage(body)
		if err = cmp.Or(readErr, err); err != nil {
			e.t.Errorf("the server wrote something other than a message: %v %q", err, body)
			return
		}
		m := message{order: order}
		switch decoded := decoded.(type) {
		case *jsonrpc2.Response:
			m.id, m.body = decoded.ID(), decoded.Result()
			m.err, _ = errors.AsType[*jsonrpc2.Error](decoded.Err())
		case *jsonrpc2.Call:
			m.method, m.body = decoded.Method(), decoded.Params()
			e.answerCall(decoded)
		case *jsonrpc2.Notification:
			m.method, m.body = decoded.Method(), decoded.Params()
		}
		e.receive(func() { e.inbox = append(e.inbox, m) })
	}
}

func (e *editor) receive(change func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	change()
	select {
	case e.arrived <- struct{}{}:
	default:
	}
}

func (e *editor) answerCall(call *jsonrpc2.Call) {
	response := obj{"result": nil}
	e.mu.Lock()
	if e.answer != nil {
		response = e.answer(call.Method())
	}
	e.mu.Unlock()
	if response != nil {
		response["id"], _ = call.ID().Number()
		e.send(response)
	}
}

// answerWith sets how calls are answered. A nil answer is never sent.
func (e *editor) answerWith(answer func(method string) obj) {
	e.receive(func() { e.answer = answer })
}

// write ignores errors: a server that has gone fails whatever waits on it.
func (e *editor) write(raw string) {
	e.writing.Lock()
	defer e.writing.Unlock()
	_, _ = io.WriteString(e.in, raw)
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

// encodeFrame makes a message of its members.
func encodeFrame(members obj) string {
	members["jsonrpc"] = "2.0"
	body, err := json.Marshal(members)
	if err != nil {
		panic(err)
	}
	return framed(blanksMark.ReplaceAllStringFunc(string(body), func(mark string) string {
		size, _ := strconv.Atoi(strings.TrimPrefix(mark, "@blanks"))
		return strings.Repeat(" ", size)
	}))
}

func requestFrame(method string, params obj) string {
	return encodeFrame(obj{"id": 1, "method": method, "params": params})
}

func notificationFrame(method string, params any) string {
	return encodeFrame(obj{"method": method, "params": params})
}

func (e *editor) send(members obj) { e.write(encodeFrame(members)) }

// blanks stands for so many spaces until the message has been encoded, which
// would take seconds under the race detector.
func blanks(size int) string { return fmt.Sprint("@blanks", size) }

var blanksMark = regexp.MustCompile(`@blanks\d+`)

func (e *editor) notify(method string, params any) { e.write(notificationFrame(method, params)) }

func (e *editor) ask(method string, params any) (id int64) {
	e.nextID++
	e.send(obj{"id": e.nextID, "method": method, "params": params})
	return e.nextID
}

func (e *editor) call(method string, params any) message {
	e.t.Helper()
	return e.reply(e.ask(method, params))
}

func (e *editor) reply(id int64) message {
	e.t.Helper()
	return e.take(fmt.Sprint("reply ", id), func(m message) bool { return m.method == "" && m.id == jsonrpc2.NewNumberID(id) })
}

// complaint is the next error that answers no request in particular.
func (e *editor) complaint() message {
	e.t.Helper()
	return e.take("an error without an id", func(m message) bool { return m.err != nil && !m.id.IsValid() })
}

func (e *editor) next(method string) message {
	e.t.Helper()
	return e.take(method, func(m message) bool { return m.method == method })
}

// take waits for a message and removes it from the inbox.
func (e *editor) take(what string, wanted func(message) bool) message {
	e.t.Helper()
	timeout := time.After(hangTimeout)
	for {
		e.mu.Lock()
		if i := slices.IndexFunc(e.inbox, wanted); i >= 0 {
			m := e.inbox[i]
			e.inbox = slices.Delete(e.inbox, i, i+1)
			e.mu.Unlock()
			return m
		}
		ended := e.ended
		e.mu.Unlock()
		if ended {
			e.t.Fatalf("the server ended before sending %s\n%s", what, e.log())
		}
		select {
		case <-e.arrived:
		case <-timeout:
			e.t.Fatalf("the server never sent %s\n%s", what, e.log())
		}
	}
}

// barrier returns once the server has handled all that was sent before.
func (e *editor) barrier() message {
	e.t.Helper()
	return wantError(e.t, e.call("test/barrier", nil), jsonrpc2.MethodNotFound, "")
}

// drain empties the inbox.
func (e *editor) drain() (messages []message) {
	e.receive(func() { messages, e.inbox = e.inbox, nil })
	return messages
}

func (e *editor) exitCode() int {
	e.t.Helper()
	select {
	case code := <-e.exited:
		return code
	case <-time.After(hangTimeout):
		e.t.Fatal("the server did not exit")
		return -1
	}
}

func (e *editor) log() string {
	text, _ := os.ReadFile(e.logFile)
	return string(text)
}
