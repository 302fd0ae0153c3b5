import { test } from "uvu";
import * as assert from "uvu/assert";
import { ResponseCache } from "../../src/http/cache.js";
import { Response } from "../../src/http/response.js";
import { serve } from "../support/server.js";
import { cases, set } from "./cases.js";

const hits: Record<string, number> = {};
const server = await serve({
  // Each id counts its own requests. `then` lists what the first ones get in place of the count.
  "/count": ({ query, body }, response) => {
    const n = (hits[query.id] ?? 0) + 1;
    hits[query.id] = n;
    const special = query.then?.split(",")[n - 1];
    if (special === "cut") return void response.destroy();
    if (special === "busy") return void response.writeHead(503).end("<p>Busy");
    response.setHeader("Connection", "close");
    if (query.cookie) response.setHeader("Set-Cookie", query.cookie);
    return { n, body };
  },
});
const { passes, fails } = cases({ properties: { base_url: server.url }, files: { "a.txt": "content" } });
const ask = (query: string, method = "GET") => `Request "${method}" "/count?id=${query}"`;
const isNumber = (n: number) => `Assert jsonpath "n" = "${n}"`;
const sentTimes = (id: string, times: number) => () => assert.is(hits[id], times);
const retries = (count: number) => `With retries "${count}" every "1ms"`;

passes("polling stops when the checks hold", [retries(9), ask("a"), isNumber(3)], sentTimes("a", 3));
fails(
  "it says how often it tried, and shows the last response",
  [retries(2), ask("b"), isNumber(9)],
  "Tried 3 times",
  '< {"n":3',
  sentTimes("b", 3),
);
fails(
  "all checks must hold on one response",
  [retries(2), ask("c"), isNumber(1), isNumber(2)],
  /a\.spec:\d+:1: error: n is 3, but 1 was/,
);
passes("checks share the tries, and Save is repeated", [
  retries(2),
  ask("d"),
  'Save jsonpath "n" as "n"',
  'Assert value "${n}" is at least "2"',
  isNumber(3),
  'Assert value "${n}" is "3"',
]);
passes("a body that does not parse, or a cut connection, uses up a try", [
  retries(2),
  ask("e&then=busy,cut"),
  'Save jsonpath "n" as "n"',
  isNumber(3),
]);
passes("a file is sent again", [
  retries(1),
  'With body from file "a.txt"',
  ask("f", "POST"),
  isNumber(2),
  'Assert jsonpath "body" is "content"',
]);
fails(
  "a fault of the spec is not polled",
  [retries(5), ask("g"), 'Assert jsonpath "$[" exists'],
  "malformed",
  sentTimes("g", 1),
);
fails("polling is for one request", [retries(5), ask("h"), ask("h"), isNumber(3)], sentTimes("h", 2));
fails("the count is checked", ['With retries "many" every "1s"'], "not a whole number");

const cached = set({ cache_get: true });
passes("the cache is off by default", [ask("i"), ask("i"), isNumber(2)]);
passes("a repeated GET is reused", [
  cached,
  ask("j&cookie=a=1"),
  'Use HTTP session "new"',
  ask("j&cookie=a=1"),
  isNumber(1),
]);
passes("by another scenario too, which gets its cookies", [
  cached,
  ask("j&cookie=a=1"),
  isNumber(1),
  'Request "GET" "/echo"',
  'Assert jsonpath "headers.cookie" is "a=1"',
]);
passes("other headers are another request", [cached, ask("k"), 'Use bearer token "another"', ask("k"), isNumber(2)]);
passes("only 2xx is kept", [cached, ask("l&then=busy"), ask("l&then=busy"), isNumber(2)]);
passes("another method empties it", [cached, ask("m"), 'Request "HEAD" "/echo"', ask("m"), isNumber(2)]);
passes("so does the step", [cached, ask("n"), "Clear response cache", ask("n"), isNumber(2)]);
passes("and a retry", [cached, ask("o"), retries(1), ask("p"), isNumber(2), ask("o"), isNumber(2)]);

test("a response that was on its way when the cache was emptied is not kept", async () => {
  const cache = new ResponseCache();
  const answer = (text: string) => async () =>
    new Response({
      status: 200,
      reason: "",
      headers: [],
      bytes: Buffer.from(text),
      time: 0,
      request: undefined,
      cookieLines: [],
    });
  const early = cache.get("a", answer("old"));
  cache.clear();
  await early;
  assert.is((await cache.get("a", answer("new"))).text, "new");
});

test.run();
