import { type Json, textOf } from "../../../base/data/json.js";
import { isNumber } from "../../../base/data/numbers.js";
import { asNumber } from "../../../base/data/order.js";
import { type Found, single } from "../../../base/paths/found.js";
import { Failure } from "../../../base/problems/failure.js";
import { quote } from "../../../base/words.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { isOrdered } from "../../checks/amounts.js";
import { isText } from "../../checks/equality.js";
import { contains } from "../../checks/text.js";
import { converted, hasMember, isSuch, isValue, matchValue } from "../../checks/values.js";
import { byHeader, timeOf } from "../../subjects/find.js";
import { byGPath } from "../../subjects/gpath.js";
import { hasStatus, warnOfTypes } from "../checks.js";
import { BOTH_WAYS, checking, saving } from "../phrases.js";
import { stateOf } from "./consumer.js";

function valueAt(scenario: Scenario, path: string): Promise<Found> {
  return byGPath(scenario.response.content, path, stateOf(scenario).consumer.format);
}

/** Markup has only text, so there the node is read as the expected value is. */
function equalsAs(
  scenario: Scenario,
  found: Found,
  expected: string,
  read: (value: Json) => Json,
  wanted: boolean,
): void {
  const isMarkup = /^\s*</.test(scenario.response.text);
  const actual = isMarkup ? converted(found, read) : found;
  isValue(actual, read(expected), wanted);
  if (!wanted) warnOfTypes(scenario, actual, [read(expected)]);
}

function asFlag(value: Json): Json {
  return value === "TRUE" || value === "FALSE" ? value === "TRUE" : value;
}

export function checkSteps(definer: Definer): void {
  const { step } = definer;
  step(
    "record the response as <key>",
    saving("Keeps the response, for {{response::KEY->PATH}} to read.", 'record the response as "list"'),
    function (key) {
      const { formats, consumer } = stateOf(this);
      this.http.recorded.set(key, this.response);
      formats.set(this.response, consumer.format);
    },
  );
  step(
    /I should get a status code of (?<code>\S+)/i,
    checking("Checks the status code.", "I should get a status code of 200", {
      shownAs: "I should get a status code of <code>",
    }),
    function (code: string) {
      hasStatus(this, code);
    },
  );
  step(
    "match header named <name> with a value of <value>",
    checking("Checks a header's value.", 'match header named "X-Team" with a value of "blue"'),
    function (name, value) {
      isText(byHeader(this.response, name), value);
    },
  );
  step(
    /I request a maximum response time of (?<milliseconds>\S+)/i,
    checking("Checks the response time.", "I request a maximum response time of 2000", {
      shownAs: "I request a maximum response time of <milliseconds>",
    }),
    function (milliseconds: string) {
      isOrdered(timeOf(this.response), "at most", milliseconds);
    },
  );
  valueSteps(definer);
}

function valueSteps({ step }: Definer): void {
  for (const [not, wanted] of BOTH_WAYS) {
    const words = `the response value of <path> should ${not}` as const;
    const example = (path: string): string => words.replace("<path>", quote(path));
    step(
      `${words}equal <text>`,
      checking(
        `Checks that a GPath is ${not}this text. "TRUE" and "FALSE" are booleans.`,
        `${example("books[0].tag")}equal "sea"`,
      ),
      async function (path, text) {
        equalsAs(this, await valueAt(this, path), text, asFlag, wanted);
      },
    );
    for (const type of ["integer", "long", "float"] as const) {
      step(
        `${words}equal ${type} <number>`,
        checking(`Checks that a GPath is ${not}this number.`, `${example("books[0].id")}equal ${type} "1"`),
        async function (path, number) {
          if (!isNumber(asNumber(number)))
            throw new Failure(`${quote(number)} is not a number`, { hint: "Write it in digits." });
          equalsAs(this, await valueAt(this, path), number, asNumber, wanted);
        },
      );
    }
    step(
      `${words}contain <text>`,
      checking(
        `Checks that a GPath's text, or its list, does ${not}contain a text.`,
        `${example("books.tag")}contain "sea"`,
      ),
      async function (path, text) {
        const found = await valueAt(this, path);
        const value = matchValue(single(found));
        isSuch(found, value !== null, "a value");
        if (!Array.isArray(value)) contains(found, text, wanted);
        else
          hasMember(
            converted(found, () => value.map(textOf)),
            text,
            wanted,
          );
      },
    );
    step(
      `path value <path> should ${not}equal <other> value`,
      checking(
        `Checks that two GPaths are ${not}the same.`,
        `path value "books[0].id" should ${not}equal "books[1].id" value`,
      ),
      async function (path, other) {
        isValue(await valueAt(this, path), matchValue(single(await valueAt(this, other))), wanted);
      },
    );
    step(
      `evaluating <expression> should return ${wanted}`,
      checking(
        `Checks that a GPath expression is ${wanted}.`,
        `evaluating "books.size() == 2" should return ${wanted}`,
      ),
      async function (expression) {
        isValue(await valueAt(this, expression), wanted);
      },
    );
  }
}
