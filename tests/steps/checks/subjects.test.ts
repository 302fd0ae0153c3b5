import { test } from "uvu";
import * as assert from "uvu/assert";
import { checks } from "../../../src/steps/checks/checks.js";
import { subjects } from "../../../src/steps/subjects/subjects.js";
import { body, cases, q } from "../../http/cases.js";
import { serve } from "../../support/server.js";

// Every subject that can gives the text 200, so one table of checks serves them all.
const server = await serve({
  "/json": (_, response) =>
    void response.writeHead(200, { "X-N": "200", "Set-Cookie": "n=200; Max-Age=200" }).end("200"),
  "/xml": (_, response) => void response.end("<a>200</a>"),
});
const { passes, fails } = cases({
  properties: { base_url: server.url },
  files: Object.fromEntries(
    ["json", "txt"].flatMap((kind) => [
      [`resources/snapshots/same.${kind}`, "200\n"],
      [`resources/snapshots/other.${kind}`, "7\n"],
    ]),
  ),
});

const TOKEN = `e30.${Buffer.from('{"n": 200}').toString("base64url")}.c2ln`;
/** Each subject as it finds 200, and as it finds nothing. */
const SUBJECTS: Record<string, [found: string, missing?: string]> = {
  "jsonpath <path>": ['jsonpath "$"', 'jsonpath "$.none"'],
  "xpath <path>": ['xpath "/a/text()"', 'xpath "/none"'],
  "header <name>": ['header "x-n"', 'header "none"'],
  "cookie <name>": ['cookie "n"', 'cookie "none"'],
  "cookie <name> attribute <attribute>": ['cookie "n" attribute "max-age"', 'cookie "n" attribute "Secure"'],
  "claim <path> of <token>": [`claim "n" of "${TOKEN}"`, `claim "none" of "Bearer ${TOKEN}"`],
  "regex <pattern>": ['regex "\\d+"', 'regex "none"'],
  status: ["status"],
  body: ["body"],
  "value <value>": ['value "200"'],
};
/** Arguments that hold, arguments that do not, and what the failure says. */
const CHECKS: Record<string, [good: string, bad: string, says: string]> = {
  "= <expected>": ["200", "201", "is 200, but 201 was expected"],
  "!= <expected>": ["201", "200", "is 200, but any other value was expected"],
  "is <text>": ["200", "201", "is 200, but 201 was expected"],
  "is not <text>": ["201", "200", "is 200, but any other value was expected"],
  "is greater than <number>": ["199.9", "200", "is 200, but a number greater than 200 was expected"],
  "is at least <number>": ["2e2", "200.1", "is 200, but a number of at least 200.1 was expected"],
  "is less than <number>": ["999", "200", "is 200, but a number less than 200 was expected"],
  "is at most <number>": ["200", "-300", "is 200, but a number of at most -300 was expected"],
  "contains <text>": ["0", "1", 'expected to contain "1"'],
  "does not contain <text>": ["1", "20", 'expected not to contain "20"'],
  "starts with <text>": ["20", "30", 'expected to start with "30"'],
  "ends with <text>": ["00", "20", 'expected to end with "20"'],
  "matches <regex>": ["0+", "^3", "expected to match the pattern ^3"],
  "does not match <regex>": ["^3", "0+", "expected not to match the pattern 0+"],
  "is one of <list>": ["100, 200", "[201, 202]", "is 200, but one of 201, 202 was expected"],
  "is not one of <list>": ["201,202", '["200"]', "is 200, but none of 200 was expected"],
  "exists <count>": ["1", ">1", "has 1 match, but the number expected was more than 1"],
  "type <type>": ["integer", "boolean", "is 200, of type integer, but the type boolean was expected"],
  "is not type <type>": ["boolean", "number", "of type number, but another type was expected"],
  "includes <json>": ["200", "7", "$ is 200, but 7 was expected"],
  "matches schema <schema>": ['{"minimum": 200}', '{"maximum": 7}', "$ is 200, but must be <= 7"],
  "matches snapshot <snapshot>": ["same", "other", "differs from the snapshot resources/snapshots/other."],
};
// The others have cases of their own: below, or as a passing and a failing example in docs/checking-responses.md.

