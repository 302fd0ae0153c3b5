// Bundles src/ into dist/. CommonJS starts faster than ES modules, and each `await import()` becomes a file of its own.
import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { licencesOf } from "./licences.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

// The HTML report carries its script and styles, which src/report/html.ts imports as text.
const page = await build({
  input: "src/report/page/main.ts",
  platform: "browser",
  write: false,
  output: { format: "iife", minify: true, comments: false },
});
const script = page.output[0].code;
if (/<\/script|<!--/i.test(script)) throw new Error("The report's script holds text that would end its element");
// A browser hashes the styles with plain line ends, and so must the report.
const styles = readFileSync("src/report/page/styles.css", "utf8").replaceAll("\r\n", "\n");
const pageAsText = {
  name: "report-page",
  resolveId: { filter: { id: /^specrun:page$/ }, handler: () => "\0page" },
  load: {
    filter: { id: /^\0page$/ },
    handler: () => `export const script = ${JSON.stringify(script)}, styles = ${JSON.stringify(styles)};`,
  },
};

// What every run needs goes in one file, core.cjs.
let core;
function inCore(id, graph) {
  if (!core) {
    core = new Set(["src/app/cli/main.ts", "src/app/cli/commands/run.ts"].map((path) => resolve(path)));
    for (const each of core) for (const imported of graph.getModuleInfo(each)?.importedIds ?? []) core.add(imported);
  }
  return core.has(id) || id.includes("rolldown");
}

const { output } = await build({
  plugins: [pageAsText],
  input: { cli: "src/app/cli/start.ts", index: "src/index.ts" },
  platform: "node",
  // jiti loads files of its own at run time. The others are add-ons that ws does without.
  external: ["jiti", "bufferutil", "utf-8-validate"],
  resolve: { mainFields: ["module", "main"] },
  output: {
    dir: "dist",
    format: "cjs",
    strict: true,
    entryFileNames: "[name].cjs",
    chunkFileNames: ({ name }) => (name === "core" ? "core.cjs" : "[name]-[hash].cjs"),
    codeSplitting: { groups: [{ debugName: "core", name: (id, graph) => (inCore(id, graph) ? "core" : null) }] },
    minify: { compress: false, mangle: false, codegen: { removeWhitespace: true, asciiOnly: true } },
    dynamicImportInCjs: false,
    comments: false,
    banner: (chunk) => (chunk.isEntry && chunk.name === "cli" ? "#!/usr/bin/env node" : ""),
  },
});
chmodSync("dist/cli.cjs", 0o755);

// The example's demo API needs graphql, and finds it from SPECRUN_PATH. One file spares users the whole package.
const graphql = await build({
  input: "graphql",
  platform: "node",
  resolve: { mainFields: ["module", "main"] },
  output: { file: "dist/node_modules/graphql.js", format: "cjs", minify: true, comments: false },
});

// The bundle holds other people's packages, so it carries their licences.
writeFileSync("dist/THIRD-PARTY-LICENCES.txt", licencesOf([...output, ...page.output, ...graphql.output]));
