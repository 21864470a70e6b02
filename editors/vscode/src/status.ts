// The status bar item, and the context keys that decide which commands are offered.

import * as vscode from "vscode";
import type { Focus } from "./focus";
import { fileName, isScheme, lineLabel, normalised } from "./places";
import type { Server } from "./server";
import type { Slice, Slices } from "./slices";
import { counted, withoutIcons } from "./text";

/** An analysis quicker than this feels instant, and a spinner for it would only blink. */
const spinnerDelayMs = 200;
/** More would push the tooltip off a laptop's screen; Show Assumptions lists them all. */
const maxTooltipNotes = 8;

const modes = {
  off: { icon: "$(filter)", prefix: [] },
  following: { icon: "$(eye)", prefix: ["Focus"] },
  pinned: { icon: "$(pinned)", prefix: ["Pinned"] },
};

function summary(slice: Slice, uri: string): string[] {
  return [
    withoutIcons(slice.direction === "forward" ? "forward" : slice.criterion),
    `kept ${slice.kept} of ${slice.expressions}${slice.uri === uri ? "" : ` in ${withoutIcons(fileName(slice.uri))}`}`,
    ...(slice.notes.length > 0 ? [`$(warning) ${counted(slice.notes.length, "assumption")}`] : []),
  ];
}

export function headline({ direction, criterion, target }: Slice): string {
  if (direction === "forward") return `What ${target.description} can affect`;
  return criterion === "output" ? "Slice on output" : `Slice on ${criterion} of ${target.description}`;
}

function tooltip(slice: Slice): string {
  const notes = slice.notes.map(({ uri, range, message }) => `${lineLabel(uri, range)}: ${message}`);
  const hidden = notes.splice(maxTooltipNotes).length;
  return [headline(slice), ...notes, ...(hidden > 0 ? [`and ${hidden} more`] : [])].join("\n");
}

export class StatusItem {
  private readonly item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Left);
  /** The documents under analysis. */
  private readonly analysing = new Map<string, { slow: boolean }>();

  constructor(
    server: Server,
    private readonly slices: Slices,
    private readonly focus: Focus,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    this.item.name = "Scheme Slice";
    this.item.command = "schemeslice.showMenu";
    const update = () => {
      this.update();
    };
    subscriptions.push(
      this.item,
      slices.onDidChange(update),
      focus.onDidChange(update),
      vscode.window.onDidChangeActiveTextEditor(update),
      vscode.workspace.onDidOpenTextDocument(update),
      server.onStatus((status) => {
        this.track(normalised(status.uri), status.analysing);
      }),
      server.onDidStop(() => {
        this.analysing.clear();
        update();
      }),
    );
    update();
  }

  private track(uri: string, analysing: boolean): void {
    if (!analysing) {
      this.analysing.delete(uri);
      this.update();
    } else if (!this.analysing.has(uri)) {
      const progress = { slow: false };
      this.analysing.set(uri, progress);
      setTimeout(() => {
        progress.slow = true;
        this.update();
      }, spinnerDelayMs);
    }
  }

  private update(): void {
    const document = vscode.window.activeTextEditor?.document;
    const slice = document && this.slices.dimmingOf(document.uri.toString())?.slice;
    void vscode.commands.executeCommand("setContext", "schemeslice.sliced", slice !== undefined);
    void vscode.commands.executeCommand("setContext", "schemeslice.focused", this.focus.mode !== "off");
    if (!document || !isScheme(document)) {
      this.item.hide();
      return;
    }
    const uri = document.uri.toString();
    const busy = this.analysing.get(slice?.uri ?? uri)?.slow;
    const { icon, prefix } = modes[this.focus.mode];
    const parts = [...prefix, ...(slice ? summary(slice, uri) : []), ...(busy ? ["analysing…"] : [])];
    this.item.text = `${busy ? "$(sync~spin)" : icon} ${parts.join(" · ") || "Slice"}`;
    this.item.tooltip = slice ? tooltip(slice) : "Slice at the cursor, or start focus mode";
    this.item.show();
  }
}
