import { once } from "node:events";
import { connect } from "node:net";
import { gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cases, set, without } from "../../http/cases.js";
import { serve } from "../../support/server.js";

let lastMock = "";
const api = await serve({
  "/later": ({ query }) => {
    lastMock = query.url;
    const headers = { "Content-Encoding": "gzip", "X-Api-Key": "hush-hush", Cookie: "a=1; b=2" };
    setTimeout(() => fetch(query.url, { method: "POST", headers, body: gzipSync('{"order": 7}') }).catch(() => {}), 50);
    return {};
  },
  "/long": ({ query }) =>
    fetch(query.url, { headers: { A: "a".repeat(1_100_000) } }).then(
      () => ({}),
      () => ({}),
    ),
  "/raw": async ({ query }) => {
    await once(
      connect(Number(new URL(query.url).port), "127.0.0.1")
        .end(query.text)
        .resume(),
      "close",
    ).catch(() => {});
    return {};
  },
});
const { passes, fails } = cases({ properties: { base_url: api.url, session_properties: "none" } });
const START = 'Start mock "bank"';
const call = (method: string, path: string, status?: number) => [
  `Request "${method}" "\${mock[bank]}${path}"`,
  ...(status ? [`Assert status "${status}"`] : []),
];
const order = (id: number) => [`With JSON body "{\\"order\\": ${id}}"`, ...call("POST", "/paid", 200)];
const answers = (method: string, path: string, status: number) =>
  `Mock "bank" answers "${method}" "${path}" with "${status}"`;
const block = (text: string) => ['  """', `  ${text}`, '  """'];
const raw = (text: string) => `Request "GET" "/raw?url=\${mock[bank]}&text=${encodeURIComponent(text)}"`;
const RECEIVE = 'Receive request on "bank"';

passes(
  "a webhook is checked as a response is",
  [
    START,
    'Request "POST" "/later?url=${mock[bank]}/paid"',
    RECEIVE,
    'Assert method is "POST"',
    'Assert url is "${mock[bank]}/paid"',
    'Assert header "content-encoding" is "gzip"',
    'Assert cookie "b" is "2"',
    'Assert jsonpath "$.order" = "7"',
    "Print headers",
    'Receive no request on "bank" for "50ms"',
  ],
  without("warning", "hush-hush"),
  async () => {
    assert.match(lastMock, "http://127.0.0.1:");
  },
);
fails(
  "a mock ends with its scenario",
  ['Request "GET" "${mock[bank]}/"'],
  'There is no mock named "bank"',
  '* Start mock "bank"',
);
fails("a misspelt mock is named", [START, 'Receive request on "bnak"'], 'Did you mean "bank"?');
fails(
  "a check that fails shows the request",
  [START, order(1), RECEIVE, 'Assert jsonpath "$.order" = "2"'],
  "/paid (received by a mock)",
  '< {"order": 1}',
);
fails("a received request has no status", [START, order(1), RECEIVE, 'Assert status "200"'], "has no status");
passes("requests that do not fit stay", [
  START,
  order(1),
  order(2),
  `${RECEIVE} where "$.order" is "2"`,
  RECEIVE,
  'Assert jsonpath "$.order" = "1"',
]);
passes("one is picked by a header", [
  START,
  order(1),
  'With header "X-Event": "paid"',
  order(2),
  `${RECEIVE} where header "x-event" is "paid"`,
  'Assert jsonpath "$.order" = "2"',
]);
passes("With retries takes the next request", [
  START,
  order(1),
  order(2),
  'With retries "1" every "1ms"',
  RECEIVE,
  'Assert jsonpath "$.order" = "2"',
]);
fails(
  "a wait in vain shows what came",
  [START, order(1), 'With timeout "50ms"', `${RECEIVE} where "$.order" is "2"`],
  'came to the mock "bank" within 50 ms',
  'POST /paid {"order": 1}',
);
fails(
  "a misspelt path is named",
  [START, order(1), 'With timeout "50ms"', `${RECEIVE} where "$.ordr" is "1"`],
  'Did you mean "order"?',
);
fails("a request is received once", [START, order(1), RECEIVE, 'With timeout "50ms"', RECEIVE], "No request came");
fails(
  "an unread request is not no request",
  [START, order(1), 'Receive no request on "bank" for "20s"'],
  "none was expected",
  "POST /paid",
);

