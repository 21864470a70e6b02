// Folds dimmed code, and unfolds it once the slice dims something else.

import * as vscode from "vscode";
import type { Server } from "./server";
import type { Slices } from "./slices";
import { inform } from "./text";

interface Folded {
  /** Supplies the ranges only for as long as they are folded, leaving ordinary folding alone. */
  provider: vscode.Disposable;
  /** The folded text, which tells ranges that have merely moved from ones that have changed. */
  text: string;
}

export class Folder {
  private readonly folded = new WeakMap<vscode.TextDocument, Folded>();

  constructor(
    private readonly server: Server,
    private readonly slices: Slices,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    const check = () => this.unfoldIfOutdated();
    subscriptions.push(
      slices.onDidChange(check),
      vscode.window.onDidChangeActiveTextEditor(check),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.forget(document);
      }),
    );
  }

  /** Acts on the active editor, as VS Code's folding commands do. */
  async toggle(document: vscode.TextDocument): Promise<void> {
    if (this.folded.has(document)) {
      await this.unfold(document);
      return;
    }
    const ranges = await this.rangesOf(document);
    if (ranges.length === 0) {
      inform("There is nothing to fold: no dimmed code spans several lines.");
      return;
    }
    const provider = vscode.languages.registerFoldingRangeProvider(
      { scheme: document.uri.scheme, language: document.languageId },
      { provideFoldingRanges: (asked) => (asked === document ? this.rangesOf(document) : null) },
    );
    this.folded.set(document, { provider, text: textOf(document, ranges) });
    await vscode.commands.executeCommand("editor.foldAllMarkerRegions");
  }

  private async rangesOf(document: vscode.TextDocument): Promise<vscode.FoldingRange[]> {
    const uri = document.uri.toString();
    if (!this.slices.dimmingOf(uri)) return [];
    const lines = await this.server.dimmedLines(uri);
    return lines.map((run) => new vscode.FoldingRange(run.startLine, run.endLine, vscode.FoldingRangeKind.Region));
  }

  private async unfoldIfOutdated(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const folded = document && this.folded.get(document);
    if (!folded) return;
    const { version } = document;
    const ranges = await this.rangesOf(document).catch(() => []);
    // After another edit or a change of editor, this runs again.
    if (document.version !== version || document !== vscode.window.activeTextEditor?.document) return;
    if (textOf(document, ranges) !== folded.text) await this.unfold(document);
  }

  private async unfold(document: vscode.TextDocument): Promise<void> {
    // VS Code keeps a fold whose range is no longer supplied, but forgets that it was a region.
    await vscode.commands.executeCommand("editor.unfoldAll");
    this.forget(document);
  }

  private forget(document: vscode.TextDocument): void {
    this.folded.get(document)?.provider.dispose();
    this.folded.delete(document);
  }
}

function textOf(document: vscode.TextDocument, ranges: vscode.FoldingRange[]): string {
  return ranges.map(({ start, end }) => document.getText(new vscode.Range(start, 0, end + 1, 0))).join("");
}
