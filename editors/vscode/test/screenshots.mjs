// Takes the manual's screenshots into the folder named on the command line.

import fs from "node:fs";
import path from "node:path";
import { launch } from "./code-server.mjs";
import { eventually, Workbench } from "./workbench.mjs";

const folder = process.argv[2];
fs.mkdirSync(folder, { recursive: true });

const uncluttered = {
  "workbench.activityBar.location": "hidden",
  "window.commandCenter": false,
  "window.customTitleBarVisibility": "never",
  "window.menuBarVisibility": "hidden",
  "workbench.layoutControl.enabled": false,
  "breadcrumbs.enabled": false,
  "editor.cursorBlinking": "solid",
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.fontSize": 14,
  "security.workspace.trust.enabled": false,
};

const sample = path.join(import.meta.dirname, "../../../testdata/programs/invoice.scm");

/** Each picture starts from the README's pick: the car of the list that `invoice` returns, in one call. */
async function shoot(name, theme, height, act) {
  const { page, close } = await launch({
    alone: true,
    file: "invoice.scm",
    prepare: (workspace) => fs.copyFileSync(sample, path.join(workspace, "invoice.scm")),
    settings: { ...uncluttered, "workbench.colorTheme": theme, "schemeslice.defaultScope": "procedure" },
    page: { viewport: { width: 900, height } },
  });
  try {
    const code = new Workbench(page);
    await code.statusItem.waitFor();
    await code.run("View: Close Primary Side Bar");
    await code.slice(24, 11, "car");
    await eventually(code.remarks, /needs items/);
    await act?.(code);
    await page.screenshot({ path: path.join(folder, `vscode-${name}.png`) });
  } finally {
    await close();
  }
}

await shoot("slice", "Default Dark Modern", 690);
await shoot("picker", "Default Dark Modern", 690, async (code) => {
  await code.chord("r");
  await eventually(code.activeRow, /^car/);
});
await shoot("why", "Default Light Modern", 690, async (code) => {
  await code.goTo(27, 26);
  await code.chord("w");
  await eventually(code.step, /round tax/);
  await code.press("Shift+F4");
  await eventually(code.step, "(item-taxed? item)");
  await eventually(() => code.text(".part.panel .monaco-list-row.selected"), /^\(item-taxed/);
  await code.page.locator(".part.panel .progress-badge:visible").waitFor({ state: "detached" });
});
