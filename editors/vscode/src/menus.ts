// The lists that the status item leads to: its menu, and a slice's assumptions.

import * as vscode from "vscode";
import type { FocusMode } from "./focus";
import { lineLabel } from "./places";
import type { Slice } from "./slices";
import { withoutIcons } from "./text";
import type { Note } from "./wire";
import { assumptions, headline, noteCount } from "./wording";

/** Offers the commands that make sense now, and runs the chosen one. */
export async function showMenu(slice: Slice | undefined, mode: FocusMode): Promise<void> {
  const sliced = slice !== undefined;
  const innermost = slice?.enclosing[0]?.name;
  const entries: [offered: boolean, command: string, label: string][] = [
    [true, "toggleFocus", mode === "off" ? "$(eye) Start focus mode" : "$(eye-closed) Stop focus mode"],
    [mode !== "off", "togglePin", mode === "pinned" ? "$(pin) Unpin slice" : "$(pinned) Pin slice"],
    [slice?.procedure !== undefined, "widen", "$(unfold) Widen scope"],
    [innermost !== slice?.procedure?.name, "narrow", "$(fold) Narrow scope"],
    [true, "pick", "$(filter) Slice at cursor…"],
    [sliced, "changeCriterion", "$(edit) Change criterion…"],
    [true, "sliceForward", "$(arrow-right) Slice forward from cursor"],
    [true, "sliceBoth", "$(arrow-both) Slice both ways from cursor"],
    [sliced && noteCount(slice) > 0, "showNotes", `$(warning) Show ${sliced ? assumptions(slice) : ""}`],
    [sliced, "explain", "$(question) Why is this kept?"],
    [sliced, "toggleFold", "$(collapse-all) Fold or unfold dimmed code"],
    [sliced, "showExport", "$(split-horizontal) Show slice as a program"],
    [sliced, "clearSlice", "$(clear-all) Clear slice"],
  ];
  const choice = await vscode.window.showQuickPick(
    entries.filter(([offered]) => offered).map(([, command, label]) => ({ command, label })),
    { title: slice ? headline(slice) : "Scheme Slice" },
  );
  if (choice) await vscode.commands.executeCommand(`schemeslice.${choice.command}`);
}

/** A row does not wrap, so a note's cause and its remedy get a line each, and what is assumed gets the room left. */
function noteRow(note: Note): vscode.QuickPickItem & { note: Note } {
  const [cause, ...assumed] = withoutIcons(note.message).split("; ");
  return {
    note,
    label: `${withoutIcons(lineLabel(note.uri, note.range))}: ${cause ?? ""}`,
    description: assumed.join("; "),
    detail: note.remedy && `$(lightbulb) ${withoutIcons(note.remedy)}`,
  };
}

export async function chooseNote({ notes, moreNotes }: Slice): Promise<Note | undefined> {
  const choice = await vscode.window.showQuickPick(
    notes.map(noteRow),
    { title: `What this slice assumes${moreNotes ? ` (${moreNotes} more are not listed)` : ""}`, matchOnDescription: true },
  );
  return choice?.note;
}
