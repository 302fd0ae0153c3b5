import type { Argument, Step } from "../../../language/model.js";
import { SLOT } from "../../../language/step-text.js";

/**
 * A step in a form that patterns can read: lower-case words and signs with one space between them, and one character,
 * its mark, for each argument. A mark tells the argument's place in `args`, and what it looks like.
 */
export interface Line {
  words: string;
  args: readonly Argument[];
}

export const METHODS = "get|post|put|patch|delete|head|options";

/** What a pattern may ask an argument to look like, as in `<path>`. The first that fits counts. */
const LOOKS: Record<string, RegExp> = {
  paths: /^\$[.[].*[*?]|^\$\.\./,
  path: /^\$(?:$|[.[])/,
  json: /^\s*(?:\[|\{(?!\{))/,
  url: /^(?:\/|https?:\/\/|\$\{\w+\}\/)/i,
  pair: /^[\w-]+:\s*\S/,
  method: new RegExp(`^(?:${METHODS})$`, "i"),
  expression: /^[$#!]\{/,
  status: /^[1-5](?:\d\d|xx)$/,
  duration: /^[\d.]+(?:ms|s|m)$/,
  table: /^\0$/,
  text: /^/,
};
const LOOK_NAMES = Object.keys(LOOKS);
const [FIRST_MARK, MAX_ARGUMENTS] = [0xe000, 32];
const MARK = "[\ue000-\ue1ff]";
const MARKS = new RegExp(MARK, "g");
const TOKEN = /[\0:,]|[=!<>≥≤≠]+|[^\s\0:,=!<>≥≤≠]+/g;
/** A number, a class of statuses or a duration, that stands alone. */
const NUMBER = /(?<=^|[\s=<>])(?:-?\d+(?:\.\d+)?(?:ms|s|m|min|h)?|\dxx)(?=$|\s)/;
const SLOT_OR_NUMBER = new RegExp(`\0|${NUMBER.source}`, "g");
const SLOT_OR_BARE = new RegExp(`${SLOT_OR_NUMBER.source}|(?<=^| )(?:${METHODS.toUpperCase()})(?=$| )`, "g");
/** Longer text is no wording of a built-in step. */
const MAX_LENGTH = 200;

type Words = Pick<Step, "key" | "args">;

function textArgument(text: string): Argument {
  return { kind: "text", text, offset: 0, length: 0 };
}

/** The step as if its numbers had quotes. */
export function withNumbersQuoted(step: Words, bare: RegExp = SLOT_OR_NUMBER): Words {
  const args: Argument[] = [];
  let next = 0;
  const key = step.key.replace(bare, (found) => {
    args.push((found === SLOT && step.args[next++]) || textArgument(found));
    return SLOT;
  });
  return { key, args };
}

/** Undefined for a step that no wording can fit. Numbers and methods in capitals become arguments. */
export function lineOf(step: Words): Line | undefined {
  if (step.key.length > MAX_LENGTH || /["\ue000-\uf8ff]/.test(step.key)) return undefined;
  const { key, args } = withNumbersQuoted(step, SLOT_OR_BARE);
  if (args.length > MAX_ARGUMENTS / 2) return undefined;
  let next = 0;
  const tokens = key
    .replace(/\b(?:is|has|not|does|starts|ends|response|status|content)[A-Z]\w+/g, (word) =>
      word.replace(/[A-Z][a-z]+/g, " $&"),
    )
    .toLowerCase()
    .replace(/\b(is|are|does|do|has|should|must)n['’]?t\b/g, "$1 not")
    .match(TOKEN);
  return { words: (tokens ?? []).map((token) => (token === SLOT ? markOf(args, next++) : token)).join(" "), args };
}

function textOf(arg: Argument | undefined): string {
  if (!arg || arg.kind === "table" || arg.kind === "table file") return SLOT;
  if (arg.kind === "parameter") return `\${${arg.name}}`;
  return "text" in arg ? arg.text : `!{template:${arg.path}}`;
}

function markOf(args: readonly Argument[], at: number): string {
  const arg = args[at];
  const text = arg?.kind === "file" && /\.json$/i.test(arg.path) ? "{" : textOf(arg);
  const look = Object.values(LOOKS).findIndex((each) => each.test(text));
  return String.fromCharCode(FIRST_MARK + look * MAX_ARGUMENTS + at);
}

function argumentAt({ args }: Pick<Line, "args">, mark: string): Argument | undefined {
  return args[(mark.charCodeAt(0) - FIRST_MARK) % MAX_ARGUMENTS];
}

/** The key and the arguments that a line stands for. */
export function stepOf(line: Line): Words {
  const args = (line.words.match(MARKS) ?? []).flatMap((mark) => argumentAt(line, mark) ?? []);
  return { key: line.words.replace(MARKS, SLOT).replaceAll(" :", ":"), args };
}

/**
 * A table's pattern is a regular expression in which `_` is any argument, `<path>` and the like are arguments that look
 * so, and `{…}` captures words. Round brackets capture nothing.
 */
export function compile(pattern: string, end = "$"): RegExp {
  const range = (name: string): string => {
    const first = FIRST_MARK + LOOK_NAMES.indexOf(name) * MAX_ARGUMENTS;
    return `${String.fromCharCode(first)}-${String.fromCharCode(first + MAX_ARGUMENTS - 1)}`;
  };
  const source = pattern
    .replace(/\((?!\?)/g, "(?:")
    .replace(/[{}]/g, (brace) => (brace === "{" ? "(" : ")"))
    .replace(/<path>/g, `([${range("paths")}${range("path")}])`)
    .replace(/<([a-z]+)>/g, (_, name: string) => `([${range(name)}])`)
    .replaceAll("_", `(${MARK})`);
  return new RegExp(`^(?:${source})${end}`);
}

/**
 * Fills a table's replacement. `$1` is the first capture that matched. Text in quotes becomes a new argument, in which
 * `$1.name` and `$1.value` are the two sides of a colon, and `$1.upper` is in capitals.
 */
export function fill(replacement: string, match: RegExpExecArray, given: readonly Argument[]): Line {
  const captures = match.slice(1).filter((capture) => capture !== undefined);
  const args = [...given];
  const inQuotes = (_: string, number: string, part: string | undefined): string => {
    const text = (captures[Number(number) - 1] ?? "").replace(MARKS, (mark) => textOf(argumentAt({ args }, mark)));
    if (part === "upper") return text.toUpperCase();
    const colon = text.indexOf(":");
    return part === "name" ? text.slice(0, colon) : part === "value" ? text.slice(colon + 1).trim() : text;
  };
  const words = replacement.replace(/"([^"]*)"|\$(\d)/g, (_, quoted: string | undefined, number: string) => {
    if (quoted === undefined) return captures[Number(number) - 1] ?? "";
    args.push(textArgument(quoted.replace(/\$(\d)(?:\.(name|value|upper))?/g, inQuotes)));
    return markOf(args, args.length - 1);
  });
  return { words: words.replace(/ {2,}/g, " ").trim(), args };
}
