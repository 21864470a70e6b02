// Converts between the server's places and the editor's.

import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient";
import { languages } from "./languages";
import type { Place } from "./wire";

/** The documents that the server is told of. */
export const schemeDocuments = languages.flatMap((language) => [
  { language, scheme: "file" },
  { language, scheme: "untitled" },
]);

export function isScheme(document: vscode.TextDocument): boolean {
  return vscode.languages.match(schemeDocuments, document) > 0;
}

export function toRange({ start, end }: lsp.Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Spells a URI as VS Code does, so that two spellings of a file compare equal. */
export function normalised(uri: string): string {
  return vscode.Uri.parse(uri).toString();
}

export function openDocument(uri: string): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

/** Brings a file to the front, in the group where it already shows if there is one. */
export async function reveal(uri: string): Promise<vscode.TextEditor> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const shown = editors.find((editor) => editor?.document.uri.toString() === normalised(uri));
  // A preview could replace the sliced file's tab, which would end its slice.
  return vscode.window.showTextDocument(vscode.Uri.parse(uri), { preview: false, viewColumn: shown?.viewColumn });
}

export function fileName(uri: string): string {
  return vscode.Uri.parse(uri).path.split("/").at(-1) ?? uri;
}

export function lineLabel(uri: string, range: lsp.Range): string {
  return `${fileName(uri)}:${range.start.line + 1}`;
}

/**
 * The character that a cursor points at. A cursor stands between characters, so
 * in `(f x|)` this is x, and in an indentation it is the start of the line's code.
 */
export function pointedAt(document: vscode.TextDocument, cursor: vscode.Position): vscode.Position {
  const { text, firstNonWhitespaceCharacterIndex: indentation } = document.lineAt(cursor);
  let character = Math.max(cursor.character, indentation);
  if (/^(?:[\s)\]]|$)/.test(text.slice(character))) {
    character -= /[^\s([]$/u.exec(text.slice(0, character))?.[0].length ?? 0;
  }
  return cursor.with({ character });
}

export function atCursor({ document, selection }: vscode.TextEditor): Place {
  const { line, character } = pointedAt(document, selection.start);
  return { uri: document.uri.toString(), position: { line, character } };
}

/** A range as one for each of its lines, without their indentation. */
export function byLine(document: vscode.TextDocument, range: vscode.Range): vscode.Range[] {
  const { start, end } = document.validateRange(range);
  return Array.from({ length: end.line - start.line + 1 }, (_, index) => document.lineAt(start.line + index)).flatMap((line) => {
    const code = line.range.with({ start: line.range.start.with({ character: line.firstNonWhitespaceCharacterIndex }) });
    return code.intersection(range) ?? [];
  });
}
