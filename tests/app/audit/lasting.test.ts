// Which checks --fix writes for data that the specs themselves change.
import { randomUUID } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ends, project, scenarios, spec } from "../../support/project.js";
import { serve } from "../../support/server.js";

const notes: { id: string; tint: string; rank: number }[] = [];
const log: object[] = [];
let calls = 0;
const server = await serve({
  "/notes": ({ method, body, query }, response) => {
    if (method === "GET") {
      const found = notes.filter((note) => !query.tint || note.tint === query.tint);
      return { items: found.toSorted((a, b) => b.rank - a.rank).slice(0, Number(query.limit ?? 99)) };
    }
    const note = { id: randomUUID(), rank: notes.length, ...JSON.parse(body) };
    notes.push(note);
    log.unshift({ what: `wrote ${note.tint}`, when: new Date().toISOString() });
    response.statusCode = 201;
    response.setHeader("Location", `/notes/${note.id}`);
    return { ...note, likeCount: 0 };
  },
  "/log": () => ({ entries: log.slice(0, 9), hasMore: log.length > 9 }),
  "/ids": () => ({ ids: notes.map(({ id }) => id) }),
  "/overview": () => ({ notes: notes.length, maxNotes: 99 }),
  "/likes": ({ query }) => ({
    likeCount: query.note === "old" ? log.length : 0,
    user: { id: 1, noteCount: log.length },
  }),
  "/echo": ({ query }) => ({
    text: `Note ${query.note.slice(0, 36)} is locked`,
    home: `http://localhost:1/${query.note}`,
  }),
  "/quote": ({ query }, response) => {
    response.statusCode = query.cups === "0" ? 400 : 200;
    return { total: Number(query.cups) * 3, calls: ++calls };
  },
});
const get = (path: string) => `Request "GET" "${server.url}${path}"`;
const post = (json: string) => ["With JSON body", ' """', ` ${json}`, ' """', `Request "POST" "${server.url}/notes"`];
const saveId = 'Save jsonpath "$.id" as "note" in scenario';

/** What --fix makes of a spec. It holds three more times, with nothing left to write. */
async function fixed(text: string) {
  const at = project({ "specs/a.spec": text });
  ends(await at.run("audit specs/ --fix"), 0);
  const written = at.read("specs/a.spec");
  for (let run = 0; run < 3; run++) {
    const outcome = await at.run("audit specs/ --fix --strict --min-score 100");
    ends({ ...outcome, output: outcome.output + written }, 0);
  }
  assert.is(at.read("specs/a.spec"), written);
  return written;
}

function has(text: string, ...lines: string[]) {
  for (const line of lines) assert.match(text, line, `${line} should be in:\n${text}`);
}

test("a list that grows is held to its query, and not to today's items", async () => {
  const text = await fixed(
    scenarios(
      [...post('{"tint": "red"}'), ...post('{"tint": "red"}'), get("/notes?tint=red&sort=-rank&limit=2"), get("/log")],
      [...post('{"tint": "blue"}'), saveId, get("/likes?note=${note}"), get("/notes?tint=blue")],
    ),
  );
  has(text, 'every jsonpath "$.items[*].tint" is "red"', 'rank" is sorted descending', 'has length "<=2"');
  has(text, '"$.entries[*].what" type "string"', '"$.hasMore" type "boolean"');
  assert.not.match(text, '[*].id" is "${note}"');
});

test("a list that is read with POST, and a number that is named as things are, move too", async () => {
  const text = await fixed(spec(...post('{"tint": "red"}'), `Request "POST" "${server.url}/ids"`, get("/overview")));
  has(text, '"$.ids" is not empty', '"$.notes" type "number"', '"$.maxNotes" = "99"');
});

test("counts are exact only in a record that the scenario has created", async () => {
  const text = await fixed(
    spec(...post('{"tint": "red"}'), saveId, get("/likes?note=${note}"), get("/likes?note=old")),
  );
  assert.match(text, /note=\$\{note\}"[\s\S]*likeCount" = "0"[\s\S]*note=old[\s\S]*likeCount" type "number"/);
  assert.not.match(text, 'noteCount" =');
});

test("the lasting parts of a made-up text are checked, and an address on this computer is not written", async () => {
  const text = await fixed(
    spec(...post('{"tint": "red", "title": "draft-!{uuid}.txt"}'), get("/echo?note=${path[$.id]}")),
  );
  has(
    text,
    'starts with "draft-"',
    'ends with ".txt"',
    'ends with " is locked"',
    '"Location" ends with "/${path[$.id]}"',
  );
  assert.not.match(text, "localhost");
});

test("a value that the row decides is one of the rows' values, and a counter is not", async () => {
  const text = await fixed(spec(get("/quote?cups=${cups}")).replace("\n", "\n|cups|\n|-|\n|0|\n|1|\n|5|\n"));
  has(text, 'status is one of "400, 200"', '"$.total" is one of "0, 3, 15"', '"$.calls" type "number"');
});

test("a Location header that nothing checks is a finding", async () => {
  const at = project({ "specs/a.spec": spec(...post('{"tint": "red"}')) });
  at.write("env/default/a.properties", "audit_ignore = $.id, $.rank, $.tint, $.likeCount");
  ends(await at.run("audit specs/"), 0, "No check notices when the header Location is missing");
});

test.run();
