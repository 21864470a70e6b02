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
  "editor.fontSize": 15,
  "security.workspace.trust.enabled": false,
};

async function shoot(name, theme, height, act) {
  const { page, close } = await launch({
    settings: { ...uncluttered, "workbench.colorTheme": theme },
    page: { viewport: { width: 760, height } },
  });
  try {
    const code = new Workbench(page);
    await code.statusItem.waitFor();
    await code.run("View: Close Primary Side Bar");
    await code.slice(10, 1, "car");
    await act?.(code);
    await page.screenshot({ path: path.join(folder, `vscode-${name}.png`) });
  } finally {
    await close();
  }
}

await shoot("slice", "Default Dark Modern", 310);
await shoot("why", "Default Light Modern", 560, async (code) => {
  await code.goTo(6, 33);
  await code.chord("w");
  await eventually(code.step, /count-text/);
  await code.press("Shift+F4");
  await eventually(code.step, "(+ lines 1)");
  await eventually(() => code.text(".part.panel .monaco-list-row.selected"), /^\(\+ lines 1\)/);
  await code.page.locator(".part.panel .progress-badge:visible").waitFor({ state: "detached" });
});
