import type { Step } from "../../language/model.js";
import { isSpec, type ParsedFile } from "./source.js";

/** A line that was run. With a key, it is found again after other lines have changed, until it is changed itself. */
export interface Anchor {
  path: string;
  /** Counted from 1, as it was in the run. */
  line: number;
  key?: string;
}

export interface LineKeys {
  byLine: Map<number, string>;
  byKey: Map<string, number>;
}

const known = new WeakMap<ParsedFile, LineKeys>();

/** A step is known by its scenario or concept, its text, and how many like it stand above it there. */
export function lineKeys(source: ParsedFile): LineKeys {
  const cached = known.get(source);
  if (cached) return cached;
  const keys: LineKeys = { byLine: new Map(), byKey: new Map() };
  const counts = new Map<string, number>();
  for (const [owner, steps] of sectionsOf(source)) {
    for (const { span } of steps) {
      // The rows of an outline share their lines.
      if (keys.byLine.has(span.line)) continue;
      const text = `${owner}\n${span.text.trim()}`;
      counts.set(text, (counts.get(text) ?? 0) + 1);
      const key = `${text}\n${counts.get(text)}`;
      keys.byLine.set(span.line, key);
      keys.byKey.set(key, span.line);
    }
  }
  known.set(source, keys);
  return keys;
}

/** Counted from 1. Undefined once the step has been changed or removed. */
export function lineNow({ line, key }: Anchor, source: ParsedFile): number | undefined {
  return key === undefined ? line : lineKeys(source).byKey.get(key);
}

function sectionsOf(source: ParsedFile): [owner: string, lines: Pick<Step, "span">[]][] {
  if (!isSpec(source)) return source.concepts.map(({ heading, steps }) => [heading.text, steps]);
  return [
    ["#", source.contexts],
    ...source.scenarios.map((each): [string, Pick<Step, "span">[]] => [
      `## ${(each.outline ?? each).name}`,
      [each, ...each.steps],
    ]),
    ["___", source.teardown],
  ];
}
