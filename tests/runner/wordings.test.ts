import { readFileSync } from "node:fs";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { builtInLibrary } from "../../src/app/workspace/built-in.js";
import { lineSpan } from "../../src/base/problems/problem.js";
import { readStep } from "../../src/language/elements.js";
import { parseConcepts } from "../../src/language/parse-concepts.js";
import { parseStepText } from "../../src/language/step-text.js";
import { Binder } from "../../src/runner/plan/bind.js";
import { shownStep } from "../../src/runner/registry/hints/guess.js";
import { explainUnknown } from "../../src/runner/registry/hints/suggest.js";
import { keyOf, Registry } from "../../src/runner/registry/registry.js";
import { subjects } from "../../src/steps/subjects/subjects.js";
import { fuzzWith } from "../support/fuzz.js";
import { ends, lacks, project, scenarios, spec, totals } from "../support/project.js";

const own = ["Order <count> cups", "Sign in as <user>", "The cup is full", "Status should be <code> today"];
const { concepts } = await parseConcepts(own.map((heading) => `# ${heading}\n* Print "x"\n`).join(""), "a.cpt");
const { defined, families } = builtInLibrary();
const registry = new Registry(defined, concepts, families);
const stepOf = (text: string) => readStep(text, lineSpan("a.spec", 1, `* ${text}`), []);

/** For each text, the step that it runs as, or the steps and the rest of its hint. */
function outcomes(texts: string[]) {
  const binder = new Binder(registry);
  const steps = texts.map(stepOf);
  binder.bind(steps);
  explainUnknown(binder.unknown, registry);
  const hints = new Map([...binder.unknown].map(([problem, step]) => [step, problem.hint ?? ""]));
  return steps.map((step) => {
    const [match] = registry.match(step);
    if (match) return { sign: "=>", text: shownStep(keyOf(match.target), match.args as never, step.text) };
    const hint = hints.get(step) ?? "";
    const lines = /^Did you mean:\s(\* .*(?:\n[* ] .*)*)/.exec(hint)?.[1];
    return lines
      ? { sign: "?>", text: lines.replace(/^[* ] /gm, "").replaceAll("\n", " ⏎ ") }
      : { sign: "!>", text: hint };
  });
}

