// Works VS Code as a user does, with keys and the mouse, and reads what it has drawn.

import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";

/** Only a failing test waits this long; it is far above what a loaded machine needs. */
const patienceMs = Number(process.env.PATIENCE_MS ?? 60_000);
const pollMs = 25;
const paletteMs = 5000;

/** Waits until `read` gives the expected value, or text that matches an expected pattern. */
export async function eventually(read, expected) {
  const check = expected instanceof RegExp ? assert.match : assert.deepEqual;
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      check(await read(), expected);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(pollMs);
  }
}

/** Runs in the page: the visible lines of an editor group, with faded text in «». */
function readLines(group) {
  const lines = [...(document.querySelectorAll(".editor-group-container")[group]?.querySelectorAll(".view-line") ?? [])];
  const marked = (span) => (Number(getComputedStyle(span).opacity) < 1 ? `«${span.textContent}»` : span.textContent);
  return lines
    .sort((a, b) => a.offsetTop - b.offsetTop)
    .map((line) => [...line.querySelectorAll(":scope > span > span")].map(marked).join(""))
    .map((line) => line.replaceAll("»«", "").replaceAll("\u00a0", " "))
    .join("\n")
    .trimEnd();
}

/** Runs in the page: the text that lies under the overlays of a theme colour, or of a class. */
function readUnder({ colour, property = "backgroundColor", className }) {
  const probe = document.querySelector(".monaco-workbench").appendChild(document.createElement("div"));
  probe.style.backgroundColor = `var(--vscode-schemeslice-${colour})`;
  const wanted = getComputedStyle(probe).backgroundColor;
  probe.remove();
  const boxes = [...document.querySelectorAll(".editor-group-container .view-overlays .cdr")]
    .filter((each) => (colour ? getComputedStyle(each)[property] === wanted : each.classList.contains(className)))
    .map((each) => each.getBoundingClientRect());
  let text = "";
  for (const { firstChild: node } of document.querySelectorAll(".editor-group-container .view-line > span > span")) {
    for (let i = 0; i < (node?.length ?? 0); i++) {
      const range = new Range();
      range.setStart(node, i);
      range.setEnd(node, i + 1);
      const { x, y, width, height } = range.getBoundingClientRect();
      const [midX, midY] = [x + width / 2, y + height / 2];
      if (boxes.some((box) => box.left < midX && midX < box.right && box.top < midY && midY < box.bottom)) text += node.data[i];
    }
  }
  return text.replaceAll("\u00a0", " ");
}

/** Runs in the page: the words drawn after the ends of lines. */
function readRemarks() {
  const contents = [...document.querySelectorAll(".view-line span")].map((span) => getComputedStyle(span, "::after").content);
  return contents.filter((content) => content.includes("◂")).join("\n");
}

/** Runs in the page: the middle of an occurrence of some text, counted from 0 down the screen. */
function locate([text, occurrence]) {
  const points = [];
  for (const { firstChild: node } of document.querySelectorAll(".editor-group-container.active .view-line > span > span")) {
    const at = node?.data?.indexOf(text) ?? -1;
    if (at < 0) continue;
    const range = new Range();
    range.setStart(node, at);
    range.setEnd(node, at + text.length);
    const { x, y, width, height } = range.getBoundingClientRect();
    points.push([x + width / 2, y + height / 2]);
  }
  return points.sort((a, b) => a[1] - b[1] || a[0] - b[0])[occurrence];
}

