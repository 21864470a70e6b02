package server

import (
	"context"
	"strings"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
	"go.uber.org/zap"

	"schemeslice/server/internal/transport"
)

// A request is a call from the client that has yet to be answered.
type request struct {
	params object
	cancel context.CancelFunc
	// afterReply, if set, runs under the lock once the reply has been sent.
	afterReply func()
}

// A requestHandler runs under the lock, in the order of the messages, and
// leaves all that can take time to the job that it returns.
type requestHandler func(*server, *request) (job, error)

// A job runs without the lock, while later messages are handled.
type job func(ctx context.Context) (result any, err error)

// reply is the job of a request whose result is already known.
func reply(result any) job {
	return func(context.Context) (any, error) { return result, nil }
}

var requestHandlers = map[string]requestHandler{
	lsp.MethodWorkspaceExecuteCommand:             (*server).executeCommand,
	lsp.MethodTextDocumentCodeAction:              (*server).codeAction,
	lsp.MethodTextDocumentHover:                   (*server).hover,
	lsp.MethodTextDocumentFoldingRange:            (*server).foldingRange,
	lsp.MethodTextDocumentSemanticTokensFull:      (*server).tokensFull,
	lsp.MethodTextDocumentSemanticTokensFullDelta: (*server).tokensDelta,
	lsp.MethodTextDocumentSemanticTokensRange:     (*server).tokensRange,
}

// Notification handlers run under the lock, in the order of the messages.
var notificationHandlers = map[string]func(*server, object) error{
	lsp.MethodInitialized:                        (*server).initialized,
	lsp.MethodCancelRequest:                      (*server).cancelRequest,
	lsp.MethodTextDocumentDidOpen:                (*server).didOpen,
	lsp.MethodTextDocumentDidChange:              (*server).didChange,
	lsp.MethodTextDocumentDidClose:               (*server).didClose,
	lsp.MethodWorkspaceDidChangeConfiguration:    (*server).didChangeConfiguration,
	lsp.MethodWorkspaceDidChangeWatchedFiles:     (*server).didChangeWatchedFiles,
	lsp.MethodWorkspaceDidChangeWorkspaceFolders: (*server).didChangeWorkspaceFolders,
}

// handle is the connection's handler. jsonrpc2 closes the connection on a panic
// or on a notification's error, so neither may leave here.
func (s *server) handle(wire context.Context, message *jsonrpc2.Request) (any, error) {
	method, params := strings.Clone(message.Method()), object(message.Params())
	if !message.IsCall() {
		if err := s.handleNotification(method, params); err != nil {
			s.log.Warn("notification ignored", zap.String("method", method), zap.Error(err))
		}
		return nil, nil
	}
	result, err := s.handleRequest(wire, message.ID(), method, params)
	if err != nil {
		s.log.Debug("request failed", zap.String("method", method), zap.Error(err))
		return nil, wireError(err)
	}
	return result, nil
}

func (s *server) handleNotification(method string, params object) (err error) {
	defer s.recoverPanic(method, &err)
	if method == lsp.MethodExit {
		s.exit()
	} else if handler, known := notificationHandlers[method]; known {
		s.update(func() {
			if err = s.phase.admit(); err == nil {
				err = handler(s, params)
			}
		})
	}
	return err
}

func (s *server) handleRequest(wire context.Context, id jsonrpc2.ID, method string, params object) (result any, err error) {
	defer s.recoverPanic(method, &err)
	switch method {
	case lsp.MethodInitialize:
		s.update(func() { result, err = s.initialize(params) })
		return result, err
	case lsp.MethodShutdown:
		return nil, s.shutdown()
	}

	// The job's context does not descend from wire, which jsonrpc2 recycles.
	ctx, cancel := context.WithCancel(s.ctx)
	defer cancel()
	req := &request{params: params, cancel: cancel}
	var work job
	s.update(func() {
		if work, err = s.startRequest(method, req); err == nil {
			s.requests[id] = req
		}
	})
	if err != nil {
		return nil, err
	}

	jsonrpc2.Async(wire)
	s.onceReplied(wire, func() { s.update(func() { s.finishRequest(id, req) }) })
	if result, err = work(ctx); err != nil {
		return nil, err
	}
	encoded, err := transport.Encode(result)
	s.onceReplied(wire, encoded.Release)
	return encoded.JSON, err
}

// onceReplied runs work when jsonrpc2 has given the reply to the stream.
func (s *server) onceReplied(wire context.Context, work func()) {
	replied := wire.Done()
	s.spawn("finishing a request", func() {
		<-replied
		work()
	})
}

func (s *server) startRequest(method string, req *request) (job, error) {
	if err := s.phase.admit(); err != nil {
		return nil, err
	}
	handler, known := requestHandlers[method]
	if !known {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "%s has no method %q", name, method)
	}
	return handler(s, req)
}

func (s *server) finishRequest(id jsonrpc2.ID, req *request) {
	// The client may already have used the id again.
	if s.requests[id] == req {
		delete(s.requests, id)
	}
	if req.afterReply != nil {
		req.afterReply()
	}
}

func (s *server) cancelRequest(params object) error {
	id, ok := transport.ParseID(params.at("id"))
	if !ok {
		return invalidParams("id must be a number or a string")
	}
	if req, running := s.requests[id]; running {
		req.cancel()
	}
	return nil
}
