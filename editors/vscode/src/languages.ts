// Gives Scheme and Racket files a language, and comments and brackets, where no other
// extension does. Whatever the manifest claimed, it would take from the others.

import * as vscode from "vscode";

export const languages = ["scheme", "racket"];

const byExtension = new Map([
  ...["ss", "sld", "sls", "sps"].map((extension) => [extension, "scheme"] as const),
  ...["rkt", "rktl"].map((extension) => [extension, "racket"] as const),
]);

/** How an R6RS library starts, and no SaltStack state, which is also a .sls. */
const schemeStart = /^\s*(?:[(;]|#[|;]|#!(?:r[67]rs|chezscheme|(?:no-)?fold-case|.*scheme))/;

const notInText = [vscode.SyntaxTokenType.String, vscode.SyntaxTokenType.Comment];
const editing: vscode.LanguageConfiguration = {
  comments: { lineComment: ";", blockComment: ["#|", "|#"] },
  brackets: [["(", ")"], ["[", "]"]],
  autoClosingPairs: [
    { open: "(", close: ")", notIn: notInText },
    { open: "[", close: "]", notIn: notInText },
    { open: '"', close: '"', notIn: notInText },
  ],
  wordPattern: /[^\s()[\]"';`,]+/,
};

interface Manifest {
  contributes?: { languages?: { id?: string; configuration?: string }[] };
}

function isConfigured(language: string): boolean {
  return vscode.extensions.all.some(({ packageJSON }) =>
    (packageJSON as Manifest).contributes?.languages?.some(({ id, configuration }) => id === language && configuration),
  );
}

function isAssociatedByUser(document: vscode.TextDocument): boolean {
  const patterns = Object.keys(vscode.workspace.getConfiguration("files", document).get("associations", {}));
  return patterns.some((pattern) => vscode.languages.match({ pattern: `**/${pattern}` }, document) > 0);
}

function languageFor(document: vscode.TextDocument): string | undefined {
  const extension = /\.(\w+)$/.exec(document.uri.path)?.[1]?.toLowerCase() ?? "";
  const isOurs =
    extension === "sls"
      ? ["plaintext", "sls"].includes(document.languageId) && schemeStart.test(document.getText())
      : document.languageId === "plaintext";
  return isOurs && !isAssociatedByUser(document) ? byExtension.get(extension) : undefined;
}

export function supplyLanguages(): vscode.Disposable[] {
  // A change of language opens the same document again, and then the user's choice stands.
  const adopted = new WeakSet<vscode.TextDocument>();
  const adopt = (document: vscode.TextDocument) => {
    const language = !adopted.has(document) && languageFor(document);
    if (!language) return;
    adopted.add(document);
    void vscode.languages.setTextDocumentLanguage(document, language);
  };
  vscode.workspace.textDocuments.forEach(adopt);
  return [
    vscode.workspace.onDidOpenTextDocument(adopt),
    vscode.workspace.onDidSaveTextDocument(adopt),
    ...languages.filter((id) => !isConfigured(id)).map((id) => vscode.languages.setLanguageConfiguration(id, editing)),
  ];
}
