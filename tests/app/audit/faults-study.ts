import { cpSync, readdirSync } from "node:fs";
import * as assert from "uvu/assert";
import { ends, type Project, project } from "../../support/project.js";

export const specsOf = (at: Project) => readdirSync(at.path("specs")).map((name) => at.read(`specs/${name}`));

/** A copy of a project whose specs only send requests. */
export function copyOf(folder: URL, settings = "") {
  const at = project({ "env/default/test.properties": settings });
  cpSync(folder, at.dir, { recursive: true });
  return at;
}

/** Has the checks written, and holds that they pass ten runs in a row, the last of which finds nothing more to write. */
export async function fixAndRunTenTimes(at: Project, flags = "") {
  const before = specsOf(at);
  ends(await at.run(`audit specs/ --fix ${flags}`), 0);
  const fixed = specsOf(at);
  assert.not.equal(fixed, before);
  for (let run = 1; run < 10; run++) ends(await at.run(`specs/ ${flags}`), 0, /\d+ passed, 0 failed, 0 skipped/);
  ends(await at.run(`audit specs/ --fix ${flags}`), 0, /\d+ passed, 0 failed, 0 skipped/);
  assert.equal(specsOf(at), fixed);
}
