import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, spec } from "../../support/project.js";
import { serve } from "../../support/server.js";
import { block, type Case, check, simulate, table } from "./cases.js";

const BOOKS = {
  books: [
    { id: 1, tag: "sea", cost: 4 },
    { id: 2, tag: "sky", cost: 6 },
  ],
  z: null,
  ok: true,
  text: "{{vars::base_url}}",
};
const is = (path: string, text: string) => `Assert jsonpath "${path}" is${block(text)}`;

function library() {
  return serve({
    "/books": (_, response) => response.setHeader("X-Next", "/page/2") && BOOKS,
    "/xml": (_, response) =>
      void response.end('<shop><book id="1"><tag>sea</tag></book><book id="2"><tag>sky</tag></book></shop>'),
    "/html": (_, response) => void response.end("<title>Shop</title><p>a<p>b"),
  });
}

test("a request goes out once: when it is needed, at the next one, or at the end", async () => {
  const server = await serve();
  await check(
    "bdd-for-all",
    [
      'I request GET "/1"\nI should get a status code of 200\nrecord the response as "a"\nAssert status "200"',
      `I request POST "/2"\nI request PUT "3?a=1"\n${is("url", "/3?a=1")}`,
      'I request PATCH "/4"\nI am a JSON API consumer\nI request DELETE "/5"',
      'I request GET "/6"\nRequest "GET" "/7"',
      'I request GET "/8"\nStore "u" = "${path[url]}" in scenario\nAssert value "${u}" is "/8"',
      `I request GET "/9"\nStore "a" = "1" in scenario\nPrint "x"\nUse header "X-A": "1"\nWith header "X-B": "2"\n${is("headers.x-a", "1")}\n${is("headers.x-b", "2")}`,
      `Request "GET" "/10"\nI request GET "/11"\nWith header "X-From": "\${path[url]}"\n${is("headers.x-from", "/10")}`,
      ['I request GET "/never"\nWith timeout "soon"', "not a duration"],
      ['I request GET "/12"\nI am a JSON API consumer\nI should get a status code of 200', "no response"],
    ],
    { properties: `base_url = ${server.url}` },
  );
  assert.is(
    server.sent().join(),
    "GET /1,POST /2,PUT /3,PATCH /4,DELETE /5,GET /6,GET /7,GET /8,GET /9,GET /10,GET /11,GET /12",
  );
});

test("a last request that gets no response fails the step that named it", async () => {
  const server = await serve({ "/drop": (_, response) => void response.destroy() });
  await check("bdd-for-all", [[`I request POST "${server.url}/drop"`, "error"]]);
});

test("a deferred request goes out before the teardown, and can be polled", async () => {
  let ticks = 0;
  const server = await serve({ "/tick": () => ({ n: ++ticks }) });
  const steps = [
    'I request GET "/tick"',
    'With retries "5" every "1ms"',
    'the response value of "n" should equal integer "3"',
  ];
  const outcome = await project({
    "env/default/default.properties": `dialects = bdd-for-all\nbase_url = ${server.url}`,
    "specs/a.spec": `${spec(...steps, 'I request POST "/last"')}___\n* With header "X-A": "1"\n* I request DELETE "/clean"\n`,
  }).run();
  ends(outcome, 0);
  assert.equal(server.sent(), ["GET /tick", "GET /tick", "GET /tick", "POST /last", "DELETE /clean"]);
  assert.equal(server.requests.map(({ headers }) => headers["x-a"]).slice(3), [undefined, "1"]);
});

test("macros read recorded responses", async () => {
  const server = await library();
  const gives = (macro: string, text: string) => `Assert value "${macro}" is "${text}"`;
  await check(
    "bdd-for-all",
    [
      `I request GET "books/{{response::list->books[0].id}}/{{response.body::list->books[-1].tag}}"\n${is("url", "/books/1/sky")}`,
      `I request POST {{response.headers::list->x-next}}\n${is("url", "/page/2")}`,
      gives("{{response::list->books.findAll{b -> b.tag == 'sky'}[0].id}}", "2"),
      gives("{{response::list->books.count { it.cost > 1 }}}", "2"),
      'Assert value "{{response::list->text}}" starts with "{"',
      `I request GET "/x"\nrecord the response as "list"\n${gives("{{response::list->url}}", "/x")}`,
      `I am a XML API consumer\nI request GET "/xml"\nrecord the response as "x"\nI am a JSON API consumer
${gives("{{response::x->shop.book[1].tag}} {{response::x->book[0].@id}} {{response::x->book.find { it.@id == 2 }.tag}}", "sky 1 sky")}`,
      `I am a HTML API consumer\nI request GET "/html"\nrecord the response as "h"
${gives("{{response::h->html.head.title}} {{response::h->body.p.size()}}", "Shop 2")}`,
      gives("{{response::list->books[0].tag::t}} {{cache::t}} {{vars::a.b}}", "sea sea c"),
      ['Print "{{response::lost->ok}}"', 'Did you mean "list"?'],
      ['Print "{{respons::list->ok}}"', 'Did you mean "response"?'],
      ['Print "{{response::list->z}}"', "z is null"],
      ['Print "{{response::list->nope}}"', "was not found"],
      ['Print "{{response::list}}"', "does not say what to read"],
      ['Print "{{response.headers::list->X-Nope}}"', "was not found"],
      ['I request GET "/xml"\nthe response value of "shop" should contain "sea"', "not JSON"],
    ],
    {
      before:
        'Given I am a JSON API consumer\nWhen I request GET "/books"\nAnd record the response as "list"\nAnd I am a JSON API consumer',
      properties: `request.server.host = ${server.url}\na.b = c`,
    },
  );
});

