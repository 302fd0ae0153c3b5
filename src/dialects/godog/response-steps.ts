import { isAbsent, isOrdered } from "../../checks/amounts.js";
import { isText } from "../../checks/equality.js";
import { type Found, single } from "../../checks/found.js";
import { bodyOf, byCookie, byHeader, statusOf, timeOf } from "../../checks/subjects.js";
import { matches } from "../../checks/text.js";
import { matchValue } from "../../checks/values.js";
import type { Response } from "../../http/response.js";
import { parseDuration, parseWhole } from "../../project/units.js";
import { fromForeignPattern } from "../../query/foreign-pattern.js";
import type { Definer } from "../../registry/library.js";
import { prettyBody } from "../../steps/print.js";
import { about, BOTH_WAYS, block, checking } from "../table.js";
import { fitsSchema, schemaAt } from "./node-steps.js";
import { formatOf, nodeAt } from "./nodes.js";

function firstHeader(response: Response, name: string): Found {
  const found = byHeader(response, name);
  return { ...found, matches: found.matches.slice(0, 1) };
}

const PARTS = [
  ["header", firstHeader],
  ["cookie", byCookie],
] as const;

export function responseSteps(definer: Definer): void {
  const { step } = definer;
  for (const [not, wanted] of BOTH_WAYS) {
    const status = `the response status code should ${not}be`;
    step(
      new RegExp(`${status} (?<code>\\S+)`, "i"),
      checking(`Checks that the status code is ${not}this one.`, `${status} 200`, { shownAs: `${status} <code>` }),
      function (code: string) {
        isText(statusOf(this.response), String(parseWhole(code, "The status code")), wanted);
      },
    );
    for (const [part, find] of PARTS) {
      const words = `the response should ${not}have ${part}` as const;
      step(`${words} <name>`, checking(`Checks that a ${part} is ${not}there.`, `${words} "team"`), function (name) {
        (wanted ? single : isAbsent)(find(this.response, name));
      });
    }
    step(
      `the response cookie <name> should ${not}match regExp <pattern>`,
      checking(
        `Checks that a cookie does ${not}match a regular expression.`,
        `the response cookie "team" should ${not}match regExp "^b"`,
      ),
      function (name, pattern) {
        matches(byCookie(this.response, name), fromForeignPattern(pattern), wanted);
      },
    );
  }
  for (const [part, find] of PARTS) {
    step(
      `the response should have ${part} <name> of value <value>`,
      checking(`Checks a ${part}'s value.`, `the response should have ${part} "team" of value "blue"`),
      function (name, value) {
        isText(find(this.response, name), value);
      },
    );
  }
  const valid = "the response body should be valid according to schema";
  step(
    `${valid} <reference>`,
    checking(
      "Checks the body against a JSON Schema at a URL, or in a file under GODOG_JSON_SCHEMA_DIR.",
      `${valid} "user.json"`,
    ),
    async function (reference) {
      await fitsSchema(this, bodyOf(this.response), await schemaAt(this, reference.trim()));
    },
  );
  step(
    `${valid}: <schema>`,
    checking("Checks the body against the JSON Schema in a block.", `${valid}:${block('{"type": "object"}')}`),
    function (schema) {
      return fitsSchema(this, bodyOf(this.response), schema);
    },
  );
  const time = "time between last request and response should be less than or equal to";
  step(`${time} <duration>`, checking("Checks the response time.", `${time} "2s"`), function (duration) {
    isOrdered(timeOf(this.response), "at most", String(parseDuration(duration)));
  });
  step("I print last response body", about("Shows the response's body.", "I print last response body"), function () {
    this.print(prettyBody(this.response));
  });
  saveSteps(definer);
}

function saveSteps({ step }: Definer): void {
  const help = (what: string): string => `Stores ${what} for this scenario, for {{.KEY}} to use.`;
  const storing = { leavesDeferred: true };
  step("I save <value> as <key>", about(help("a text"), 'I save "Ann" as "NAME"', storing), function (value, key) {
    this.store(key, value);
  });
  step(
    "I save as <key>: <value>",
    about(help("a block"), `I save as "NAME":${block("Ann")}`, storing),
    function (key, value) {
      this.store(key, value);
    },
  );
  const last = "I save from the last response";
  step(
    `${last} <format> node <path> as <key>`,
    checking(help("a node"), `${last} "JSON" node "people.0.name" as "NAME"`),
    async function (format, path, key) {
      this.storeData(key, matchValue(single(await nodeAt(this, formatOf(format), path))));
    },
  );
  step(
    `${last} header <name> as <key>`,
    checking(help("a header"), `${last} header "Location" as "NEXT"`),
    function (name, key) {
      this.storeData(key, matchValue(single(firstHeader(this.response, name))));
    },
  );
}
