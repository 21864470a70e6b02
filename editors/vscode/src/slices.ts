// The active slices, as the server last reported them.

import * as vscode from "vscode";
import { normalised, openDocument, toRange } from "./places";
import type { Server } from "./server";
import { shifted } from "./shift";
import type { DidSlice, Place, SliceResult } from "./wire";

/** A slice with the document that it was picked in. */
export interface Slice extends SliceResult {
  uri: string;
}

/** What one slice does to one file. The ranges follow edits, so they always fit its text. */
export interface Dimming {
  slice: Slice;
  faded: vscode.Range[];
  /** One range, or none if the target is in another file or has been deleted. */
  target: vscode.Range[];
}

/** What is asked of a target: a criterion, or a forward slice. */
export type Question = Partial<Pick<SliceResult, "direction" | "criterion">>;

export class Slices {
  /** For each document with a slice, the dimming of each file that it reaches. */
  private readonly active = new Map<string, Map<string, Dimming>>();
  /** Each document's last pick, oldest first. */
  private readonly picks = new Map<string, Place>();
  private readonly changed = new vscode.EventEmitter<string>();
  /** Fires with the document whose slice was picked, followed through an edit, or dropped. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly server: Server,
    subscriptions: vscode.ExtensionContext["subscriptions"],
  ) {
    subscriptions.push(
      server.onDidSlice((event) => {
        this.receive(event);
      }),
      server.onDidPick((place) => {
        const uri = normalised(place.uri);
        this.picks.delete(uri);
        this.picks.set(uri, place);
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
    const isDefault = criterion === "output" || !this.picks.get(uri)?.position;
    const { line, character } = this.active.get(uri)?.get(uri)?.target[0]?.start ?? target.range.start;
    return isDefault ? { uri } : { uri, position: { line, character } };
  }

  pickedIn(uri: string): Slice | undefined {
    return this.active.get(uri)?.get(uri)?.slice;
  }

  /** The slice itself arrives as a notification, as it does after an edit. */
  async pick(place: Place, { direction, criterion }: Question): Promise<void> {
    if (direction === "forward") await this.server.execute("forward", { ...place, brief: true });
    else await this.server.execute("slice", { ...place, criterion, brief: true });
  }

  async clear(uri: string): Promise<void> {
    await this.server.execute("clear", { uri });
  }

  /** Returns a function that puts back what a document shows now. */
  checkpoint(uri: string): () => Promise<void> {
    const own = this.pickedIn(uri);
    const shown = [...new Set([own, this.dimmingOf(uri)?.slice])].filter((slice) => slice !== undefined);
    const picks = shown.map((slice) => [this.targetOf(slice), slice] as const);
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
    const slice = { ...event.slice, uri };
    const files = new Map<string, Dimming>();
    for (const { uri: spelling, version, faded } of [...slice.otherFiles, { ...slice, version: event.version }]) {
      const file = normalised(spelling);
      // If the text is newer than the answer, another is on its way, and the last ranges serve until then.
      const ranges = isCurrent(file, version)
        ? { faded: faded.map(toRange), target: file === uri ? [toRange(slice.target.range)] : [] }
        : this.active.get(uri)?.get(file);
      files.set(file, { faded: [], target: [], ...ranges, slice });
    }
    this.active.set(uri, files);
    this.changed.fire(uri);
  }

  private follow({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    for (const files of this.active.values()) {
      const dimming = files.get(document.uri.toString());
      if (!dimming) continue;
      dimming.faded = contentChanges.reduce(shifted, dimming.faded);
      dimming.target = contentChanges.reduce(shifted, dimming.target);
    }
  }

  private drop(uri: string): void {
    if (this.active.delete(uri)) this.changed.fire(uri);
  }
}

/** Whether an answer describes a file's text. It has no version if the file was read from disk. */
function isCurrent(uri: string, version: number | undefined): boolean {
  const document = openDocument(uri);
  if (!document) return true;
  return version === undefined ? !document.isDirty : version === document.version;
}
