package server

import (
	"context"
	"time"

	lsp "go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// How the server sends to the client.

// notify queues a notification. It does not block, so the lock may be held.
func (s *server) notify(method string, params any) {
	if err := s.conn.Notify(s.ctx, method, params); err != nil {
		s.log.Debug("notification not sent", zap.String("method", method), zap.Error(err))
	}
}

// callTimeout frees what waits on a client that never answers. A busy editor
// answers within a second or two.
const callTimeout = 10 * time.Second

// call asks the client and reports whether it agreed. It must not be used while
// a message is being handled, since the answer could not be read.
func (s *server) call(ctx context.Context, method string, params, result any) bool {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	_, err := s.conn.Call(ctx, method, params, result)
	if err != nil {
		s.log.Debug("call failed", zap.String("method", method), zap.Error(err))
	}
	return err == nil
}

// tell makes a call whose answer does not matter.
func (s *server) tell(method string, params any) {
	s.spawn(method, func() { s.call(s.ctx, method, params, nil) })
}

// register asks the client to send a notification.
func (s *server) register(method string, options lsp.LSPAny) {
	s.tell(lsp.MethodClientRegisterCapability, &lsp.RegistrationParams{
		Registrations: []lsp.Registration{{ID: name + "/" + method, Method: method, RegisterOptions: options}},
	})
}

func (s *server) warnUser(message string) {
	s.log.Warn(message)
	s.notify(lsp.MethodWindowShowMessage, &lsp.ShowMessageParams{
		Type:    lsp.MessageTypeWarning,
		Message: name + ": " + printable(message),
	})
}
