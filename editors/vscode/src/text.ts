// VS Code gives meaning to some character sequences that Scheme code can hold.
// Text from a program or from the server passes through here to stay text.

import * as vscode from "vscode";

/** For the status bar and quick pick rows, where `$(name)` draws an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

/** For notifications, where `[label](command:…)` is a link and has no escape. */
export function withoutLinks(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function inform(message: string): void {
  void vscode.window.showInformationMessage(withoutLinks(message));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortened(text: string, length: number): string {
  const characters = Array.from(text.replace(/\s+/g, " "));
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : characters.join("");
}

/** Words drawn after the end of a line. */
export function remark(line: number, words: string, color: vscode.ThemeColor): vscode.DecorationOptions {
  const end = new vscode.Position(line, Number.MAX_SAFE_INTEGER);
  const after = { contentText: `◂ ${words}`, color, fontStyle: "italic", margin: "0 0 0 2ch" };
  return { range: new vscode.Range(end, end), renderOptions: { after } };
}
