// The first minutes in a clean profile, with no other extension and with the mouse alone.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { launch, writeJSON } from "./code-server.mjs";
import { eventually, Workbench } from "./workbench.mjs";

let session, code, page;

/** Two folders, each with its own library of one name, on its own load path. */
function prepare(workspace) {
  fs.writeFileSync(path.join(workspace, "notes.txt"), "(not Scheme)\n");
  for (const [folder, result] of [["first", "a"], ["second", "b"]]) {
    writeJSON(path.join(workspace, folder, ".vscode/settings.json"), { "schemeslice.loadPath": [`../${folder}-lib`] });
    fs.mkdirSync(path.join(workspace, `${folder}-lib`));
    const library = `(define-library (choice) (import (scheme base)) (export choose) (begin (define (choose a b) ${result})))`;
    fs.writeFileSync(path.join(workspace, `${folder}-lib/choice.sld`), library);
    fs.writeFileSync(path.join(workspace, folder, `${folder}.scm`), "(import (scheme base) (choice))\n(choose 1 2)\n");
  }
  writeJSON(path.join(workspace, "two.code-workspace"), { folders: [{ path: "first" }, { path: "second" }] });
}

before(async () => {
  session = await launch({ prepare, alone: true, file: "notes.txt", page: { viewport: { width: 1400, height: 800 } } });
  page = session.page;
  code = new Workbench(page);
});

after(() => session?.close());

test("plain text starts no server", async () => {
  await eventually(code.lines, "(not Scheme)");
  await code.run("Scheme Slice: Get Started");
  await page.locator(".gettingStartedContainer .getting-started-step").first().waitFor();
  assert.deepEqual(session.languageServers(), []);
});

test("the walkthrough opens a sample that is already sliced", async (t) => {
  t.after(() => code.reset());
  const picture = page.locator(".getting-started-media img");
  await eventually(() => picture.evaluate((image) => image.naturalWidth > 0), true);
  await page.locator(".getting-started-step .monaco-button", { hasText: "Open the Sample" }).click();
  await eventually(code.status, /^Focus · all · kept/);
  await eventually(async () => (await code.faded(1)).length > 0, true);
});

test("the eye in the title bar starts and stops slicing, as does the context menu", async (t) => {
  t.after(() => code.reset());
  await code.open("scopes.scm");
  await code.word("amount", 1).click();
  await page.locator('.editor-actions [aria-label^="Show What Affects This"]').click();
  await eventually(code.status, /^Focus .* one call of taxed/);
  await page.locator('.editor-actions [aria-label^="Clear Slice"]').click();
  await eventually(code.faded, []);
  await code.word("item", 1).click({ button: "right" });
  await page.locator(".monaco-menu .action-item", { hasText: "Show What Affects This" }).hover();
  await code.press("Enter");
  await eventually(code.status, /^Focus .* one call of price/);
});

test("from the top of a file, the eye goes to a slice that is worth seeing", async (t) => {
  t.after(() => code.reset());
  await code.open("count.scm");
  await page.locator('.editor-actions [aria-label^="Show What Affects This"]').click();
  await eventually(code.status, /^Focus .* one call of count-text/);
  const [, kept, expressions] = /kept (\d+) of (\d+)/.exec(await code.status());
  assert.ok(Math.min(kept, expressions - kept) >= 10, await code.status());
});

test("Racket and R6RS files get colours, comments and slices", async () => {
  for (const [file, language, line, column, faded] of [["sum.rkt", "Racket", 3, 1, "spare"], ["one.sls", "Scheme", 4, 15, "2"]]) {
    await code.open(file);
    await eventually(code.language, language);
    await eventually(async () => (await code.colourOf("define")) === (await code.colourOf(/^\s*(spare|one)\s*$/)), false);
    await code.slice(line, column, "car");
    await eventually(async () => (await code.faded()).at(-1), faded);
    await code.press("Control+/");
    await eventually(code.lines, /^[ «]*; \((cons|define one)/m);
    await code.reset();
  }
});

test("each folder of a workspace has its own load path", async () => {
  await session.visit({ workspace: path.join(session.workspace, "two.code-workspace") }, "first/first.scm");
  await code.statusItem.waitFor();
  await code.slice(2, 1, "all");
  await eventually(code.faded, ["2"]);
  await code.open("second.scm");
  await code.slice(2, 1, "all");
  await eventually(code.faded, ["1"]);
});
