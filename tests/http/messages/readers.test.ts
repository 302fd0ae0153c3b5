import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { readerFor } from "../../../src/http/messages/readers.js";
import { fuzz } from "../../support/fuzz.js";

const EVENTS = "text/event-stream";
const LINES = "application/x-ndjson";

function read(type: string, text: string, cuts: number[] = [], maxSize = 1e6) {
  const messages: unknown[] = [];
  const reader = readerFor(type, {
    maxSize,
    onMessage: (data, event, id) => messages.push(type === EVENTS ? [data, event, id] : data),
    onTooLarge: () => messages.push("too large"),
  });
  const bytes = Buffer.from(text);
  const places = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  for (let at = 1; at < places.length; at++) reader?.push(bytes.subarray(places[at - 1], places[at]));
  return { whole: reader?.finish(), messages };
}

for (const [rule, text, messages] of [
  ["data lines are joined, and lose one space", "data:  a\ndata:b\ndata\n\n", [[" a\nb\n", "message", undefined]]],
  ["comments, retry and unknown fields are no events", ": hi\n\nretry: 5\n\nwhat: x\n\nevent: e\n\n", []],
  ["a byte order mark is dropped", "\ufeffdata: é\n\n", [["é", "message", undefined]]],
  ["empty data is an event", "data:\n\n", [["", "message", undefined]]],
  [
    "a name is for one event, and an id lasts until the next",
    "event: e\nid: 1\ndata: a\n\ndata: b\n\nid: 2\n\ndata: c\n\nid: \0\ndata: d\n\nid\ndata: e\n\n",
    [
      ["a", "e", "1"],
      ["b", "message", "1"],
      ["c", "message", "2"],
      ["d", "message", "2"],
      ["e", "message", ""],
    ],
  ],
] as const)
  test(rule, () => {
    for (const ended of ["\n", "\r\n", "\r"].map((end) => text.replaceAll("\n", end)))
      for (let cut = 0; cut <= ended.length; cut++)
        assert.equal(read(EVENTS, ended, [cut, cut + 1]), { whole: true, messages });
  });

test("an event that ends in CR comes at once", () => {
  const messages: string[] = [];
  const sink = { maxSize: 99, onMessage: (data: string) => messages.push(data), onTooLarge() {} };
  readerFor(EVENTS, sink)?.push(Buffer.from("data: a\r\r"));
  assert.equal(messages, ["a"]);
});

test("a message that has not ended is no message", () => {
  for (const text of ["data: a", "data: a\n", "data: a\r", "data: a\r\n"])
    assert.equal(read(EVENTS, text), { whole: false, messages: [] }, JSON.stringify(text));
  assert.equal(read(LINES, '1\n{"a":'), { whole: false, messages: ["1"] });
  assert.equal(read(LINES, '\x1e1\n\n{"a":1}'), { whole: true, messages: ["1", '{"a":1}'] });
});

test("a message that never ends meets the limit", () => {
  for (const type of [EVENTS, LINES])
    assert.equal(read(type, `data: ${"x".repeat(99)}`, [20, 60], 50), { whole: false, messages: ["too large"] });
});

const texts = fc.array(fc.string({ unit: fc.constantFrom("a", " ", ":", "é", "😀", "data", '"') }), { maxLength: 6 });

test("messages are the same wherever the bytes are cut, and whatever ends a line", () => {
  fc.assert(
    fc.property(texts, fc.constantFrom("\n", "\r\n", "\r"), fc.array(fc.nat()), (all, end, cuts) => {
      const stream = all.map((text) => `: ping${end}data: ${text}${end}${end}`).join("");
      assert.equal(read(EVENTS, stream, cuts), {
        whole: true,
        messages: all.map((text) => [text, "message", undefined]),
      });
      const lines = all.map((text) => JSON.stringify(text));
      assert.equal(read(LINES, lines.join(end === "\r" ? "\n" : end), cuts), { whole: true, messages: lines });
    }),
    fuzz,
  );
});

test.run();
