import type { Json, JsonObject } from "../../../base/data/json.js";
import { Failure } from "../../../base/problems/failure.js";
import { count } from "../../../base/words.js";
import { parseDuration, parseFlag, parseWhole } from "../../../project/units.js";
import { listOf, mapOf, wordOf } from "../yaml-shapes.js";

export interface Retry {
  count: number;
  /** In milliseconds. */
  interval: number;
}

const KEYS = ["count", "interval"];

function laidOver(weaker: Retry, { count, interval }: JsonObject): Retry {
  return {
    count: count === undefined ? weaker.count : parseWhole(wordOf(count, "count"), "count"),
    interval: interval === undefined ? weaker.interval : parseDuration(wordOf(interval, "interval"), "interval"),
  };
}

/** For each assert, how it is retried, if it is. */
export function readRetries(block: JsonObject, asserts: number): (Retry | undefined)[] {
  const chosen = mapOf(block.retry_assertions, "retry_assertions", [...KEYS, "all", "indices", "specific"]);
  const usual = laidOver(laidOver({ count: 3, interval: 1000 }, mapOf(block.retry, "retry", KEYS)), chosen);
  const all = block.retry !== undefined || parseFlag(wordOf(chosen.all ?? false, "all"), "all");
  const retries = Array.from({ length: asserts }, () => (all ? usual : undefined));
  const indexOf = (value: Json): number => {
    const index = parseWhole(wordOf(value, "An assert's index"), "An assert's index");
    if (index < asserts) return index;
    throw new Failure(`retry_assertions names the index ${index}, but the block has ${count(asserts, "assert")}`, {
      hint: "The first assert has the index 0.",
    });
  };
  for (const index of listOf(chosen.indices, "indices")) retries[indexOf(index)] = usual;
  for (const [index, own] of Object.entries(mapOf(chosen.specific, "specific")))
    retries[indexOf(index)] = laidOver(usual, mapOf(own, `specific.${index}`, KEYS));
  return retries;
}

/** For the asserts that failed: the largest count and interval among those that are retried. */
export function retryFor(failed: readonly (Retry | undefined)[]): Retry | undefined {
  const retries = failed.filter((retry) => retry !== undefined);
  if (!retries.length) return undefined;
  const most = (key: keyof Retry): number => Math.max(...retries.map((retry) => retry[key]));
  return { count: most("count"), interval: most("interval") };
}
