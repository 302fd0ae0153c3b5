import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseJson } from "../../../src/base/data/parse-json.js";
import { timeIn } from "../../../src/base/data/times.js";
import { Content } from "../../../src/base/paths/content.js";
import { byJsonPath, jsonPathOf } from "../../../src/base/paths/jsonpath-found.js";
import { Failure } from "../../../src/base/problems/failure.js";
import { Response } from "../../../src/http/response.js";
import { checks } from "../../../src/steps/checks/checks.js";
import { judgeItems } from "../../../src/steps/checks/quantifiers.js";
import { writeChecks } from "../../../src/steps/checks/write-check.js";
import { subjects } from "../../../src/steps/subjects/subjects.js";
import { fuzzWith } from "../../support/fuzz.js";
import { ends, lacks, project, scenarios, totals } from "../../support/project.js";
import { serve } from "../../support/server.js";

const runs = fuzzWith(12, 400);
const WORDS = [
  "",
  " ",
  "a",
  "A",
  "12",
  "12.0",
  "200",
  "2xx",
  "true",
  "null",
  "[]",
  "{}",
  '"a"',
  'a"b',
  "a,12",
  "string",
  "empty",
  "2030-01-31",
  "[12]",
];
const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...WORDS.map((word) => JSON.stringify(word)), "12", "12.0", "0", "true", "false", "null"),
    fc.array(tie("json"), { maxLength: 3 }).map((items) => `[${items}]`),
    fc.tuple(fc.constantFrom("a", "b"), tie("json")).map(([key, value]) => `{"${key}":${value}}`),
  ),
})) as { json: fc.Arbitrary<string> };

const OPPOSITES = [
  ["= <expected>", "!= <expected>"],
  ["is <text>", "is not <text>"],
  ["is one of <list>", "is not one of <list>"],
  ["contains <text>", "does not contain <text>"],
  ["matches <regex>", "does not match <regex>"],
]
  .flatMap((pair) => [pair, pair.map((phrase) => `${phrase} ignoring case`)])
  .concat([
    ["exists", "does not exist"],
    ["is empty", "is not empty"],
    ["is null", "is not null"],
    ["is true", "is false"],
    ["type <type>", "is not type <type>"],
    ["is greater than <number>", "is at most <number>"],
    ["is less than <number>", "is at least <number>"],
    ["is before <time>", "is after <time>"],
  ])
  .map((pair) => pair.map((phrase) => checks.find((check) => check.phrase === phrase) ?? assert.unreachable(phrase)));

const ARGUMENTS = {
  jsonpath: ["$", "$.a", "$[*]", "$[*].a", "$..a"],
  xpath: ["//a"],
  header: ["a", "b"],
  cookie: ["a", "b"],
  regex: ["\\d+"],
  claim: ["$.a"],
};

test("a check and its negation never both pass", async () => {
  let passes = 0;
  const property = fc.asyncProperty(
    json,
    fc.oneof(fc.constantFrom(...WORDS), json),
    fc.nat(),
    fc.boolean(),
    async (text, expected, pick, mayBeString) => {
      for (const subject of subjects) {
        const name = subject.phrase.split(" ")[0];
        const request = { method: "GET", address: { origin: { text: "" }, target: text }, headers: [] };
        const bytes = Buffer.from(name === "xpath" ? `<a>${text}</a>` : text);
        const response = new Response({
          status: 200,
          reason: "",
          headers: [["a", text]],
          bytes,
          time: 12,
          request,
          cookieLines: [`a=${text}; b=${text}`],
        });
        const scenario = { response, noteSecret() {} };
        const context = { scenario, subject, mayBeString, written: () => ({ subject: "", args: [] }) };
        const first = ARGUMENTS[name]?.at(pick % ARGUMENTS[name].length) ?? text;
        const second = name === "claim" ? `e30.${Buffer.from(`{"a":${text}}`).toString("base64url")}.` : "b";
        const holds = async (check, quantifier?) => {
          try {
            const found = await subject.find(scenario, first, second);
            await (quantifier
              ? judgeItems(quantifier, found, check, [expected, ""], context)
              : check.judge(found, [expected, ""], context));
            return ++passes > 0;
          } catch (error) {
            if (error instanceof Failure) return false;
            throw error;
          }
        };
        for (const [check, opposite] of OPPOSITES.filter(([{ needs }]) => subject.traits.includes(needs))) {
          const said = `${subject.phrase} ${first} ${check.phrase}`;
          assert.not((await holds(check)) && (await holds(opposite)), said);
          assert.not((await holds(check, "some")) && (await holds(check, "no")), `some and no ${said}`);
          assert.not((await holds(check, "every")) && (await holds(opposite, "some")), `every and some ${said}`);
        }
      }
    },
  );
  await fc.assert(property, { ...runs, numRuns: runs.numRuns / 2 });
  assert.ok(passes > runs.numRuns, "many checks should have passed");
});

