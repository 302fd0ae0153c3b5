import type { ServerResponse } from "node:http";
import { createGzip } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cases, set, without } from "../../http/cases.js";
import { event, events } from "../../support/messages.js";
import { serve } from "../../support/server.js";

const ticks = (n: number) =>
  Array.from({ length: n }, (_, at) => `event: tick\nid: ${at + 1}\n${event({ n: at + 1 })}`).join("");
let listener: ServerResponse | undefined;
let starts = 0;
const server = await serve({
  "/open": ({ query }, response) => void events(response).write(ticks(Number(query.n ?? 0))),
  "/ended": ({ query }, response) => void events(response).end(ticks(Number(query.n ?? 0))),
  "/raw": ({ query }, response) => void events(response, query.type).end(query.text),
  "/quiet": ({ query }, response) => void events(response, query.type).write(query.text ?? ""),
  "/cut": ({ query }, response) => void events(response).write(query.text, () => response.socket?.end()),
  "/echo": ({ method, headers, body }, response) => void events(response).write(event({ method, headers, body })),
  "/listen": (_, response) => {
    listener = events(response);
  },
  "/say": ({ query }) => ({ said: listener?.write(event(query)) }),
  "/login": (_, response) => void response.writeHead(302, { "Set-Cookie": "s=1", Location: "/echo" }).end(),
  "/denied": (_, response) => void response.writeHead(401).end('{"error": "who?"}'),
  "/starting": (_, response) => void (++starts < 3 ? response.writeHead(503).end() : events(response).write(ticks(1))),
  "/gzip": (_, response) => {
    const zip = createGzip();
    zip.pipe(events(response, undefined, { "Content-Encoding": "gzip" }));
    zip.write(ticks(2), () => zip.flush());
  },
  "/bad-gzip": (_, response) => void events(response, undefined, { "Content-Encoding": "gzip" }).write(ticks(2)),
  "/flood": (_, response) => void events(response).write("data:\n\n".repeat(250_001)),
  "/chatter": (_, response) => {
    const write = () => response.write(event({ n: 0 }), (error) => error || setImmediate(write));
    events(response);
    write();
  },
});
const { passes, fails } = cases({ properties: { base_url: server.url, session_properties: "none" } });
const open = (path: string, query = {}) =>
  `Open stream "GET" "${path}${path.includes("?") ? "" : `?${new URLSearchParams(query)}`}"`;
const SOON = 'With timeout "300ms"';

