// The lists that the status item leads to: its menu, and a slice's assumptions.

import * as vscode from "vscode";
import type { FocusMode } from "./focus";
import { lineLabel } from "./places";
import type { Slice } from "./slices";
import { headline } from "./status";
import { counted, withoutIcons } from "./text";
import type { Note } from "./wire";

/** Offers the commands that make sense now, and runs the chosen one. */
export async function showMenu(slice: Slice | undefined, mode: FocusMode): Promise<void> {
  const sliced = slice !== undefined;
  const notes = slice?.notes.length ?? 0;
  const entries: [offered: boolean, command: string, label: string][] = [
    [true, "pick", "$(filter) Slice at cursor…"],
    [sliced, "changeCriterion", "$(edit) Change criterion…"],
    [true, "sliceForward", "$(arrow-right) Slice forward from cursor"],
    [true, "toggleFocus", mode === "off" ? "$(eye) Start focus mode" : "$(eye-closed) Stop focus mode"],
    [mode !== "off", "togglePin", mode === "pinned" ? "$(pin) Unpin slice" : "$(pinned) Pin slice"],
    [notes > 0, "showNotes", `$(warning) Show ${counted(notes, "assumption")}`],
    [sliced, "explain", "$(question) Why is this kept?"],
    [sliced, "toggleFold", "$(fold) Fold or unfold dimmed code"],
    [sliced, "showExport", "$(split-horizontal) Show slice as a program"],
    [sliced, "clearSlice", "$(clear-all) Clear slice"],
  ];
  const choice = await vscode.window.showQuickPick(
    entries.filter(([offered]) => offered).map(([, command, label]) => ({ command, label })),
    { title: slice ? headline(slice) : "Scheme Slice" },
  );
  if (choice) await vscode.commands.executeCommand(`schemeslice.${choice.command}`);
}

export async function chooseNote(notes: Note[]): Promise<Note | undefined> {
  const choice = await vscode.window.showQuickPick(
    notes.map((note) => ({
      note,
      label: withoutIcons(lineLabel(note.uri, note.range)),
      detail: withoutIcons(note.message),
    })),
    { title: "What this slice assumes", matchOnDetail: true },
  );
  return choice?.note;
}
