import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseDoc } from "../../../src/apis/catalog/doc.js";
import { endpointNames } from "../../../src/apis/catalog/names.js";
import { openWorkspace } from "../../../src/app/workspace/workspace.js";
import { Failure } from "../../../src/base/problems/failure.js";
import { fuzzWith } from "../../support/fuzz.js";
import { ends } from "../../support/project.js";
import { catalog, doc } from "./support.js";

const fuzz = fuzzWith(7);
const parse = (text: string) => parseDoc(text, "lend", "api/lend.md");

const PLAIN = `/loans/{member_id}
Lend a café's book
POST https://library.test/loans/{member_id}
Content type
| application/json
Headers
| Name | Type | Description |
|---|---|---|
| X-Desk | string | Which desk |
Parameters
| Name | Type | Required | Description |
|---|---|---|---|
| member_id | string | yes | Who borrows |
| remind | boolean | no | Send a reminder |
Body payload
| Name | Type |
|---|---|
| __v__ | number |
| titles | array<string> |
Response
{"loan": 4}
`;

const field = (name: string, type: string, required = false, description = "") => ({
  name,
  type,
  required,
  description,
});
const EXPECTED = {
  name: "lend",
  path: "/loans/{member_id}",
  description: "Lend a café's book",
  method: "POST",
  url: "https://library.test/loans/{member_id}",
  contentType: "application/json",
  headers: [field("X-Desk", "string", false, "Which desk")],
  parameters: [field("member_id", "string", true, "Who borrows"), field("remind", "boolean", false, "Send a reminder")],
  bodyFields: [field("__v__", "number"), field("titles", "array<string>")],
  responseExample: '{"loan": 4}',
  fileName: "lend.md",
};

const titled = (write: (title: string) => string) =>
  PLAIN.replace(/^(Content type|Headers|Parameters|Body payload|Response)$/gm, write);
