import { textOf } from "../../../base/data/json.js";
import { type Found, single } from "../../../base/paths/found.js";
import { quote } from "../../../base/words.js";
import type { Definer } from "../../../runner/registry/library.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { isOrdered } from "../../checks/amounts.js";
import { isText } from "../../checks/equality.js";
import { contains } from "../../checks/text.js";
import { allHold, converted, hasMember, isSuch, isValue, matchValue } from "../../checks/values.js";
import { byHeader, timeOf } from "../../subjects/find.js";
import { rowsOf } from "../arguments.js";
import { hasStatus, warnOfTypes } from "../checks.js";
import { BOTH_WAYS, checking, saving } from "../phrases.js";
import { stateOf } from "./consumer.js";
import { asFlag, asRead, checkedNumber, type Read, valueAt } from "./values.js";

const TABLE = { headerless: true };

function equalsAs(scenario: Scenario, found: Found, expected: string, read: Read, wanted: boolean): void {
  const actual = converted(found, (value) => asRead(scenario, value, read));
  isValue(actual, read(expected), wanted);
  if (!wanted) warnOfTypes(scenario, actual, [read(expected)]);
}

async function areEqual(scenario: Scenario, path: string, other: string, wanted: boolean): Promise<void> {
  isValue(await valueAt(scenario, path), matchValue(single(await valueAt(scenario, other))), wanted);
}

export function checkSteps(definer: Definer): void {
  const { step } = definer;
  step(
    "record the response as <key>",
    {
      ...saving("Keeps the response, for {{response::KEY->PATH}} to read.", 'record the response as "list"'),
      stores: () => [],
    },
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
          const read = checkedNumber(number);
          equalsAs(this, await valueAt(this, path), number, read, wanted);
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
      function (path, other) {
        return areEqual(this, path, other, wanted);
      },
    );
    const paths = `the following path values should ${not}equal each other` as const;
    step(
      `${paths} <table>`,
      checking(
        `Checks that the two GPaths of each row are ${not}the same.`,
        `${paths}\n| books[0].id | books[1].id |`,
        TABLE,
      ),
      function (table) {
        return allHold(rowsOf(table).map((row) => () => areEqual(this, ...row, wanted)));
      },
    );
    const headers = `the following header name/value combinations are ${not}equal` as const;
    step(
      `${headers} <table>`,
      checking(
        `Checks that each header is there, and does ${not}have its value.`,
        `${headers}\n| X-Team | blue |`,
        TABLE,
      ),
      function (table) {
        return allHold(
          rowsOf(table).map(
            ([name, value]) =>
              () =>
                isText(byHeader(this.response, name), value, wanted),
          ),
        );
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
