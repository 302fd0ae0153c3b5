import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import { ends, lacks, project, repository } from "../../support/project.js";

test("the example project passes by itself, in series and in parallel, is tidy, and scores 90% in an audit", async () => {
  const copy = project();
  for (const folder of ["specs", "env", "resources"])
    cpSync(join(repository, folder), copy.path(folder), { recursive: true });
  for (const args of ["specs/ --env verbose", "specs/ -p"]) {
    const outcome = await copy.run(args);
    ends(outcome, 0, /Scenarios: \d\d passed, 0 failed, 0 skipped/);
    lacks(outcome, "warning:", "open-the-shop");
  }
  ends(await copy.run("format --check"), 0);
  ends(await copy.run("audit specs/ --min-score 90"), 0, /Audit: \d+ of \d+ changes noticed/);
});

test.run();
