// The walkthrough's sample.

import { constants, promises as fs } from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import type { Focus } from "./focus";

const sample = "invoice.scm";
/** The expression that the sample is first sliced on. */
const firstTarget = "(round tax)";

/** Opens the user's own copy beside the walkthrough, with focus mode on. */
export async function openSample({ extensionPath, globalStorageUri }: vscode.ExtensionContext, focus: Focus): Promise<void> {
  const copy = path.join(globalStorageUri.fsPath, sample);
  await fs.mkdir(path.dirname(copy), { recursive: true });
  await fs.copyFile(path.join(extensionPath, "dist/media", sample), copy, constants.COPYFILE_EXCL).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  });
  const document = await vscode.workspace.openTextDocument(copy);
  const start = document.positionAt(Math.max(0, document.getText().indexOf(firstTarget)));
  const editor = await vscode.window.showTextDocument(document, {
    viewColumn: vscode.ViewColumn.Beside,
    selection: new vscode.Range(start, start),
  });
  await focus.follow(editor);
}
