import { remembered } from "../once.js";
import { Failure, messageOf } from "../problems/failure.js";
import { withTimeLimit } from "../time-limit.js";
import { grouped, quote } from "../words.js";

const MAX_HITS = 1_000_000;
const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: "A-Za-z0-9",
    alpha: "A-Za-z",
    ascii: "\\x00-\\x7f",
    blank: " \\t",
    cntrl: "\\x00-\\x1f\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: "!-/:-@\\[-`{-~",
    space: " \\t-\\r",
    upper: "A-Z",
    word: "A-Za-z0-9_",
    xdigit: "0-9A-Fa-f",
  }),
);

/** A user's regular expression, which cannot hang a run. It is unanchored, and `(?i)` at its start sets flags. */
export class Pattern {
  private readonly regexp: RegExp;
  private indexed: RegExp | undefined;
  /** Up to this many characters, even the worst backtracking is quick, so the costly time limit is spared. */
  private readonly safeLength: number;

  constructor(readonly source: string) {
    const [prefix = "", flags = ""] = /^\(\?([ims]+)\)/.exec(source) ?? [];
    // Python and Go name a group with (?P<name>…).
    const body = withPlainClasses(source.slice(prefix.length).replace(/(?<!\\)\(\?P</g, "(?<"), source);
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
      if (found.push(read(hit)) <= MAX_HITS) continue;
      throw new Failure(`The pattern ${quote(this.source)} has more matches than the limit of ${grouped(MAX_HITS)}`, {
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

function invalid(source: string, why: string): Failure {
  return new Failure(`The pattern ${source} is not a valid regular expression: ${why}`, {
    hint: "To match one of ( ) [ ] { } . * + ? | as it is, put a \\ before it.",
  });
}

/** Spells out `[[:alpha:]]`, and refuses other tools' classes that JavaScript would silently read in another way. */
function withPlainClasses(body: string, source: string): string {
  return body.replace(/\\.|\[(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?/gs, (part) => {
    if (part.startsWith("\\")) return part;
    if (part === "[]") throw invalid(source, "[] can match nothing");
    if (part.includes("&&[")) throw invalid(source, "&& in [ ] is not supported here");
    if (POSIX_CLASSES.has(/^\[:(\w+):\]$/.exec(part)?.[1] ?? "")) throw invalid(source, `write [${part}] for ${part}`);
    const inner = part.slice(1).replace(/\\.|\[:(\^?\w+):\]/gs, (piece, name?: string) => {
      const members = name ? POSIX_CLASSES.get(name) : piece;
      if (!members) throw invalid(source, `${piece} is not supported here`);
      return members;
    });
    return `[${inner}`;
  });
}

/** Unicode mode knows `\p{L}` and whole emoji, but refuses needless escapes such as `\-`, which people do write. */
function compile(body: string, flags: string, source: string): RegExp {
  try {
    return new RegExp(body, `${flags}u`);
  } catch {
    // Outside Unicode mode these would silently mean the plain letter.
    const foreign = body.match(/\\./g)?.find((escaped) => /[AZzQEGRhHKXNaepP]/.test(escaped));
    if (foreign) throw invalid(source, `${foreign} is not supported here`);
    try {
      return new RegExp(body, flags);
    } catch (error) {
      throw invalid(source, messageOf(error).split(": ").at(-1)?.toLowerCase() ?? "");
    }
  }
}
