// Bundles the extension and its response view into dist/, with a copy of specrun's own build beside them.
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { licencesOf } from "../../scripts/licences.mjs";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const { output } = await build({
  input: "src/extension.ts",
  platform: "node",
  external: ["vscode"],
  output: { file: "dist/extension.js", format: "cjs", comments: false },
});
writeFileSync("dist/THIRD-PARTY-LICENCES.txt", licencesOf(output));
await build({
  input: "src/view/main.ts",
  platform: "browser",
  output: { file: "dist/view/main.js", format: "iife", comments: false },
});
cpSync("src/view/styles.css", "dist/view/styles.css");

cpSync("../../dist", "dist/specrun", { recursive: true });
// What specrun's bundle leaves out.
const { dependencies } = JSON.parse(readFileSync("../../package.json", "utf8"));
for (const name of Object.keys(dependencies)) {
  const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  cpSync(folder, `dist/specrun/node_modules/${name}`, { recursive: true });
}
