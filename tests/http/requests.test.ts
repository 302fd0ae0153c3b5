import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec, totals } from "../support/project.js";
import { serve } from "../support/server.js";
import { cases, q, set, table, without } from "./cases.js";

const bytes = Buffer.from(Array.from({ length: 256 }, (_, at) => at));
const server = await serve({
  "/raw": ({ rawHeaders }) => rawHeaders.join("|"),
  "/hex": (request) => ({ hex: request.bytes.toString("hex"), type: request.headers["content-type"] }),
  "/form": async (request) => {
    const form = await new Response(request.bytes, {
      headers: { "content-type": `${request.headers["content-type"]}` },
    }).formData();
    return Promise.all(
      [...form].map(async ([name, value]) =>
        typeof value === "string"
          ? [name, value]
          : [name, value.name, value.type, Buffer.from(await value.arrayBuffer()).toString("hex")],
      ),
    );
  },
  "/silent": () => undefined,
});
const { passes, fails, skips } = cases({
  properties: { base_url: server.url, total: 5 },
  files: {
    "resources/é a.png": bytes,
    "resources/empty.txt": "",
    "resources/user.json": '{"name": "${name}", "total": ${total}}',
    "resources/user.yaml": 'name: ${name}\ntotal: ${total}\ntext: "${total}"\nid: 9007199254740993',
    "resources/broken.json": '{"a": 1,}',
  },
});
const [GET, POST] = ['Request "GET" "/echo"', 'Request "POST" "/echo"'];
const sent = (path: string, value: string) => `Assert jsonpath ${q(path)} is ${q(value)}`;
const hostile = 'a", "admin": true, \\\n: b';

passes("query values are escaped once, and added to the URL's own", [
  'With query "a b": "%20&+#é"',
  "With query",
  table(["t", "1"], ["t", ""]),
  'Request "GET" "/echo?own=%2F"',
  sent("url", "/echo?own=%2F&a%20b=%2520%26%2B%23%C3%A9&t=1&t="),
]);
passes("headers in a table keep their case, order and repeats", [
  "With headers",
  table(["X-a", "1"], ["X-a", "2"]),
  'Request "GET" "/raw"',
  'Assert body contains "X-a|1|X-a|2"',
]);
fails("a table needs its header", ["With headers", "   |X-A|1|", "   |X-B|2|"], "|name|value| was expected");
fails("a line break cannot add a header", ['With header "X-A": "1\\nX-Admin: 1"'], "holds a line break");
fails("nor can one in Use header", ['Use header "X-A": "1\\n"'], "holds a line break");
fails("nor one in a token", ['Use bearer token "a\\nb"'], "holds a line break");
fails("a header's name is checked", ['With header "X-A:": "1"'], "cannot be a header's name");
passes("cookies are joined", [
  'With header "Cookie": "a=1"',
  'With cookie "b": "2"',
  GET,
  sent("headers.cookie", "a=1; b=2"),
]);
fails("a cookie cannot add another", ['With cookie "a": "1; admin=1"'], "would start another cookie");

passes("a JSON body is sent as typed", [
  `With JSON body ${q('{ "n" : 1.50 }')}`,
  POST,
  sent("body", '{ "n" : 1.50 }'),
  sent("headers.content-type", "application/json"),
]);
for (const step of [
  `With JSON body ${q('{"name": "${name}", "total": ${total}}')}`,
  'With JSON body from "resources/user.json"',
]) {
  passes(`a placed value stays a value: ${step}`, [
    set({ name: hostile }),
    step,
    POST,
    sent("body", `{"name": ${JSON.stringify(hostile)}, "total": 5}`),
  ]);
}
passes("a YAML template is sent as JSON", [
  set({ name: hostile }),
  'With JSON body from "resources/user.yaml"',
  POST,
  sent("body", `{"name":${JSON.stringify(hostile)},"total":5,"text":"5","id":9007199254740993}`),
]);
fails(
  "a value outside quotes cannot add a member",
  [set({ n: '1, "admin": true' }), `With JSON body ${q('{"n": ${n}}')}`],
  "is not a JSON value",
);
fails("a JSON body must be JSON", ['With JSON body "{a: 1}"'], "The body is not valid JSON");
fails("so must a template", ['With JSON body from "resources/broken.json"'], "resources/broken.json is not valid JSON");

