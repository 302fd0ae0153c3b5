import { createHash, createHmac } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { FAKE_KINDS, fakeKind } from "../../src/language/expression/fake-kinds.js";
import { cases } from "../http/cases.js";
import { ends, lacks, project, repository, scenarios, totals } from "../support/project.js";

const bytes = Buffer.from([0, 255, 13, 10, 128]);
const { passes, fails } = cases({ files: { "a.bin": bytes }, env: { TZ: "Asia/Tokyo" } });
const gives = (text: string, pattern: string) => `Assert value "${text}" matches "^${pattern}$"`;
const is = (text: string, expected: string) => `Assert value "${text}" is "${expected}"`;

passes("every kind of fake data gives text", [
  Object.keys(FAKE_KINDS).map((kind) => `Assert value "!{fake:${kind}}" does not match "^$|undefined|\\[object"`),
  gives("!{fake:email}", "[a-z]+\\.[a-z]+\\d{5}@example\\.com"),
  gives("!{fake:digits:6} !{fake:password:8} !{fake:Phone Number}", "\\d{6} \\w{8} \\d{3}-555-01\\d\\d"),
  'Assert value "!{fake:email}" is not "!{fake:email}"',
]);
fails("an unknown kind", ['Print "!{fake:emial}"'], "Did you mean !{fake:email}?");
fails("a count that is too large", ['Print "!{fake:words:10001}"'], "from 1 to 10,000");
fails("a count for a kind that has none", ['Print "!{fake:city:2}"'], "takes no count");
fails("a guess at the time", ['Print "!{timestamp}"'], "!{utc:%s%L}");
passes("digests, in Base64 and of files", [
  is("!{md5:a:b}", createHash("md5").update("a:b").digest("hex")),
  is("!{hmacsha256base64:k:é}", createHmac("sha256", "k").update("é").digest("base64")),
  is("!{sha256file:a.bin}", createHash("sha256").update(bytes).digest("hex")),
  is("!{hmacsha512filebase64:k:a.bin}", createHmac("sha512", "k").update(bytes).digest("base64")),
  is("!{base64file:a.bin}", bytes.toString("base64")),
]);
fails("a digest of a file outside the project", ['Print "!{sha1file:../a.bin}"'], "outside the project");
passes("milliseconds, and the zone's short name", [
  gives("!{utc:%s%L=%s%f}", "(\\d{13})=\\1(000)"),
  is("!{time:%Z}", "JST"),
]);

test("other tools' names find their kind, and the docs list each kind", () => {
  const names = ["$randomFirstName", "name.firstName", "company.name", "address.zipCode", "cat.name", "constructor"];
  assert.equal(names.map(fakeKind), ["first_name", "first_name", "company", "zip", undefined, undefined]);
  const page = readFileSync(join(repository, "docs/fake-data.md"), "utf8");
  for (const kind of Object.keys(FAKE_KINDS)) assert.match(page, `\`${kind}\``);
});

test("the printed seed repeats a scenario's data, also when it runs alone", async () => {
  const step = ['Print "<!{fake:email} !{fake:date_future}>"'];
  const made = project({
    "specs/a.spec": scenarios(step, step),
    "specs/b.spec": scenarios(step),
    "c.spec": scenarios(['Print "x"']),
  });
  const data = ({ stdout }: { stdout: string }) => stdout.match(/<\S+/g) ?? [];
  const first = await made.run();
  assert.is(new Set(data(first)).size, 3);
  const flag = /Fake data: (.*)/.exec(first.stdout)?.[1];
  assert.equal(data(await made.run(`specs/b.spec ${flag}`)), data(first).slice(2));
  assert.not.equal(data(await made.run("specs/b.spec")), data(first).slice(2));
  lacks(await made.run("c.spec"), "Fake data");
});

test("JSON and YAML files are data tables", async () => {
  const using = (file: string) => `# A\ntable: ${file}\n## One\n* Print "\${id}/\${who.name}/\${note}."\n`;
  const made = project({
    "a.json":
      '\ufeff[{"id": 9007199254740993, "who": {"name": "Ann"}, "note": null}, {"who": {"name": "Bo"}, "id": 1.50}]',
    "b.yml": 'rows:\n  - id: "007"\n    who: {name: Cy}\n    note: no\n',
    "specs/a.spec": using("a.json"),
    "specs/b.spec": using("b.yml"),
  });
  ends(
    await made.run(),
    0,
    "9007199254740993/Ann/null.",
    "1.50/Bo/.",
    "007/Cy/no.",
    'Row 2 has no "note"',
    totals(3, 0),
  );
  const bad = {
    "[]": "has no rows",
    "[1]": "Row 1 of 1.json has no named columns",
    '{"a": 1}': "is not a list of rows",
    "[{": "is not valid JSON",
  };
  const files = Object.keys(bad).flatMap((text, at) => [
    [`${at}.json`, text],
    [`specs/${at}.spec`, using(`${at}.json`)],
  ]);
  ends(await project(Object.fromEntries(files)).run(), 2, ...Object.values(bad));
});

test.run();