passes(
  "an event is checked and saved as a response is",
  [
    open("/open?n=3"),
    'Assert status "200"',
    'Assert header "Content-Type" is "text/event-stream"',
    "Receive message",
    'Assert jsonpath "$.n" = "1"',
    'Assert header "event" is "tick"',
    'Assert header "id" is "1"',
    'Receive message where "$.n" is "3"',
    'Save jsonpath "$.n" as "last"',
    'Assert value "${last}" is "3"',
    'Receive no message for "50ms"',
  ],
  without("warning"),
);
passes("an event is picked by its name or id", [
  open("/open?n=3"),
  'Receive message where header "id" is "2"',
  'Assert jsonpath "$.n" = "2"',
]);
fails(
  "a check that fails shows the message",
  [open("/open?n=1"), "Receive message", 'Assert jsonpath "$.n" = "2"'],
  "< (received from",
  "< event: tick",
  '< {"n":1}',
);
passes("a stream is opened as a request is sent", [
  'Use bearer token "let-me-in"',
  'With JSON body "{\\"a\\": 1}"',
  'Open stream "POST" "/echo"',
  "Receive message",
  'Assert jsonpath "$.method" is "POST"',
  'Assert jsonpath "$.headers.authorization" is "Bearer let-me-in"',
  'Assert jsonpath "$.body" is "{\\"a\\": 1}"',
]);
passes("it follows redirects with their cookies, and is never cached", [
  set({ follow_redirects: true, cache_get: true }),
  open("/login"),
  open("/login"),
  "Receive message",
  'Assert jsonpath "$.headers.cookie" is "s=1"',
]);
passes("it stays open across requests, and past the timeout of its opening", [
  'With timeout "1s"',
  open("/listen"),
  'Wait "1100ms"',
  'Request "GET" "/say?word=tea"',
  "Receive message",
  'Assert jsonpath "$.word" is "tea"',
]);
passes("lines of JSON are messages", [
  open("/raw", { type: "application/json", text: '{"n": 12345678901234567890}\r\n\n{"n": 2}' }),
  "Receive message",
  'Assert jsonpath "$.n" is "12345678901234567890"',
  "Receive message",
  'Assert jsonpath "$.n" is "2"',
]);
passes("all messages are a list, in which what is not JSON is text", [
  open("/raw", { text: 'data: {"a": 1.50}\n\ndata: 1,2\n\ndata: [DONE]\n\n' }),
  "Receive all messages",
  'Assert jsonpath "$" = "[{\\"a\\": 1.5}, \\"1,2\\", \\"[DONE]\\"]"',
  'Assert jsonpath "$[0].a" is "1.50"',
]);
passes("all messages are those that are unread", [
  open("/ended?n=3000"),
  "Receive message",
  "Receive all messages",
  'Assert jsonpath "$.length" = "2999"',
  'Assert jsonpath "$[-1].n" = "3000"',
]);
passes("a compressed stream is read as it comes", [open("/gzip"), 'Receive message where "$.n" is "2"']);
fails("a damaged one says so", [open("/bad-gzip"), "Receive message"], "cannot be decompressed");
passes(
  "a message is not evaluated",
  [open("/raw", { text: "data: ${nothing} !{uuid} #{1+1}\n\n" }), "Receive message", "Print body"],
  "${nothing} !{uuid} #{1+1}",
);
passes("a message may be XML", [
  open("/raw", { text: "data: ping\n\ndata: <a><b>2</b></a>\n\n" }),
  'Receive message where "//b" is "2"',
]);

fails(
  "a wait in vain shows what came",
  [open("/open?n=12"), SOON, 'Receive message where "$.n" is "99"'],
  'No message where $.n is "99" came within 300 ms',
  "12 messages came. The last 10 were:",
  '(tick) {"n":12}',
);
fails(
  "or else the last one before it",
  [open("/open?n=1"), "Receive message", SOON, "Receive message"],
  "No message came within 300 ms",
  '{"n":1}',
);
fails(
  "a misspelt path is named",
  [open("/raw", { text: event({ state: 1 }) }), 'Receive message where "$.stat" is "1"'],
  "No message had $.stat at all",
  'Did you mean "state"?',
);
fails(
  "a malformed path fails with no message",
  [open("/open"), 'Receive message where "$[" is "1"'],
  without("No message"),
);
fails(
  "a server that never pauses does not hold up the timeout",
  [open("/chatter"), SOON, 'Receive message where "$.n" is "1"'],
  "within 300 ms",
);
fails(
  "a stream that does not end is not all messages",
  [open("/open?n=2"), SOON, "Receive all messages"],
  "did not end the connection within 300 ms",
  '{"n":2}',
);
fails(
  "the end of a stream ends the wait",
  [open("/ended?n=1"), "Receive message", "Receive message"],
  "the server has ended the stream",
);
fails(
  "an open stream has no body, not even for a negative check",
  [open("/open?n=1"), 'Assert body does not contain "error"'],
  "Receive message",
);
fails(
  "nor for a pattern",
  [set({ report_response: true }), open("/open?n=1"), 'Assert regex "error" does not exist'],
  "Receive message",
);
fails(
  "a message that was unread is not no message",
  [open("/ended?n=1"), 'Receive no message for "20s"'],
  "A message came, but none was expected",
  '{"n":1}',
);
fails(
  "no message on a cut connection proves nothing",
  [open("/cut", { text: ": hi\n\n" }), 'Receive no message for "20s"'],
  "the connection was cut",
);
passes(
  "on one that has ended it is doubtful",
  [open("/ended"), 'Receive no message for "20s"'],
  "warning: No message could have come",
);
fails(
  "a cut in mid-message comes after the whole ones",
  [open("/cut", { text: 'data: 1\n\ndata: {"a' }), "Receive message", "Receive message"],
  "the connection was cut in the middle of a message",
);
fails(
  "a cut stream is not all messages",
  [open("/cut", { text: "data: 1\n\n" }), "Receive all messages"],
  "Not all messages came: the connection was cut",
);
fails(
  "nor is one that ends in mid-message",
  [open("/raw", { text: "data: 1\n\ndata: 2\n" }), "Receive all messages"],
  "ended in the middle of a message",
);
fails(
  "a refusal is a response, with no messages",
  [open("/denied"), 'Assert status "401"', 'Assert jsonpath "$.error" is "who?"', 'Receive no message for "10ms"'],
  "status 401, and opened no stream",
);
fails(
  "a web page is no stream",
  [open("/raw", { type: "text/html", text: "<p>\n" }), "Receive message"],
  "the response is text/html",
);
fails("a stream goes one way", [open("/open"), 'Send message "hi"'], "only goes one way");
fails(
  "a closed stream has no messages",
  [open("/open?n=2"), "Close connection", "Receive message"],
  "a step has closed the connection",
);
fails("receiving needs a connection", ["Receive message"], "No connection is open");
fails(
  "unread messages are bounded by size",
  [set({ max_response_size: "1kB" }), open("/open?n=500"), "Receive all messages"],
  "larger than the limit of 1 kB",
  "max_response_size",
);
fails(
  "so is one that never ends",
  [set({ max_response_size: "1kB" }), open("/quiet", { text: `data: ${"x".repeat(2000)}` }), "Receive message"],
  "a message is larger than the limit of 1 kB",
);
fails("and by number", [open("/flood"), "Receive all messages"], "than the limit of 250,000");

