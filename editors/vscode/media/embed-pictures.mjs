// Copies a Markdown file with its pictures inside it. VS Code shows an extension's
// README with pictures from the web or from data URIs, never from the package.

import fs from "node:fs";
import path from "node:path";

const [from, to] = process.argv.slice(2);
const embedded = fs.readFileSync(from, "utf8").replace(/(?<=\]\()[^()]+\.png(?=\))/g, (picture) => {
  return `data:image/png;base64,${fs.readFileSync(path.resolve(path.dirname(from), picture), "base64")}`;
});
fs.writeFileSync(to, embedded);
