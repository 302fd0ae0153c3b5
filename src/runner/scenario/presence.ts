import { type Found, shown, single } from "../../base/paths/found.js";
import { Failure, Mismatch } from "../../base/problems/failure.js";

/**
 * An expected value that says only whether something is there. It is no text, so no data can pass for it:
 * its placeholder throws it, and it fails any step but one that takes it as its whole expected value.
 */
export class Presence extends Failure {
  constructor(
    readonly placeholder: string,
    readonly wanted: boolean,
  ) {
    super(`\${${placeholder}} can only be the whole expected value of "=" or "is"`, {
      hint: `Write it like: * Assert jsonpath "$.id" = "\${${placeholder}}"`,
    });
  }
}

/** Unlike `exists`, it takes a null for nothing. */
export function isPresent(found: Found, wanted: boolean): void {
  const there = found.matches.find((match) => match.kind !== "json" || match.value !== null);
  if ((there !== undefined) === wanted) return;
  const match = there ?? found.matches[0] ?? single(found);
  const claim = wanted ? "a value was expected" : "it was expected to be missing or null";
  throw new Mismatch(`${found.label} is ${shown(match)}, but ${claim}`, {
    hint: "If the response is right, change this check.",
  });
}
