import { test } from "uvu";
import { body, q } from "../../http/cases.js";
import { ends, project, spec } from "../../support/project.js";

const text = `${"a".repeat(50)}!`;
const list = body([{ s: text }]);
const ENDLESS = {
  "a check": [`Assert value "${text}" does not match "^(a+)+$"`],
  "a subject": [body(text), 'Assert regex "^(a|a)*$" does not exist'],
  "many repeats": [`Assert value "${"a".repeat(5000)}" does not match "a*a*a*a*b"`],
  "=~": [list, `Assert jsonpath "$[?(@.s =~ '^(a+)+$')]" does not exist`],
  "match()": [list, `Assert jsonpath "$[?match(@.s, '(a+)+')]" does not exist`],
  "jsonpath-plus": [list, 'Assert jsonpath "$[?(@.s.match(/^(a+)+$/))]" does not exist'],
  "a schema": [body({ [text]: 1 }), `Assert body matches schema ${q({ patternProperties: { "^(a+)+$": false } })}`],
  "an ignored path": [list, `Assert body matches snapshot "a" ignoring "$[?match(@.s, '(a+)+')]"`],
  "a JSON path": [
    body(`${"[".repeat(30)}${"]".repeat(30)}`),
    `Assert jsonpath "$${"[0,0,0]".repeat(25)}.b" does not exist`,
  ],
  "an XPath": [body(`<a>${"<b/>".repeat(200)}</a>`), 'Assert xpath "//b[//b[//b[//b[//c]]]]" does not exist'],
};

// Each takes the whole limit, so they run side by side.
const runs = Object.entries(ENDLESS).map(([name, steps]) => ({
  name,
  done: project({ "specs/a.spec": spec(...steps) }).run("specs/", { node: ["--max-old-space-size=200"] }),
}));
for (const { name, done } of runs)
  test(`endless work in ${name} is stopped`, async () => ends(await done, 1, "took longer than the limit of 5 s"));

test.run();
