import { readFileSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { body, cases, q, set, without } from "../http/cases.js";
import { ends, project, spec } from "../support/project.js";
import { serve } from "../support/server.js";

const bytes = Buffer.from([0, 255, 13, 10, 128]);
const server = await serve({
  "/v1/teapot": (_, response) => void response.writeHead(418, { "X-List": ["a, b", "c"] }).end('{"a":[1.50]}'),
  "/v1/bytes": (_, response) => void response.end(bytes),
  "/v1/csrf": ({ query }, response) => void response.writeHead(200, { "X-Guard": query.value }).end(),
  "/v1/moved": (_, response) => void response.writeHead(302, { Location: "/v1/here" }).end(),
});
const { passes, fails } = cases({
  properties: { base_url: `${server.url}/v1`, city: "Oslo", lenient_json_str_comparison: "True" },
  files: { "resources/greeting.txt": "Hello, ${city}", "out/old.txt": "unfinished" },
  env: { FROM_THE_SHELL: "not listed" },
});
const get = (url: string) => `Request "GET" ${q(url)}`;
const sent = (path: string, value: string) => `Assert jsonpath ${q(path)} is ${q(value)}`;

passes("a header is for the next request only, and the same name replaces it", [
  'With header "X-A": "1"',
  'With header "x-a": "2"',
  get("/echo"),
  sent("headers.x-a", "2"),
  get("/echo"),
  'Assert jsonpath "headers.x-a" does not exist',
]);
for (const [text, type] of [
  ['{ "a" : 1.0 }', "application/json"],
  ["[1]", "application/json"],
  ["{broken", "application/x-www-form-urlencoded"],
  ["5", "application/x-www-form-urlencoded"],
  ["a=é b\n", "application/x-www-form-urlencoded"],
]) {
  passes(`the body ${q(text)} is sent as typed, as ${type}`, [
    `With body ${q(text)}`,
    'Request "POST" "/echo"',
    sent("body", text),
    sent("headers.content-type", type),
    'Request "POST" "/echo"',
    sent("body", ""),
    sent("headers.content-length", "0"),
  ]);
}
passes("a content type that is set wins, and any method carries a body", [
  'With header "content-type": "text/xml"',
  'With header "Content-Length": "99"',
  'With body "{}"',
  'Request "delete" "/echo"',
  `Assert body includes ${q({ method: "DELETE", body: "{}", headers: { "content-type": "text/xml" } })}`,
]);
for (const [typed, url] of [
  ["users", "/v1/users"],
  ["/users/", "/v1/users/"],
  ["", "/v1"],
  ["?a=1", "/v1?a=1"],
  ["/a b/é?q=ü x#part", "/v1/a%20b/%C3%A9?q=%C3%BC%20x"],
  ["/a%2Fb/../100%?x=%2b+", "/v1/a%2Fb/../100%?x=%2b+"],
  ["//elsewhere.invalid/x", "/v1//elsewhere.invalid/x"],
  [`${server.url}/whole`, "/whole"],
]) {
  passes(`the URL "${typed}" is sent as ${url}`, [get(typed), sent("url", url)]);
}
passes("base_url keeps its query", [
  set({ base_url: `${server.url}/v1/?k=1` }),
  get("/a?b=2"),
  sent("url", "/v1/a?b=2&k=1"),
]);
fails("a relative URL needs base_url", [set({ base_url: "" }), get("/a")], "base_url is not set");
fails("base_url must be whole", [set({ base_url: "localhost:1" }), get("/a")], "not a full address");
fails("only http and https are spoken", [get("file:///a")], "is not the start of a web address");
fails("a URL is no method", ['Request "/a" "GET"'], "is not an HTTP method");
fails("a check needs a response", ['Assert status "200"'], "There is no response");

passes("any status is a response", [get("/teapot"), 'Assert status "418"']);
fails(
  "a wrong status shows the exchange",
  [get("/teapot"), 'Assert status "200"'],
  "The status is 418, but 200 was expected",
  "> GET http",
  "< 418",
);
passes("a header matches whole or by a part", [
  get("/teapot"),
  ["a, b", "b", "c"].map((value) => `Assert header "x-LIST": "${value}"`),
]);
fails("a header does not match by a piece", [get("/teapot"), 'Assert header "X-List": "a,"'], "To accept a part of it");
fails(
  "a missing header suggests the nearest",
  [get("/teapot"), 'Assert header "X-Lisp": "a"'],
  'Did you mean "X-List"?',
);
passes("a simulated body replaces only the body", [
  get("/teapot"),
  body([7]),
  sent("$[0]", "7"),
  'Assert status "418"',
]);
fails("a simulated body alone has no status", [body([7]), 'Assert status is not "500"'], "only a simulated body");

passes("the CSRF value follows the latest response that has one", [
  'Response CSRF header "x-guard"',
  'Request CSRF header "X-Echo"',
  get("/csrf?value=one"),
  get("/echo"),
  sent("headers.x-echo", "one"),
  get("/csrf?value=two"),
  get("/echo"),
  sent("headers.x-echo", "two"),
]);
passes("the CSRF value outlasts a scenario, and its header does not", [
  get("/echo"),
  'Assert jsonpath "headers.x-echo" does not exist',
  'Request CSRF header "X-Echo"',
  get("/echo"),
  sent("headers.x-echo", "two"),
]);

passes("Save keeps strings as they are, other JSON as JSON, and an element as XML", [
  body('{"s": "a\\"b", "o": {"n": 9007199254740993}}'),
  'Save jsonpath "s" as "s"',
  'Save jsonpath "o" as "o"',
  body('<a><b id="1">x</b></a>'),
  'Save xpath "//b" as "b"',
  'Save xpath "//b/@id" as "id"',
  `Assert value "\${s} \${o} \${b} \${id}" is ${q('a"b {"n":9007199254740993} <b id="1">x</b> 1')}`,
]);
fails(
  "Save needs one match",
  [body([1, 2]), 'Save jsonpath "$[*]" as "x"'],
  "has 2 matches, but exactly one was expected",
);
passes("Save file writes the bytes", [get("/bytes"), 'Save file "out/new/a.bin"'], (_, made) =>
  assert.equal(readFileSync(made.path("out/new/a.bin")), bytes),
);
passes(
  "Append adds lines",
  ['Append to "out/old.txt": "a"', 'Append to "out/old.txt": "b"', 'Append to "log/new.txt": "c"'],
  (_, made) => assert.equal([made.read("out/old.txt"), made.read("log/new.txt")], ["unfinished\na\nb\n", "c\n"]),
);
for (const step of [
  'Save file "../x"',
  'Append to "../x": "a"',
  'Load from file "../x" as "a"',
  'With file "a": "../x"',
  'With body from file "../x"',
  'With JSON body from "../x"',
  'Assert body matches schema "../x"',
]) {
  fails(`${step} stays in the project`, [body({}), step], "is outside the project");
}

passes("every form of Store stores", [
  'Store "a" "1"',
  'Store "b" = "2" in session',
  'Store "c" "3" in session',
  'Store "d" = "4" in spec',
  'Store "e" = "5" in scenario',
  'Store "f" "6" in scenario',
  'Load from file "resources/greeting.txt" as "g"',
  'Base64-encode "é?" as "h"',
  'Base64-decode "${h}" as "i"',
  'Assert value "${a}${b}${c}${d}${e}${f} ${g} ${h} ${i}" is "123456 Hello, Oslo w6k/ é?"',
]);
passes(
  "only the session and the spec outlast the scenario, and only the session the run",
  ['Assert value "${a}${b}${c}${d}${e:--}${f:--}${g:--}${h}" is "1234---w6k/"'],
  (_, made) => {
    assert.match(made.read("env/default/session.properties"), "c = 3");
    assert.not.match(made.read("env/default/session.properties"), /^[defg] =/m);
  },
);
fails("Base64-decode refuses other text", ['Base64-decode "a*b" as "x"'], "Base64");

passes(
  "the Print steps show what they name",
  [
    'With header "X-A": "1"',
    get("/teapot"),
    'Print "Hi ${city}"',
    `Pretty print ${q({ b: 1 })}`,
    "Print status",
    "Print headers",
    "Print body",
    "Print placeholders",
  ],
  "Hi Oslo",
  '{\n          "b": 1\n      }',
  "Status: 418",
  /Request headers:.*X-A: 1.*Response headers:.*X-List: c/s,
  '"a": [\n              1.50',
  "city = Oslo",
  without("FROM_THE_SHELL"),
);
fails("Pretty print needs JSON", ['Pretty print "{a"'], "is not valid JSON");
passes("requests and responses are not shown unasked", [get("/teapot")], without("> GET", "< 418"));
passes(
  "report_request and report_response show them",
  [set({ report_request: "TRUE", report_response: 1 }), 'With body "hello"', 'Request "PUT" "/teapot"'],
  /> PUT http.*hello.*< 418.*\{"a":\[1\.50\]\}/s,
);
passes("redirects are followed only when asked", [
  get("/moved"),
  'Assert status "302"',
  set({ follow_redirects: "True" }),
  get("/moved"),
  sent("url", "/v1/here"),
]);
fails("a flag is true or false", [set({ follow_redirects: "ture" }), get("/moved")], "neither true nor false");

test("session_properties moves the session file, and replace_whitespace_in_console changes printed text", async () => {
  const made = project({
    "env/default/a.properties": "session_properties = state/s.properties\nreplace_whitespace_in_console = _",
    "specs/a.spec": spec('Store "a" "1"', 'Print "one two"'),
  });
  ends(await made.run(), 0, "one_two");
  assert.match(made.read("state/s.properties"), "a = 1");
  assert.not.ok(made.has("env/default/session.properties"));
});

test.run();
