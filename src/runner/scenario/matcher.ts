import type { Found } from "../../base/paths/found.js";
import { Failure } from "../../base/problems/failure.js";

/**
 * An expected value that is a test. It is no text, so no data can pass for it:
 * its placeholder throws it, and it fails any step but one that takes it as its whole expected value.
 */
export class Matcher extends Failure {
  constructor(
    readonly placeholder: string,
    readonly judge: (found: Found, subject: string) => void,
  ) {
    super(`\${${placeholder}} can only be the whole expected value of "=" or "is"`, {
      hint: `Write it like: * Assert jsonpath "$.id" = "\${${placeholder}}"`,
    });
  }
}

/** An expected value that may have been saved from a JSON string. It equals that string, whatever it looks like. */
export class SavedText {
  constructor(readonly text: string) {}
}
