import type { Event } from "js-yaml";
import { startOfEvent, yamlEvents, yamlLibrary } from "../../base/data/parse-yaml.js";
import { Failure } from "../../base/problems/failure.js";

/** A text's events, and for each that starts a value, the number of the first event after that value. */
const outlines = new WeakMap<object, { events: Event[]; ends: number[] }>();

/** Where the member at the end of `keys` starts in a JSON or YAML text, or else the last one on the way to it. */
export async function offsetOf(source: { text: string }, keys: readonly string[]): Promise<number> {
  const yaml = await yamlLibrary();
  const { SCALAR, ALIAS, SEQUENCE, MAPPING, POP } = yaml.EVENT_ID;
  let outline = outlines.get(source);
  if (!outline) {
    outline = { events: [], ends: [] };
    outlines.set(source, outline);
    try {
      outline.events = yamlEvents(yaml, source.text, "The file");
    } catch (error) {
      // A few JSON texts are not YAML. Their faults are shown at the first line.
      if (!(error instanceof Failure)) throw error;
    }
    const open: number[] = [];
    for (const [at, { type }] of outline.events.entries()) {
      outline.ends[at] = at + 1;
      if (type === POP) outline.ends[open.pop() ?? 0] = at + 1;
      else if (type !== SCALAR && type !== ALIAS) open.push(at);
    }
  }
  const { events, ends } = outline;
  const after = (at: number): number => ends[at] ?? events.length;
  let [value, offset] = [1, 0];
  for (const key of keys) {
    const type = events[value]?.type;
    if (type !== MAPPING && type !== SEQUENCE) break;
    const end = after(value) - 1;
    const isKey = (event: Event | undefined): boolean =>
      event?.type === SCALAR && yaml.getScalarValue(source.text, event) === key;
    let at = value + 1;
    if (type === SEQUENCE) for (let left = Number(key); left > 0 && at < end; left--) at = after(at);
    else while (at < end && !isKey(events[at])) at = after(after(at));
    if (at >= end) break;
    offset = startOfEvent(events[at]);
    value = type === SEQUENCE ? at : after(at);
  }
  return offset;
}
