import type { Json } from "../data/json.js";
import { Missing } from "../problems/failure.js";
import type { Found } from "./found.js";
import { jsonMatch, jsonOf, type Match } from "./match.js";

/** The list that a subject found, if by its form it has one match. */
export function listOf({ matches, plural }: Found): Json[] | undefined {
  const value = !plural && matches.length === 1 && matches[0] ? jsonOf(matches[0]) : undefined;
  return Array.isArray(value) ? value : undefined;
}

/** A subject's matches. One that by its form has one match, and finds a list, gives that list's items. */
export function itemsOf(found: Found): readonly Match[] {
  return listOf(found)?.map(jsonMatch) ?? found.matches;
}

/** A check on no items would hold whatever the server does. */
export function noItems(found: Found): Missing {
  return new Missing(`${found.label} has no items, so there is nothing to check`, {
    hint:
      (found.matches.length ? undefined : found.absentHint?.()) ??
      "Check the path, and let the scenario create the items that it needs.",
  });
}

/** For messages: what to call the item at each place in `itemsOf`. */
export async function itemNames(found: Found): Promise<(at: number) => string> {
  if (listOf(found)) return (at) => (found.places ? `${found.label}[${at}]` : `Item ${at + 1}`);
  if (!found.plural && found.matches.length === 1) return () => found.label;
  const places = (await found.places?.()) ?? [];
  return (at) => places[at] ?? `Match ${at + 1}`;
}
