// Starts code-server with the packaged extension, and Chromium to look at it.

import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium } from "playwright-core";

const here = import.meta.dirname;
const entry = path.join(here, "code-server/node_modules/code-server/out/node/entry.js");

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.editor.enablePreview": false,
  // A tooltip under the resting mouse would cover what is clicked next.
  "workbench.hover.delay": 3_600_000,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "files.autoSave": "off",
  "files.hotExit": "off",
  "editor.scrollBeyondLastLine": false,
  "editor.autoClosingBrackets": "never",
  "editor.autoClosingQuotes": "never",
  "editor.autoSurround": "never",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "editor.occurrencesHighlight": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
};

// Workbench.reset presses these, since the command palette is slow.
const keybindings = [
  { key: "ctrl+alt+n", command: "notifications.clearAll" },
  { key: "ctrl+alt+o", command: "schemeslice.toggleFocus", when: "schemeslice.focused" },
  { key: "ctrl+alt+q", command: "workbench.action.revertAndCloseActiveEditor" },
];

const offlineFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // The workbench must need nothing but loopback.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export function writeJSON(file, value) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(value));
}

/** The id and command line of every process below the given one. */
function descendants(pid) {
  const read = (file) => {
    try {
      return fs.readFileSync(file, "utf8");
    } catch {
      return ""; // The process has just ended.
    }
  };
  const processes = fs
    .readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((name) => ({
      pid: Number(name),
      parent: Number(/^PPid:\s*(\d+)/m.exec(read(`/proc/${name}/status`))?.[1]),
      command: read(`/proc/${name}/cmdline`).split("\0"),
    }));
  const below = (parent) => processes.filter((each) => each.parent === parent).flatMap((each) => [each, ...below(each.pid)]);
  return below(pid);
}

function killTree(root) {
  for (const pid of [root, ...descendants(root).map((each) => each.pid)]) {
    try {
      process.kill(pid, "SIGKILL");
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
}

function listeningAddress(server) {
  return new Promise((resolve, reject) => {
    let log = "";
    const collect = (chunk) => {
      log += chunk;
      const address = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(log)?.[1];
      if (address) resolve(address);
    };
    server.stdout.on("data", collect);
    server.stderr.on("data", collect);
    server.on("exit", () => reject(new Error(`code-server ended:\n${log}`)));
  });
}

/** Runs in the page. While `window.held` is a list, what the extensions send waits in it. */
function makeMessagesHoldable() {
  window.WebSocket = class extends WebSocket {
    constructor(...parameters) {
      super(...parameters);
      this.addEventListener("message", (event) => {
        if (!window.held) return;
        event.stopImmediatePropagation();
        window.held.push({ socket: this, data: event.data });
      });
    }
  };
}

function findChromium() {
  return execFileSync("sh", ["-c", 'command -v "${CHROMIUM:-chromium}"'], { encoding: "utf8" }).trim();
}

/**
 * Opens a file in a copy of test/workspace, which is not trusted. `prepare` may add to
 * the copy first. Unless the extension is to be `alone`, test/neighbour is installed too.
 */
export async function launch({ settings = {}, prepare, alone = false, file = "count.scm", page: pageOptions }) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "schemeslice-vscode-"));
  const workspace = path.join(home, "workspace");
  fs.cpSync(path.join(here, "workspace"), workspace, { recursive: true });
  if (!alone) fs.cpSync(path.join(here, "neighbour"), path.join(home, "extensions/schemeslice.neighbour-0.0.0"), { recursive: true });
  writeJSON(path.join(home, "data/User/settings.json"), { ...quietSettings, ...settings });
  writeJSON(path.join(home, "data/User/keybindings.json"), keybindings);
  prepare?.(workspace);

  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_CONFIG_HOME: home, XDG_DATA_HOME: home };
  const common = [entry, "--user-data-dir", `${home}/data`, "--extensions-dir", `${home}/extensions`];
  execFileSync(process.execPath, [...common, "--install-extension", path.resolve(process.env.VSIX)], { env, stdio: "pipe" });
  const flags = ["--disable-telemetry", "--disable-update-check", "--disable-proxy", "--ignore-last-opened"];
  const server = spawn(process.execPath, [...common, "--auth", "none", "--bind-addr", "127.0.0.1:0", ...flags], { env });

  let browser;
  const close = async () => {
    killTree(server.pid);
    await browser?.close();
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  try {
    const address = await listeningAddress(server);
    browser = await chromium.launch({ executablePath: findChromium(), args: offlineFlags });
    const page = await browser.newPage(pageOptions);
    await page.addInitScript(makeMessagesHoldable);
    const visit = (root, opened) => {
      const payload = JSON.stringify([["openFile", `vscode-remote://${address}${workspace}/${opened}`]]);
      return page.goto(`http://${address}/?${new URLSearchParams({ ...root, payload })}`);
    };
    await visit({ folder: workspace }, file);
    const languageServers = () => descendants(server.pid).filter(({ command }) => command.includes("serve"));
    return { page, workspace, visit, languageServers, close };
  } catch (error) {
    await close();
    throw error;
  }
}
