// Focus mode: the slice follows the cursor until it is pinned.

import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import { atCursor, isScheme, reveal, toRange } from "./places";
import { oneCall } from "./scopes";
import type { Server } from "./server";
import { questionOf, type Slices } from "./slices";
import { messageOf } from "./text";
import type { Place, Question, Reach } from "./wire";

export type FocusMode = "off" | "following" | "pinned";

export class Focus {
  private current: FocusMode = "off";
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  /** The documents that were sliced by following, to be cleared when it ends. */
  private readonly visited = new Set<string>();
  /** The editor whose cursor has moved since the last pick was sent. */
  private moved: vscode.TextEditor | undefined;
  /** The scope last asked for. A slice's own is the program whenever its target is at the top level. */
  private reach = oneCall;
  private picking: Promise<void> | undefined;
  /** Where an edit or a jump is about to leave the cursor, which is no new choice of target. */
  private expected: vscode.Range[] = [];

  constructor(
    private readonly server: Server,
    private readonly slices: Slices,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document !== vscode.window.activeTextEditor?.document || contentChanges.length === 0) return;
        this.expected = contentChanges.map(
          ({ range, rangeOffset, text }) => new vscode.Range(range.start, document.positionAt(rangeOffset + text.length)),
        );
      }),
      vscode.window.onDidChangeTextEditorSelection((event) => {
        this.selectionChanged(event);
      }),
      server.onDidPick(({ scope, within }) => {
        if (scope && this.current !== "off") this.reach = { scope, within };
      }),
      server.onDidStop(() => {
        this.enter("off");
      }),
    );
  }

  get mode(): FocusMode {
    return this.current;
  }

  /** Starts following, from pinned too. */
  async follow(editor: vscode.TextEditor): Promise<void> {
    if (!(await this.server.start())) return;
    if (this.current === "off") this.reach = oneCall;
    this.enter("following");
    if (!this.slices.dimmingOf(editor.document.uri.toString())) await this.moveToSuggestion(editor);
    if (this.current !== "following") return;
    this.pickSoon(editor);
    await this.picking;
  }

  /** A file opens with the cursor on its licence or its imports, where starting would show nothing. */
  private async moveToSuggestion(editor: vscode.TextEditor): Promise<void> {
    const { selection, document } = editor;
    const suggestion = await this.server.execute("suggest", atCursor(editor));
    if (suggestion?.version === document.version && editor.selection.isEqual(selection) && this.current === "following") {
      this.moveCursor(editor, new vscode.Position(suggestion.position.line, suggestion.position.character));
    }
  }

  /** The scope for a new target: focus mode's if that is on, or else the setting's. */
  reachAt({ uri, position }: Place): Reach {
    if (this.current === "off") return {};
    // A widened scope lasts while the cursor stays in that procedure.
    const procedure = this.reach.within ? this.slices.pickedIn(uri)?.procedure : undefined;
    const inside = position && procedure && toRange(procedure.range).contains(new vscode.Position(position.line, position.character));
    return { scope: this.reach.scope, within: inside ? procedure.name : undefined };
  }

  pin(): void {
    this.enter("pinned");
  }

  async stop(): Promise<void> {
    this.enter("off");
    await this.picking;
    const visited = [...this.visited].filter((uri) => this.slices.pickedIn(uri));
    this.visited.clear();
    await Promise.all(visited.map((uri) => this.slices.clear(uri)));
  }

  /** Moves the cursor without changing the slice. */
  moveCursor(editor: vscode.TextEditor, to: vscode.Position): void {
    this.expected = [new vscode.Range(to, to)];
    editor.selection = new vscode.Selection(to, to);
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  /** Opens a place in any file without changing the slice. */
  async jumpTo({ uri, range }: Location): Promise<vscode.TextEditor> {
    const editor = await reveal(uri);
    this.moveCursor(editor, toRange(range).start);
    return editor;
  }

  private enter(mode: FocusMode): void {
    this.current = mode;
    this.moved = undefined;
    this.changed.fire();
  }

  private selectionChanged({ textEditor, selections, kind }: vscode.TextEditorSelectionChangeEvent): void {
    if (textEditor !== vscode.window.activeTextEditor || !isScheme(textEditor.document)) return;
    const expected = this.expected.splice(0);
    // A move has no kind when text has changed under the cursor, as after an undo.
    const incidental =
      kind === undefined
        ? expected.length > 0
        : kind !== vscode.TextEditorSelectionChangeKind.Mouse &&
          expected.some((range) => range.contains(textEditor.selection.active));
    if (this.current === "following" && !incidental && selections.length === 1) this.pickSoon(textEditor);
  }

  /** Keeps one pick in flight, so a held arrow key needs no delay and builds no queue. */
  private pickSoon(editor: vscode.TextEditor): void {
    this.moved = editor;
    this.picking ??= this.pickWhileMoving().finally(() => {
      this.picking = undefined;
    });
  }

  private async pickWhileMoving(): Promise<void> {
    while (this.moved) {
      const place = atCursor(this.moved);
      this.moved = undefined;
      this.visited.add(place.uri);
      try {
        await this.slices.pick(place, this.questionFor(place));
      } catch (error) {
        // The cursor is in a comment or between forms, and the last slice stays.
        this.server.log.appendLine(`Focus mode: ${messageOf(error)}`);
      }
    }
  }

  /** Asks of the new target what was asked of the last; output has no target to move. */
  private questionFor(place: Place): Question {
    const last = this.slices.pickedIn(place.uri);
    return { ...(last && last.criterion !== "output" && questionOf(last)), ...this.reachAt(place) };
  }
}
