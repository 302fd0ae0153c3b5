// The shape of result.json, version 1, as JSON Schema. Unknown fields are allowed, since later releases may add some.

import type { Keywords } from "../base/schema/keywords.js";
import { EXCHANGE_TITLES } from "../runner/results/result.js";

type Fields = Record<string, Keywords>;

const text = { type: "string" };
const flag = { type: "boolean" };
const whole = { type: "integer", minimum: 0 };
const positive = { type: "integer", minimum: 1, maximum: 1e9 };
/** Up to the year 9999. */
const time = { type: "number", minimum: 0, maximum: 2.5e14 };
const list = (items: Keywords): Keywords => ({ type: "array", items });
const oneOf = (...values: string[]): Keywords => ({ enum: values });
const record = (required: Fields, optional: Fields = {}): Keywords => ({
  type: "object",
  required: Object.keys(required),
  properties: { ...required, ...optional },
});

const texts = list(text);
const pairs = list({ ...texts, minItems: 2, maxItems: 2 });
const status = oneOf("passed", "failed", "skipped");
const timed = { startedAt: time, duration: time };
const prose = list(record({ line: whole, text }));
const span = record({ file: text, line: whole, column: whole, length: { ...whole, maximum: 1e5 }, text });
const row = record({ number: whole, cells: pairs });
const message = (own: Fields): Keywords => record({ ...own, headers: pairs, size: whole }, { body: text, cut: flag });
const exchange = record(timed, {
  kind: oneOf(...Object.keys(EXCHANGE_TITLES)),
  curl: text,
  request: message({ method: text, url: text }),
  response: message({ status: whole, reason: text }),
});
const problems = list(
  record(
    { severity: oneOf("error", "warning"), message: text },
    {
      span,
      calls: list(span),
      details: texts,
      diff: texts,
      stack: texts,
      hint: text,
      hook: text,
      strict: flag,
      exchange,
    },
  ),
);
const steps = list({ $ref: () => step });
const step: Keywords = record(
  { text, file: text, line: whole, section: oneOf("context", "scenario", "teardown"), status, duration: time },
  { block: text, table: list(texts), messages: texts, exchanges: list(exchange), steps },
);
const heading = { name: text, file: text, line: whole, tags: texts, prose, ...timed, problems };

export const scenarioSchema: Keywords = record(
  { ...heading, status, attempts: whole, steps },
  {
    specRow: row,
    ownRow: row,
    flaky: flag,
    blocked: flag,
    skipReason: text,
    messages: texts,
    earlierProblems: problems,
  },
);

/** The result with its scenarios taken out by `splitResult`. */
export const outlineSchema: Keywords = record(
  {
    exitCode: whole,
    summary: record({ passed: whole, failed: whole, skipped: whole }),
    ...timed,
    specs: list(record({ ...heading, path: text, messages: texts, scenarios: list(record({ at: whole })) })),
    setupProblems: problems,
    problems,
    messages: texts,
  },
  {
    project: text,
    environments: texts,
    interrupted: oneOf("SIGINT", "SIGTERM", "SIGHUP"),
    shard: record({ index: positive, total: positive }),
    fingerprint: text,
    seed: whole,
    fakeSeed: whole,
    coverage: record(
      {
        file: text,
        operations: list(record({ method: text, path: text, calls: whole, declared: texts, seen: texts })),
      },
      { minimum: { type: "number" } },
    ),
  },
);
