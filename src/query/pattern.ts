import { Failure, messageOf } from "../problems/failure.js";
import { remembered } from "../support/once.js";
import { grouped, quote } from "../support/words.js";
import { withTimeLimit } from "./time-limit.js";

const MOST_HITS = 1_000_000;

/** A user's regular expression, which cannot hang a run. It is unanchored, and `(?i)` at its start sets flags. */
export class Pattern {
  private readonly regexp: RegExp;
  private indexed: RegExp | undefined;
  /** Up to this many characters, even the worst backtracking is quick, so the costly time limit is spared. */
  private readonly safeLength: number;

  constructor(readonly source: string) {
    const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(source) ?? [];
    // Python and Go name a group with (?P<name>…).
    const body = source.slice(prefix.length).replace(/(?<!\\)\(\?P</g, "(?<");
    this.regexp = compile(body, `${[...new Set(flags)].join("")}g`, source);
    this.safeLength = safeLengthOf(body, flags.includes("m"));
  }

  test(text: string): boolean {
    return this.limited(text, () => text.search(this.regexp) >= 0);
  }

  matches(text: string): RegExpMatchArray[] {
    return this.limited(text, () => this.collect(text, (hit) => hit));
  }

  /** Each hit's text: that of its first group, if it has one. */
  hits(text: string): string[] {
    return this.limited(text, () => this.collect(text, (hit) => (hit.length > 1 ? (hit[1] ?? "") : hit[0])));
  }

  /** Where each group of the first match starts and ends. */
  places(text: string): ([number, number] | undefined)[] | undefined {
    const indexed = this.indexed ?? new RegExp(this.regexp, this.regexp.flags.replace("g", "d"));
    this.indexed = indexed;
    return this.limited(text, () => indexed.exec(text)?.indices?.slice(1));
  }

  toString(): string {
    return this.source;
  }

  private collect<T>(text: string, read: (hit: RegExpMatchArray) => T): T[] {
    const found: T[] = [];
    for (const hit of text.matchAll(this.regexp)) {
      if (found.push(read(hit)) <= MOST_HITS) continue;
      throw new Failure(`The pattern ${quote(this.source)} has more matches than the limit of ${grouped(MOST_HITS)}`, {
        hint: "Make it match less.",
      });
    }
    return found;
  }

  private limited<T>(text: string, work: () => T): T {
    return text.length <= this.safeLength ? work() : withTimeLimit(`The pattern ${quote(this.source)}`, work);
  }
}

export const patternOf: (source: string) => Pattern = remembered((source) => new Pattern(source));

/** Each repeat or choice may try every place in the text. A repeated group or a back reference has no such bound. */
function safeLengthOf(body: string, byLine: boolean): number {
  const bare = body.replace(/\\[^1-9k]/gs, "x");
  const choices = bare.match(/[*+{|]|(?<!\()\?/g)?.length ?? 0;
  if (/\)[*+{]|\\/.test(bare) || choices > 12) return -1;
  const starts = bare.startsWith("^") && !bare.includes("|") && !byLine ? 0 : 1;
  return (1e9 / Math.max(body.length, 10)) ** (1 / Math.max(choices + starts, 1.5));
}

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
