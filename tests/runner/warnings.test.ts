import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, lacks, type Outcome, project, scenarios, spec } from "../support/project.js";
import { serve } from "../support/server.js";

const server = () => serve({ "/status": ({ query }, response) => void response.writeHead(Number(query.is)).end("{}") });

/** The lines of `file` that have a warning. */
function warned({ output }: Outcome, file: string) {
  return [
    ...new Set(
      [...output.matchAll(/^(\S+):(\d+):\d+: warning:/gm)].flatMap(([, name, line]) =>
        name === file ? Number(line) : [],
      ),
    ),
  ];
}

/** Runs `text` as `file`. Exactly the lines that start with a ! must have a warning. */
async function marked(file: string, text: string, others: Record<string, string> = {}) {
  const outcome = await project({ ...others, [file]: text.replace(/^!/gm, "") }).run();
  const expected = text.split("\n").flatMap((line, at) => (line.startsWith("!") ? at + 1 : []));
  assert.equal(
    warned(outcome, file).sort((a, b) => a - b),
    expected,
    outcome.output,
  );
  return outcome;
}

test("braces around a known name, and a saved + or & in a query", async () => {
  const properties = `base_url = ${(await server()).url}\nid = 7\nL = 1\nuser = {"id": 7}`;
  const text = String.raw`# A
| shop |
|------|
| 1    |
## Mistakes
!* Request "GET" "/things/{{id}}/{id}"
!* Request "GET" "/shops/{{ shop }}"
!* With header "Authorization": "Bearer {id}"
!* With JSON body
  """
  {"id": "{{user.id}}"}
  """
* Request "POST" "/things"
!* Assert body does not contain "x/{id}"
* Store "since" = "10:00+01:00" in scenario
!* Request "GET" "/things?a=1&since=$[since]"
## Meant
* Request "GET" "/things/{unknown}/{$[:-id]}/%7Bid%7D/{PATH}?fields=posts{id}&query={id}"
* With JSON body "{\"query\": \"{ me {id} }\", \"a\": {\"b\": {}}}"
* Request "POST" "/graphql"
* With GraphQL query "{ user(id: 1) {id} }"
* Request "POST" "/graphql"
* Assert body contains " {id} "
* Assert body does not match "^\p{L}$"
* Simulate response body: "{\"href\": \"/users/{id}\"}"
* Store "query" = "a=1&b=x+y" in scenario
* Request "GET" "/things?$[query]"
* Request "GET" "/things/$[query]?q=!{urlencode:a b}&r=a+b"
`.replace(/\$\[(.*?)\]/g, "$${$1}");
  const outcome = await marked("specs/a.spec", text, { "env/default/a.properties": properties });
  ends(outcome, 0, '* Request "GET" "/things/${id}/${id}"', '* With query "since": "${since}"', '"/things?a=1"');
});

test("a space that urlencode escapes in a path", async () => {
  const api = await server();
  const text = `# A
## Mistake
!* Request "GET" "/files/!{urlencode:a b}"
## Meant
* Request "GET" "/files/!{pathencode:a b#1}?q=!{urlencode:a b}"
* Request "GET" "/files/!{urlencode:a+b}"
* Request "GET" "/files/!{base64:a >}?q=!{urlencode:a b}"
`;
  const outcome = await marked("specs/a.spec", text, { "env/default/a.properties": `base_url = ${api.url}` });
  ends(outcome, 0, "write pathencode in place of urlencode");
  assert.is(api.requests[1].url, "/files/a%20b%231?q=a+b");
});

test("an error status that nothing checks", async () => {
  const others = { "env/default/a.properties": `base_url = ${(await server()).url}` };
  const text = `# A
* Request "DELETE" "/status?is=404"
* Request "GET" "/sign-in"
* Assert status "200"
## Checks nothing
!* Request "GET" "/status?is=500"
* Print body
!* Request "DELETE" "/status?is=404"
## Checks something
* Request "POST" "/status?is=409"
* Request "GET" "/status?is=404"
* Assert status "404"
## Redirect
* Request "GET" "/status?is=302"
___
!* Request "DELETE" "/status?is=403"
* Request "DELETE" "/status?is=410"
* Request "GET" "/status?is=404"
* Assert status "404"
!* Request "POST" "/status?is=404"
`;
  ends(await marked("specs/a.spec", text, others), 0, "got the status 500, and the scenario checks nothing");
});

test("a body longer than its Content-Length", async () => {
  const raw = createServer((socket) =>
    socket.once("data", () => socket.end("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok, then not")),
  );
  await once(raw.listen(0, "127.0.0.1").unref(), "listening");
  const url = `http://127.0.0.1:${(raw.address() as { port: number }).port}`;
  const p = project({ "specs/a.spec": spec(`Request "GET" "${url}"`, 'Assert body is "ok"') });
  ends(await p.run("specs/ --strict"), 1, "longer than its Content-Length of 2");
});

test("lines and files that will not run as they seem to", async () => {
  const text = `# A
!tag: smoke, slow tests
Tag: the label that a reader gives to a book.
## One
* Print "a"
!- Assert jsonpath "$.a" is really "b"
!- Asert status "200"
!1. Reqest "GET" "/a"
!- Assert status 200
- Assert that the "name" is kept
- Request "GET" is refused for guests
- Store "Oslo" has two branches
- Status "paid"
- Point "A"
- GET /users
- Wait 2 days
- Print the receipt
- Wait for "done"
`;
  const others = { "specs/b.md.txt": "", "env/test.properties.txt": "", ".env.txt": "", "specs/notes.txt": "" };
  const outcome = await marked("specs/a.spec", text, others);
  ends(
    outcome,
    0,
    "Write: tags: smoke, slow tests",
    '* Assert status "200"',
    "to b.md\n",
    "to .env\n",
    "to test.properties\n",
  );
  lacks(outcome, "notes.txt");
});

test("properties that are not what they seem, and near misses of settings", async () => {
  const text = String.raw`!a = CORP\ann
!b = CORP\tom
!c = data\new.csv
!d = "Ann"
!e = 'Ann'
!f = 20 # per page
!g = 20 #seconds
!h = {{user}}/x
!db_password = violet$user-kettle
!api_secret = green\kettle
!timout = 5s
!BASE_URL = http://a
!client.bank.baseurl = http://a
!auth.tpye = basic
!headers.Accept = text/plain
!stirct = true
user = ann
i = C:\\temp\\new
j = one\ntwo
k = #ff0000
l = 1px solid #fff
m = Order #12
n = Hello #team
o = \"meant"
p = 20 \# meant
q = "a" and "b"
r = {"a": {"b": 1}}
s = #{1 + 1} and #{2 + 2}
etag = "abc"
password = abc#def$nothing
other_password = $user
my_password = pa$$user
reporter = ann
base_url2 = http://b
district = north
proxy_user = ann
client.bank.timeout = 5s
header.Accept = text/plain
`;
  const outcome = await marked("env/default/a.properties", text, {
    "specs/a.spec": scenarios(['Print "a"'], ['Print "${reporter}"']),
  });
  ends(outcome, 0, String.raw`b = CORP\\tom`, "d = Ann\n", "f = 20\n", "client.bank.base_url =");
  lacks(outcome, "violet", "kettle", "$user");
});

test.run();
