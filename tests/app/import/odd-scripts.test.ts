import fc from "fast-check";
import { test } from "uvu";
import { importPostman } from "../../../src/app/import/postman/import.js";
import { printedSpec } from "../../../src/app/import/printed.js";
import { ProjectFiles } from "../../../src/project/files.js";
import { fuzz } from "../../support/fuzz.js";
import { ends, project } from "../../support/project.js";

const VALUES = [
  ...[
    "a",
    "b",
    "0",
    "-1",
    "1.5",
    "1e99",
    '"x"',
    '""',
    '"{{v}}"',
    '"${v}\\n\\""',
    "null",
    "undefined",
    "true",
    "[]",
    "{}",
    "/a/g",
  ],
  ...["pm", "pm.response", "pm.response.code", "pm.response.json()", "pm.response.json().items", "pm.response.text()"],
  ...[
    "responseBody",
    "pm.request.url",
    "pm.request.body.raw",
    'pm.environment.get("v")',
    "new Date()",
    "moment()",
    "Math.random()",
  ],
];
const MEMBERS = "length id constructor __proto__".split(" ");
const METHODS =
  `map filter find some every forEach includes indexOf split join slice substring replace trim toString toFixed
  toLowerCase repeat padStart concat push sort format add toISOString test match hasOwnProperty`.split(/\s+/);
const FUNCTIONS =
  `JSON.parse JSON.stringify String Number parseInt btoa atob encodeURIComponent Object.keys Object.values
  Array.isArray Math.floor pm.variables.replaceIn pm.variables.get pm.response.headers.get _.random eval f`.split(
    /\s+/,
  );
const CHECKS = "eql equal not.eql include be.above be.oneOf have.property have.lengthOf have.keys match be.a".split(
  " ",
);
const OPERATORS = "+ - * / % === != < >= && || ?? in".split(" ");

/** Fills each `#` of a form with one of the parts, in their order. */
const form = (text: string, ...parts: (fc.Arbitrary<string> | string[])[]) =>
  fc
    .tuple(...parts.map((part) => (Array.isArray(part) ? fc.constantFrom(...part) : part)))
    .map((texts) => texts.reduce((filled, each) => filled.replace("#", () => each), text));

const { statement } = fc.letrec<{ value: string; statement: string }>((tie) => {
  const [value, inner] = [tie("value"), tie("statement")];
  const args = fc.array(value, { maxLength: 2 }).map(String);
  return {
    value: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: fc.constantFrom(...VALUES), weight: 10 },
      form("(#).#", value, MEMBERS),
      form("(#)[#]", value, value),
      form("(#).#(#)", value, METHODS, args),
      form("#(#)", FUNCTIONS, args),
      form("(# # #)", value, OPERATORS, value),
      form("(# #)", ["!", "-", "typeof"], value),
      form("(# ? # : #)", value, value, value),
      form("[#]", args),
      form("({ id: # })", value),
      form("`a${#}`", value),
      form("((b) => (#))", value),
    ),
    statement: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: form("pm.expect(#).to.#(#);", value, CHECKS, args), weight: 3 },
      form("# = #;", ["var a", "var b", "a", "a.id", "var { id: b }", "var [a]", 'tests["t"]'], value),
      form('pm.environment.set("v", #);', value),
      form(
        "#(#);",
        [
          "pm.response.to.have.status",
          "pm.response.to.have.jsonSchema",
          "pm.request.headers.add",
          "postman.setNextRequest",
        ],
        args,
      ),
      form('pm.test("t", () => { # });', inner),
      form("if (#) { # } else { # }", value, inner, inner),
      form("for (const b of #) { # }", value, inner),
      form("for (let b = 0; b < 2; b++) { # }", inner),
      form("(#).forEach((b) => { # });", value, inner),
      form("function f(b) { # return #; }", inner, value),
      form("pm.sendRequest(#, (a, b) => { # });", value, inner),
      form("setTimeout(() => { # }, #);", inner, value),
    ),
  };
});

test("any script becomes steps that exist, or a To do", async () => {
  const folder = project();
  const options = { files: new ProjectFiles(folder.dir, folder.dir), asProject: false, environments: [] };
  let count = 0;
  const scripts = fc.array(statement, { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(scripts, fc.constantFrom("test", "test", "prerequest"), async (lines, listen) => {
    const exec = ["var a = pm.response.json(), b = 1;", ...lines];
    const item = [{ request: "http://127.0.0.1/{{v}}", event: [{ listen, script: { exec } }] }];
    const text = JSON.stringify({ item, variable: [{ key: "v", value: "1" }] });
    folder.write(`specs/${count++}.spec`, await printedSpec(await importPostman({ name: "c.json", text }, options)));
  });
  await fc.assert(property, fuzz);
  ends(await folder.run("check specs/"), 0);
});

test.run();
