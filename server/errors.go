package server

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
	"go.uber.org/zap"

	"schemeslice/analysis"
)

var (
	errDeleted = errors.New("the code at that position has been deleted")
	errClosed  = jsonrpc2.NewError(lsp.CodeContentModified, "the document was closed")
	errNoSlice = errors.New("no slice is active in this document; pick one first")
)

func invalidParams(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}

// wireError gives an error the code that LSP has for it.
func wireError(err error) error {
	if coded, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return coded
	}
	if errors.Is(err, context.Canceled) {
		return jsonrpc2.NewError(lsp.CodeRequestCancelled, "the request was cancelled")
	}
	code := jsonrpc2.Code(lsp.LSPErrorCodesRequestFailed)
	_, badCriterion := errors.AsType[*analysis.CriterionError](err)
	if _, badScope := errors.AsType[*analysis.ScopeError](err); badCriterion || badScope {
		code = jsonrpc2.InvalidParams
	}
	message := err.Error()
	// An editor cuts a long message short, and a full path would leave no room for the cause.
	if fault, ok := errors.AsType[*analysis.Error](err); ok {
		message = strings.Replace(message, fault.Place, filepath.Base(fault.Place), 1)
	}
	return jsonrpc2.NewError(code, printable(message))
}

// recoverPanic, when deferred, logs a panic and turns it into an error.
func (s *server) recoverPanic(what string, err *error) {
	if cause := recover(); cause != nil {
		s.log.Error("panic", zap.String("during", what), zap.String("cause", fmt.Sprint(cause)), zap.Stack("stack"))
		*err = jsonrpc2.Errorf(jsonrpc2.InternalError,
			"a fault in %s stopped %s: %v; the server's log has the details", name, what, cause)
	}
}
