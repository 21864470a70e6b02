// The VS Code front end of schemeslice. The server decides what is dimmed, and
// the extension draws it. This file only wires the parts together.

import * as vscode from "vscode";
import { adviseOnChoices } from "./advice";
import { Chain } from "./chain";
import { registerCommands } from "./commands";
import { Exporter } from "./exporter";
import { Focus } from "./focus";
import { Folder } from "./folder";
import { supplyLanguages } from "./languages";
import { Painter } from "./painter";
import { Picker } from "./picker";
import { isScheme } from "./places";
import { Server } from "./server";
import { Slices } from "./slices";
import { StatusItem } from "./status";

let activeServer: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { extensionUri, globalState, subscriptions } = context;
  const server = (activeServer = new Server(extensionUri));
  const slices = new Slices(server, subscriptions);
  const focus = new Focus(server, slices, subscriptions);
  new Painter(slices, subscriptions);
  new StatusItem(server, slices, focus, subscriptions);
  // The extension also wakes for plain text, which needs no server.
  const waiting = vscode.workspace.onDidOpenTextDocument(startFor);
  function startFor(document: vscode.TextDocument): void {
    if (!isScheme(document)) return;
    waiting.dispose();
    void server.start();
  }
  subscriptions.push(
    server.log,
    waiting,
    adviseOnChoices(slices),
    ...supplyLanguages(),
    ...registerCommands({
      context,
      server,
      slices,
      focus,
      picker: new Picker(server, slices, globalState),
      folder: new Folder(server, slices, subscriptions),
      chain: new Chain(server, slices, focus, subscriptions),
      exporter: new Exporter(server, slices, subscriptions),
    }),
    // This also fires when trust is granted and the workspace's own value starts to count.
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (event.affectsConfiguration("schemeslice.serverPath")) await server.restart();
      else if (event.affectsConfiguration("schemeslice")) await server.settingsChanged();
    }),
  );
  vscode.workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await activeServer?.stop();
}
