// Finds the runs of kept code between the dimmed ones, to jump among them.

import type * as vscode from "vscode";

/** What is no code in itself: blanks, closing brackets, comments, and an opening bracket before dimmed code. */
const filler = /^(?:[\s)\]]|;.*|#\|[^]*?\|#|[([](?=[\s([]*$))*/;

function runStarts(document: vscode.TextDocument, faded: vscode.Range[]): number[] {
  const text = document.getText();
  const starts: number[] = [];
  const addRun = (from: number, to: number) => {
    const start = from + (filler.exec(text.slice(from, to))?.[0].length ?? 0);
    if (start < to) starts.push(start);
  };
  let from = 0;
  for (const { start, end } of faded) {
    addRun(from, document.offsetAt(start));
    from = document.offsetAt(end);
  }
  addRun(from, text.length);
  return starts;
}

/** The start of the next or previous run of kept code, wrapping round the ends of the file. */
export function adjacentKept(
  { document, selection }: vscode.TextEditor,
  faded: vscode.Range[],
  direction: "next" | "previous",
): vscode.Position | undefined {
  const cursor = document.offsetAt(selection.active);
  const starts = runStarts(document, faded);
  const start =
    direction === "next"
      ? (starts.find((offset) => offset > cursor) ?? starts.at(0))
      : (starts.findLast((offset) => offset < cursor) ?? starts.at(-1));
  return start === undefined ? undefined : document.positionAt(start);
}