test("what people type works, or gets the right line", () => {
  const rows = readFileSync(new URL("fixtures/guesses.txt", import.meta.url), "utf8")
    .split(/\r?\n/)
    .filter((line) => /^[^#]/.test(line))
    .map((line) => line.split(/ {2}([=?!]>) {2}/));
  const wrong = outcomes(rows.map(([typed]) => typed)).flatMap(({ sign, text }, at) => {
    const [typed, wantedSign, wanted] = rows[at];
    const isRight = sign === wantedSign && (sign === "!>" ? text.includes(wanted) : text === wanted);
    return isRight ? [] : [`${typed}  ${sign}  ${text}`];
  });
  assert.ok(!wrong.length, wrong.join("\n"));
});

test("every subject takes other wordings", () => {
  for (const { phrase } of subjects) {
    const [{ sign, text }] = outcomes([
      `Verify that ${phrase} should ${phrase === "response time" ? "exceed" : "equal"} <x>`,
    ]);
    assert.ok(sign === "=>" && text.startsWith(`Assert ${phrase} `), phrase);
  }
});

test("no wording and no hint drops a not or turns a comparison round, even with a typo", () => {
  const checks = {
    'equal to "5"': ['is "5"', 'is not "5"'],
    'more than "5"': ['is greater than "5"', 'is at most "5"'],
    'under "5"': ['is less than "5"', 'is at least "5"'],
    'at least "5"': ['is at least "5"', 'is less than "5"'],
    'before "5"': ['is before "5"'],
    empty: ["is empty", "is not empty"],
    present: ["exists", "does not exist"],
    "sorted descending": ["is sorted descending"],
  };
  const typed = fc.tuple(
    fc.constantFrom(...Object.entries(checks)),
    fc.constantFrom("is", "is not", "should be", "should not be", "isn't"),
    fc.nat(30),
  );
  const samples = fc.sample(typed, fuzzWith(1, 280));
  const results = outcomes(
    samples.map(
      ([[check], verb, cut]) =>
        `Assert jsonpath "$.a" ${`${verb} ${check}`.replace(/[a-z]/g, (letter, at) => (at === cut ? "" : letter))}`,
    ),
  );
  for (const [at, { sign, text }] of results.entries()) {
    const [[check, right], verb, cut] = samples[at];
    // A misspelt last word may be offered as text to compare with, which can only fail.
    const isText = !verb.includes("n") && /" is "[a-z ]+"$/.test(text);
    // "resent" is as near to "recent" as to "present".
    const isOtherWord = sign === "?>" && check === "present" && cut === verb.length + 1;
    if (sign !== "!>" && !isText && !isOtherWord)
      assert.is(
        text,
        `Assert jsonpath "$.a" ${right[Number(verb.includes("n"))]}`,
        `${verb} ${check}, cut at ${cut}: ${text}`,
      );
  }
  assert.ok(results.filter(({ sign }) => sign !== "!>").length > 150);
});

test("any mix of a step's words and signs runs as a step, or gets a hint", () => {
  const words = readFileSync(new URL("fixtures/guesses.txt", import.meta.url), "utf8").match(/"[^"\n]*"|\S+/g) ?? [];
  const word = fc.oneof(fc.constantFrom(...words), fc.constantFrom("constructor", "$1", "$&", "\ue000", "(", "_"));
  const texts = fc.array(word, { minLength: 1, maxLength: 7 }).map((some) => some.join(" "));
  const steps = fc
    .tuple(fc.constantFrom("", "Assert ", 'Assert jsonpath "$.a" '), texts)
    .map((parts) => parts.join(""))
    .filter((text) => parseStepText(text).unclosedAt === undefined && !text.includes("undefined"));
  // One run guesses for only so many steps.
  for (const left = fc.sample(steps, fuzzWith(1)); left.length; ) {
    const some = left.splice(0, 300);
    for (const [at, { text }] of outcomes(some).entries()) {
      assert.ok(text, some[at]);
      assert.not.match(text, /undefined|\[object|native code|[\0\ue001-\ue1ff]/, `${some[at]} gave ${text}`);
    }
  }
});

test("other wordings run, and can fail", async () => {
  const body = 'Simulate response "{\\"n\\": 7}"';
  const steps = ['"$.n" should be more than 5', '"$.n" should be more than 7', 'Verify "$.n" not exists'];
  const outcome = await project({ "specs/a.spec": scenarios(...steps.map((step) => [body, step])) }).run();
  ends(outcome, 1, "a.spec:7:1: error", "a.spec:10:1: error", totals(1, 2));
});

test("one pair in place of a table gets its line, and so does a < with no space", async () => {
  const outcome = await project({ "specs/a.spec": spec('With query "page=2"', 'Assert jsonpath "$.n" <8') }).run();
  ends(outcome, 2, '* With query "page": "2"', "put a space after the <");
});

test("JSON with no block is pointed out, under a request too", async () => {
  const steps = [
    "With JSON body",
    ' {"a": 1}',
    'Request "POST" "/a"',
    ' {"a": 1}',
    'Request "POST" "/a"',
    ' """',
    " {}",
    ' """',
  ];
  const outcome = await project({ "specs/a.spec": spec(...steps) }).run("check");
  ends(
    outcome,
    2,
    'between two lines of """, right under',
    "6:2: warning: This JSON is only text",
    /\* With JSON body\n.*"""\n.*\{\}\n.*\n.*\* Request "POST" "\/a"/,
  );
});

test("a concept wins over another wording, and a README may use one", async () => {
  const outcome = await project({
    "specs/a.cpt": '# get <path>\n* Print "mine: ${path}"\n',
    "specs/a.spec": spec('GET "/x"'),
    "specs/README.md": "# About\n* Status is 200\n- Wait 2 seconds\n",
  }).run();
  ends(outcome, 0, "mine: /x");
  lacks(outcome, "warning");
});

test("a definition is offered only where there is step code, and without its keyword", async () => {
  const specs = { "specs/a.spec": spec('Given bake "3" cakes') };
  lacks(await project(specs).run(), "async function");
  const code = { "steps/a.js": 'import { step } from "specrun";\nstep("Rest", () => {});\n' };
  ends(await project({ ...specs, ...code }).run(), 2, 'step("bake <value> cakes", async function (value)');
});

test.run();
