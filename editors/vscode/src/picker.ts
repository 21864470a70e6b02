// The criterion picker. The editor previews whichever criterion is highlighted.

import * as vscode from "vscode";
import { scopeName } from "./scopes";
import { type Server, ServerDown } from "./server";
import type { Slices } from "./slices";
import { messageOf, withoutIcons } from "./text";
import type { Criteria, Place, Question, Reach, Verdict } from "./wire";

/** Few enough that they and the value's parts fit the picker without scrolling. */
const maxRecent = 5;
const recentKey = "recentCriteria";

const meanings = new Map([
  ["all", "the whole value"],
  ["root", "only which kind of value it is"],
  ["spine", "a list's length, without its elements"],
  ["each", "every element of a list"],
  ["output", "all that the program prints"],
]);

/** A row chooses a criterion or a scope. One with neither cannot be accepted. */
interface Row extends vscode.QuickPickItem {
  criterion?: string;
  reach?: Reach;
}

/** The question that a row makes of the one that the picker was opened with. */
function asked({ criterion, reach }: Row, opening: Question): Question | undefined {
  if (criterion) return { ...opening, criterion };
  return reach && { ...opening, ...reach };
}

/** What is being sliced on, and the criteria to offer for it. */
interface Subject {
  place: Place;
  title: string;
  offered: Row[];
}

function row(criterion: string, ...facts: string[]): Row {
  const description = [...facts, meanings.get(criterion)].filter(Boolean).join(" · ");
  return { criterion, label: withoutIcons(criterion), description };
}

function section(label: string, rows: Row[]): Row[] {
  return rows.length > 0 ? [{ label, kind: vscode.QuickPickItemKind.Separator }, ...rows] : [];
}

/** A target outside every procedure has only one scope, and so no choice. */
function scopeRows({ scopes, expressions }: Criteria): Row[] {
  if (scopes.length < 2) return [];
  return scopes.map(({ scope, within, kept, procedure }, index) => ({
    reach: { scope, within: index > 0 ? within : undefined },
    label: withoutIcons(scopeName(procedure)),
    description: `keeps ${kept} of ${expressions}${procedure ? ` · ${procedure.kept} of its own ${procedure.expressions}` : ""}`,
  }));
}

function offeredRows(offer: Criteria, recent: string[]): Row[] {
  const { criteria, expressions } = offer;
  const parts = criteria.map(({ criterion, kept }) => row(criterion, `keeps ${kept} of ${expressions}`));
  const unlisted = (names: string[], listed: Row[]) =>
    names.filter((name) => !listed.some(({ criterion }) => criterion === name)).map((name) => row(name));
  const used = unlisted(recent, parts);
  const general = unlisted([...meanings.keys()], [...parts, ...used]);
  return [
    ...section("scope", scopeRows(offer)),
    ...section("parts of this value", parts),
    ...section("recently used", used),
    ...section("others", general),
  ];
}

function typedRow(text: string, { valid, message }: Verdict): Row {
  if (valid) return row(text, "as typed");
  // A row does not wrap, so the message's example goes on the other line.
  const [detail, description] = withoutIcons(message ?? "Not a criterion").split(/ (?=\(for example)/);
  return { label: `$(error) ${withoutIcons(text)}`, description, detail };
}

export class Picker {
  constructor(
    private readonly server: Server,
    private readonly slices: Slices,
    private readonly memory: vscode.Memento,
  ) {}

  /** Slices on the criterion or in the scope that the user chooses; on Escape, puts back the slice from before. */
  async open(cursor: Place, opening: Question): Promise<void> {
    const restore = this.slices.checkpoint(cursor.uri);
    const recent = this.memory.get<string[]>(recentKey, []);
    const loading = this.subjectAt(cursor, opening, recent);
    const question = await this.choose(loading, opening);
    const { place } = await loading;
    if (!question) return restore();
    await this.slices.choose(place, question);
    const { criterion } = question;
    if (criterion) await this.memory.update(recentKey, [...new Set([criterion, ...recent])].slice(0, maxRecent));
  }

  /** Where the cursor is on no expression, the subject is the file's default target. */
  private async subjectAt(place: Place, opening: Question, recent: string[]): Promise<Subject> {
    try {
      const criteria = await this.server.execute("criteria", { ...place, ...opening });
      return { place, title: `Slice on ${criteria.target.description}`, offered: offeredRows(criteria, recent) };
    } catch (error) {
      if (!place.position || error instanceof ServerDown) throw error;
      return this.subjectAt({ uri: place.uri }, opening, recent);
    }
  }

  /** Opens before the analysis has ended, so that keys typed ahead do not land in the file. */
  private choose(loading: Promise<Subject>, opening: Question): Promise<Question | undefined> {
    const picker = vscode.window.createQuickPick<Row>();
    picker.placeholder = "Choose a scope or a part, or type a criterion such as each.car";
    picker.busy = true;

    let open = true;
    let accepted: Question | undefined;
    let active: Row | undefined;
    const fill = async (value: string) => {
      const { place, title, offered } = await loading;
      const rows = await this.rowsFor(value.trim(), offered, place.uri);
      if (!open || picker.value !== value) return;
      const choices = rows.filter(({ kind, reach }) => kind === undefined && !reach);
      const current = value === "" ? this.slices.pickedIn(place.uri)?.criterion : undefined;
      active = choices.find(({ criterion }) => current && criterion === current) ?? choices[0];
      Object.assign(picker, { title, busy: false, items: rows, activeItems: active ? [active] : [] });
    };
    const preview = async (question: Question) => {
      const { place } = await loading;
      if (open) await this.slices.pick(place, question);
    };
    const refill = (value: string) =>
      fill(value).catch(() => {
        picker.hide();
      });

    let filling = refill("");
    picker.onDidChangeValue((value) => (filling = refill(value)));
    picker.onDidChangeActive((rows) => {
      active = rows[0] ?? active;
      const question = active && asked(active, opening);
      // A criterion that cannot be previewed is reported if it is accepted.
      if (question) preview(question).catch(() => undefined);
    });
    picker.onDidAccept(async () => {
      // A fast typist's Enter must act on the rows of the whole text.
      await filling;
      accepted = active && asked(active, opening);
      if (accepted !== undefined) picker.hide();
    });
    picker.show();
    return new Promise((resolve) => {
      picker.onDidHide(() => {
        open = false;
        picker.dispose();
        resolve(accepted);
      });
    });
  }

  /** What was typed comes first if it is a criterion, and after its completions if not. */
  private async rowsFor(text: string, offered: Row[], uri: string): Promise<Row[]> {
    if (text === "") return offered;
    const exact = offered.find(({ criterion }) => criterion === text);
    const completions = offered.filter((offer) => offer !== exact && offer.criterion?.includes(text));
    const typed = exact ?? typedRow(text, await this.check(text, uri));
    const rows = typed.criterion ? [typed, ...completions] : [...completions, typed];
    // The rows are filtered already; the picker's own fuzzy filter must not hide any.
    return rows.map((each) => ({ ...each, alwaysShow: true }));
  }

  private check(criterion: string, uri: string): Promise<Verdict> {
    return this.server
      .execute("checkCriterion", { uri, criterion })
      .catch((error: unknown) => ({ valid: false, message: messageOf(error) }));
  }
}
