import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec } from "../support/project.js";

test("a path with backslashes works, also where a name starts with n, t, r or f", async () => {
  const files = project({
    "env/default/a.properties": "gauge_reports_dir = out\\reports\\fresh",
    "data/new/test.txt": "from the file",
    "data/table.csv": "name\nAnn\n",
    "specs/a.spec": spec(
      'Load from file "data\\new\\test.txt" as "text"',
      'Append to "out\\notes.txt": "${text}"',
    ).replace("## One", "table: data\\table.csv\n## One"),
  });
  ends(await files.run("specs/ --reporter json"), 0);
  assert.match(files.read("out/notes.txt"), "from the file");
  assert.ok(files.has("out/reports/fresh/result.json"));
});

test.run();