test("headers, parameters and bodies may follow the request", async () => {
  const server = await serve();
  const post = 'I request POST "/echo"';
  const properties = `base_url = ${server.url}`;
  await check(
    "bdd-for-all",
    [
      `I am executing test "LIB-4"\n${post}\n${is("headers.x-correlation-id", "LIB-4")}\n${post}\n${is("headers.x-correlation-id", "LIB-4")}
I am a JSON API consumer\n${post}\nAssert jsonpath "headers.x-correlation-id" does not exist`,
      `${post}\nI provide the header "X-A" with a value of "1"\nI provide the headers${table("X-B | 2")}
I provide the parameter "a" with a value of "1"\nI provide the parameters${table("name | value", "b | 2")}
${is("url", "/echo?a=1&b=2")}\n${is("headers.x-a", "1")}\n${is("headers.x-b", "2")}`,
      `${post}\nI am submitting a form\nI provide the parameter "a" with a value of "1"\n${is("body", "a=1")}\n${is("url", "/echo")}`,
      `${post}\nI provide the file "f" at "a.xml" as "text/x-note"\nAssert jsonpath "body" contains "Content-Type: text/x-note"`,
      `${post}\nI set the JSON body to${block('{"a": "{{vars::n}}"}')}\n${is("body", '{"a": "1"}')}`,
      `${post}\nI set the JSON body from file "a.json"\n${is("body", "[1]")}`,
      `${post}\nI set the XML body to${block("<a/>")}\n${is("headers.content-type", "application/xml")}`,
      `${post}\nI set the XML body from file "a.xml"\n${is("body", "<a>1</a>")}`,
      `${post}\nI set the SOAPAction to "find" and body as${block("<a/>")}\n${is("headers.soapaction", "find")}`,
      `I request GET "b" on "${server.url}/a/"\nI wait 1 "MILLISECONDS"\n${is("url", "/a/b")}`,
      ['I wait 1 "secnds"', 'Did you mean "seconds"?'],
      [`${post}\nI should get a status code of 201`, "201 was expected"],
    ],
    { properties: `${properties}\nn = 1`, files: { "a.json": "[{{vars::n}}]", "a.xml": "<a>{{vars::n}}</a>" } },
  );
  await check(
    "bdd-for-all",
    [`I am executing test "T"\n${post}\n${is("headers.x-test", "T")}\n${is("headers.user-agent", "shop")}`],
    {
      properties: `${properties}\nrequest.correlationIdName = X-Test\nrequest.userAgent = shop`,
    },
  );
});

test("values are checked by type", async () => {
  const server = await library();
  const bothWays = (words: string): Case[] => [words, [words.replace("should", "should not"), "expected"]];
  const neither = (words: string): Case[] => [[words, "expected"], words.replace("should", "should not")];
  const of = "the response value of";
  await check(
    "bdd-for-all",
    [
      ...bothWays(`${of} "books[0].tag" should equal "sea"`),
      ...bothWays(`${of} "ok" should equal "TRUE"`),
      ...neither(`${of} "books[0].id" should equal "1"`),
      ...["integer", "long", "float"].flatMap((type) => bothWays(`${of} "books[0].id" should equal ${type} "1"`)),
      ...bothWays(`${of} "books[0].tag" should contain "se"`),
      ...bothWays(`${of} "books.id" should contain "2"`),
      ...neither(`${of} "books.tag" should contain "se"`),
      ...neither('path value "books[0].id" should equal "books[1].id" value'),
      ...bothWays('path value "books[1].id" should equal "books.size()" value'),
      [`${of} "nope" should not equal "a"`, "was not found"],
      'evaluating "books.cost.sum() == 10" should return true\nevaluating "books.id.contains(3)" should return false',
      ['evaluating "books.size() > 2" should return true', "true was expected"],
      ['evaluating "z" should return false', "false was expected"],
      'match header named "x-next" with a value of "/page/2"',
      ['match header named "x-next" with a value of "/page"', "was expected"],
      `I am a XML API consumer\n${simulate("<a><n>4</n></a>")}\n${of} "n" should equal integer "4"\n${of} "a.n" should equal "4"`,
    ],
    { before: `I request GET "${server.url}/books"` },
  );
});

test.run();
