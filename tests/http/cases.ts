import { test } from "uvu";
import * as assert from "uvu/assert";
import { type LaunchOptions, lacks, type Outcome, type Project, project } from "../support/project.js";

type Expected = string | RegExp;
/** A text or pattern that the scenario's output has, or a function that looks at it. */
type Expectation = Expected | ((output: string, project: Project) => unknown);

interface Options extends LaunchOptions {
  files?: Record<string, string | Buffer>;
  properties?: Record<string, string | number | boolean>;
  args?: string;
}

/** An argument of a step, quoted. Anything but text is written as JSON. */
export function q(value: unknown) {
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

export function body(value: unknown) {
  return `Simulate response body: ${q(value)}`;
}

/** Steps that change settings for one scenario. */
export function set(settings: Record<string, unknown>) {
  return Object.entries(settings).map(([name, value]) => `Store ${q(name)} = ${q(String(value))} in scenario`);
}

export function table(...rows: string[][]) {
  return [["name", "value"], ["---", "---"], ...rows].map((cells) => `   |${cells.join("|")}|`);
}

export function without(...unwanted: Expected[]) {
  return (output: string) => lacks({ output } as Outcome, ...unwanted);
}

/** Many scenarios that run in one process, in order. Each is a test of its own. */
export function cases({ files, properties = {}, args = "", ...launch }: Options = {}) {
  const lines = ["# Cases"];
  let count = 0;
  let running: Promise<{ outcome: Outcome; made: Project }> | undefined;
  const run = async () => {
    const settings = Object.entries(properties).map(([name, value]) => `${name} = ${value}\n`);
    const made = project({
      "specs/a.spec": `${lines.join("\n")}\n`,
      "env/default/default.properties": settings.join(""),
      ...files,
    });
    return { outcome: await made.run(`specs/ ${args}`, launch), made };
  };

  const add =
    (mark: string) =>
    (name: string, steps: (string | string[])[], ...expected: Expectation[]) => {
      const title = `case-${++count}-`;
      lines.push(`## ${title}`, ...steps.flat().map((step) => (step.startsWith(" ") ? step : `* ${step}`)));
      const lastStep = lines.findLastIndex((line) => line.startsWith("*")) + 1;
      test(name, async () => {
        running ??= run();
        const { outcome, made } = await running;
        const parts = outcome.stdout.split(/^(?= {2}[✓✗-] case-|Failed \(|Scenarios: )/m);
        const output =
          parts.find((part) => part.slice(4).startsWith(title)) ?? assert.unreachable(outcome.output) ?? "";
        assert.is(output[2], mark, `${output}${output.includes("not started") ? parts[0] : ""}`);
        if (mark === "✗" && !expected.some((each) => /spec:/.test(String(each))))
          assert.match(output, `a.spec:${lastStep}:`, `it should fail at its last step:\n${output}`);
        if (mark === "✗") assert.match(output, "hint: ", `a failure should have a hint:\n${output}`);
        assert.is(outcome.stderr, "");
        for (const each of expected) {
          if (typeof each === "function") await each(output, made);
          else assert.match(output, each, `the output should have ${each}:\n${output}`);
        }
      });
    };
  /** `fails` also checks that the last step is the one that fails (unless a place is expected), and that there is a hint. */
  return { passes: add("✓"), fails: add("✗"), skips: add("-") };
}