passes(
  "it answers by method and path, and 200 to the rest",
  [
    START,
    answers("GET", "/charges/{id}", 404),
    answers("get", "/charges/7", 202),
    answers("GET", "/charges/{id}?full=1", 206),
    call("GET", "/charges/8?x=1", 404),
    call("GET", "/charges/8?full=1", 206),
    call("GET", "/charges/7", 202),
    call("POST", "/charges/7", 200),
    answers("GET", "/charges/7", 410),
    call("GET", "/charges/7", 410),
  ],
  without("warning"),
);
passes("a body keeps placed values whole, and has its type", [
  START,
  'Store "why" = "no \\"funds\\"" in scenario',
  answers("GET", "/json", 402),
  block('{"why": "${why}"}'),
  answers("GET", "/text", 500),
  block("Sorry: ${why}"),
  'Mock "bank" adds header "Retry-After": "1"',
  call("GET", "/json", 402),
  'Assert header "Content-Type" is "application/json"',
  'Assert jsonpath "$.why" is "${why}"',
  'Assert header "Retry-After" does not exist',
  call("GET", "/text", 500),
  'Assert body is "Sorry: ${why}"',
  'Assert header "Retry-After" is "1"',
]);
passes("it fails twice, and then answers, in whichever order it is told", [
  START,
  `${answers("GET", "/", 503)} for the next "2" requests`,
  answers("GET", "/", 201),
  `${answers("GET", "/", 429)} for the next "1" requests`,
  block("slow down"),
  call("GET", "/", 503),
  call("GET", "/", 503),
  call("GET", "/", 429),
  'Assert body is "slow down"',
  call("GET", "/", 201),
]);
fails(
  "it drops a connection",
  [START, call("GET", "/", 200), 'Mock "bank" drops the connection on "GET" "/"', call("GET", "/")],
  "the connection was closed",
);
passes(
  "or only the first, which is still received",
  [
    START,
    'Mock "bank" drops the connection on "GET" "/" for the next "1" requests',
    raw("GET / HTTP/1.1\r\n\r\n"),
    call("GET", "/", 200),
    RECEIVE,
    RECEIVE,
  ],
  without("warning"),
);
passes("it delays", [
  START,
  answers("GET", "/", 201),
  'Mock "bank" delays its answer by "200ms"',
  call("GET", "/", 201),
  'Assert response time is at least "190"',
]);
passes(
  "an answer that a mistyped path leaves unused is doubtful",
  [START, answers("POST", "/pay", 500), order(1)],
  'warning: The mock "bank" never gave this answer',
  "It did get POST /paid",
);
passes(
  "so is a mock that nothing calls",
  [START, answers("POST", "/pay", 500), 'Request "GET" "/x"', 'Assert status "200"'],
  "was given the mock's address",
);
passes(
  "unless that is what is checked",
  [START, answers("POST", "/pay", 500), 'Receive no request on "bank" for "1ms"'],
  without("warning"),
);

fails("a status is a number", [START, 'Mock "bank" answers "GET" "/" with "OK"'], "is not a status");
fails("a path starts with a slash", [START, answers("GET", "charges", 200)], "cannot be a mock's path");
fails("the method comes first", [START, answers("/charges", "GET", 200)], "is not an HTTP method");
fails("a header needs an answer", [START, 'Mock "bank" adds header "A": "1"'], "has not been given an answer");
fails(
  "a header is one line",
  [START, answers("GET", "/", 200), 'Mock "bank" adds header "A": "1\\nB: 2"'],
  "holds a line break",
);
fails(
  "a request that is cut is told",
  [START, raw("POST /x HTTP/1.1\r\nContent-Length: 9\r\n\r\nab"), RECEIVE],
  "POST /x was cut off",
);
fails(
  "so is another protocol",
  [START, raw("hello\r\n\r\n"), 'Receive no request on "bank" for "1ms"'],
  "it was not plain HTTP",
);
fails(
  "a request is bounded",
  [set({ max_response_size: "1kB" }), START, `With body "${"x".repeat(2000)}"`, call("POST", "/", 400), RECEIVE],
  "larger than the limit of 1 kB",
);
fails(
  "and its headers",
  [START, 'Request "GET" "/long?url=${mock[bank]}"', RECEIVE],
  "its headers are larger than the limit of 1 MB",
);
fails(
  "so are the unread ones, while it goes on answering",
  [set({ max_response_size: "1kB" }), START, ...Array.from({ length: 12 }, () => order(1)), RECEIVE],
  "than the limit of 1 kB (max_response_size)",
);
fails(
  "where does not look at the address",
  [START, order(7), 'With timeout "50ms"', `${RECEIVE} where "/paid" is "POST"`],
  'use "Assert url"',
);

test.run();