test("the table covers every subject", () => {
  assert.equal(
    [...Object.keys(SUBJECTS), "response time", "url", "method"].sort(),
    subjects.map(({ phrase }) => phrase).sort(),
  );
});

for (const [phrase, [found, missing]] of Object.entries(SUBJECTS)) {
  const request = `Request "GET" "/${phrase.startsWith("xpath") ? "xml" : "json"}"`;
  const { traits } = subjects.find((subject) => subject.phrase === phrase) ?? { traits: [""] };
  const holds = (step: string) => passes(step, [request, step]);
  const breaks = (step: string, says: string) => fails(`${step} fails`, [request, step], says);
  for (const check of checks.filter(({ phrase, needs }) => CHECKS[phrase] && traits.some((trait) => trait === needs))) {
    const [good, bad, says] = CHECKS[check.phrase];
    const words = (argument: string) => check.phrase.replace(/<\w+>/, q(argument));
    holds(`Assert ${found} ${words(good)}`);
    breaks(`Assert ${found} ${words(bad)}`, says);
    if (missing)
      breaks(`Assert ${missing} ${words(good)}`, check.phrase.startsWith("exists") ? "has 0 matches" : "was not found");
  }
  passes(`Save ${found}`, [
    request,
    `Save ${found} as "saved"`,
    'Assert value "${saved}" is "200"',
    'Store "saved" ""',
  ]);
  if (/^(jsonpath|claim)/.test(phrase)) breaks(`Assert ${found} has length "3"`, "is 200, which has no length");
  else if (phrase !== "status") {
    holds(`Assert ${found} has length "3"`);
    breaks(`Assert ${found} has length "<3"`, "has length 3, but the length expected was fewer than 3");
  }
  if (!missing) continue;
  holds(`Assert ${found} exists`);
  holds(`Assert ${missing} does not exist`);
  breaks(`Assert ${missing} exists`, "was not found");
  breaks(`Assert ${found} does not exist`, "is 200, but it was expected not to exist");
  breaks(`Save ${missing} as "saved"`, "was not found");
}

const request = 'Request "GET" "/json"';
for (const [good, bad] of [
  ['is greater than "-1"', 'is greater than "1e9"'],
  ['is at least "0"', 'is at least "1e9"'],
  ['is less than "1e9"', 'is less than "0"'],
  ['is at most "1e9"', 'is at most "-1"'],
]) {
  passes(`response time ${good}`, [request, `Assert response time ${good}`]);
  fails(
    `response time ${bad} fails`,
    [request, `Assert response time ${bad}`],
    /The response time in ms is \d+, but a number/,
  );
}
passes("Save response time", [request, 'Save response time as "ms"', 'Assert value "${ms}" type "integer"']);

passes("a regex gives each hit, or its first group", [
  body("T-11 T-25"),
  'Assert regex "T-\\d+" exists "2"',
  'Assert regex "T-(2\\d)" is "25"',
  'Assert regex "(?i)^t-(?P<n>\\d+)" is "11"',
]);
fails(
  "several hits are not one",
  [body("T-11 T-25"), 'Assert regex "T-\\d+" does not contain "x"'],
  "has 2 matches, but exactly one was expected",
);
for (const [subject, says] of [
  ['regex "("', "not a valid regular expression"],
  ['regex "\\Ax"', "\\A is not supported"],
  ['regex ""', "The pattern is empty"],
  ['header "X-N:"', "cannot be a header's name"],
  ['header ""', "cannot be a header's name"],
  ['cookie "n=200"', "cannot be a cookie's name"],
]) {
  fails(`${subject} is malformed, so it fails a negative check`, [request, `Assert ${subject} does not exist`], says);
}

test.run();
