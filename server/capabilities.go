package server

import (
	"maps"
	"slices"
	"strings"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
)

// A client is what the editor has said that it can do.
type client struct {
	encoding lsp.PositionEncodingKind
	// rendersSlices says that it draws the dimming itself, from didSlice.
	rendersSlices bool
	// fadedOnly says that it has no use for the dimmed regions, which are most of a didSlice.
	fadedOnly bool
	// offeredTokens is false where tokens would be drawn twice, or left stale.
	offeredTokens bool
	// refreshesTokens says that semantic tokens can carry the dimming, which
	// changes without an edit.
	refreshesTokens    bool
	refreshesFolds     bool
	showsProgress      bool
	hasConfiguration   bool
	watchesSettings    bool
	fadesTags          bool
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
		fadedOnly:          initialize.isTrue("initializationOptions.fadedOnly"),
		refreshesFolds:     can.isTrue("workspace.foldingRange.refreshSupport"),
		showsProgress:      can.isTrue("window.workDoneProgress"),
		hasConfiguration:   can.isTrue("workspace.configuration"),
		watchesSettings:    can.isTrue("workspace.didChangeConfiguration.dynamicRegistration"),
		fadesTags:          lists(can.at("textDocument.publishDiagnostics.tagSupport.valueSet"), lsp.DiagnosticTagUnnecessary),
		watchesFiles:       can.isTrue("workspace.didChangeWatchedFiles.dynamicRegistration"),
		codeActionLiterals: can.has("textDocument.codeAction.codeActionLiteralSupport"),
	}
	// Eglot says that it refreshes tokens and does not, so it would go on showing an old slice.
	isEglot := strings.EqualFold(string(initialize.at("clientInfo.name")), `"eglot"`)
	c.offeredTokens = !c.rendersSlices && !isEglot
	c.refreshesTokens = c.offeredTokens && can.has("textDocument.semanticTokens") &&
		can.isTrue("workspace.semanticTokens.refreshSupport")
	if lists(can.at("general.positionEncodings"), lsp.PositionEncodingKindUTF8) {
		c.encoding = lsp.PositionEncodingKindUTF8
	}
	return c
}

func lists[T comparable](list object, item T) bool {
	var items []T
	return list.decode(&items) == nil && slices.Contains(items, item)
}

// hasOnlyHints reports that diagnostics must carry all the dimming.
func (c client) hasOnlyHints() bool { return !c.rendersSlices && !c.refreshesTokens }

// offer is what the server declares that it can do for this client.
func (c client) offer() lsp.ServerCapabilities {
	capabilities := lsp.ServerCapabilities{
		PositionEncoding: c.encoding,
		TextDocumentSync: &lsp.TextDocumentSyncOptions{
			OpenClose: new(true),
			Change:    new(lsp.TextDocumentSyncKindIncremental),
		},
		CodeActionProvider:     lsp.Boolean(true),
		HoverProvider:          lsp.Boolean(true),
		FoldingRangeProvider:   lsp.Boolean(true),
		ExecuteCommandProvider: lsp.ExecuteCommandOptions{Commands: slices.Sorted(maps.Keys(commands))},
		Workspace: &lsp.WorkspaceOptions{
			WorkspaceFolders: &lsp.WorkspaceFoldersServerCapabilities{
				Supported:           new(true),
				ChangeNotifications: lsp.Boolean(true),
			},
		},
	}
	if c.offeredTokens {
		capabilities.SemanticTokensProvider = &lsp.SemanticTokensOptions{
			Legend: lsp.SemanticTokensLegend{
				TokenTypes:     []string{protocol.TokenType},
				TokenModifiers: []string{protocol.TokenModifier},
			},
			Range: lsp.Boolean(true),
			Full:  &lsp.SemanticTokensFullDelta{Delta: new(true)},
		}
	}
	return capabilities
}
