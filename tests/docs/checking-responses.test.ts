import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parseStepText } from "../../src/language/step-text.js";
import { checks } from "../../src/steps/checks/checks.js";
import { cases, without } from "../http/cases.js";
import { repository } from "../support/project.js";
import { serve } from "../support/server.js";

const page = readFileSync(join(repository, "docs/checking-responses.md"), "utf8");
const shop = /```json\r?\n(.*?)```/s.exec(page)?.[1];
const pairs = [...page.matchAll(/^\| `(Assert .*)` \| `(Assert .*)` \|/gm)].map((row) => row.slice(1));

const server = await serve({ "/shop": (_, response) => void response.end(shop) });
const { passes, fails } = cases({
  properties: { base_url: server.url },
  files: { "resources/name.txt": "Tea Shop", "resources/snapshots/address.json": '{"city": "Oslo", "zip": "0150"}' },
});

for (const [good, bad] of pairs) {
  passes(good, ['Request "GET" "/shop"', good], without("warning"));
  fails(bad, ['Request "GET" "/shop"', bad], "> GET");
}

test("every check has a passing and a failing example", () => {
  for (const { phrase } of checks.filter((check) => !check.phrase.endsWith("ignoring case"))) {
    const uses = (step: string) => parseStepText(step).key.endsWith(` ${parseStepText(phrase).key}`);
    assert.ok(
      pairs.some((pair) => pair.every(uses)),
      phrase,
    );
  }
});

for (const check of checks.filter(({ phrase }) => / ignoring case$/.test(phrase) && !/sorted/.test(phrase))) {
  const isNegative = /not|!=/.test(check.phrase);
  const step = (text: string) => `Assert jsonpath "$.name" ${check.phrase.replace(/<\w+>/, `"${text}"`)}`;
  passes(check.phrase, ['Request "GET" "/shop"', step(isNegative ? "CAFE" : "TEA SHOP")]);
  fails(`${check.phrase} fails`, ['Request "GET" "/shop"', step(isNegative ? "TEA SHOP" : "CAFE")]);
}

test.run();