test("a time is read as JavaScript writes it, and no text breaks the reader", () => {
  const dates = fc.date({ min: new Date("1974-01-01"), max: new Date("4000-01-01"), noInvalidDate: true });
  const property = fc.property(dates, fc.string({ unit: fc.constantFrom(..."0129-:TZ+ .,") }), (date, noise) => {
    const time = date.getTime();
    const whole = time - (time % 1000);
    assert.equal([date.toISOString(), String(time), date.toUTCString(), String(whole / 1000)].map(timeIn), [
      time,
      time,
      whole,
      whole,
    ]);
    assert.not(Number.isNaN(timeIn(noise)));
  });
  fc.assert(property, runs);
});

test("a path that is written for any names finds its one value, and the items that lack it", async () => {
  const property = fc.asyncProperty(
    fc.string(),
    fc.string({ unit: fc.constantFrom(..."a.*[]'\"\\$") }),
    async (list, member) => {
      const content = new Content(JSON.stringify({ [list]: [{ [member]: 7 }, {}] }));
      const one = await byJsonPath(content, jsonPathOf([list, 0, member]));
      assert.equal([one.matches, one.plural], [[{ kind: "json", value: 7 }], false]);
      const all = await byJsonPath(content, `${jsonPathOf([list])}[*]${jsonPathOf([member]).slice(1)}`);
      assert.equal(await all.gaps?.(), [jsonPathOf([list, 1, member])]);
    },
  );
  await fc.assert(property, runs);
});

test("every step that is written for a value holds for it, whatever text it has", async () => {
  const nasty = fc.string({
    unit: fc.constantFrom(
      "$",
      "{",
      "}",
      "#",
      "!",
      "\\",
      '"',
      "n",
      "id",
      "<!--",
      "-->",
      "\n",
      "\r",
      "“",
      "\u2028",
      " ",
      "1",
      "<",
      ">",
      "`",
      "|",
    ),
  });
  const samples = fc.sample(
    fc.tuple(
      nasty,
      fc.oneof(
        nasty.map((text) => JSON.stringify(text)),
        json,
      ),
    ),
    runs,
  );
  const server = await serve({
    "/v": ({ query }, response) =>
      void response.end(`{${JSON.stringify(samples[query.at][0])}: ${samples[query.at][1]}}`),
  });
  const steps = samples.map(([name, text], at) => [
    `Request "GET" "${server.url}/v?at=${at}"`,
    ...writeChecks({ subject: "jsonpath", path: jsonPathOf([name]), name, value: parseJson(text, "") })
      .filter(({ kind }) => kind !== "save")
      .map(({ step }) => step),
  ]);
  const outcome = await project({
    "specs/a.spec": scenarios(...steps),
    "env/default/a.properties": "n = 5\nid = 6",
  }).run();
  outcome.output = outcome.output.replace(/^ {2}✓.*\n/gm, "");
  ends(outcome, 0, totals(samples.length, 0));
  lacks(outcome, "warning");
});

test("ids, times and secrets are offered checks of their form, and are never written", () => {
  for (const [name, value, step] of [
    ["userId", 41, 'type "integer"'],
    ["ref", "3f2b8c1e-5d4a-4b6f-9c7e-1a2b3c4d5e6f", 'has format "uuid"'],
    ["seen", new Date().toISOString(), 'has format "date-time"'],
    ["password", "violet-kettle", 'type "string"'],
    ["user", { name: "Ann", api_key: "violet-kettle" }, 'type "object"'],
  ] as const) {
    const steps = writeChecks({ subject: "jsonpath", path: "$.a", name, value }).map((each) => each.step);
    assert.equal(steps, [`Assert jsonpath "$.a" ${step}`, `Save jsonpath "$.a" as "${name}"`]);
  }
});

test.run();
