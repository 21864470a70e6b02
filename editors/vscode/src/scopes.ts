// The scopes of a target form a ladder: one call of each procedure around it, from the
// innermost outwards, and then the program.

import type { Reach, SliceResult } from "./wire";

export const oneCall: Reach = { scope: "procedure" };

/** The arguments that pick a slice's scope again. */
export function reachOf({ scope, procedure, enclosing }: SliceResult): Reach {
  return { scope, within: procedure?.name === enclosing[0]?.name ? undefined : procedure?.name };
}

/** The next scope outwards (1) or inwards (-1). It is an error if there is none. */
export function adjacentScope({ procedure, enclosing }: SliceResult, step: 1 | -1): Reach {
  const rung = (procedure ? enclosing.findIndex(({ name }) => name === procedure.name) : enclosing.length) + step;
  if (rung > enclosing.length) throw new Error("The scope is already the whole program.");
  if (rung < 0) {
    throw new Error(procedure ? `The scope is already ${scopeName(procedure)}.` : "The target is outside every procedure.");
  }
  if (rung === enclosing.length) return { scope: "program" };
  return rung === 0 ? oneCall : { ...oneCall, within: enclosing[rung]?.name };
}

export function scopeName(procedure: { name: string } | undefined): string {
  return procedure ? `one call of ${procedure.name}` : "whole program";
}
