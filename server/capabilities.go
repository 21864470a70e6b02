package server

import (
	"maps"
	"slices"

	lsp "go.lsp.dev/protocol"

	"schemeslice/protocol"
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
	if !c.rendersSlices {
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
