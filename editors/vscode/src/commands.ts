// The commands of the manifest. Their names differ from the server's, which the
// language client registers for code actions.

import * as vscode from "vscode";
import type { Chain } from "./chain";
import { exportedFrom, type Exporter } from "./exporter";
import type { Focus } from "./focus";
import type { Folder } from "./folder";
import { adjacentKept } from "./kept";
import { chooseNote, showMenu } from "./menus";
import type { Picker } from "./picker";
import { atCursor, isScheme } from "./places";
import { type Server, ServerDown } from "./server";
import type { Dimming, Slices } from "./slices";
import { inform, messageOf } from "./text";

interface Parts {
  server: Server;
  slices: Slices;
  focus: Focus;
  picker: Picker;
  folder: Folder;
  chain: Chain;
  exporter: Exporter;
}

function schemeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (!editor || !isScheme(editor.document)) throw new Error("Put the cursor in a Scheme file first.");
  return editor;
}

function handlers({ server, slices, focus, picker, folder, chain, exporter }: Parts): Record<string, () => unknown> {
  const shown = () => slices.dimmingOf(schemeEditor().document.uri.toString());
  const sliced = (): Dimming => {
    const dimming = shown();
    if (!dimming) throw new Error("This file has no slice yet. Run “Scheme Slice: Slice at Cursor” first.");
    return dimming;
  };
  const jump = (direction: "next" | "previous") => {
    const position = adjacentKept(schemeEditor(), sliced().faded, direction);
    if (position) focus.moveCursor(schemeEditor(), position);
    else inform("The slice keeps nothing in this file.");
  };
  return {
    pick: () => picker.open(atCursor(schemeEditor())),
    changeCriterion: () => picker.open(slices.targetOf(sliced().slice)),
    sliceForward: () => slices.pick(atCursor(schemeEditor()), { direction: "forward" }),
    clearSlice: async () => {
      await focus.stop();
      await slices.clear(schemeEditor().document.uri.toString());
    },
    toggleFocus: () => (focus.mode === "off" ? focus.follow(schemeEditor()) : focus.stop()),
    togglePin: async () => {
      if (focus.mode === "following") focus.pin();
      else await focus.follow(schemeEditor());
    },
    nextKept: () => {
      jump("next");
    },
    previousKept: () => {
      jump("previous");
    },
    toggleFold: () => {
      sliced();
      return folder.toggle(schemeEditor().document);
    },
    explain: () => chain.explain(schemeEditor(), sliced().slice),
    nextStep: () => chain.advance(1),
    previousStep: () => chain.advance(-1),
    closeChain: () => chain.close(),
    showExport: () => exporter.show(sliced().slice.uri),
    applyExport: () => {
      const document = vscode.window.activeTextEditor?.document;
      return exporter.apply((document && exportedFrom(document)) ?? sliced().slice.uri);
    },
    showNotes: async () => {
      const { notes } = sliced().slice;
      if (notes.length === 0) throw new Error("This slice rests on no assumptions.");
      const note = await chooseNote(notes);
      if (note) await focus.jumpTo(note);
    },
    showMenu: () => showMenu(shown()?.slice, focus.mode),
    restart: () => server.restart(),
    showLog: () => {
      server.log.show();
    },
  };
}

export function registerCommands(parts: Parts): vscode.Disposable[] {
  return Object.entries(handlers(parts)).map(([name, handler]) =>
    vscode.commands.registerCommand(`schemeslice.${name}`, async () => {
      try {
        await handler();
      } catch (error) {
        if (!(error instanceof ServerDown)) inform(messageOf(error));
      }
    }),
  );
}
