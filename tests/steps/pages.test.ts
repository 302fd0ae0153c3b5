import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { linkTarget } from "../../src/http/link-header.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, lacks, project, scenarios, totals } from "../support/project.js";
import { serve } from "../support/server.js";

const run = (url: string, ...lists: string[][]) =>
  project({ "env/default/a.properties": `base_url = ${url}`, "specs/a.spec": scenarios(...lists) }).run();

test("pages are joined with their digits kept, and each is asked for as the first was", async () => {
  let refusals = 1;
  const api = await serve({
    "/api/cursor": ({ query }, response) => {
      if (query.c === "a+b&" && refusals-- > 0) return void response.writeHead(429).end();
      const pages = {
        start: '[9007199254740993], "next": "a+b&"',
        "a+b&": 'null, "next": 0',
        "0": '[1.50], "next": ""',
      };
      response.end(`{"page": "${query.c}", "data": {"items": ${pages[query.c]}}}`);
    },
    "/api/body": ({ query }) => (query.page ? { items: [2], next: null } : { items: [1], next: "/body?page=2" }),
  });
  const outcome = await run(
    `${api.url}/api`,
    [
      'With all pages of "$.data.items[*]" passing "$.data.next" as "c"',
      'With retries "1" every "1ms"',
      'With header "X-Mine": "yes"',
      'With query "limit": "1"',
      'Request "GET" "/cursor?c=start&sort=id"',
      'Assert body contains "[9007199254740993,1.5"',
      'Assert jsonpath "$.page" is "start"',
    ],
    [
      'With all pages of "$.items" following "$.next"',
      'With query "first": "only"',
      'Request "GET" "/body"',
      'Assert jsonpath "$.items" = "[1, 2]"',
    ],
  );
  ends(outcome, 0, totals(2, 0));
  lacks(outcome, "warning");
  assert.equal(
    api.requests.slice(3).map(({ url }) => url),
    ["/api/cursor?sort=id&limit=1&c=0", "/api/body?first=only", "/api/body?page=2"],
  );
  assert.is(api.requests[3].headers["x-mine"], "yes");
});

test("a page that fails or lacks the list, a loop and too many pages are errors, and a missed next page warns", async () => {
  const api = await serve({
    "/fails": () => ({ items: [1], next: "/500" }),
    "/500": (_, response) => void response.writeHead(500).end("broken"),
    "/lacks": () => ({ items: [1], next: "/other" }),
    "/loop": () => ({ items: [1], next: "/loop" }),
    "/endless": ({ query }) => ({ items: [1], next: `?n=${Number(query.n ?? 0) + 1}` }),
  });
  const follow = (path: string) => ['With all pages of "$.items" following "$.next"', `Request "GET" "${path}"`];
  const outcome = await run(api.url, ...["/fails", "/500", "/lacks", "/loop", "/endless"].map(follow), [
    'With all pages of "$.items"',
    'Request "GET" "/fails"',
  ]);
  ends(
    outcome,
    1,
    totals(1, 5),
    "Page 2 has the status 500",
    "Page 1 has the status 500",
    "$.items is missing on page 2",
    "in a loop",
    "limit of 1,000",
  );
  ends(outcome, 1, 'Try: * With all pages of "$.items" following "$.next"');
  assert.is(api.sent().filter((sent) => sent === "GET /endless").length, 1000);
});

test("an empty page that names itself is the end, and any other repeat is a loop", async () => {
  const api = await serve({
    "/cursor": ({ query }) => ({ items: query.after ? null : ["a", "b"], last: "b" }),
    "/address": ({ query }) => ({ items: query.after ? [] : ["a", "b"], last: "?after=b" }),
    "/stuck": () => ({ items: ["stuck"], last: "b" }),
    "/circle": ({ query }) => ({ items: [], last: query.after === "a" ? "b" : "a" }),
    "/total": ({ query }) => ({ items: query.offset ? [] : ["a", "b"], last: 9 }),
  });
  const read = (path: string, how = 'passing "$.last" as "after"') => [
    `With all pages of "$.items" ${how}`,
    `Request "GET" "${path}"`,
    'Assert jsonpath "$.items" has length "2"',
  ];
  const outcome = await run(
    api.url,
    read("/cursor"),
    read("/address", 'following "$.last"'),
    read("/stuck"),
    read("/circle"),
    read("/total", 'passing "$.last" as "offset"'),
  );
  ends(outcome, 1, totals(2, 3), 'page 2 leads to "b"', 'page 3 leads to "a"', 'page 2 leads to "9"');
  ends(outcome, 1, "/stuck?after=b", '{"items":["stuck"],"last":"b"}');
});

test("a page at another origin is sent no credentials", async () => {
  const other = await serve({ "/2": () => [2] });
  const api = await serve({ "/1": (_, response) => response.setHeader("Link", `<${other.url}/2>; rel=next`) && [1] });
  const signedIn = [
    'Use bearer token "violet-kettle"',
    'With header "X-Api-Key": "violet-key"',
    'With cookie "a": "violet-jar"',
  ];
  ends(await run(api.url, [...signedIn, 'With all pages of "$"', 'Request "GET" "/1"', 'Assert body = "[1, 2]"']), 0);
  assert.not.match(other.requests[0].rawHeaders.join(), "violet");
});

test("the next link is found among others, whatever their addresses and titles hold", () => {
  assert.is(linkTarget('<a>; rel="prev"; title="x, <b>; rel=next", <c?x=1,2>; REL="last Next"', "next"), "c?x=1,2");
  assert.is(linkTarget('<a>; rel="next-archive"', "next"), undefined);
  const finds = (url: string, title: string) =>
    linkTarget(
      `<p>; title=${JSON.stringify(title)}; rel=prev, <${url}>; title=${JSON.stringify(title)}; rel="next"`,
      "next",
    ) === url;
  fc.assert(fc.property(fc.webUrl({ withQueryParameters: true }), fc.string(), finds), fuzzWith(1, 200));
});

test("pages are counted by offset or by number until one is empty, and a wrong way of paging names the right one", async () => {
  const all = [1, 2, 3, 4, 5];
  const api = await serve({
    "/offset": ({ query }) => {
      const offset = Number(query.offset ?? 0);
      return { items: all.slice(offset, offset + 2), offset, total: 5 };
    },
    "/zero": ({ query }) => ({ items: all.slice(2 * Number(query.page ?? 0)).slice(0, 2) }),
  });
  const read = (how: string, path: string, items = "[1,2,3,4,5]") => [
    `With all pages of "$.items"${how}`,
    `Request "GET" "${path}"`,
    `Assert jsonpath "$.items" = "${items}"`,
  ];
  const right = await run(
    api.url,
    read(' counting items in "offset"', "/offset"),
    read(' counting items in "offset"', "/offset?offset=1", "[2,3,4,5]"),
    read(' counting items in "offset"', "/offset?offset=9", "[]"),
    read(' counting pages in "page"', "/zero?page=0"),
  );
  ends(right, 0, totals(4, 0));
  lacks(right, "warning");
  ends(
    await run(
      api.url,
      read(' counting pages in "page"', "/zero"),
      read(' counting items in "skip"', "/offset"),
      read(' passing "$.offset" as "offset"', "/offset"),
      read("", "/offset"),
    ),
    1,
    totals(0, 4),
    'The request needs a whole number as "page" in its query',
    "The page with skip=2 has the same items as the page before it",
    'write: * With all pages of "$.items" counting items in "offset"',
    'Try: * With all pages of "$.items" counting items in "offset"',
  );
});

test.run();
