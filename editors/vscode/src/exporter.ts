// The slice as a program that runs: shown beside its source, or put in its place.

import * as vscode from "vscode";
import { openDocument, reveal } from "./places";
import type { Server } from "./server";
import type { Slices } from "./slices";
import { inform, messageOf } from "./text";

const exportScheme = "schemeslice-export";

/** The view of a.scm is named a.slice.scm, and carries its source's URI as its query. */
function viewOf(source: string): vscode.Uri {
  const extension = openDocument(source)?.languageId === "racket" ? "rkt" : "scm";
  const path = vscode.Uri.parse(source).path.replace(/(\.\w+)?$/, `.slice.${extension}`);
  return vscode.Uri.from({ scheme: exportScheme, path, query: source });
}

/** The source of a document that is an exported view. */
export function exportedFrom({ uri }: vscode.TextDocument): string | undefined {
  return uri.scheme === exportScheme ? uri.query : undefined;
}

function commented(words: string): string {
  return `${words.replace(/^/gm, "; ")}\n`;
}

export class Exporter implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly server: Server,
    slices: Slices,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      vscode.workspace.registerTextDocumentContentProvider(exportScheme, this),
      slices.onDidChange((source) => {
        const view = viewOf(source);
        if (openDocument(view.toString())) this.changed.fire(view);
      }),
    );
  }

  async provideTextDocumentContent(view: vscode.Uri): Promise<string> {
    try {
      const { text, message } = await this.server.execute("export", { uri: view.query });
      return message ? commented(message) + text : text;
    } catch (error) {
      return commented(messageOf(error));
    }
  }

  async show(source: string): Promise<void> {
    await vscode.window.showTextDocument(viewOf(source), {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
  }

  /** Replaces the source's text in one edit, which one undo takes back. Nothing is saved. */
  async apply(source: string): Promise<void> {
    const { text, version, message } = await this.server.execute("export", { uri: source });
    const editor = await reveal(source);
    const { document } = editor;
    const everything = new vscode.Range(0, 0, document.lineCount, 0);
    const applied =
      document.version === version &&
      (await editor.edit((edit) => {
        edit.replace(everything, text);
      }));
    if (!applied) inform("The file changed while its slice was exported, so it was left alone. Try again.");
    else if (message) inform(message);
  }
}