passes(
  "With retries takes the next message, and sends nothing again",
  [open("/open?n=3&once"), 'With retries "2" every "1ms"', "Receive message", 'Assert jsonpath "$.n" = "3"'],
  without("warning"),
  () => assert.is(server.requests.filter(({ url }) => url.endsWith("&once")).length, 1),
);
fails(
  "its tries run out",
  [open("/open?n=3"), 'With retries "1" every "1ms"', "Receive message", 'Assert jsonpath "$.n" = "3"'],
  "Tried 2 times",
);
passes("above Open stream it opens again", [
  'With retries "5" every "1ms"',
  open("/starting"),
  'Assert status "200"',
  "Receive message",
]);
fails(
  "a request's retries end at Receive",
  [
    open("/open?n=2"),
    'With retries "5" every "1ms"',
    'Request "GET" "/x"',
    "Receive message",
    'Assert jsonpath "$.n" = "2"',
  ],
  without("Tried"),
);
fails(
  "all messages cannot be received again",
  [open("/ended"), 'With retries "1" every "1ms"', "Receive all messages"],
  "cannot be used with",
);
passes("other With steps wait for the next request", [
  open("/open?n=1"),
  'With header "X-A": "1"',
  'With timeout "20s"',
  "Receive message",
  'Request "GET" "/x"',
  'Assert jsonpath "$.headers.x-a" is "1"',
]);
fails(
  "a plain request to a stream names Open stream",
  ['With timeout "1s"', 'Request "GET" "/open?n=1"'],
  "The response is a stream",
  '"Open stream"',
);
fails(
  "so does one to lines of JSON",
  ['With timeout "1s"', 'Request "GET" "/quiet?type=application/json&text=1"'],
  '"Open stream"',
);
const joined = (...pieces: unknown[]) => [
  open("/raw", { text: `${pieces.map((text) => event({ text })).join("")}data: [DONE]\n\n` }),
  "Receive all messages",
  'Join jsonpath "$[*].text" as "answer"',
];
passes("pieces are joined", [joined("Hel", null, "lo ", 7), 'Assert value "${answer}" is "Hello 7"']);
fails("no pieces make no text", joined(undefined), "has no pieces to join");
fails("nor do nulls", joined(null), "has no pieces to join");
fails(
  "an event's name is no path",
  [open("/ended?n=1"), 'Receive message where "event" is "tick"'],
  'where header "event" is "tick"',
);
fails("a stream has no close code", [open("/ended"), 'Receive close with code "1000"'], "has no close code");

test.run();
