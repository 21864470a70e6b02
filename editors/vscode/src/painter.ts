// Draws slices: fades the dimmed code and frames the target.

import * as vscode from "vscode";
import type { Slices } from "./slices";

// Text typed at the edge of a range stays outside it, so new code is never dimmed by accident.
const rangeBehavior = vscode.DecorationRangeBehavior.ClosedClosed;

/** Opacity, unlike a colour, keeps the syntax highlighting and suits every theme. */
function fadedStyle(): vscode.TextEditorDecorationType {
  const opacity = Number(vscode.workspace.getConfiguration("schemeslice").get("dimOpacity"));
  return vscode.window.createTextEditorDecorationType({ opacity: String(opacity), rangeBehavior });
}

export class Painter {
  private faded = fadedStyle();
  private readonly target = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("schemeslice.targetBackground"),
    borderColor: new vscode.ThemeColor("schemeslice.targetBorder"),
    borderStyle: "solid",
    borderWidth: "0 0 2px 0",
    overviewRulerColor: new vscode.ThemeColor("schemeslice.targetBorder"),
    overviewRulerLane: vscode.OverviewRulerLane.Center,
    rangeBehavior,
  });

  constructor(
    private readonly slices: Slices,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    const paintAll = () => {
      for (const editor of vscode.window.visibleTextEditors) void this.paint(editor);
    };
    subscriptions.push(
      this,
      slices.onDidChange(paintAll),
      vscode.window.onDidChangeVisibleTextEditors(paintAll),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (!event.affectsConfiguration("schemeslice.dimOpacity")) return;
        this.faded.dispose();
        this.faded = fadedStyle();
        paintAll();
      }),
    );
  }

  dispose(): void {
    this.faded.dispose();
    this.target.dispose();
  }

  /**
   * The window moves what is drawn along with an edit. But it is another process, and lays
   * ranges on whatever text it has when they arrive, so an edit that crosses them on the way
   * misplaces them. Any such edit is reported before the reply to a later request.
   */
  private async paint(editor: vscode.TextEditor): Promise<void> {
    const { document } = editor;
    const { version } = document;
    const dimming = this.slices.dimmingOf(document.uri.toString());
    editor.setDecorations(this.faded, dimming?.faded ?? []);
    editor.setDecorations(this.target, dimming?.target ?? []);
    if (!dimming) return;
    await vscode.commands.executeCommand("noop");
    if (document.version !== version && vscode.window.visibleTextEditors.includes(editor)) await this.paint(editor);
  }
}
