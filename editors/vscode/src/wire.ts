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
  remedy?: string;
}

export type Scope = "program" | "procedure";
export type Direction = "backward" | "forward" | "both";

/** The arguments that choose a scope. With neither, it is the defaultScope setting. */
export interface Reach {
  scope?: Scope;
  within?: string;
}

/** What is asked of a target. The server has a default for each part. */
export interface Question extends Reach {
  direction?: Direction;
  criterion?: string;
}

export interface Procedure {
  name: string;
  range: Range;
  expressions: number;
  kept: number;
}

export interface Input {
  uri: string;
  range: Range;
  name: string;
  demand: string;
}

/** What a slice does to the code of one file. */
export interface FileRanges {
  faded: Range[];
  origins?: Range[];
  affected?: Range[];
}

/** A slice without its long lists, which is how a pick is answered. */
export interface BriefSlice {
  uri: string;
  direction: Direction;
  criterion: string;
  target: Target;
  expressions: number;
  kept: number;
  scope: Scope;
  procedure?: Procedure;
  enclosing: { name: string }[];
  inputs: Input[];
  advice?: { message: string; holders: unknown[]; scope?: Scope };
  notes: Note[];
  moreNotes?: number;
  dialect?: { name: string; reason: string };
}

export interface SliceResult extends BriefSlice, FileRanges {
  otherFiles: (FileRanges & { uri: string; version?: number })[];
}

export interface Criteria {
  target: Target;
  expressions: number;
  criteria: { criterion: string; kept: number }[];
  scopes: (Reach & { kept: number; procedure?: Procedure })[];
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
  sentence: string;
}

/** A place in a document. With no position, it is the document's default target. */
export interface Place {
  uri: string;
  position?: Position;
}

/** Each of the server's commands, as a function from its argument to its result. */
export interface Commands {
  slice(argument: Place & Question & { brief: true }): BriefSlice;
  clear(argument: { uri: string }): null;
  criteria(argument: Place & Question): Criteria;
  checkCriterion(argument: { uri: string; criterion: string }): Verdict;
  suggest(argument: Place): { version: number; position: Position } | null;
  why(argument: Place): { steps: Step[] };
  export(argument: { uri: string }): { text: string; version: number; message?: string };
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
