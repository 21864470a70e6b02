// What the manifest promises on platforms that the end-to-end tests do not run on.

import assert from "node:assert/strict";
import { test } from "node:test";
import manifest from "../package.json" with { type: "json" };

const { keybindings } = manifest.contributes;

test("no key on Windows holds Ctrl+Alt, which is AltGr and types letters", () => {
  const keys = keybindings.map(({ key, win = key }) => win);
  assert.ok(keys.length > 0);
  assert.deepEqual(keys.filter((key) => key.includes("ctrl") && key.includes("alt")), []);
});

test("a key outside our prefix is bound only while a chain is open", () => {
  const bare = keybindings.filter(({ key }) => !key.startsWith("ctrl+alt+s "));
  assert.deepEqual(bare.filter(({ when }) => !when.startsWith("schemeslice.explaining")), []);
});
