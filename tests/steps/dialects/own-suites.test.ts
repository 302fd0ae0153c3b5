import { test } from "uvu";
import * as assert from "uvu/assert";
import { page } from "../../docs/page.js";
import { ends, project, spec, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { block, check, simulate, table } from "./cases.js";

// What the tools' own suites and config files use, beyond their manuals.

const server = await serve({
  "/people": () => ({ people: [{ name: "Ann" }] }),
  "/authors": () => ({ authors: [{ id: 1 }] }),
  "/users": () => ({ id: 7 }),
  "/users/7": () => ({ id: 7 }),
  "/trips": () => ({ trips: [{ price: 5, code: "TRIP_101_TRIP_7" }, {}] }),
  "/__admin/requests": () => ({ meta: { total: 1 } }),
  "/line": (_, response) => void response.end("ok\n"),
  "/cookie": (_, response) => void response.setHeader("Set-Cookie", "a=1").end(),
});
const properties = `base_url = ${server.url}\n`;
const value = (text: string, claim: string) => `Assert value "${text}" ${claim}`;

test("godog makes random values and times", async () => {
  const word = (from: number, to: number, set: string, kind = "word") =>
    `I generate a random ${kind} having from "${from}" to "${to}" of "${set}" ${kind === "word" ? "characters" : "words"} and save it as "A"`;
  const number = (type: string, from: string, to: string) =>
    `I generate a random "${type}" in the range from "${from}" to "${to}" and save it as "A"`;
  const travel = (way: string) => `I generate current time and travel "${way}" "48h" in time and save it as "A"`;
  const formats = {
    "Format `Mon Jan _2 15:04:05.000 2006 -0700`": "Sat Mar  2 04:05:06.070 2030 -0330",
    "Format `Monday, January 2 '06 3:4:5.999PM Z07:00 002`": "Saturday, March 2 '30 4:5:6.07AM -03:30 061",
    "UTC.Format `20060102T150405Z0700 MST`": "20300302T073506Z UTC",
    Unix: "1898667306",
  };
  const time = 'I save "2030-03-02T04:05:06.070-03:30" as "T"';
  await check("godog", [
    `${word(5, 6, "russian")}\n${value("{{.A}}", 'matches "^[А-я]{5,6}$"')}`,
    `${word(2, 2, "emoji")}\n${value("{{.A}}", 'matches "^\\p{Emoji}{2}$"')}`,
    `${word(3, 3, "english", "sentence")}\n${value("{{.A}} ", 'matches "^([A-Za-z]{3,10} ){3}$"')}`,
    [word(3, 2, "english"), "The range from 3 to 2 is empty"],
    [word(1, 2, "klingon"), "is not a character set"],
    [word(1, 99_999_999, "english"), "is more than the limit"],
    `${number("int", "-3", "-2")}\n${value("{{.A}}", 'is one of "-3, -2"')}`,
    `${number("float", "1.5", "1.6")}\n${value("{{.A}}", 'matches "^1\\.[56]"')}`,
    [number("int", "1.5", "2"), "is not a whole number"],
    `I generate a random bool value and save it as "A"\n${value("{{.A}}", 'type "boolean"')}`,
    `${travel("backward")}\n${value("#{!{utc:%s} - {{.A.Unix}} - 172800}", 'matches "^\\d\\d?$"')}`,
    [travel("sideways"), "is not a direction"],
    ...Object.entries(formats).map(([method, text]) => `${time}\n${value(`{{.T.${method}}}`, `is "${text}"`)}`),
    [`I save "soon" as "T"\n${value("{{.T.Format `2006`}}", 'is "x"')}`, '"soon" is not a time'],
    [`${time}\n${value("{{.T.Format}}", 'is "x"')}`, "is not a known placeholder"],
    `I save "-7" as "N"\n${value("{{.N | printf `%2.f`}} {{.N | printf `%04d`}} {{.N | printf `%.1f`}}", 'is "-7 -007 -7.0"')}`,
    [`I save "x" as "N"\n${value("{{.N | printf `%d`}}", 'is "x"')}`, "cannot show"],
    ["I stop scenario execution", "The scenario was stopped"],
  ]);
});

test("godog tells formats, attaches only typed files, and has a debug mode", async () => {
  const bodies = { JSON: '{"a": 1}', YAML: "a: 1", XML: "<a/>", HTML: "<html><br></html>" };
  const has = (format: string, not = "") => `the response body should ${not}have format "${format}"`;
  const send = (form: string) =>
    `I prepare new "POST" request to "/echo" and save it as "R"\nI set following form for prepared request "R":${block(form)}\nI send request "R"`;
  const [debug] = await check(
    "godog",
    [
      'I save "x" as "KEPT"\nI print cache data\nI start debug mode\nRequest "GET" "/shown"\nI stop debug mode\nRequest "GET" "/hidden"',
      ...Object.entries(bodies).map(([own, body]) =>
        [simulate(body), ...Object.keys(bodies).map((each) => has(each, each === own ? "" : "not "))].join("\n"),
      ),
      `${simulate("hello")}\n${has("plain text")}\n${has("YAML", "not ")}`,
      [`${simulate("<a>")}\n${has("XML")}`, "The body is not XML"],
      [`${simulate("{}")}\n${has("JSON", "not ")}`, "The body is JSON"],
      [`${simulate("{}")}\n${has("JSNO", "not ")}`, "is not a format"],
      `${send("f: file://{{.CWD}}/note.txt")}\nAssert jsonpath "$.body" contains "hello"\nAssert jsonpath "$.headers.user-agent" is "gdutils"`,
      `I save "file://note.txt" as "F"\nWith header "User-Agent": "mine"\n${send('f: "{{.F}}"')}\nAssert jsonpath "$.body" is "f=file%3A%2F%2Fnote.txt"\nAssert jsonpath "$.headers.user-agent" is "mine"`,
    ],
    { properties, files: { "note.txt": "hello" } },
  );
  assert.match(debug, /KEPT = x.*\/shown/s);
  assert.not.match(debug, "/hidden");
  const [shown] = await check("godog", ['Request "GET" "/shown"'], { properties, env: { GODOG_DEBUG: "true" } });
  assert.match(shown, "/shown");
});

test("a malformed macro fails its step, and other braces stay text", async () => {
  const malformed = [
    "{{.A}",
    "{{- .A}}",
    "{{if .A}}",
    "{{A}}",
    "{{cache:A}}",
    "{{cache::A}",
    "{{Cache::A}}",
    "${preload[A]",
  ];
  await check(
    "godog, bdd-for-all, heat",
    [
      ...malformed.map((text) => [value(text, 'is not "x"'), "is a malformed macro"] as const),
      value("{{name}} {{B}} {{#each}} {{request.path}} $${path[a]", 'is not "x"'),
      `Store "unknown_placeholders" = "keep" in scenario\n${value("{{.A}", 'is not "x"')}`,
    ],
    { before: 'I save "1" as "A"' },
  );
});

test("bdd-for-all counts, and checks tables", async () => {
  const before = simulate({
    a: [
      { id: 1, ok: true, t: "x" },
      { id: 1, ok: false, t: "y" },
    ],
    none: null,
  });
  const elements = (not: string, ...rows: string[]) =>
    `the response should ${not}contain the following elements${table(...rows)}`;
  const paths = (not: string, row: string) => `the following path values should ${not}equal each other${table(row)}`;
  await check(
    "bdd-for-all",
    [
      'path "a.id" must occur only 2 times\npath "a" must occur more than 1 times\npath "a[0].t" must occur at most 1 times',
      'path "b" must occur only 0 times\npath "a" must occur less than 3 times',
      ['path "a.id" must occur at least 3 times', "a.id occurs 2 times, but at least 3 was expected"],
      ['path "b" must occur at most 5 times', "b was not found"],
      'the value "TRUE" must occur only 1 times for "a.ok"\nthe integer "1" must occur only 2 times for "a.id"',
      ['the value "x" must occur more than 1 times for "a.t"', 'In a.t, "x" occurs 1 time'],
      ['the float "x" must occur only 0 times for "a.t"', "is not a number"],
      'path "a.id" does contain duplicates\npath "a.t" does not contain duplicates',
      ['path "a.id" does not contain duplicates', "a.id has 1 more than once"],
      ['path "a.t" does contain duplicates', "a.t has no duplicates"],
      `${elements("", "a[0].id", "a[1].ok")}\n${elements("not ", "b", "none")}`,
      [elements("", "b", "a"), "b was not found"],
      [elements("not ", "a[0].id"), "occurs 1 time"],
      `${paths("", "a[0].id | a[1].id")}\n${paths("not ", "a[0].t | a[1].t")}`,
      [paths("", "a[0].t | a[1].t"), 'a[0].t is "x"'],
      [paths("not ", "a[0].ud | a[1].id"), "was not found"],
    ],
    { before },
  );
});

test("bdd-for-all builds bodies, and reads its config file", async () => {
  const post = (body: string) => `I'm a "My phone"\nI request POST "/echo"\n${body}`;
  const sent = (text: string) => `Assert jsonpath "$.body" is${block(text)}`;
  const values = (format: string, ...rows: string[]) => `I set the ${format} body from values${table(...rows)}`;
  const headers = (not: string, row: string) =>
    `the following header name/value combinations are ${not}equal${table(row)}`;
  const config = `bdd-for-all:
  request: {server: {host: "${server.url}"}, defaults: {headers: [{From: me}]}}
  consumers: [{My phone: JSON}]
  vars: {User: {Name: "A & <B>]]>"}}`;
  await check(
    "bdd-for-all",
    [
      `${post(values("JSON", "u[1].a | true", "u[0].a | 007", "l | [one, 2]", "t | a, b", "__proto__.x | 1"))}
Assert jsonpath "$.headers.content-type" is "application/json; charset=utf-8"
Assert jsonpath "$.headers.from" is "me"
Assert value "\${path[body]}" matches "^..u.: ?...a.: ?.007.., ?..a.: ?true.., ?.l.: ?..one., ?2., ?.t.: ?.a, b., ?.__proto__.: ?..x.: ?1..$"`,
      [values("JSON", "a | 1", "a.b | 2"), "does not fit in this body"],
      [values("JSON", "a[1] | 1", "b | 2"), "lacks one of its items"],
      `${post(values("XML", "r.a[0] | {{vars::User.Name}}", "r.a[1] | 2"))}\n${sent("<r><a>A &amp; &lt;B&gt;]]&gt;</a><a>2</a></r>")}`,
      [values("XML", "a | 1", "b | 2"), "needs one root element"],
      `${post(`I set the XML body to${block("<r>${part}<a>{{vars::User.Name}}</a><c><![CDATA[{{vars::User.Name}}]]></c></r>")}`)}
Save jsonpath "$.body" as "xml"
Simulate response body: "\${xml}"
Assert xpath "concat(//p, //a, //c)" is "1A & <B>]]>A & <B>]]>"`,
      `${post(headers("", "Content-Type | application/json"))}\n${headers("not ", "Content-Type | a/b")}`,
      [post(headers("not ", "X-None | 1")), "was not found"],
      [post(headers("", "Content-Type | a/b")), '"a/b" was expected'],
      ['I\'m a "Toaster"', 'There is no consumer named "Toaster"'],
      `${value("{{faker::idNumber.valid,ru::id}} {{faker::address.stateAbbr}}", 'matches "^\\d{3}-\\d\\d-\\d{4} [A-Z]{2}$"')}\n${value("{{cache::id}}", 'contains "-"')}`,
      [value("{{faker::name.nope,en-US}}", 'is not "x"'), "is not a kind of fake data"],
    ],
    { properties: "part = <p>1</p>", files: { "a.yml": config }, args: "--yaml-vars a.yml" },
  );
});

test("cucumber-api takes a grabbed value as the expected one", async () => {
  const has = (path: string, text: string) =>
    `the JSON response should have "${path}" of type string and value "${text}"`;
  const before = `${simulate({ a: "x", b: "x!", c: "{other}" })}\nI grab "a"`;
  await check("cucumber-api", [has("b", "{a}!"), has("c", "{other}"), [has("b", "{a}"), '"x" was expected']], {
    before,
  });
});

test("pytest-dsl's config has top-level variables and clients without sessions, and its $ is Python's", async () => {
  const request = (yaml: string) => `HTTP request${block(yaml)}`;
  const cookie = (client: string, claim: string) =>
    `${request(`{client: ${client}, url: /cookie}`)}\n${request(`{client: ${client}, url: /echo}`)}\nAssert jsonpath "$.headers.cookie" ${claim}`;
  const config = `host: ${server.url}
people: [{name: Ann}]
http_clients:
  kept: {name: kept, base_url: "\${host}", session: true, retry: {max_retries: 2, retry_on_status: [500]}}
  bare: {base_url: "\${host}", session: false}`;
  await check(
    "pytest-dsl",
    [
      value("${people[0].name}", 'is "Ann"'),
      cookie("kept", 'is "a=1"'),
      cookie("bare", "does not exist"),
      request("{client: kept, url: /line, asserts: [[body, matches, '^[o$]k$']]}"),
      [request("{client: kept, url: /line, asserts: [[body, matches, '^o$']]}"), "expected to match"],
    ],
    { files: { "a.yml": config }, args: "--yaml-vars a.yml" },
  );
  const typo = project({ "a.yml": "http_client: {a: {}}", "specs/a.spec": spec('Print "a"') });
  ends(await typo.run("specs --yaml-vars a.yml"), 2, 'Did you mean "http_clients"?');
});

test("the examples on HEAT's page run, and its steps can fail", async () => {
  const examples = [...page("coming-from/heat.md").matchAll(/```\w*\n(?:#[^*]*)?(\* .*?)\n```/gs)];
  assert.is(examples.length, 4);
  await check(
    "heat",
    [
      ...examples.map(([, steps]) => steps.replace(/^\* /gm, "")),
      ['Before step "A" = "1"\nRequest "GET" "/a"\nRequest "GET" "/${preload[A]}"', "has no value"],
      ['Save regexp "(\\d)" in "a" as "A"', "finds nothing"],
      ['Save occurrences of "" in "a" as "A"', "The pattern is empty"],
    ],
    { properties: `${properties}wiremock.PAY = ${server.url}` },
  );
});

test("the features on the pages run", async () => {
  for (const name of ["godog", "cucumber-api", "bdd-for-all"]) {
    const text = page(`coming-from/${name}.md`).replaceAll("http://localhost:8080", server.url);
    const [settings, feature] = ["properties", "gherkin"].map(
      (type) => text.split(`\`\`\`${type}\n`)[1].split("```")[0],
    );
    const folder = project({ "env/default/default.properties": settings, "features/a.feature": feature });
    ends(await folder.run("features/"), 0, totals(1, 0));
  }
});

test.run();
