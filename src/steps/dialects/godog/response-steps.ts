import { fromForeignPattern } from "../../../base/paths/foreign-pattern.js";
import { type Found, single } from "../../../base/paths/found.js";
import type { Response } from "../../../http/response.js";
import type { Definer } from "../../../runner/registry/library.js";
import { isOrdered } from "../../checks/amounts.js";
import { isAbsent } from "../../checks/counts.js";
import { isText } from "../../checks/equality.js";
import { matches } from "../../checks/text.js";
import { prettyBody } from "../../print.js";
import { byCookie, byHeader, timeOf } from "../../subjects/find.js";
import { firstOf, hasStatus } from "../checks.js";
import { about, BOTH_WAYS, checking } from "../phrases.js";
import { hasBodyFormat } from "./body-formats.js";
import { goDuration } from "./durations.js";

function firstHeader(response: Response, name: string): Found {
  return firstOf(byHeader(response, name));
}

const PARTS = [
  ["header", firstHeader],
  ["cookie", byCookie],
] as const;

export function responseSteps({ step }: Definer): void {
  for (const [not, wanted] of BOTH_WAYS) {
    const status = `the response status code should ${not}be`;
    step(
      new RegExp(`${status} (?<code>\\S+)`, "i"),
      checking(`Checks that the status code is ${not}this one.`, `${status} 200`, { shownAs: `${status} <code>` }),
      function (code: string) {
        hasStatus(this, code, wanted);
      },
    );
    const format = `the response body should ${not}have format` as const;
    step(
      `${format} <format>`,
      checking(`Checks that the body is ${not}JSON, YAML, XML, HTML or plain text.`, `${format} "JSON"`),
      function (name) {
        return hasBodyFormat(this.response.content, name, wanted);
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
  const time = "time between last request and response should be less than or equal to";
  step(`${time} <duration>`, checking("Checks the response time.", `${time} "2s"`), function (duration) {
    isOrdered(timeOf(this.response), "at most", String(goDuration(duration, "The duration")));
  });
  step("I print last response body", about("Shows the response's body.", "I print last response body"), function () {
    this.print(prettyBody(this.response));
  });
}
