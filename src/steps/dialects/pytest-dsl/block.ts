import type { Json } from "../../../base/data/json.js";
import type { Failure } from "../../../base/problems/failure.js";
import { count, showTime } from "../../../base/words.js";
import { NoResponse } from "../../../http/network-errors.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { mismatchesOf, together } from "../../checks/values.js";
import { entriesOf, listOf, mapOf, readBlock } from "../yaml-shapes.js";
import { type Assert, readAssert } from "./asserts.js";
import { readCapture } from "./extractors.js";
import { send } from "./request.js";
import { type Retry, readRetries, retryFor } from "./retries.js";

const KEYS = [
  "method",
  "url",
  "request",
  "captures",
  "asserts",
  "retry_assertions",
  "retry",
  "client",
  "session",
  "disable_auth",
];

/** The whole block is read before anything is sent, so a mistake in it costs no request. */
export async function runBlock(scenario: Scenario, yaml: string): Promise<void> {
  const block = mapOf(await readBlock(scenario, yaml), "The block", KEYS);
  const asserts = listOf(block.asserts, "asserts").map(readAssert);
  const captures = entriesOf(block.captures, "captures").map(([name, row]) => [name, readCapture(name, row)] as const);
  const retries = readRetries(block, asserts.length);
  await send(scenario, block);
  await untilAllHold(scenario, asserts, retries);
  if (asserts.length) scenario.log.checked?.();
  const values: [string, Json][] = [];
  for (const [name, capture] of captures) values.push([name, await capture(scenario.response)]);
  for (const assert of asserts) scenario.log.canRecheck?.(() => assert(scenario));
  for (const [, capture] of captures) scenario.log.canRecheck?.(() => capture(scenario.response));
  for (const [name, value] of values) scenario.storeData(name, value);
}

async function untilAllHold(
  scenario: Scenario,
  asserts: readonly Assert[],
  retries: readonly (Retry | undefined)[],
): Promise<void> {
  let lost: NoResponse | undefined;
  let retry: Retry | undefined;
  for (let done = 0; ; done++) {
    let failure: Failure | undefined = lost;
    if (!lost) {
      const mismatches = await mismatchesOf(asserts.map((assert) => () => assert(scenario)));
      failure = together([...mismatches.values()]);
      retry = retryFor([...mismatches.keys()].map((at) => retries[at]));
    }
    if (!failure) return;
    if (!retry || done >= retry.count) {
      const apart = retry ? `, ${showTime(retry.interval)} apart` : "";
      const tried = `Retried ${count(done, "time")}${apart}. This is the last try.`;
      if (done) failure.explanation.details = [...(failure.explanation.details ?? []), tried];
      throw failure;
    }
    await scenario.wait(retry.interval);
    try {
      await scenario.http.resend?.();
      lost = undefined;
    } catch (error) {
      if (!(error instanceof NoResponse)) throw error;
      lost = error;
    }
  }
}
