package server

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	lsp "go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

type phase int

const (
	uninitialized phase = iota
	serving
	shutDown
	// abandoned follows an exit that had no shutdown before it.
	abandoned
)

// admit says why a message cannot be served in this phase, if it cannot.
func (p phase) admit() error {
	switch p {
	case serving:
		return nil
	case uninitialized:
		return jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	default:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	}
}

func (s *server) initialize(params object) (*lsp.InitializeResult, error) {
	if s.phase != uninitialized {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "initialize may be sent only once")
	}
	var given struct {
		ProcessID        int                   `json:"processId"`
		RootURI          string                `json:"rootUri"`
		RootPath         string                `json:"rootPath"`
		WorkspaceFolders []lsp.WorkspaceFolder `json:"workspaceFolders"`
	}
	if err := params.decode(&given); err != nil {
		return nil, err
	}
	s.phase = serving
	s.client = describeClient(params)
	if given.RootURI == "" && filepath.IsAbs(given.RootPath) {
		given.RootURI = string(uri.File(given.RootPath))
	}
	if s.folders = folderPaths(given.WorkspaceFolders); len(s.folders) == 0 {
		s.folders = folderPaths([]lsp.WorkspaceFolder{{URI: documentKey(given.RootURI)}})
	}
	s.initializeSettings(params.at("initializationOptions.settings"))
	s.spawn("watching the disk", s.pollDisk)
	// A process that cannot be seen even now is in another container.
	if given.ProcessID > 0 && processExists(given.ProcessID) {
		s.spawn("watching the client", func() { s.outlive(given.ProcessID) })
	}
	s.log.Info("initialized", zap.String("version", s.version), zap.ByteString("client", params.at("clientInfo")))
	return &lsp.InitializeResult{
		Capabilities: s.client.offer(),
		ServerInfo:   lsp.ServerInfo{Name: name, Version: lsp.NewOptional(s.version)},
	}, nil
}

func (s *server) initialized(object) error {
	s.pullSettings()
	if s.client.watchesSettings {
		s.register(lsp.MethodWorkspaceDidChangeConfiguration, nil)
	}
	if s.client.watchesFiles {
		s.register(lsp.MethodWorkspaceDidChangeWatchedFiles, lsp.LSPAny(watchers))
	}
	return nil
}

// shutdown holds up later messages, exit among them, until every earlier
// request has its answer: its result if that comes soon, or else a cancellation.
func (s *server) shutdown() (err error) {
	s.update(func() {
		if err = s.phase.admit(); err == nil {
			s.phase = shutDown
		}
	})
	if err != nil {
		return err
	}
	s.awaitReplies()
	s.cancel()
	s.awaitReplies()
	return nil
}

func (s *server) awaitReplies() {
	ctx, cancel := context.WithTimeout(context.Background(), stopTimeout)
	defer cancel()
	if s.await(ctx, func() (bool, error) { return len(s.requests) == 0, nil }) != nil {
		s.log.Info("requests are still running at shutdown")
	}
}

func (s *server) exit() {
	s.update(func() {
		if s.phase != shutDown {
			s.phase = abandoned
		}
	})
	s.stream.Hangup()
}

// processCheckInterval is soon enough for a server that nobody is using.
const processCheckInterval = time.Second

// outlive stops the server when the editor's process ends. Its pipes can stay
// open if another of its children has inherited them.
func (s *server) outlive(pid int) {
	for processExists(pid) {
		if !sleep(s.ctx, processCheckInterval) {
			return
		}
	}
	s.log.Warn("the client's process has ended")
	s.stream.Hangup()
}

func processExists(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
