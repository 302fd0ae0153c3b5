import { Failure, messageOf } from "../problems/failure.js";
import { remembered } from "../support/once.js";
import { quote } from "../support/words.js";
import { withTimeLimit } from "./time-limit.js";

/** A user's regular expression, which cannot hang a run. It is unanchored, and `(?i)` at its start sets flags. */
export class Pattern {
  private readonly regexp: RegExp;
  /** Up to this many characters, even the worst backtracking is quick, so the costly time limit is spared. */
  private readonly safeLength: number;

  constructor(readonly source: string) {
    const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(source) ?? [];
    // Python and Go name a group with (?P<name>…).
    const body = source.slice(prefix.length).replace(/(?<!\\)\(\?P</g, "(?<");
    this.regexp = compile(body, `${[...new Set(flags)].join("")}gd`, source);
    const choices = body.match(/[*+{|]|(?<!\()\?/g)?.length ?? 0;
    const starts = body.startsWith("^") && !body.includes("|") ? 0 : 1;
    this.safeLength = /\)[*+{]/.test(body) || choices > 12 ? -1 : 10 ** (8 / Math.max(choices + starts, 1));
  }

  test(text: string): boolean {
    return this.limited(text, () => text.search(this.regexp) >= 0);
  }

  matches(text: string): RegExpMatchArray[] {
    return this.limited(text, () => [...text.matchAll(this.regexp)]);
  }

  /** Where each group of the first match starts and ends. */
  places(text: string): ([number, number] | undefined)[] | undefined {
    this.regexp.lastIndex = 0;
    const places = this.limited(text, () => this.regexp.exec(text)?.indices?.slice(1));
    this.regexp.lastIndex = 0;
    return places;
  }

  toString(): string {
    return this.source;
  }

  private limited<T>(text: string, work: () => T): T {
    return text.length <= this.safeLength ? work() : withTimeLimit(`The pattern ${quote(this.source)}`, work);
  }
}

export const patternOf: (source: string) => Pattern = remembered((source) => new Pattern(source));

/** Unicode mode knows `\p{L}` and whole emoji, but refuses needless escapes such as `\-`, which people do write. */
function compile(body: string, flags: string, source: string): RegExp {
  const refuse = (why: string): Failure =>
    new Failure(`The pattern ${source} is not a valid regular expression: ${why}`, {
      hint: "To match one of ( ) [ ] { } . * + ? | as it is, put a \\ before it.",
    });
  try {
    return new RegExp(body, `${flags}u`);
  } catch {
    // Outside Unicode mode these would silently mean the plain letter.
    const foreign = body.match(/\\./g)?.find((escaped) => /[AZzQEGRhpP]/.test(escaped));
    if (foreign) throw refuse(`${foreign} is not supported here`);
    try {
      return new RegExp(body, flags);
    } catch (error) {
      throw refuse(messageOf(error).split(": ").at(-1)?.toLowerCase() ?? "");
    }
  }
}
