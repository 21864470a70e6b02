// The status bar item, and the context keys that decide which commands are offered.

import * as vscode from "vscode";
import type { Focus } from "./focus";
import { fileName, isScheme, normalised } from "./places";
import { scopeName } from "./scopes";
import type { Server } from "./server";
import type { Slice, Slices } from "./slices";
import { counted, withoutIcons } from "./text";
import { assumptions, headline, noteCount, noteLine, ownInputs } from "./wording";

/** An analysis quicker than this feels instant, and a spinner for it would only blink. */
const spinnerDelayMs = 200;
/** More would push the tooltip off a laptop's screen; Show Assumptions lists them all. */
const maxTooltipNotes = 5;
const maxTooltipInputs = 8;

const modes = {
  off: { icon: "$(filter)", prefix: [] },
  following: { icon: "$(eye)", prefix: ["Focus"] },
  pinned: { icon: "$(pinned)", prefix: ["Pinned"] },
};

function summary(slice: Slice, uri: string): string[] {
  const { direction, criterion, procedure, dialect, advice } = slice;
  const { kept, expressions } = procedure ?? slice;
  const words = [
    { backward: criterion, forward: "forward", both: `${criterion}, both ways` }[direction],
    `kept ${kept} of ${expressions}${slice.uri === uri ? "" : ` in ${fileName(slice.uri)}`}`,
    scopeName(procedure),
    ...(dialect ? [dialect.name] : []),
  ];
  return [
    ...words.map(withoutIcons),
    ...(advice ? ["$(lightbulb) dims little"] : []),
    ...(noteCount(slice) > 0 ? [`$(warning) ${assumptions(slice)}`] : []),
  ];
}

function tooltip(slice: Slice): string {
  const { direction, dialect, advice } = slice;
  const needs = ownInputs(slice).slice(0, maxTooltipInputs).map(({ demand }) => `Needs ${demand}`);
  const otherInputs = slice.inputs.length - needs.length;
  const notes = slice.notes.slice(0, maxTooltipNotes).map(noteLine);
  const hidden = noteCount(slice) - notes.length;
  return [
    headline(slice),
    direction !== "forward" && "Bold code is where the value comes from.",
    direction === "both" && "Green code is what it can affect.",
    ...needs,
    otherInputs > 0 && `Needs ${counted(otherInputs, "other input")}`,
    dialect && `Read as ${dialect.name}: ${dialect.reason}`,
    advice?.message,
    ...notes,
    hidden > 0 && `and ${hidden} more`,
  ]
    .filter(Boolean)
    .join("\n");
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
    void vscode.commands.executeCommand("setContext", "schemeslice.following", this.focus.mode === "following");
    if (!document || !isScheme(document)) {
      this.item.hide();
      return;
    }
    const uri = document.uri.toString();
    const busy = this.analysing.get(slice?.uri ?? uri)?.slow;
    const { icon, prefix } = modes[this.focus.mode];
    const waiting = this.focus.mode === "following" && !busy ? ["put the cursor on an expression"] : [];
    const parts = [...prefix, ...(slice ? summary(slice, uri) : waiting), ...(busy ? ["analysing…"] : [])];
    this.item.text = `${busy ? "$(sync~spin)" : icon} ${parts.join(" · ") || "Slice"}`;
    this.item.tooltip = slice ? tooltip(slice) : "Slice at the cursor, or start focus mode";
    this.item.show();
  }
}
