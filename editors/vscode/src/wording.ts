// What the status bar, the menus and the editor say of a slice.

import { lineLabel, normalised } from "./places";
import type { Slice } from "./slices";
import { counted } from "./text";
import type { Input, Note, SliceResult } from "./wire";

export function headline({ direction, criterion, target }: SliceResult): string {
  if (direction === "forward") return `What ${target.description} can affect`;
  const subject = criterion === "output" ? "output" : `${criterion} of ${target.description}`;
  return direction === "both" ? `Slice both ways on ${subject}` : `Slice on ${subject}`;
}

export function noteCount({ notes, moreNotes = 0 }: SliceResult): number {
  return notes.length + moreNotes;
}

export function assumptions(slice: SliceResult): string {
  return counted(noteCount(slice), "assumption");
}

export function noteLine({ uri, range, message, remedy }: Note): string {
  return `${lineLabel(uri, range)}: ${message}${remedy ? `\n    Remedy: ${remedy}` : ""}`;
}

/** The inputs that are bound in the slice's own file. Those of its libraries are many, and strange to the reader. */
export function ownInputs({ uri, inputs }: Slice): Input[] {
  return inputs.filter((input) => normalised(input.uri) === uri);
}