const SPELLINGS = {
  "plain titles": PLAIN,
  "non-breaking spaces": PLAIN.replaceAll(" ", "\u00a0"),
  headings: `# ${titled((title) => `\n## ${title}\n`)}`,
  "underlined titles": titled((title) => `\n${title}\n-----\n`),
  "bold capitals with a colon": titled((title) => `**${title.toUpperCase()}:**`),
  "a closing | after the content type": PLAIN.replace("json\n", "json |\n"),
  "the content type on its title's line": PLAIN.replace(
    "Content type\n| application/json",
    "Content-Type: `application/json`",
  ),
  "tables without a rule": PLAIN.replace(/^\|-.*\n/gm, ""),
  "tables without outer bars": PLAIN.replace(/^\| ?(.*?) ?\|$/gm, "$1"),
  "a blank line after every line": PLAIN.replaceAll("\n", "\n\n"),
  "code marks and escapes": PLAIN.replace("| member_id", "| member\\_id")
    .replace("remind ", "`remind` ")
    .replace(/POST (.*)/, "**POST** `$1`"),
  "a fenced method line and example": PLAIN.replace(/^(POST .*|\{"loan.*)$/gm, "```\n$1\n```"),
  "front matter and comments": `---\ntitle: x\n---\n<!--\nGET https://old.test/\n-->\n${PLAIN.replace("| remind", "<!-- | gone | string | -->\n| remind")}`,
  "a response with headers of its own": `${titled((title) => `## ${title}`).replace('{"loan": 4}', '```json\n{"loan": 4}\n```')}### Headers\n| Name |\n|---|\n| ETag |\n`,
  "a section that is not ours": `${titled((title) => `## ${title}`).replace("## Body", "## Errors\n| Name |\n|---|\n| late |\n## Body")}`,
};
for (const [name, text] of Object.entries(SPELLINGS))
  test(`a doc reads the same with ${name}`, async () => assert.equal(await parse(text), EXPECTED));

test("columns are found by name, and required has four spellings", async () => {
  const rows = ["Yes", "TRUE", "y", "required", "no", "optional", ""].map((word, at) => `|${word}|int|p${at}|`);
  const endpoint = await parse(
    ["GET https://a.test/x", "parameters", "|REQUIRED|Type|name|", "|-|-|-|", ...rows].join("\n"),
  );
  assert.equal(
    endpoint?.parameters,
    [true, true, true, true, false, false, false].map((is, at) => field(`p${at}`, "int", is)),
  );
});

test("only the method line is needed, and it may be relative", async () => {
  const endpoint = await parse("# Find a member\n\nGET /members/{id}\n");
  assert.equal(
    [endpoint?.path, endpoint?.description, endpoint?.url],
    ["/members/{id}", "Find a member", "/members/{id}"],
  );
});

test("the method line wins over a mention, and a curl example is none", async () => {
  assert.is((await parse("/a\nLike GET https://a.test/b\nPUT https://a.test/a"))?.method, "PUT");
  assert.is(await parse("# Read me\nTry curl -X DELETE https://a.test/all, or GET /users first."), undefined);
});

test("any text gives an endpoint, none, or an error with its place", () => {
  const piece = fc.oneof(
    fc.constantFrom(...PLAIN.split("\n"), "```", "<!--", "-->", "---", "|", "||", "# x", ""),
    fc.string(),
  );
  const holds = async (lines: string[]) => {
    const endpoint = await parse(lines.join("\n")).catch((error) =>
      assert.ok(error instanceof Failure && error.explanation.span),
    );
    if (endpoint) assert.ok(endpoint.url && [...endpoint.headers, ...endpoint.bodyFields].every(({ name }) => name));
  };
  return fc.assert(fc.asyncProperty(fc.array(piece, { maxLength: 30, size: "max" }), holds), fuzz);
});

test("field names come back as they were written", () => {
  const names = fc.uniqueArray(fc.stringMatching(/^[a-zA-Z_$][\w.$-]{0,12}(\[\])?$/), { minLength: 1 });
  const holds = async (written: string[]) => {
    const endpoint = await parse(doc("POST /a", { body: written.map((name) => `${name} string`) }));
    assert.equal(
      endpoint?.bodyFields.map(({ name }) => name),
      written,
    );
  };
  return fc.assert(fc.asyncProperty(names, holds), fuzz);
});

test("other encodings, line ends and extensions give the same config", async () => {
  const saved = {
    "bom.md": `\ufeff${PLAIN}`,
    "crlf.MD": PLAIN.replaceAll("\n", "\r\n"),
    "cr.md": PLAIN.replaceAll("\n", "\r"),
    "utf16.md": Buffer.from(`\ufeff${PLAIN.replaceAll("\n", "\r\n")}`, "utf16le"),
    "ansi.md": Buffer.from(PLAIN, "latin1"),
  };
  const folder = catalog({ "plain.md": PLAIN, ...saved });
  ends(await folder.run("api generate --dir ."), 0, "ansi.md:1:1: warning: This file is not UTF-8");
  for (const file of Object.keys(saved))
    assert.is(
      folder.read(`config/${file.slice(0, -3)}.json`).replace(file, "plain.md"),
      folder.read("config/plain.json"),
    );
});

test("a broken doc is named with its place, and the rest still works", async () => {
  const folder = catalog({
    "api/good.md": PLAIN,
    "api/README.md": "# About\n",
    "api/nameless.md": PLAIN.replace("| Name | Type |\n", "| What | Type |\n"),
    "api/shifted.md": PLAIN.replace("| number |", "| number | null |"),
    "api/word.md": "PK\x03\x04",
  });
  ends(
    await folder.run("api list"),
    2,
    "good  POST /loans/{member_id} - Lend a café's book",
    "api/README.md:1:1: warning: Skipped: this file has no method line",
    "api/nameless.md:16:1: error: This table has no Name column",
    "api/shifted.md:18:1: error: This row has 3 cells",
    "api/word.md:1:1: error:",
  );
});

test("the editor gets the names that can be read, and follows changes", async () => {
  const folder = catalog({ "api/lend.md": PLAIN, "api/word.md": "PK\x03\x04" });
  const { scenario } = await openWorkspace({ cwd: folder.dir, os: {} });
  assert.equal(await endpointNames(scenario), [
    { name: "lend", summary: "POST /loans/{member_id} - Lend a café's book" },
  ]);
  folder.write("api/lend.md", "GET /loans");
  folder.write("api/ask.md", "GET /ask");
  assert.equal(
    (await endpointNames(scenario)).map(({ summary }) => summary),
    ["GET /ask", "GET /loans"],
  );
  scenario.store("catalog", "nowhere");
  assert.equal(await endpointNames(scenario), []);
});

test.run();
