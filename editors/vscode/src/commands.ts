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
import { adjacentScope } from "./scopes";
import { type Server, ServerDown } from "./server";
import { type Dimming, questionOf, type Slices } from "./slices";
import { inform, messageOf } from "./text";
import { openSample } from "./welcome";
import type { Direction } from "./wire";
import { noteCount } from "./wording";

interface Parts {
  context: vscode.ExtensionContext;
  server: Server;
  slices: Slices;
  focus: Focus;
  picker: Picker;
  folder: Folder;
  chain: Chain;
  exporter: Exporter;
}

/** A button in the walkthrough leaves no text editor active, and then means the one beside it. */
function schemeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor ?? vscode.window.visibleTextEditors.find(({ document }) => isScheme(document));
  if (!editor || !isScheme(editor.document)) throw new Error("Put the cursor in a Scheme or Racket file first.");
  return editor;
}

function handlers({ context, server, slices, focus, picker, folder, chain, exporter }: Parts): Record<string, () => unknown> {
  const shown = () => slices.dimmingOf(schemeEditor().document.uri.toString());
  const sliced = (): Dimming => {
    const dimming = shown();
    if (!dimming) throw new Error("This file has no slice yet. Run “Scheme Slice: Slice at Cursor” first.");
    return dimming;
  };
  const jump = (direction: "next" | "previous") => {
    const position = adjacentKept(schemeEditor(), sliced().ranges.faded, direction);
    if (position) focus.moveCursor(schemeEditor(), position);
    else inform("The slice keeps nothing in this file.");
  };
  const sliceAtCursor = async (direction: Direction) => {
    const place = atCursor(schemeEditor());
    await slices.choose(place, { direction, ...focus.reachAt(place) });
  };
  const rescope = async (step: 1 | -1) => {
    const { slice } = sliced();
    await slices.choose(slices.targetOf(slice), { ...questionOf(slice), within: undefined, ...adjacentScope(slice, step) });
  };
  return {
    startFocus: () => focus.follow(schemeEditor()),
    pick: () => {
      const place = atCursor(schemeEditor());
      return picker.open(place, focus.reachAt(place));
    },
    changeCriterion: () => {
      const { slice } = sliced();
      const { direction, ...question } = questionOf(slice);
      return picker.open(slices.targetOf(slice), direction === "both" ? { ...question, direction } : question);
    },
    sliceForward: () => sliceAtCursor("forward"),
    sliceBoth: () => sliceAtCursor("both"),
    widen: () => rescope(1),
    narrow: () => rescope(-1),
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
    explain: () => {
      sliced();
      return chain.explain(atCursor(schemeEditor()));
    },
    nextStep: () => chain.advance(1),
    previousStep: () => chain.advance(-1),
    closeChain: () => chain.close(),
    showExport: () => exporter.show(sliced().slice.uri),
    applyExport: () => {
      const document = vscode.window.activeTextEditor?.document;
      return exporter.apply((document && exportedFrom(document)) ?? sliced().slice.uri);
    },
    showNotes: async () => {
      const { slice } = sliced();
      if (noteCount(slice) === 0) throw new Error("This slice rests on no assumptions.");
      const note = await chooseNote(slice);
      if (note) await focus.jumpTo(note);
    },
    showMenu: () => showMenu(shown()?.slice, focus.mode),
    openSample: () => openSample(context, focus),
    showWalkthrough: () => vscode.commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#start`),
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
