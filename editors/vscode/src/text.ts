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
