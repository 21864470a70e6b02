// "Why is this kept?": the chain of steps from the target, as a list to walk along.

import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import type { Focus } from "./focus";
import { byLine, lineLabel, schemeDocuments, toRange } from "./places";
import type { Server } from "./server";
import type { Slice, Slices } from "./slices";
import { inform, messageOf, remark, shortened } from "./text";
import type { Place, Step } from "./wire";
import { headline } from "./wording";

const visitCommand = "schemeslice.visitStep";
const explainCommand = "schemeslice.explainAt";

/** Leaves most of a row to the step's sentence. */
const maxCodeLength = 44;

/** VS Code gathers changes to a tree for 200 ms. */
const relistMs = 300;

export class Chain implements vscode.TreeDataProvider<Step> {
  private steps: Step[] = [];
  private current: Step | undefined;
  private explained: Slice | undefined;
  /** Counts the chains, so that no two steps ever have one id. */
  private chains = 0;
  private revealing = Promise.resolve();
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view = vscode.window.createTreeView("schemeslice.chain", { treeDataProvider: this });
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("schemeslice.stepBackground"),
    borderRadius: "2px",
  });
  private readonly sentence = vscode.window.createTextEditorDecorationType({});

  constructor(
    private readonly server: Server,
    private readonly slices: Slices,
    private readonly focus: Focus,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      this.view,
      this.highlight,
      this.sentence,
      vscode.languages.registerHoverProvider(schemeDocuments, { provideHover: (document, position) => this.offer(document, position) }),
      vscode.commands.registerCommand(explainCommand, (place: Place) =>
        this.explain(place).catch((error: unknown) => {
          inform(messageOf(error));
        }),
      ),
      vscode.commands.registerCommand(visitCommand, (step: Step) => this.visit(step)),
      slices.onDidChange(async (uri) => {
        if (uri === this.explained?.uri && slices.pickedIn(uri) !== this.explained) await this.close();
      }),
    );
  }

  async explain(place: Place): Promise<void> {
    const { steps } = await this.server.execute("why", place);
    const slice = this.slices.dimmingOf(place.uri)?.slice;
    if (!slice) return;
    if (this.focus.mode === "following") this.focus.pin();
    this.explained = slice;
    const hint = steps.length > 1 ? "F4 and Shift+F4 step along the chain" : "Put the cursor on other kept code, and ask again";
    this.view.message = `${headline(slice)} · ${hint}`;
    await this.list(steps);
    await this.advance(1);
  }

  /** Moves along the chain, wrapping round its ends. */
  async advance(by: 1 | -1): Promise<void> {
    const index = this.current ? this.steps.indexOf(this.current) + by : 0;
    const step = this.steps.at(index % this.steps.length);
    if (!step) return;
    // Overlapping reveals make VS Code list the steps twice. One fails if the chain has closed.
    this.revealing = this.revealing.then(() => this.select(step)).catch(() => undefined);
    const [editor] = await Promise.all([this.visit(step), this.revealing]);
    // The panel may have opened over the step.
    if (step === this.current) editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  async close(): Promise<void> {
    this.explained = undefined;
    await this.list([]);
  }

  getChildren(parent?: Step): Step[] {
    return parent ? [] : this.steps;
  }

  getParent(): undefined {
    return undefined;
  }

  getTreeItem(step: Step): vscode.TreeItem {
    const item = new vscode.TreeItem(shortened(step.text, maxCodeLength));
    item.id = `${String(this.chains)}:${String(this.steps.indexOf(step))}`;
    item.description = `${step.sentence} · ${lineLabel(step.uri, step.range)}`;
    item.tooltip = `${step.text}\n${step.sentence}\n${step.demand}`;
    item.iconPath = new vscode.ThemeIcon(step === this.steps[0] ? "target" : "arrow-small-down");
    item.command = { command: visitCommand, title: "Go to Step", arguments: [step] };
    return item;
  }

  /** The mouse can ask without moving the cursor, which in focus mode would move the slice. */
  private offer(document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
    const uri = document.uri.toString();
    const faded = this.slices.dimmingOf(uri)?.ranges.faded;
    const isCode = /^[^;]*[^\s;)\]]$/.test(document.lineAt(position).text.slice(0, position.character + 1));
    if (!faded || !isCode || faded.some((range) => range.contains(position))) return undefined;
    const { line, character } = position;
    const query = encodeURIComponent(JSON.stringify([{ uri, position: { line, character } }]));
    const link = new vscode.MarkdownString(`[Why is this kept?](<command:${explainCommand}?${query}>)`);
    link.isTrusted = { enabledCommands: [explainCommand] };
    return new vscode.Hover(link);
  }

  private async list(steps: Step[]): Promise<void> {
    this.steps = steps;
    this.chains++;
    this.current = undefined;
    this.mark();
    this.changed.fire(undefined);
    await vscode.commands.executeCommand("setContext", "schemeslice.explaining", steps.length > 0);
  }

  /** A view that was hidden lists its steps again once it shows, and that drops a selection made meanwhile. */
  private async select(step: Step): Promise<void> {
    const wasHidden = !this.view.visible;
    await this.view.reveal(step);
    if (!wasHidden) return;
    await sleep(relistMs);
    if (step === this.current && !this.view.selection.includes(step)) await this.view.reveal(step);
  }

  private async visit(step: Step): Promise<vscode.TextEditor> {
    this.current = step;
    const editor = await this.focus.jumpTo(step);
    if (step === this.current) this.mark(editor, step);
    return editor;
  }

  private mark(editor?: vscode.TextEditor, step?: Step): void {
    const colour = new vscode.ThemeColor("editorCodeLens.foreground");
    for (const each of vscode.window.visibleTextEditors) {
      const steps = step && each === editor ? [step] : [];
      // All of a long form in yellow would hide what is dimmed in it.
      each.setDecorations(this.highlight, steps.flatMap(({ range }) => byLine(each.document, toRange(range)).slice(0, 1)));
      each.setDecorations(this.sentence, steps.map(({ range, sentence }) => remark(range.start.line, sentence, colour)));
    }
  }
}
