package server

import (
	"context"
	"slices"
	"time"

	lsp "go.lsp.dev/protocol"
	"go.uber.org/zap"
)

// A client is what the editor has said that it can do.
type client struct {
	encoding lsp.PositionEncodingKind
	// rendersSlices says that it draws the dimming itself, from didSlice.
	rendersSlices bool
	// refreshesTokens says that semantic tokens can carry the dimming, which
	// changes without an edit.
	refreshesTokens    bool
	refreshesFolds     bool
	showsProgress      bool
	hasConfiguration   bool
	watchesFiles       bool
	codeActionLiterals bool
}

// describeClient reads only the capabilities that matter here, so that a client
// is not refused over the shape of one that does not.
func describeClient(initialize object) client {
	can := initialize.at("capabilities")
	c := client{
		encoding:           lsp.PositionEncodingKindUTF16,
		rendersSlices:      initialize.isTrue("initializationOptions.rendersSlices"),
		refreshesFolds:     can.isTrue("workspace.foldingRange.refreshSupport"),
		showsProgress:      can.isTrue("window.workDoneProgress"),
		hasConfiguration:   can.isTrue("workspace.configuration"),
		watchesFiles:       can.isTrue("workspace.didChangeWatchedFiles.dynamicRegistration"),
		codeActionLiterals: can.has("textDocument.codeAction.codeActionLiteralSupport"),
	}
	c.refreshesTokens = !c.rendersSlices && can.has("textDocument.semanticTokens") &&
		can.isTrue("workspace.semanticTokens.refreshSupport")
	var offered []lsp.PositionEncodingKind
	if can.at("general.positionEncodings").decode(&offered) == nil && slices.Contains(offered, lsp.PositionEncodingKindUTF8) {
		c.encoding = lsp.PositionEncodingKindUTF8
	}
	return c
}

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

func (s *server) warnUser(message string) {
	s.log.Warn(message)
	s.notify(lsp.MethodWindowShowMessage, &lsp.ShowMessageParams{
		Type:    lsp.MessageTypeWarning,
		Message: name + ": " + printable(message),
	})
}
