// Moves ranges along with an edit, as VS Code moves what it has drawn.

import * as vscode from "vscode";

/** Text typed at the edge of a range stays outside it, and a range whose text is gone is dropped. */
export function shifted(ranges: vscode.Range[], { range: old, text }: vscode.TextDocumentContentChangeEvent): vscode.Range[] {
  const lines = text.split(/\r\n?|\n/);
  const lastLength = lines.at(-1)?.length ?? 0;
  const newEnd =
    lines.length === 1 ? old.start.translate(0, lastLength) : new vscode.Position(old.start.line + lines.length - 1, lastLength);
  const afterEdit = (position: vscode.Position) => {
    if (position.line > old.end.line) return position.translate(newEnd.line - old.end.line);
    return position.isAfter(old.end) ? newEnd.translate(0, position.character - old.end.character) : newEnd;
  };
  return ranges.flatMap((range) => {
    if (range.end.isBeforeOrEqual(old.start)) return range;
    const start = range.start.isBefore(old.start) ? range.start : afterEdit(range.start);
    const end = range.end.isAfter(old.end) ? afterEdit(range.end) : old.start;
    return start.isBefore(end) ? range.with(start, end) : [];
  });
}