export class Workbench {
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(patienceMs);
    this.quickInput = page.locator(".quick-input-widget");
    this.statusItem = page.locator('[id="schemeslice.schemeslice.status"]');
  }

  lines = (group = 0) => this.page.evaluate(readLines, group);
  faded = async (group) => [...(await this.lines(group)).matchAll(/«(.*?)»/g)].map(([, text]) => text.trim());
  target = () => this.page.evaluate(readUnder, { colour: "targetBackground" });
  step = () => this.page.evaluate(readUnder, { colour: "stepBackground" });
  origins = () => this.page.evaluate(readUnder, { colour: "originBackground" });
  affected = () => this.page.evaluate(readUnder, { colour: "affectedBackground" });
  inputs = () => this.page.evaluate(readUnder, { colour: "inputBorder", property: "borderTopColor" });
  remarks = () => this.page.evaluate(readRemarks);
  tooltip = () => this.statusItem.getAttribute("aria-label");
  squiggled = () => this.page.evaluate(readUnder, { className: "squiggly-error" });
  status = async () => (await this.statusItem.innerText()).replace(/\s+/g, " ").trim();
  cursor = async () => /Ln (\d+), Col (\d+)/.exec(await this.text('[id="status.editor.selection"]')).slice(1).join(":");
  language = () => this.text('[id="status.editor.mode"]');
  colourOf = (text) => this.page.locator(".view-line span span", { hasText: text }).first().evaluate((span) => getComputedStyle(span).color);
  notifications = () => this.text(".notification-list-item-message");
  rows = () => this.text(".quick-input-list .monaco-list-row");
  activeRow = () => this.text(".quick-input-list .monaco-list-row.focused");

  async text(selector) {
    return this.page.evaluate((all) => [...document.querySelectorAll(all)].map((each) => each.innerText.replace(/\s+/g, " ").trim()).join("\n"), selector);
  }

  /** Some text in the editor, for the mouse. */
  word(text, occurrence = 0) {
    const point = async () => (await this.page.waitForFunction(locate, [text, occurrence])).jsonValue();
    return {
      click: async (options) => this.page.mouse.click(...(await point()), options),
      hover: async () => this.page.mouse.move(...(await point()), { steps: 3 }),
    };
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Presses one of the extension's key chords. */
  chord(key) {
    return this.press("Control+Alt+s", key);
  }

  /** Types into the open quick pick, and accepts the highlighted row once it shows `label`. */
  async choose(typed, label = typed) {
    await this.quickInput.locator("input:focus").fill(typed);
    await eventually(async () => ((await this.activeRow()).includes(label) ? label : this.rows()), label);
    await this.press("Enter");
  }

  /** An open palette does not learn of new commands, so it is opened again until the extensions have loaded. */
  async run(command) {
    await eventually(async () => {
      if (await this.quickInput.isVisible()) await this.press("Escape");
      await this.press("F1");
      await this.quickInput.locator("input:focus").fill(`>${command}`, { timeout: paletteMs });
      await this.quickInput.locator(".monaco-list-row.focused", { hasText: command }).waitFor({ timeout: paletteMs });
    }, undefined);
    await this.press("Enter");
  }

  async open(file) {
    await this.openAny(file);
    await this.statusItem.waitFor();
  }

  async openAny(file) {
    await this.page.locator(".explorer-folders-view .monaco-list-row", { hasText: file }).dblclick();
    await this.page.locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${file}"]`).waitFor();
  }

  async goTo(line, column) {
    await this.press("Control+g");
    await this.choose(`:${line}:${column}`, `line ${line}`);
    await this.quickInput.waitFor({ state: "hidden" });
    await eventually(this.cursor, `${line}:${column}`);
  }

  async openPicker() {
    await this.chord("s");
    await this.quickInput.locator(".quick-input-title", { hasText: "Slice on" }).waitFor();
  }

  async slice(line, column, criterion) {
    await this.goTo(line, column);
    await this.openPicker();
    await this.choose(criterion);
    await this.quickInput.waitFor({ state: "hidden" });
    await eventually(this.status, new RegExp(`${criterion} · kept`));
  }

  /**
   * Does `first`, and then `second` once the extension has sent a drawing that the window has yet to get.
   * The drawing must have the range `[line, column, endLine, endColumn]`, since an older one may still be sent.
   */
  async crossDrawing(range, first, second) {
    await this.page.evaluate(() => (window.held = []));
    try {
      await first();
      const sent = () => this.page.evaluate(() => new Blob(window.held.map(({ data }) => data)).text());
      await eventually(sent, new RegExp(`SetDecorations[^]*\\b${range.join(",")}\\b`));
      await second();
    } finally {
      await this.page.evaluate(() => {
        const { held } = window;
        window.held = undefined;
        for (const { socket, data } of held) socket.dispatchEvent(new MessageEvent("message", { data }));
      });
    }
  }

  /** Ends focus mode and closes every editor, which drops their edits and their slices. */
  async reset() {
    await this.press("Escape", "Control+Alt+n", "Control+Alt+o");
    const tabs = this.page.locator(".tabs-container .tab");
    for (let open = await tabs.count(); open > 0; open--) {
      await this.press("Control+Alt+q");
      await eventually(() => tabs.count(), open - 1);
    }
  }
}
