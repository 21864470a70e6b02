// What to tell someone whose pick has dimmed next to nothing.

import * as vscode from "vscode";
import { withoutLinks } from "./text";
import type { BriefSlice } from "./wire";

/** Does not wait for the answer, since a notification may stay open for ever. */
export function advise({ advice }: BriefSlice): void {
  if (!advice) return;
  const offers = advice.scope ? ["Narrow Scope"] : [];
  void vscode.window.showInformationMessage(withoutLinks(advice.message), ...offers).then(async (choice) => {
    if (choice) await vscode.commands.executeCommand("schemeslice.narrow");
  });
}
