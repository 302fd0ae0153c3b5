import * as assert from "uvu/assert";
import { ends, type LaunchOptions, project, scenarios, totals } from "../../support/project.js";

/** Steps, one to a line, that pass; or steps and the message with which the last of them fails. */
export type Case = string | readonly [steps: string, failure: string | RegExp];

export interface Setup extends LaunchOptions {
  /** Steps that start every case. */
  before?: string;
  properties?: string;
  files?: Record<string, string>;
  args?: string;
}

export function simulate(body: unknown) {
  return `Simulate response body:${block(typeof body === "string" ? body : JSON.stringify(body))}`;
}

export function block(text: string) {
  return `\n"""\n${text}\n"""`.replaceAll("\n", "\n  ");
}

export function table(...rows: string[]) {
  return rows.map((row) => `\n  | ${row} |`).join("");
}

/** Runs each case as a scenario of one spec, and checks how it ends. It gives the output of each. */
export async function check(dialects: string, cases: readonly Case[], setup: Setup = {}) {
  const { before, properties = "", files, args = "" } = setup;
  const lists = cases.map((each) => [before ?? [], [each].flat()[0] as string].flat().join("\n").split("\n"));
  const outcome = await project({
    "env/default/default.properties": `dialects = ${dialects}\nsession_properties = none\n${properties}`,
    "specs/a.spec": scenarios(...lists),
    ...files,
  }).run(`specs/a.spec ${args}`, setup);
  const parts = outcome.stdout
    .split(/^Failed \(/m)[0]
    .split(/^ {2}(?=[✓✗] Case \d+)/m)
    .slice(1);
  assert.is(parts.length, cases.length, outcome.output);
  let line = 1;
  const faults = cases.flatMap((each, at) => {
    const lastStep = line + 2 + lists[at].findLastIndex((text) => !text.startsWith(" "));
    line += 1 + lists[at].length;
    // The step's own line is shown too, and must not pass for the message.
    const said = parts[at].replace(/^ +\d+ \| .*$/gm, "");
    const holds =
      typeof each === "string"
        ? said.startsWith("✓")
        : said.includes(`a.spec:${lastStep}:1: error`) &&
          (typeof each[1] === "string" ? said.includes(each[1]) : each[1].test(said));
    return holds ? [] : [`${each}\n${parts[at].slice(0, 700)}`];
  });
  if (faults.length) assert.unreachable(`These cases did not end as they should:\n${faults.join("\n")}`);
  const failing = cases.filter((each) => typeof each !== "string").length;
  ends(outcome, failing ? 1 : 0, totals(cases.length - failing, failing));
  return parts;
}
