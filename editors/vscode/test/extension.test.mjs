// Installs the .vsix into a real VS Code and checks what a user sees. Faded text is shown in «».

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, beforeEach, describe, test } from "node:test";
import { launch, writeJSON } from "./code-server.mjs";
import { eventually, Workbench } from "./workbench.mjs";

const fadedForCar = ["chars", "chars", "(+ chars 1)", "(+ chars 1)", "0"];
const fadedForCdr = ["lines", "lines", "(+ lines 1)", "lines", "0"];
const lastCall = '(count-text (string->list "ab\\ncd\\n") 0 0)';
const neighbourColour = "rgb(101, 67, 33)";
const bundledServer = path.join(import.meta.dirname, "../bin/schemeslice");

let session, code, page;
const inWorkspace = (file) => path.join(session.workspace, file);

function prepare(workspace) {
  const filler = Array.from({ length: 9998 }, (_, i) => `(define v${i} (cons ${i} ${i % 2 ? `v${i - 1}` : "0"}))`);
  fs.writeFileSync(path.join(workspace, "long.scm"), [...filler, "(define end 1)", "(cons end (car v9997))"].join("\n"));
  const tangled = fs.readFileSync(path.join(workspace, "tangled.scm"), "utf8");
  fs.writeFileSync(path.join(workspace, "padded.scm"), tangled + ";; More than the server analyses in full at each pick.\n".repeat(1000));
  const script = `#!/bin/sh\ntouch "${workspace}/../chosen.ran"\nexec "${bundledServer}" "$@"\n`;
  fs.writeFileSync(path.join(workspace, "chosen"), script, { mode: 0o755 });
  fs.writeFileSync(path.join(workspace, "mute"), "#!/bin/sh\nhead -n 1 >/dev/null\nexec sleep 600 >&-\n", { mode: 0o755 });
  writeJSON(path.join(workspace, ".vscode/settings.json"), { "schemeslice.serverPath": path.join(workspace, "chosen") });
}

/** Saves the workspace's settings from the editor, which needs no file watcher. */
async function configure(settings) {
  await code.run("Preferences: Open Workspace Settings (JSON)");
  await page.locator('.monaco-editor.focused[data-uri$="settings.json"]').waitFor();
  await code.press("Control+a", "Delete");
  await eventually(code.lines, "");
  await page.keyboard.insertText(JSON.stringify(settings));
  await eventually(code.lines, JSON.stringify(settings));
  await page.locator(".tab.active.dirty").waitFor();
  await code.press("Control+s");
  await page.locator(".tab.active.dirty").waitFor({ state: "detached" });
}

before(async () => {
  session = await launch({
    prepare,
    settings: {
      "editor.semanticTokenColorCustomizations": { rules: { macro: "#123456" } },
      "editor.tokenColorCustomizations": { textMateRules: [{ scope: "markup.neighbour", settings: { foreground: "#654321" } }] },
    },
    page: { viewport: { width: 1400, height: 800 } },
  });
  page = session.page;
  code = new Workbench(page);
  await code.statusItem.waitFor();
});

after(() => session?.close());

