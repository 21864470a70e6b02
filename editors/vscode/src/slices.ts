// The active slices, as the server last reported them.

import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import { normalised, openDocument, toRange } from "./places";
import { reachOf } from "./scopes";
import type { Server } from "./server";
import { shifted } from "./shift";
import type { BriefSlice, DidSlice, Place, Question, SliceResult } from "./wire";

/** Its `uri`, of the document that it was picked in, is spelt as VS Code spells it. */
export type Slice = SliceResult;

/** The kinds of code that are drawn, each in its own way. */
export const layers = ["faded", "origins", "affected", "inputs", "target"] as const;
export type Layer = (typeof layers)[number];

/** What one slice does to one file. The ranges follow edits, so they always fit its text. */
export interface Dimming {
  slice: Slice;
  /** There is one target, or none if it is in another file or has been deleted. */
  ranges: Record<Layer, vscode.Range[]>;
}

function eachLayer(rangesOf: (layer: Layer) => vscode.Range[]): Dimming["ranges"] {
  return Object.fromEntries(layers.map((layer) => [layer, rangesOf(layer)])) as Dimming["ranges"];
}

/** What to ask for the same slice again. */
export function questionOf(slice: Slice): Question {
  const { direction, criterion } = slice;
  return { direction, criterion: direction === "forward" ? undefined : criterion, ...reachOf(slice) };
}

export class Slices {
  /** For each document with a slice, the dimming of each file that it reaches. */
  private readonly active = new Map<string, Map<string, Dimming>>();
  /** Each document's last pick, oldest first. */
  private readonly picks = new Map<string, Place>();
  private readonly changed = new vscode.EventEmitter<string>();
  /** Fires with the document whose slice was picked, followed through an edit, or dropped. */
  readonly onDidChange = this.changed.event;
  private readonly chosen = new vscode.EventEmitter<BriefSlice>();
  /** Fires for a pick that the user asked for, unlike a preview or a move in focus mode. */
  readonly onDidChoose = this.chosen.event;

  constructor(
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      server.onDidSlice((event) => {
        this.receive(event);
      }),
      server.onDidPick(({ uri: spelling, position }) => {
        const uri = normalised(spelling);
        this.picks.delete(uri);
        this.picks.set(uri, { uri, position });
      }),
      server.onDidAct((slice) => {
        this.chosen.fire(slice);
      }),
      server.onDidStop(() => {
        for (const uri of this.active.keys()) this.drop(uri);
      }),
      vscode.workspace.onDidChangeTextDocument((event) => {
        this.follow(event);
      }),
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.picks.delete(document.uri.toString());
        this.drop(document.uri.toString());
      }),
    );
  }

  /** Where slices meet in a file, the later pick shows, as it does in the server's hovers. */
  dimmingOf(uri: string): Dimming | undefined {
    return [...this.picks.keys()].map((owner) => this.active.get(owner)?.get(uri)).findLast(Boolean);
  }

  /** The place at which a slice's target can be picked again. */
  targetOf({ uri, criterion, target }: Slice): Place {
    const picked = this.picks.get(uri) ?? { uri };
    // Output has no target. Its position only says which procedure's output is meant.
    if (criterion === "output" || !picked.position) return picked;
    const { line, character } = this.active.get(uri)?.get(uri)?.ranges.target[0]?.start ?? target.range.start;
    return { uri, position: { line, character } };
  }

  pickedIn(uri: string): Slice | undefined {
    return this.active.get(uri)?.get(uri)?.slice;
  }

  /** The slice itself arrives as a notification, as it does after an edit. */
  pick(place: Place, question: Question): Promise<BriefSlice> {
    return this.server.execute("slice", { ...place, ...question, brief: true });
  }

  async choose(place: Place, question: Question): Promise<void> {
    this.chosen.fire(await this.pick(place, question));
  }

  async clear(uri: string): Promise<void> {
    await this.server.execute("clear", { uri });
  }

  /** Returns a function that puts back what a document shows now. */
  checkpoint(uri: string): () => Promise<void> {
    const own = this.pickedIn(uri);
    const shown = [...new Set([own, this.dimmingOf(uri)?.slice])].filter((slice) => slice !== undefined);
    const picks = shown.map((slice) => [this.targetOf(slice), questionOf(slice)] as const);
    return async () => {
      if (!own) await this.clear(uri);
      for (const [place, question] of picks) await this.pick(place, question);
    };
  }

  private receive(event: DidSlice): void {
    const uri = normalised(event.uri);
    if (!event.slice || !openDocument(uri)) {
      this.drop(uri);
      return;
    }
    const slice = revised(this.pickedIn(uri), { ...event.slice, uri });
    const files = new Map<string, Dimming>();
    for (const part of [...slice.otherFiles, { ...slice, version: event.version }]) {
      const file = normalised(part.uri);
      const given = {
        ...part,
        inputs: slice.inputs.filter((input) => normalised(input.uri) === file).map(({ range }) => range),
        target: file === uri ? [slice.target.range] : [],
      };
      // If the text is newer than the answer, another is on its way, and the last ranges serve until then.
      const ranges = isCurrent(file, part.version)
        ? eachLayer((layer) => given[layer]?.map(toRange) ?? [])
        : (this.active.get(uri)?.get(file)?.ranges ?? eachLayer(() => []));
      files.set(file, { slice, ranges });
    }
    this.active.set(uri, files);
    this.changed.fire(uri);
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    for (const files of this.active.values()) {
      const dimming = files.get(document.uri.toString());
      if (dimming) dimming.ranges = eachLayer((layer) => contentChanges.reduce(shifted, dimming.ranges[layer]));
    }
  }

  private drop(uri: string): void {
    if (this.active.delete(uri)) this.changed.fire(uri);
  }
}

/** A slice that comes again with only new advice stays the same object, so that its chain stays open. */
function revised(old: Slice | undefined, next: Slice): Slice {
  const isSame = old?.advice && isDeepStrictEqual({ ...old, advice: undefined }, { ...next, advice: undefined });
  return isSame ? Object.assign(old, { advice: next.advice }) : next;
}

/** Whether an answer describes a file's text. It has no version if the file was read from disk. */
function isCurrent(uri: string, version: number | undefined): boolean {
  const document = openDocument(uri);
  if (!document) return true;
  return version === undefined ? !document.isDirty : version === document.version;
}
