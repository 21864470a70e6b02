// What schemeslice adds to LSP. docs/protocol.md is the reference.

import type { Position, Range } from "vscode-languageclient";

export interface Target {
  range: Range;
  description: string;
}

export interface Note {
  uri: string;
  range: Range;
  message: string;
}

export interface SliceResult {
  direction: "backward" | "forward";
  criterion: string;
  target: Target;
  expressions: number;
  kept: number;
  faded: Range[];
  notes: Note[];
  otherFiles: { uri: string; version?: number; faded: Range[] }[];
}

export interface Criteria {
  target: Target;
  expressions: number;
  criteria: { criterion: string; kept: number }[];
}

export interface Verdict {
  valid: boolean;
  message?: string;
}

export interface Step {
  uri: string;
  range: Range;
  demand: string;
  text: string;
}

/** A place in a document. With no position, it is the document's default target. */
export interface Place {
  uri: string;
  position?: Position;
}

/** Each of the server's commands, as a function from its argument to its result. */
export interface Commands {
  slice(argument: Place & { criterion?: string; brief: true }): unknown;
  forward(argument: Place & { brief: true }): unknown;
  clear(argument: { uri: string }): null;
  criteria(argument: Place): Criteria;
  checkCriterion(argument: { uri: string; criterion: string }): Verdict;
  why(argument: Place): { steps: Step[] };
  export(argument: { uri: string }): { text: string; version: number };
}

export interface DidSlice {
  uri: string;
  version: number;
  slice: SliceResult | null;
}

export interface Status {
  uri: string;
  analysing: boolean;
}
