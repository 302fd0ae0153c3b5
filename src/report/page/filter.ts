import { everyStep, printedBy, type Status, titleOf } from "../../runner/results/result.js";
import { type Entry, wholeScenario } from "./data.js";

export interface Filter {
  status: Status | "flaky" | "all";
  tag: string;
  search: string;
}

/** Made at the first search, so that opening the report does not wait for it. */
const texts = new Map<Entry, string>();

/** As in `--tags`, letter case and spaces do not matter. */
export function tagKey(tag: string): string {
  return tag.replace(/\s/g, "").toLowerCase();
}

export function matching(entries: readonly Entry[], { status, tag, search }: Filter): Entry[] {
  const words = comparable(search).split(/\s+/).filter(Boolean);
  return entries.filter((entry) => {
    const { spec, scenario } = entry;
    if (status === "flaky" ? !scenario.flaky : status !== "all" && status !== scenario.status) return false;
    if (tag && ![...spec.tags, ...scenario.tags].some((each) => tagKey(each) === tag)) return false;
    return words.every((word) => textOf(entry).includes(word));
  });
}

function comparable(text: string): string {
  return text.normalize().toLowerCase();
}

function textOf(entry: Entry): string {
  let text = texts.get(entry);
  if (text === undefined) {
    text = comparable(wordsOf(entry).join("\n"));
    texts.set(entry, text);
  }
  return text;
}

function wordsOf({ spec, scenario: entry }: Entry): (string | undefined)[] {
  const scenario = wholeScenario(entry);
  const steps = everyStep(scenario.steps);
  return [
    spec.name,
    spec.file,
    titleOf(scenario),
    scenario.skipReason,
    ...spec.tags,
    ...scenario.tags,
    ...[...spec.prose, ...scenario.prose].map((prose) => prose.text),
    ...printedBy(scenario),
    ...scenario.problems.flatMap(({ message, details = [] }) => [message, ...details]),
    ...steps.flatMap(({ text, block, table = [] }) => [text, block, ...table.flat()]),
    ...steps
      .flatMap((step) => step.exchanges ?? [])
      .flatMap(({ request, response }) => [request?.url, request?.body, response?.body]),
  ];
}
