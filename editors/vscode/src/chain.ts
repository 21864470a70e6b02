// "Why is this kept?": the chain of steps from the target, as a list to walk along.

import * as vscode from "vscode";
import type { Focus } from "./focus";
import { atCursor, lineLabel, toRange } from "./places";
import type { Server } from "./server";
import type { Slice, Slices } from "./slices";
import { headline } from "./status";
import type { Step } from "./wire";

const visitCommand = "schemeslice.visitStep";

export class Chain implements vscode.TreeDataProvider<Step> {
  private steps: Step[] = [];
  private current: Step | undefined;
  /** The document whose slice is explained. */
  private owner: string | undefined;
  private revealing = Promise.resolve();
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView("schemeslice.chain", { treeDataProvider: this });
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("schemeslice.stepBackground"),
    borderRadius: "2px",
  });

  constructor(
    private readonly server: Server,
    slices: Slices,
    private readonly focus: Focus,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      this.view,
      this.highlight,
      vscode.commands.registerCommand(visitCommand, (step: Step) => this.visit(step)),
      slices.onDidChange(async (uri) => {
        if (uri === this.owner) await this.close();
      }),
    );
  }

  async explain(editor: vscode.TextEditor, slice: Slice): Promise<void> {
    const { steps } = await this.server.execute("why", atCursor(editor));
    this.owner = slice.uri;
    this.view.message = `${headline(slice)} · F4 and Shift+F4 step along the chain`;
    await this.list(steps);
    await this.advance(1);
  }

  /** Moves along the chain, wrapping round its ends. */
  async advance(by: 1 | -1): Promise<void> {
    const index = this.current ? this.steps.indexOf(this.current) + by : 0;
    const step = this.steps.at(index % this.steps.length);
    if (!step) return;
    // Overlapping reveals make VS Code list the steps twice. One fails if the chain has closed.
    this.revealing = this.revealing.then(() => this.view.reveal(step)).catch(() => undefined);
    await this.visit(step);
  }

  async close(): Promise<void> {
    this.owner = undefined;
    await this.list([]);
  }

  getChildren(parent?: Step): Step[] {
    return parent ? [] : this.steps;
  }

  getParent(): undefined {
    return undefined;
  }

  getTreeItem(step: Step): vscode.TreeItem {
    const item = new vscode.TreeItem(step.text.replace(/\s+/g, " "));
    item.description = `${step.demand} · ${lineLabel(step.uri, step.range)}`;
    item.tooltip = `${step.text}\n${step.demand}`;
    item.iconPath = new vscode.ThemeIcon(step === this.steps[0] ? "target" : "arrow-small-down");
    item.command = { command: visitCommand, title: "Go to Step", arguments: [step] };
    return item;
  }

  private async list(steps: Step[]): Promise<void> {
    this.steps = steps;
    this.current = undefined;
    this.mark();
    this.changed.fire(undefined);
    await vscode.commands.executeCommand("setContext", "schemeslice.explaining", steps.length > 0);
  }

  private async visit(step: Step): Promise<void> {
    this.current = step;
    const editor = await this.focus.jumpTo(step);
    if (step === this.current) this.mark(editor, toRange(step.range));
  }

  private mark(editor?: vscode.TextEditor, ...ranges: vscode.Range[]): void {
    for (const each of vscode.window.visibleTextEditors) {
      each.setDecorations(this.highlight, each === editor ? ranges : []);
    }
  }
}
