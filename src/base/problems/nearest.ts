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

/**
 * The name that `typed` is most likely a slip for. It is far stricter than `nearest`, since it raises warnings: names
 * such as id and ip, state and stage, line1 and line2, or id and _id are different things.
 */
export function misspeltAs(typed: string, names: readonly string[], plurals = true): string | undefined {
  const bare = (name: string): string => name.toLowerCase().replace(/(?<=[\p{L}\d])[\s_-]+(?=[\p{L}\d])/gu, "");
  const digits = (name: string): string => name.replace(/\D/g, "");
  const wanted = bare(typed);
  return names.find((name) => {
    const other = bare(name);
    if (other === wanted) return name !== typed;
    const [short = "", long = ""] = [wanted, other].sort((a, b) => a.length - b.length);
    if (long.length < 4 || long.length > short.length + 1 || short[0] !== long[0]) return false;
    if (digits(short) !== digits(long)) return false;
    if (long === `${short}s`) return plurals && long.length > 4;
    if (short.length < long.length) return long.length > 4 && distance(short, long) === 1;
    const at = [...short].findIndex((letter, index) => letter !== long[index]);
    const swapped = short.slice(0, at) + short.charAt(at + 1) + short.charAt(at) + short.slice(at + 2);
    const vowels = /^[aeiou]{2}$/.test(short.charAt(at) + long.charAt(at));
    return swapped === long || (long.length > (vowels ? 5 : 6) && at < long.length - 1 && distance(short, long) === 1);
  });
}
