// Draws slices: fades the dimmed code, and marks the target, its origins and its inputs.

import * as vscode from "vscode";
import { byLine } from "./places";
import { type Dimming, type Layer, layers, type Slices } from "./slices";
import { remark, shortened } from "./text";
import { ownInputs } from "./wording";

/** Fits after a procedure's header in a window of ordinary width. */
const maxInputsLength = 70;

function style(options: vscode.DecorationRenderOptions): vscode.TextEditorDecorationType {
  // Text typed at the edge of a range stays outside it, so new code is never dimmed by accident.
  return vscode.window.createTextEditorDecorationType({ ...options, rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed });
}

function colour(name: string): vscode.ThemeColor {
  return new vscode.ThemeColor(`schemeslice.${name}`);
}

/** Opacity, unlike a colour, keeps the syntax highlighting and suits every theme. */
function fadedStyle(): vscode.TextEditorDecorationType {
  return style({ opacity: String(Number(vscode.workspace.getConfiguration("schemeslice").get("dimOpacity"))) });
}

/** The inputs of a slice of one call, written after the first line of its procedure. */
function inputsRemark(document: vscode.TextDocument, { slice }: Dimming): vscode.DecorationOptions[] {
  const { uri, procedure } = slice;
  const names = ownInputs(slice).map(({ name }) => name);
  if (uri !== document.uri.toString() || !procedure || names.length === 0) return [];
  return [remark(procedure.range.start.line, `needs ${shortened(names.join(", "), maxInputsLength)}`, colour("inputBorder"))];
}

/** A tint leaves indentation alone. A long target would be all stripes, so only its first line is marked. */
function drawnParts(document: vscode.TextDocument, layer: Layer, ranges: vscode.Range[]): vscode.Range[] {
  if (layer === "faded" || layer === "inputs") return ranges;
  const lines = ranges.flatMap((range) => byLine(document, range));
  return layer === "target" ? lines.slice(0, 1) : lines;
}

export class Painter {
  private readonly remarks = style({});
  private readonly styles: Record<Layer, vscode.TextEditorDecorationType> = {
    faded: fadedStyle(),
    origins: style({ fontWeight: "bold", backgroundColor: colour("originBackground") }),
    affected: style({ backgroundColor: colour("affectedBackground") }),
    inputs: style({ borderColor: colour("inputBorder"), borderStyle: "solid", borderWidth: "1px", borderRadius: "3px" }),
    target: style({
      backgroundColor: colour("targetBackground"),
      borderColor: colour("targetBorder"),
      borderStyle: "solid",
      borderWidth: "0 0 2px 0",
      overviewRulerColor: colour("targetBorder"),
      overviewRulerLane: vscode.OverviewRulerLane.Center,
    }),
  };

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
        this.styles.faded.dispose();
        this.styles.faded = fadedStyle();
        paintAll();
      }),
    );
  }

  dispose(): void {
    for (const each of [this.remarks, ...Object.values(this.styles)]) each.dispose();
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
    for (const layer of layers) {
      editor.setDecorations(this.styles[layer], drawnParts(document, layer, dimming?.ranges[layer] ?? []));
    }
    editor.setDecorations(this.remarks, dimming ? inputsRemark(document, dimming) : []);
    if (!dimming) return;
    await vscode.commands.executeCommand("noop");
    if (document.version !== version && vscode.window.visibleTextEditors.includes(editor)) await this.paint(editor);
  }
}
