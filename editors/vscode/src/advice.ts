// Tells someone whose pick has dimmed next to nothing what holds the slice, and what to try.

import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { normalised } from "./places";
import type { Slices } from "./slices";
import { withoutLinks } from "./text";
import type { BriefSlice } from "./wire";

/** Of a large program, the server says what holds a slice only once it has stayed for half a second. */
const holdersDelayMs = 1500;

export function adviseOnChoices(slices: Slices): vscode.Disposable {
  let latest: BriefSlice | undefined;
  return slices.onDidChoose(async (chosen) => {
    latest = chosen;
    let { advice } = chosen;
    if (advice?.holders.length === 0) {
      await sleep(holdersDelayMs);
      advice = latest === chosen ? slices.pickedIn(normalised(chosen.uri))?.advice : undefined;
    }
    if (!advice) return;
    const offers = advice.scope ? ["Narrow Scope"] : [];
    const choice = await vscode.window.showInformationMessage(withoutLinks(advice.message), ...offers);
    if (choice) await vscode.commands.executeCommand("schemeslice.narrow");
  });
}