describe("slicing", () => {
  beforeEach(() => code.reset());

  test("picks car, switches to cdr, follows an edit and clears", async () => {
    await code.open("count.scm");
    await code.slice(10, 1, "car");
    await eventually(code.faded, fadedForCar);
    assert.equal(await code.target(), lastCall);
    assert.match(await code.status(), /^car · kept \d+ of \d+ · whole program/);

    await code.goTo(1, 1);
    await code.statusItem.click();
    await code.choose("Change criterion");
    await eventually(code.rows, /keeps/);
    await code.choose("cdr");
    await code.quickInput.waitFor({ state: "hidden" });
    await eventually(code.faded, fadedForCdr);

    await code.goTo(4, 22);
    await page.keyboard.insertText("(+ lines ");
    await code.press("End");
    await page.keyboard.insertText(")");
    await eventually(code.faded, ["lines"]);
    assert.equal(await code.target(), lastCall);

    await code.chord("c");
    await eventually(code.faded, []);
    await eventually(code.target, "");
    await eventually(code.status, "Slice");
  });

  test("the picker previews, checks what is typed, remembers it, and backs out", async () => {
    await code.open("count.scm");
    await code.slice(10, 1, "cdr");
    await code.openPicker();
    await eventually(code.rows, /all\s*keeps \d+ of \d+[^]*car\s*keeps \d+ of \d+/);
    await eventually(code.activeRow, /^cdr/);
    await code.press("ArrowUp");
    await eventually(code.activeRow, /^car/);
    await eventually(code.faded, fadedForCar);
    await page.keyboard.type("1*(");
    await eventually(code.activeRow, /column \d/);
    await code.press("Enter");
    await eventually(code.activeRow, /column \d/);
    await code.press("Escape");
    await eventually(code.faded, fadedForCdr);

    await code.openPicker();
    await page.keyboard.type("{e,0}\n");
    await code.quickInput.waitFor({ state: "hidden" });
    await eventually(code.status, /^\{e,0\} · kept/);
    await eventually(code.faded, fadedForCar);
    await code.openPicker();
    await eventually(code.rows, /\{e,0\}/);
  });

  test("off any expression, the picker offers the default target", async () => {
    await code.open("count.scm");
    await code.slice(9, 1, "cdr");
    await eventually(code.faded, fadedForCdr);
  });

  test("slices by code action", async () => {
    await code.open("count.scm");
    await code.goTo(10, 1);
    await code.press("Control+.");
    const action = page.locator(".action-widget .monaco-list-row", { hasText: "Slice on cdr" });
    await action.waitFor();
    // The menu ignores clicks until the mouse has moved over it.
    await action.hover({ force: true });
    await action.click();
    await eventually(code.faded, fadedForCdr);
  });

  test("nothing flickers between an edit and its fresh slice", async () => {
    await code.open("count.scm");
    await code.slice(10, 1, "car");
    // Each 7 is dimmed only by the fresh slice, which shows that it has arrived.
    const addSeven = async (text, count) => {
      await page.keyboard.insertText(text);
      await eventually(async () => (await code.faded()).join("").match(/7/g)?.length, count);
    };
    await addSeven("7 ", 1);
    await page.evaluate(() => {
      const lines = document.querySelector(".view-lines");
      const faded = () => [...lines.querySelectorAll("span > span")].filter((span) => getComputedStyle(span).opacity < 1);
      window.fadedInFrames = new Set();
      new MutationObserver(() => {
        const text = faded().map((span) => span.textContent).join("");
        // VS Code keeps lines in the DOM in any order.
        window.fadedInFrames.add([...text.replace(/[\s7]/g, "")].sort().join(""));
      }).observe(lines, { childList: true, subtree: true });
    });
    await addSeven("7 ", 2);
    await addSeven("7\n", 3);
    const steady = [...fadedForCar.join("").replace(/\s/g, "")].sort().join("");
    assert.deepEqual(await page.evaluate(() => [...window.fadedInFrames]), [steady]);
  });

  test("a key pressed while a slice is on its way does not misplace it", async (t) => {
    await code.open("count.scm");
    await code.slice(10, 1, "car");
    await eventually(code.faded, fadedForCar);
    const [server] = session.languageServers();
    t.after(() => process.kill(server.pid, "SIGCONT"));
    await code.crossDrawing(
      [10, 1, 10, 2],
      () => page.keyboard.insertText("7 "),
      async () => {
        // No later slice may put things right.
        process.kill(server.pid, "SIGSTOP");
        await page.keyboard.insertText("\n  ");
        await code.press("Control+Home", "Enter");
      },
    );
    await eventually(code.faded, fadedForCar.toSpliced(-1, 0, "7"));
    await eventually(code.target, lastCall);
  });

  test("focus mode follows the cursor, but not typing, and can be pinned", async () => {
    await code.open("pair.scm");
    await code.goTo(8, 7);
    await code.chord("f");
    await eventually(code.target, "left");
    await eventually(code.lines, /^\(define \(double[^]*«\(define \(square/);
    await code.press("End", "ArrowLeft");
    await eventually(code.target, "right");
    await eventually(code.lines, /^«\(define \(double[^]*\n\(define \(square/);
    assert.match(await code.status(), /^Focus · all · kept/);

    await page.keyboard.type(") (list 999");
    await code.press("Backspace");
    await eventually(code.lines, /right\) «\(list 99\)»$/);
    assert.equal(await code.target(), "right");

    await code.chord("p");
    await eventually(code.status, /^Pinned/);
    await code.goTo(8, 7);
    await code.chord("ArrowDown");
    await eventually(code.cursor, "8:12");
    assert.equal(await code.target(), "right");

    await code.chord("f");
    await eventually(code.faded, []);
  });

  test("dims the last line of a 10,000-line file", async () => {
    await code.open("long.scm");
    await code.slice(10000, 1, "cdr");
    await eventually(code.lines, /\(define v9997 \(cons 9997 «v9996»\)\)\n«\(define end 1\)»\n\(cons «end» \(car v9997\)\)$/);
  });

  test("a syntax error keeps its squiggle beside the dimming", async () => {
    await code.open("count.scm");
    await code.slice(10, 1, "car");
    await code.goTo(9, 1);
    await page.keyboard.insertText("(list 1)\n(list 2))");
    await eventually(code.squiggled, ")");
    await eventually(code.faded, fadedForCar.toSpliced(-1, 0, "(list 1)", "(list 2))"));
  });

  test("jumps among kept code, and folds the rest until the slice changes", async () => {
    await code.open("pair.scm");
    await code.slice(8, 1, "car");
    await code.goTo(1, 1);
    for (const [key, place] of [["ArrowDown", "6:1"], ["ArrowDown", "8:1"], ["ArrowDown", "1:1"], ["ArrowUp", "8:1"]]) {
      await code.chord(key);
      await eventually(code.cursor, place);
    }
    await code.chord("z");
    await eventually(code.lines, /\(\* n 2\)\)\n«\(define \(square n\)».*\n\(define left/);
    await code.slice(8, 1, "cdr");
    await eventually(code.lines, /\(\* n\n {5}n\)\)/);
  });

  test("explains why code is kept, step by step", async () => {
    await code.open("pair.scm");
    await code.slice(8, 1, "car");
    await code.goTo(6, 22);
    await code.press("Control+k", "Control+i");
    await eventually(() => code.text(".monaco-hover .hover-contents"), /needed/);
    await code.chord("w");
    await eventually(code.step, "(cons left right)");
    await code.press("F4");
    await eventually(code.step, "(double 3)");
    const steps = page.locator(".part.panel .monaco-list-row");
    await eventually(() => code.text(".part.panel .monaco-list-row.selected"), /^\(double 3\)\s*is /);
    assert.match(await steps.last().innerText(), /^3\s*is .*pair\.scm:6/);
    assert.equal(await steps.filter({ hasText: "(cons left right)" }).count(), 1);
    await steps.last().click();
    await eventually(code.step, "3");
    await eventually(code.cursor, "6:22");

    await code.chord("c");
    await eventually(code.step, "");
    await eventually(() => steps.count(), 0);
  });

  test("slices forward", async () => {
    await code.open("pair.scm");
    await code.goTo(7, 23);
    await code.chord("a");
    await eventually(code.status, /^forward · kept/);
    await eventually(code.target, "4");
    await eventually(code.lines, /^«\(define \(double[^]*\(cons «left» right\)$/);
  });

  test("exports beside the source, and as an edit that one undo takes back", async () => {
    await code.open("pair.scm");
    const source = fs.readFileSync(inWorkspace("pair.scm"), "utf8").trimEnd();
    await code.slice(8, 1, "car");
    await code.chord("e");
    await eventually(() => code.lines(1), /^(?![^]*square)[^]*\(define \(double n\)/);
    await code.slice(8, 1, "cdr");
    await eventually(() => code.lines(1), /^(?![^]*double)[^]*\(define \(square n\)/);

    const exported = await code.lines(1);
    const text = async () => (await code.lines()).replace(/[«»]/g, "");
    await code.run("Scheme Slice: Replace File with Slice");
    await eventually(text, exported);
    await code.press("Control+z");
    await eventually(text, source);
  });

  test("dims every open file that the slice reaches, over an earlier pick", async () => {
    await code.open("shapes.sld");
    await code.slice(6, 29, "all");
    await code.open("room.scm");
    await code.slice(2, 1, "car");
    await code.open("shapes.sld");
    await eventually(code.faded, ["(define (perimeter w h) (* 2 (+ w h)))"]);
    await eventually(code.status, /in room\.scm/);
    assert.equal(await code.target(), "");
    await code.chord("r");
    await eventually(code.rows, /keeps/);
    await code.choose("cdr");
    await code.quickInput.waitFor({ state: "hidden" });
    await eventually(code.faded, ["(define (area w h) (* w h))"]);
    await code.chord("c");
    await eventually(code.faded, []);
  });

  test("shows assumptions, keeps typed text as text, and leaves other highlighting alone", async () => {
    await code.open("unknown.scm");
    const { colourOf } = code;
    await eventually(() => colourOf("mystery"), "rgb(18, 52, 86)");
    assert.equal(await colourOf("spare"), neighbourColour);

    await code.slice(2, 1, "car");
    await eventually(code.status, /1 assumption$/);
    assert.equal(await colourOf("mystery"), "rgb(18, 52, 86)");
    await code.run("Scheme Slice: Show Assumptions");
    await eventually(code.rows, /unknown\.scm:2.*mystery.*load path/);
    await code.press("Enter");
    await eventually(code.cursor, /^2:[78]$/);

    await code.openPicker();
    await page.keyboard.type("$(bug)");
    await eventually(code.activeRow, /\$\(bug\)/);
  });

  test("slices Racket, and leaves another extension its grammar and its comments", async () => {
    await code.open("sum.rkt");
    await code.slice(3, 1, "cdr");
    await eventually(code.faded, ["(+ 2 3)"]);
    assert.match(await code.status(), /· racket$/);
    assert.match(await code.tooltip(), /Read as racket: .*#lang/);
    await eventually(() => code.colourOf("spare"), neighbourColour);
    assert.equal(await code.colourOf("define"), await code.colourOf("cons"));
    await code.press("Control+/");
    await eventually(code.lines, /;;; \(cons/);
  });

  test("leaves SaltStack its .sls files, and takes R6RS's", async () => {
    await code.openAny("state.sls");
    // By the time that a later file is taken, this one would have been.
    await code.open("one.sls");
    await eventually(code.language, "Scheme");
    await code.openAny("state.sls");
    await eventually(code.language, "SaltStack");
    assert.equal(await code.squiggled(), "");
  });

  test("slices an untitled buffer", async () => {
    await code.press("Control+n");
    await page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
    await code.run("Change Language Mode");
    await eventually(code.rows, /Auto Detect/);
    await code.choose("Scheme");
    await code.statusItem.waitFor();
    await page.keyboard.insertText('(cons "😀" (+ 1 2))');
    await code.slice(1, 1, "car");
    await eventually(code.faded, ["(+ 1 2)"]);
  });
});

describe("scopes", () => {
  beforeEach(() => code.reset());

  async function focusAt(line, column, procedure) {
    await code.open("scopes.scm");
    await code.goTo(line, column);
    await code.chord("f");
    await eventually(code.status, new RegExp(`^Focus .* one call of ${procedure}`));
  }

  test("focus mode starts in one call, widens and narrows, and keeps the scope that was asked for", async () => {
    await focusAt(4, 5, "taxed");
    await eventually(code.lines, /\(taxed amount «note»\)[^]*\(cons 10 20\) 2 "tea"\)\)»/);
    await code.chord("ArrowRight");
    await eventually(code.status, /one call of price/);
    await eventually(code.lines, /\(taxed \(car item\) «"tax"»\)/);
    await code.goTo(4, 15);
    await eventually(code.target, "rate");
    assert.match(await code.status(), /one call of price/);
    await code.chord("ArrowRight");
    await eventually(code.status, /whole program/);
    await code.chord("ArrowRight");
    await eventually(code.notifications, "The scope is already the whole program.");
    await code.chord("ArrowLeft");
    await eventually(code.status, /one call of price/);
    await code.goTo(8, 1);
    await eventually(code.status, /whole program/);
    await code.goTo(4, 5);
    await eventually(code.status, /one call of taxed/);
  });

  test("marks inputs and origins, and says that an export is of the program", async () => {
    await focusAt(6, 22, "price");
    await eventually(code.inputs, "item");
    await eventually(code.remarks, /needs item"/);
    assert.match(await code.tooltip(), /Needs the car of `item`/);
    await code.chord("e");
    await eventually(() => code.lines(1), /^; .*program/);
    await code.chord("ArrowRight");
    await eventually(code.origins, /10(?!.*20)/);
    await eventually(code.remarks, "");
  });

  test("marks only the first line of a long target, and selects the first step of each chain", async () => {
    await code.open("tangled.scm");
    for (const [line, column, target] of [[2, 3, "(if (null? items)"], [2, 7, "(null? items)"]]) {
      await code.slice(line, column, "all");
      await eventually(code.target, target);
      await code.goTo(1, 15);
      await code.chord("w");
      await eventually(async () => (await code.text(".part.panel .monaco-list-row.selected")).slice(0, target.length), target);
    }
  });

  test("the picker offers each scope with how much it keeps", async () => {
    await code.open("scopes.scm");
    await code.goTo(4, 5);
    await code.openPicker();
    await eventually(code.rows, /^one call of taxed\s*keeps \d+.*\none call of price\s*keeps \d+.*\nwhole program\s*keeps \d+/);
    await code.press("ArrowUp", "ArrowUp");
    await eventually(code.status, /one call of price/);
    await code.press("Enter");
    await code.quickInput.waitFor({ state: "hidden" });
    await code.chord("r");
    await eventually(code.rows, /keeps/);
    await code.choose("root");
    await eventually(code.status, /^root .* one call of price/);
  });

  test("a slice both ways tells what the target affects from what affects it", async () => {
    await code.open("pair.scm");
    await code.goTo(2, 3);
    await code.chord("b");
    await eventually(code.lines, /^\(define \(double n\)[^]*«\(define \(square[^]*\(cons left «right»\)$/);
    await eventually(code.affected, /^(?!n).*cons ?left/);
  });

  test("a slice that dims next to nothing offers the narrower scope", async () => {
    await code.open("tangled.scm");
    await code.slice(2, 7, "all");
    await eventually(code.status, /dims little/);
    await page.locator(".notification-toast .monaco-button", { hasText: "Narrow Scope" }).click();
    await eventually(code.status, /one call of walk/);
  });

  test("a large program's advice comes later, and leaves the chain open", async () => {
    await code.open("padded.scm");
    await code.goTo(2, 7);
    await code.openPicker();
    await code.choose("all");
    await code.quickInput.waitFor({ state: "hidden" });
    await code.chord("w");
    await eventually(code.notifications, /callers/);
    await eventually(code.step, "(null? items)");
  });

  test("in focus mode the mouse asks why, and the slice stays", async () => {
    await focusAt(4, 5, "taxed");
    await code.word("amount").hover();
    await page.locator(".monaco-hover a", { hasText: "Why is this kept?" }).click();
    await eventually(code.status, /^Pinned/);
    await eventually(() => code.text(".part.panel .monaco-list-row"), /^\(\* amount rate\)[^]*\namount\s*\w+ .*scopes\.scm:2$/);
  });
});

// These run in order: the workspace is untrusted until the second has ended.
describe("the server", () => {
  beforeEach(async () => {
    await code.reset();
    await code.open("count.scm");
  });

  test("offers a restart after a crash", async () => {
    await code.slice(10, 1, "car");
    const [server] = session.languageServers();
    process.kill(server.pid, "SIGKILL");
    await eventually(code.notifications, /^The schemeslice server stopped unexpectedly\. Restart it.*$/);
    await eventually(code.faded, []);
    await page.locator(".notification-toast .monaco-button", { hasText: "Restart" }).click();
    await eventually(() => session.languageServers().length, 1);
    await code.open("count.scm");
    await code.slice(10, 1, "cdr");
    await eventually(code.faded, fadedForCdr);
  });

  test("is chosen by a workspace only once that is trusted", async () => {
    await code.slice(10, 1, "car");
    assert.equal(fs.existsSync(inWorkspace("../chosen.ran")), false);
    await code.run("Workspaces: Manage Workspace Trust");
    await page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ }).first().click();
    await eventually(() => fs.existsSync(inWorkspace("../chosen.ran")), true);
  });

  test("says what to do if it is missing or will not run, and recovers", async () => {
    await configure({ "schemeslice.serverPath": inWorkspace("absent") });
    await eventually(code.notifications, /^Cannot start .*absent \(no such file\)\. Correct the setting schemeslice\.serverPath.*$/);
    await code.press("Control+Alt+n");
    await configure({ "schemeslice.serverPath": "false" });
    await eventually(code.notifications, /^Cannot start the schemeslice server false .*Correct the setting.*$/);
    await code.press("Control+Alt+n");
    await configure({ "schemeslice.serverPath": inWorkspace("mute") });
    await eventually(code.notifications, /^Cannot start .*mute \(it closed its output.*Correct the setting.*$/);

    await configure({});
    await code.open("count.scm");
    await code.slice(10, 1, "car");
    await eventually(code.faded, fadedForCar);
  });

  test("takes new settings without a restart", async () => {
    await code.slice(10, 1, "car");
    await configure({ "schemeslice.defaultCriterion": "cdr", "schemeslice.dimOpacity": 0.25 });
    await code.open("count.scm");
    const spans = page.locator(".view-line span span");
    const opacities = () => spans.evaluateAll((all) => all.map((span) => getComputedStyle(span).opacity));
    await eventually(async () => new Set(await opacities()), new Set(["1", "0.25"]));

    await code.chord("c");
    await eventually(code.status, "Slice");
    await code.chord("f");
    await eventually(code.faded, fadedForCdr);
  });
});
