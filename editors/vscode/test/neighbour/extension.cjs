// Highlights each `mystery` with a semantic token, as another server might.

const vscode = require("vscode");

exports.activate = () => {
  const provider = {
    provideDocumentSemanticTokens(document) {
      const tokens = new vscode.SemanticTokensBuilder();
      for (const match of document.getText().matchAll(/mystery/g)) {
        const { line, character } = document.positionAt(match.index);
        tokens.push(line, character, match[0].length, 0);
      }
      return tokens.build();
    },
  };
  vscode.languages.registerDocumentSemanticTokensProvider(["scheme", "racket"], provider, new vscode.SemanticTokensLegend(["macro"]));
};
