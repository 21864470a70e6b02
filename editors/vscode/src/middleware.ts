// Where the extension departs from the language client's standard behaviour.

import * as vscode from "vscode";
import type * as lsp from "vscode-languageclient";
import { pointedAt } from "./places";
import type { BriefSlice, Place, Question } from "./wire";

const pickCommands = ["schemeslice.slice", "schemeslice.forward"];

export function middleware(onPick: (pick: Place & Question) => void, onAction: (slice: BriefSlice) => void): lsp.Middleware {
  return {
    // The server's ranges would replace folding by indentation; Folder offers them on request.
    provideFoldingRanges: () => null,

    // Every expression can be sliced on, so a light bulb would never go out.
    provideCodeActions: (document, range, context, token, next) => {
      if (context.triggerKind === vscode.CodeActionTriggerKind.Automatic) return null;
      const position = pointedAt(document, range.start);
      return next(document, new vscode.Range(position, position), context, token);
    },

    // Only code actions come this way.
    executeCommand: async (command, parameters, next) => {
      const result: unknown = await next(command, parameters);
      if (pickCommands.includes(command)) onAction(result as BriefSlice);
      return result;
    },

    sendRequest: async (type, params, token, next) => {
      const result = await next(type, params, token);
      const call = params as { command?: string; arguments: [Place & Question] } | undefined;
      if (call?.command && pickCommands.includes(call.command)) onPick(call.arguments[0]);
      return result;
    },
  };
}
