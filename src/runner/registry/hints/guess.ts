import type { Argument, Step } from "../../../language/model.js";
import { parseFeatureStepText, parseStepText, quoteArgument, SLOT } from "../../../language/step-text.js";
import type { StepDefinition } from "../definitions.js";
import { isConcept, keyOf, type Registry } from "../registry.js";
import { lineOf, withNumbersQuoted } from "../wordings/line.js";
import { Rewording } from "../wordings/reword.js";
import { ASSERT, QUANTIFIERS, wordings } from "../wordings/table.js";
import { guesses } from "./guesses.js";
import { type Repair, repairs } from "./repairs.js";
import { quoted, respelt } from "./spelling.js";

/** Steps that are known to match, without their bullets, and what else there is to say. */
export interface Guess {
  steps: string[];
  notes: string[];
}

const NEGATIVE = /\b(not|no)\b|!=/;
const GRAMMAR = `${ASSERT} ${Object.keys(QUANTIFIERS).join(" ")} should must shall does do not never to is are be the of length size ignoring case`;

function wordsIn(texts: readonly string[]): Set<string> {
  // In a pattern, "exists?" and "match(es)?" are two words each.
  const text = texts
    .join(" ")
    .toLowerCase()
    .replace(/<\w+>|\\\w/g, " ")
    .replace(/(\w+)(?:(s)\?|\((es)\)\?)/g, "$1 $1$2$3");
  return new Set(text.match(/[a-z]+(?:-[a-z]+)?\d*/g));
}

/** Finds what an unknown step was meant to be: it mends slips of typing, and reads the result with the table of guesses. */
export class Guesser {
  private readonly rewording: Rewording;
  private readonly allWords: Set<string>;
  /** In a check, a word of any other step, such as "open", is a value. */
  private readonly checkWords: Set<string>;

  constructor(private readonly registry: Registry) {
    const find = (key: string): StepDefinition | undefined => registry.builtIn(key);
    this.rewording = new Rewording(guesses, find, new Rewording(wordings, find));
    const keys = [...registry.definitions, ...registry.concepts].map(keyOf);
    const patterns = [...guesses.subjects, ...guesses.checks].map(([pattern]) => pattern);
    this.checkWords = wordsIn([GRAMMAR, ...patterns, ...keys.filter((key) => key.startsWith("Assert "))]);
    this.allWords = wordsIn([...this.checkWords, ...keys, ...guesses.steps.map(([pattern]) => pattern)]);
  }

  /** `text` is the step's, without a keyword. */
  guess(step: Step, text: string): Guess | undefined {
    const attempts = [...repairs(text)].map((repair) => new Attempt(step, repair));
    for (const attempt of attempts) {
      const guess = this.read(attempt, attempt.key);
      if (guess) return guess;
    }
    for (const attempt of attempts.toReversed()) {
      const guess = this.withTypos(attempt, attempt.key) ?? this.withQuotes(attempt);
      if (guess) return guess;
    }
    const advice = attempts.flatMap((attempt) => {
      const line = lineOf(attempt.parse(attempt.key));
      return (line && this.rewording.advice(line)) ?? [];
    });
    return advice.length ? { steps: [], notes: advice.slice(0, 1) } : undefined;
  }

  private withTypos(attempt: Attempt, key: string, note?: string): Guess | undefined {
    const found = respelt(key, this.allWords).flatMap((each) => this.read(attempt, each, note) ?? []);
    // A word that is as near to "ascending" as to "descending" gives no guess.
    return new Set(found.map(({ steps }) => steps.join())).size === 1 ? found[0] : undefined;
  }

