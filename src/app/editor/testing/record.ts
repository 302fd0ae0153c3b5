import type { Exchange, ScenarioResult, StepResult } from "../../../runner/results/result.js";
import type { Anchor } from "../anchors.js";
import { shortHash } from "./nodes.js";
import type { Recorded } from "./results.js";
import type { SavedFiles } from "./saved-files.js";

/** A scenario's exchanges in order, each with the lines that it belongs to. */
export async function recordedIn({ steps, problems }: ScenarioResult, files: SavedFiles): Promise<Recorded[]> {
  const all: Recorded[] = [];
  const counts = new Map<string, number>();
  const add = (exchange: Exchange, anchors: Anchor[], { section }: StepResult): void => {
    const place = shortHash(anchors.map(({ key, line }) => key ?? line).join("\0"));
    counts.set(place, (counts.get(place) ?? 0) + 1);
    const id = `${place}.${counts.get(place)}`;
    all.push({ id, exchange, anchors, checkedUnder: [], inTeardown: section === "teardown" });
  };
  // A request that got no answer is only in its step's error.
  const unanswered = ({ file, line, status }: StepResult): Exchange[] =>
    problems.flatMap(({ span, exchange }) =>
      status === "failed" && span?.file === file && span.line === line && exchange && !exchange.response
        ? [exchange]
        : [],
    );
  const visit = async (step: StepResult, callers: Anchor[]): Promise<void> => {
    const own = step.exchanges?.length ? step.exchanges : unanswered(step).slice(0, 1);
    if (!own.length && !step.steps) return;
    const anchor = await files.anchor(step);
    const first = all.length;
    for (const exchange of own) add(exchange, [anchor, ...callers], step);
    for (const inner of step.steps ?? []) await visit(inner, [anchor, ...callers]);
    all
      .slice(first)
      .findLast(({ exchange }) => exchange.kind !== "sent message")
      ?.checkedUnder.push(anchor);
  };
  for (const step of steps) await visit(step, []);
  return all;
}
