import { once } from "../../../base/once.js";
import type { Argument } from "../../../language/model.js";
import type { StepDefinition } from "../definitions.js";
import { compile, fill, type Line, stepOf } from "./line.js";
import { ASSERT, QUANTIFIERS, SAVED_AS, type Table } from "./table.js";

/** The built-in steps that a line stands for, and what else there is to say. A wording gives one step and no note. */
export interface Reworded {
  steps: { definition: StepDefinition; args: readonly Argument[] }[];
  note?: string;
}

/** How many rows may be applied one after another. */
const MAX_DEPTH = 4;
/** A comparison of a length, as `has length` takes it. */
const COUNTS: Record<string, string> = {
  is: "",
  "=": "",
  "is not": "!=",
  "!=": "!=",
  "is greater than": ">",
  "is at least": ">=",
  "is less than": "<",
  "is at most": "<=",
};
const grammar = once(() => ({
  assertion: new RegExp(
    `^(${ASSERT.replaceAll("(", "(?:")} )?(?:the )?(?:(${Object.keys(QUANTIFIERS).join("|")}) (?:of )?(?:the )?)?((?:length|size) of (?:the )?)?(.+)$`,
  ),
  verb: /^(?:(?:should|must|shall|does|do) (not )?|(not )?to (not )?|(not ))?(?:(is|are|be) (not )?)?(.+?)( ignoring case| case[- ]insensitive(?:ly)?)?$/,
  otherUse: /^(print|save|for ?each) (?:the )?(.+)$/,
  savedAs: compile(`${SAVED_AS} _{ in \\w+|}`),
  counted: compile("{.+} _"),
  alone: compile("_"),
}));

/** Reads a line with a table of wordings. A check is read as a subject and then a check, so their rows do not multiply. */
export class Rewording {
  private readonly rows;

  /** `sure` is given to a table of guesses: what that reads needs no guess. */
  constructor(
    table: Table,
    private readonly find: (key: string) => StepDefinition | undefined,
    private readonly sure?: Rewording,
  ) {
    this.rows = {
      steps: table.steps.map(([pattern, ...rest]) => [compile(pattern), ...rest] as const),
      subjects: table.subjects.map(([pattern, ...rest]) => [compile(pattern, "(?: |$)"), ...rest] as const),
      checks: table.checks.map(([pattern, ...rest]) => [compile(pattern), ...rest] as const),
    };
  }

  read(line: Line, depth = 0): Reworded | undefined {
    const known = this.sure ? this.sure.read(line) : this.known(line);
    if (known || depth >= MAX_DEPTH) return known;
    for (const [pattern, replacement, note] of this.rows.steps) {
      // A note with no step is the last resort.
      const match = replacement ? pattern.exec(line.words) : null;
      if (!match) continue;
      const { words, args } = fill(replacement, match, line.args);
      if (words === line.words) continue;
      const parts = words.split("\n").map((part) => this.read({ words: part.trim(), args }, depth + 1));
      if (!parts.every((part) => part !== undefined)) continue;
      return { steps: parts.flatMap((part) => part.steps), note: note ?? parts.find((part) => part.note)?.note };
    }
    return this.assertion(line) ?? this.otherUse(line);
  }

  /** What there is to say of a line that stands for no step. */
  advice({ words }: Line): string | undefined {
    return this.rows.steps.find(([pattern, replacement]) => !replacement && pattern.test(words))?.[2];
  }

  private known(line: Line, note?: string): Reworded | undefined {
    const { key, args } = stepOf(line);
    const definition = this.find(key);
    return definition && { steps: [{ definition, args }], note };
  }

  private *subjects({ words, args }: Line): Generator<{ subject: string; rest: Line; note?: string }> {
    for (const [pattern, replacement, note] of this.rows.subjects) {
      const match = pattern.exec(words);
      if (!match) continue;
      const subject = fill(replacement, match, args);
      yield { subject: subject.words, rest: { words: words.slice(match[0].length), args: subject.args }, note };
    }
  }

  private assertion({ words, args }: Line): Reworded | undefined {
    const [, opener, quantifier, lengthOf, tail = ""] = grammar().assertion.exec(words) ?? [];
    const start = quantifier ? `assert ${QUANTIFIERS[quantifier]}` : "assert";
    for (const { subject, rest, note } of this.subjects({ words: tail, args })) {
      // With no Assert, `Header "A" = "b"` may be meant to set it.
      const isClaim = /^(status|response time|jsonpath)/.test(subject) || /\b(should|must|response)\b/.test(tail);
      if (!opener && !isClaim && !this.sure) continue;
      const [length = ""] = /^(?:ha(?:s|ve) (?:a )?)?(?:length|size) (?:of )?/.exec(rest.words) ?? [];
      const checks = lengthOf ? [] : [...this.checks(rest, subject)];
      if (lengthOf || length) checks.push(...this.lengths({ ...rest, words: rest.words.slice(length.length) }));
      for (const check of checks) {
        const known = this.known({ ...check, words: `${start} ${subject} ${check.words}` }, note);
        if (known) return known;
      }
    }
    return undefined;
  }

  /** The main wordings that a check may stand for, best first. Its "not" is taken out here, and only a row puts it back. */
  private *checks(line: Line, subject?: string): Generator<Line> {
    yield line;
    const [, a, b, c, d, copula, e, words = "", ignoringCase] = grammar().verb.exec(line.words) ?? [];
    const nots = [a, b, c, d, e].filter(Boolean).length;
    if (nots > 1) return;
    const rows = copula ? [[grammar().alone, "is $1", "is not $1"] as const, ...this.rows.checks] : this.rows.checks;
    for (const [pattern, positive, negative] of rows) {
      const replacement = nots ? negative : positive;
      const match = replacement ? pattern.exec(words) : null;
      if (!match || !replacement) continue;
      // A body may be JSON, whose spaces and order do not count.
      if (subject === "body" && !ignoringCase && /^is (not )?\$1$/.test(replacement) && grammar().counted.test(words))
        yield fill(nots ? "!= $1" : "= $1", match, line.args);
      yield fill(ignoringCase ? `${replacement} ignoring case` : replacement, match, line.args);
    }
  }

  private *lengths(comparison: Line): Generator<Line> {
    for (const { words, args } of this.checks(comparison)) {
      const match = grammar().counted.exec(words);
      const sign = match?.[1] && Object.hasOwn(COUNTS, match[1]) ? COUNTS[match[1]] : undefined;
      if (match && sign !== undefined) yield fill(sign ? `has length "${sign}$2"` : "has length $2", match, args);
    }
  }

  /** Print, Save and For each take a subject too. */
  private otherUse({ words, args }: Line): Reworded | undefined {
    const [, verb, tail = ""] = grammar().otherUse.exec(words) ?? [];
    if (!verb) return undefined;
    for (const { subject, rest, note } of this.subjects({ words: tail, args })) {
      const named = grammar().savedAs.exec(rest.words);
      const end = named ? fill("as $1$2", named, rest.args).words : rest.words;
      const known = this.known(
        { words: `${verb.replace("foreach", "for each")} ${subject} ${end}`.trim(), args: rest.args },
        note,
      );
      if (known) return known;
    }
    return undefined;
  }
}
