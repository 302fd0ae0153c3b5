import { distance } from "fastest-levenshtein";
import { listed, quote } from "../words.js";

/** The known name closest to `text`, if it differs in no more than `tolerance` of its letters. */
export function nearest(text: string, known: Iterable<string>, tolerance = 0.4): string | undefined {
  const wanted = text.slice(0, 300).toLowerCase();
  let best: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const name of known) {
    if (Math.abs(name.length - wanted.length) >= least) continue;
    const edits = distance(wanted, name.toLowerCase());
    if (edits < least) [best, least] = [name, edits];
  }
  if (best === undefined) return undefined;
  return least <= Math.max(2, Math.max(wanted.length, best.length) * tolerance) ? best : undefined;
}

/** A hint for a wrong choice among a few: the nearest one, then all of them. */
export function choiceHint(text: string, known: readonly string[]): string {
  const near = nearest(text, known);
  return `${near ? `Did you mean ${quote(near)}? ` : ""}Choose from ${listed(known, "or")}.`;
}

/** A hint for a name that is not among those that `owner` has. */
export function namesHint(name: string, names: readonly string[], owner: string): string | undefined {
  if (!names.length) return undefined;
  const near = name && nearest(name, names);
  const some = listed(names.length > 12 ? [...names.slice(0, 12), "more"] : names);
  return `${near ? `Did you mean ${quote(near)}? ` : ""}${owner} ${some}.`;
}