passes("a form is URL-encoded", [
  'With form field "a b": "é&="',
  "With form",
  table(["z", "00420"], ["z", "2"]),
  POST,
  sent("body", "a+b=%C3%A9%26%3D&z=00420&z=2"),
]);
passes("a form with a file is multipart", [
  'With form field "note": "é"',
  'With file "picture": "resources/é a.png"',
  'With file "none": "resources/empty.txt"',
  'Request "POST" "/form"',
  `Assert body = ${q([
    ["note", "é"],
    ["picture", "é a.png", "image/png", bytes.toString("hex")],
    ["none", "empty.txt", "text/plain", ""],
  ])}`,
]);
passes("a field's name cannot end its header", [
  `With file ${q('a"\nX: 1')}: "resources/empty.txt"`,
  POST,
  'Assert jsonpath "body" contains "a%22%0AX: 1"',
]);
passes("a file body is its bytes", [
  'With body from file "resources/é a.png"',
  'Request "PUT" "/hex"',
  `Assert body = ${q({ hex: bytes.toString("hex"), type: "image/png" })}`,
]);
fails("a missing upload is named", ['With file "a": "resources/none.txt"'], "resources/none.txt");
fails("a folder is no upload", ['With body from file "resources"'], "it is a folder");
fails(
  "a body and a form cannot both be sent",
  ['With body "a"', 'With form field "b": "1"', POST],
  "both a body and a form",
);

passes("a GraphQL query is not evaluated, and its variables are", [
  'With GraphQL query "query ($total: Int) { a(n: $total) }"',
  `With GraphQL variables ${q('{"total": ${total}}')}`,
  POST,
  sent("body", '{"query":"query ($$total: Int) { a(n: $$total) }","variables":{"total": 5}}'),
]);
fails("variables need a query", ['With GraphQL variables "{}"', POST], "but no query");
fails("variables are an object", ['With GraphQL variables "[1]"'], "must be a JSON object");

fails("With timeout ends a wait", ['With timeout "50ms"', 'Request "GET" "/silent"'], "within the timeout of 50 ms");
fails("so does the setting", [set({ timeout: 0.05 }), 'Request "GET" "/silent"'], "within the timeout of 50 ms");
fails("a duration is checked", ['With timeout "soon"'], "is not a duration");
fails("so is a wait", ['Wait "-1"'], "is not a duration");
passes("Wait waits", [
  'Store "start" = "!{time:%s%f}" in scenario',
  'Wait "30ms"',
  'Assert value "#{!{time:%s%f} - ${start}}" is at least "25000"',
]);

passes("Use lasts for the scenario, and With wins over it", [
  'Use header "X-A": "1"',
  'Use bearer token "abc"',
  'With header "x-a": "2"',
  GET,
  sent("headers.x-a", "2"),
  GET,
  sent("headers.x-a", "1"),
  sent("headers.authorization", "Bearer abc"),
  'Use basic authentication "ann": "é:1"',
  "Without authentication",
  GET,
  'Assert jsonpath "headers.authorization" does not exist',
  GET,
  sent("headers.authorization", "Basic YW5uOsOpOjE="),
]);
passes("and no longer", [GET, 'Assert jsonpath "headers.x-a" does not exist'], without("warning"));
fails("an empty token is refused", ['Use bearer token " "'], "The token is empty");
passes("a sign-in in the address is sent, unless a step gives another", [
  set({ base_url: server.url.replace("//", "//ann:a%40b@") }),
  GET,
  sent("headers.authorization", `Basic ${btoa("ann:a@b")}`),
  'Use bearer token "abc"',
  GET,
  sent("headers.authorization", "Bearer abc"),
]);
passes(
  "a With step that no request used gets a warning",
  [GET, 'With query "a": "1"'],
  "warning: No request came after this step",
);

passes("a recorded response can be read later", [
  'Request "GET" "/first"',
  'Record response as "r"',
  GET,
  'Assert value "${response[r].path[url]} ${response[r].status} ${response[r].header[content-type]}" is "/first 200 application/json"',
]);
fails(
  "an unknown recording is named",
  [GET, 'Assert value "${response[r].status}" is "200"'],
  'No response was recorded as "r"',
);

const neverSent = () => assert.not.ok(server.sent().includes("GET /skipped"));
skips("Skip scenario if", ['Skip scenario if "a" = "a"', 'Request "GET" "/skipped"'], neverSent);
skips(
  "Skip scenario unless",
  ['Skip scenario unless "a" = "b"', 'Request "GET" "/skipped"'],
  '"a" is not "b"',
  neverSent,
);
passes(
  "a scenario goes on when neither holds",
  ['Skip scenario if "a" = "b"', 'Skip scenario unless "a" = "a"', 'Print "went on"'],
  "went on",
);

passes(
  "Print curl shows the last request",
  ['With body "a=1"', POST, "Print curl"],
  /curl -X POST .*\/echo'.* --data-raw 'a=1'/,
);
passes(
  "among With steps, it shows the next",
  [GET, 'With body "b=2"', "Print curl", POST],
  "--data-raw 'b=2'",
  without("-X GET"),
);

test("teardown runs after a skip", async () => {
  const text = `${spec('Skip scenario if "a" = "a"')}___\n* Print "cleaned up"\n`;
  ends(await project({ "specs/a.spec": text }).run(), 0, totals(0, 0, 1), "cleaned up");
});

test.run();