  private withQuotes(attempt: Attempt): Guess | undefined {
    const note = "Put each argument in double quotes.";
    const isCheck = new RegExp(`^${ASSERT} | (should|must) `, "i").test(attempt.key);
    for (const { key, hasPlainWord } of quoted(attempt.key, isCheck ? this.checkWords : this.allWords)) {
      const guess = this.read(attempt, key, note) ?? this.withTypos(attempt, key, note);
      if (!guess) continue;
      // `is not "valid"` would pass on anything.
      const isUnsafe =
        hasPlainWord && guess.steps.some((each) => /^Assert/.test(each) && NEGATIVE.test(parseStepText(each).key));
      if (!isUnsafe) return guess;
      const word = attempt.key.split(" ").at(-1);
      const notes = [
        `No check is called "${word}". Put quotes around it only if it is the very text to compare with. docs/steps.md lists the checks.`,
      ];
      return { steps: [], notes };
    }
    return undefined;
  }

  private read(attempt: Attempt, key: string, note?: string): Guess | undefined {
    const step = attempt.parse(key);
    const guess = (steps: string[], more?: string): Guess => ({
      steps,
      notes: [...new Set([attempt.repair.note, note, more])].filter((each) => each !== undefined),
    });
    // The project's own steps have no other wordings, but they have slips too.
    for (const each of [step, withNumbersQuoted(step)]) {
      const [own] = this.registry.matchMain({ ...each, text: step.text });
      if (!own || (!isConcept(own.target) && own.target.origin === "built-in")) continue;
      const isPattern = !isConcept(own.target) && own.target.key === undefined;
      return guess([isPattern ? step.text : step.show(keyOf(own.target), each.args, false)]);
    }
    const line = lineOf(step);
    const read = line && this.rewording.read(line);
    if (!read) return undefined;
    const movesBlock = read.steps.length > 1 || attempt.repair.block !== undefined;
    return guess(
      read.steps.map(({ definition, args }) => step.show(keyOf(definition), args, movesBlock)),
      read.note,
    );
  }
}

interface Parsed extends Pick<Step, "text" | "key" | "args"> {
  show(key: string, args: readonly Argument[], withBlock: boolean): string;
}

/** A step with some slips mended. It knows how each argument was typed, so that a hint shows it unchanged. */
class Attempt {
  /** Without the block or table under the step. */
  readonly key: string;
  private readonly typed: string[];
  private readonly under: Argument[];

  constructor(
    private readonly step: Step,
    readonly repair: Repair,
  ) {
    const { key, args } = this.split(repair.text);
    this.key = key;
    this.typed = args.map(({ offset, length }) => repair.text.slice(offset, offset + length));
    this.under = step.args.filter((arg) => !("offset" in arg));
    if (repair.block !== undefined) this.under.unshift({ kind: "block", text: repair.block });
  }

  /** The step that has these words, and this attempt's arguments in their slots. */
  parse(words: string): Parsed {
    const text = joinedWith(words, this.typed);
    const { key, args } = this.split(text);
    return {
      text,
      key: key + ` ${SLOT}`.repeat(this.under.length),
      args: [...args, ...this.under],
      show: (phrase, shown, withBlock) => shownStep(phrase, shown, text, withBlock),
    };
  }

  private split(text: string): ReturnType<typeof parseStepText> {
    return this.step.keyword === undefined ? parseStepText(text) : parseFeatureStepText(text);
  }
}

function joinedWith(key: string, args: readonly string[]): string {
  return key
    .split(SLOT)
    .map((words, at) => words + (args[at] ?? ""))
    .join("");
}

/** The words of `key` with arguments as they stand in `source`. A block is left out, unless it has to move. */
export function shownStep(key: string, args: readonly Argument[], source: string, withBlock = false): string {
  const typed = args.map((arg, at) => {
    if ("offset" in arg && arg.length) return source.slice(arg.offset, arg.offset + arg.length);
    if (arg.kind === "text") return quoteArgument(arg.text);
    // A block can only end a step.
    if (arg.kind === "block" && (at < args.length - 1 || !key.endsWith(SLOT))) return quoteArgument(arg.text);
    return arg.kind === "block" && withBlock ? `\n"""\n${arg.text}\n"""`.replaceAll("\n", "\n  ") : "";
  });
  return joinedWith(key, typed).replace(" \n", "\n").trim();
}
