import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { check, simulate } from "./cases.js";

test("JSON paths may be spelt as in Python", async () => {
  const before = simulate({ a: [{ id: 1, t: "red", ok: true }, { id: "2", t: "dark-red" }, {}], "a b": 5, w: "t😀" });
  const finds = {
    "$.a.[0].id": "1",
    "$.'a b'": "5",
    "$..'a b'": "5",
    "$.a[?(id == 2)].t": "dark-red",
    "$.a[?(id != 2)]..t": "red",
    "$.a[?(@.t == dark-red)].id": "2",
    "$.a.[?(t = red & ok == True)].id": "1",
    "$.a[?(ok)].id": "1",
    "$.w.`len`": "2",
    "$.a[0].`len`": "3",
  };
  await check(
    "",
    [
      ...Object.entries(finds).map(([path, text]) => `Assert jsonpath "${path}" is "${text}"`),
      'Assert jsonpath "$.a[?(id != 2)]" exists "1"',
      ['Assert jsonpath "$.a[?(red == @.t)]" does not exist', "is malformed"],
      ['Assert jsonpath "$.a.[" does not exist', "is malformed"],
    ],
    { before },
  );
});

test("a value is also known by Python's spelling", async () => {
  const json = simulate({ on: true, no: null, user: { role: "admin", note: "it's" }, tags: ["a", 1], word: "x" });
  const xml = simulate("<r on='TRUE'><a>False</a><a>2</a></r>");
  const spellings = { on: "True", no: "None", user: `{'role': 'admin', 'note': \\"it's\\"}`, tags: "'a', 1" };
  await check("", [
    ...Object.entries(spellings).flatMap(([name, text]) => [
      `${json}\nAssert jsonpath "$.${name}" contains "${text}"`,
      [`${json}\nAssert jsonpath "$.${name}" does not contain "${text}"`, "expected not to contain"] as const,
    ]),
    `${json}\nAssert jsonpath "$.word" does not contain "'x'"`,
    `${xml}\nAssert xpath "//a[1]/node()" type "boolean"\nAssert xpath "//@on" type "boolean"`,
    ['Assert value "False" type "boolean"', "of type string"],
    `${xml}\nAssert xpath "count(//a)" = "2.0"\nAssert xpath "count(//a)" is "2"\nAssert xpath "boolean(//a)" = "True"`,
    [`${xml}\nAssert xpath "count(//a)" != "2.0"`, "any other value"],
    [`${xml}\nAssert xpath "count(//a)" does not contain "2.0"`, "expected not to contain"],
    [`${xml}\nAssert xpath "count(//a)" contains "0"`, "expected to contain"],
    [`${xml}\nAssert xpath "string(//a[2])" = "2.0"`, "2.0 was expected"],
  ]);
});

test("--only keeps the other specs apart, and --skip-save keeps the record", async () => {
  const waiting = [];
  const server = await serve({
    "/meet": (_, response) => {
      if (waiting.push(response) === 2) for (const each of waiting) each.end();
    },
  });
  const tagged = `# A\ntags: quick\n## One\n* Request "GET" "${server.url}/meet"\n* Request "GET" "${server.url}/left"\n`;
  const folder = project({
    "specs/a.spec": tagged,
    "specs/b.spec": tagged,
    "specs/c.spec": spec(`Request "GET" "${server.url}/alone"`, 'Assert status "500"'),
  });
  ends(await folder.run("specs -p --only quick"), 1, totals(2, 1));
  assert.is(server.sent().at(-1), "GET /alone");
  folder.write("other.spec", spec('Print "a"'));
  ends(await folder.run("other.spec --skip-save"), 0);
  ends(await folder.run("--failed"), 1, totals(0, 1));
});

test.run();
