// Gathers the declarations that the package offers into api.d.ts. With --check, it fails if that file is outdated.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { generateDtsBundle } from "dts-bundle-generator";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const [declarations] = generateDtsBundle(
  [{ filePath: "src/index.ts", output: { noBanner: true, exportReferencedTypes: false } }],
  { preferredConfigPath: "tsconfig.json" },
);
// The generator renames what shares its name with a global, and a module needs no such care.
const plain = declarations.replaceAll("Response$1 as Response", "Response").replaceAll("Response$1", "Response");
const text = `// The public API. "npm run types" writes this file from src/index.ts.\n${plain}`.replaceAll(
  "\r\n",
  "\n",
);

if (!process.argv.includes("--check")) writeFileSync("api.d.ts", text);
else if (readFileSync("api.d.ts", "utf8").replaceAll("\r\n", "\n") !== text) {
  console.error('The public API has changed. If that is meant, and breaks no program, run "npm run types".');
  process.exitCode = 1;
}
