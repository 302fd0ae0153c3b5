// What the tests of an installed copy share.
import { cpSync } from "node:fs";
import { type Project, scenarios } from "../support/project.js";

export const INSTALL = ["--no-audit", "--no-fund", "--prefer-offline"];
export const EXAMPLE_PASSES = /Scenarios: \d\d passed, 0 failed, 0 skipped/;

export function copyExample(user: Project) {
  for (const folder of ["specs", "env", "resources"])
    cpSync(user.path(`node_modules/specrun/${folder}`), user.path(folder), { recursive: true });
  return user;
}

const IMPORT = 'import { step } from "specrun";';
const STARTS = {
  "a.ts": `${IMPORT}\ninterface Gone {\n  n: number;\n}`,
  "b.mjs": IMPORT,
  "c.js": `\n${IMPORT}`,
  "d.js": '\n\nconst { step } = require("specrun");',
};
const codeOf = (file: string, start: string) =>
  `${start}\nstep("Break ${file}", () => {\n  throw new Error("broken");\n});\n`;

/** A project in own/ whose steps throw, in each kind of file, and one in twice/ that defines a step twice in each. */
export const OWN_STEPS = Object.fromEntries([
  ...["own", "twice"].flatMap((root) => [
    [`${root}/manifest.json`, "{}"],
    [`${root}/specs/a.spec`, scenarios(...Object.keys(STARTS).map((file) => [`Break ${file}`]))],
  ]),
  ...Object.entries(STARTS).flatMap(([file, start]) => [
    [`own/steps/${file}`, codeOf(file, start)],
    [`twice/steps/${file}`, `${codeOf(file, start)}step("Break ${file}", () => {});\n`],
  ]),
]);

export const THROWN_AT = ["a.ts:6", "b.mjs:3", "c.js:4", "d.js:5"].map((place) => `at own/steps/${place}:9`);
export const DEFINED_AT = ["a.ts:8", "b.mjs:5", "c.js:6", "d.js:7"].map((place) => `twice/steps/${place}:1: error`);
