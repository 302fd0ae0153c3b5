import { isObject, type Json, textOf } from "../../base/data/json.js";
import { isNumeric } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { decoded } from "../../base/encodings.js";
import { describeBody } from "../../http/body.js";
import type { SentRequest } from "../../http/request.js";
import { mayHoldExpression, parseExpressions } from "../../language/expression/parse.js";
import type { PassedStep } from "../../runner/execute/observer.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { escapeLiteral } from "../../steps/checks/write-check.js";

/** A shorter text turns up by chance. */
export const MIN_TELLING = 4;
const MAX_REMEMBERED = 50_000;
const MAX_BODY = 100_000;

/** What a scenario has sent, and what its steps wrote to send it. */
export class SentValues {
  /** The expressions in its steps, with the text that each gives now. */
  expressions = new Map<string, string>();
  /** What was typed as it was sent, each as `name=value`. A part of the address has no name. */
  readonly literal = new Set<string>();
  /** The same for what was not typed, and so may differ in the next run. */
  readonly computed = new Set<string>();
  /** The values alone of those. */
  readonly computedValues = new Set<string>();
  /** A function has made a number, on which other numbers may rest. */
  hasRandomNumber = false;
  host = "";
  private typed = "";
  private readonly written = new Set<string>();

  constructor(
    private readonly scenario: Scenario,
    /** What any scenario of the run has generated or been given. */
    readonly generated: Set<string>,
  ) {}

  noteStep({ bound, definition }: PassedStep): void {
    const { files, values } = this.scenario;
    for (const [at, arg] of bound.args.entries()) {
      if (arg?.kind === "parameter") {
        this.written.add(`\${${arg.name}}`);
        this.typed += `\n${values.parameter(arg.name)?.typed?.includes("!{") ? "!{" : ""}`;
      } else if (arg?.kind === "table") {
        for (const cell of arg.table.rows.flat()) this.noteText(cell.replace(/^<([^<>:]+)>$/, "${$1}"));
      } else if (arg && "path" in arg) this.noteText(files.readText(files.resolve(arg.path)));
      else if (arg) {
        const isTemplate =
          definition.reads?.[definition.parameters[at] ?? ""] === "template path" && !mayHoldExpression(arg.text);
        this.noteText(isTemplate ? files.readText(files.resolve(arg.text)) : arg.text);
      }
    }
  }

  async noteRequest(request: SentRequest | undefined): Promise<void> {
    const baseUrl = this.scenario.http.lastClient?.baseUrl ?? "";
    if (baseUrl) this.written.add("${base_url}");
    this.expressions = await this.evaluated(this.written);
    if (!request) return;
    this.host = request.address.origin.host;
    const typed = `${this.typed}\n${baseUrl}`;
    const known = new Set(this.expressions.values());
    const isRandom = /!\{(?!uuid|utc|time)/.test(typed);
    for (const [name, value] of fieldsOf(request)) {
      if (wasTyped(typed, name, value, isRandom || known.has(value))) this.literal.add(`${name}=${value}`);
      else {
        this.computed.add(`${name}=${value}`);
        this.computedValues.add(value);
        this.remember(value);
        this.hasRandomNumber ||= isRandom && name !== "" && isNumeric(value);
      }
    }
  }

  /** The expressions that still give what they gave when the request left. A Save may have changed one. */
  async unchanged(expressions: ReadonlyMap<string, string>): Promise<Map<string, string>> {
    const now = await this.evaluated(expressions.keys());
    return new Map([...expressions].filter(([written, text]) => now.get(written) === text));
  }

  remember(value: string): void {
    if (value.length >= MIN_TELLING && value.length <= 200 && this.generated.size < MAX_REMEMBERED)
      this.generated.add(value);
  }

  private noteText(text: string): void {
    this.typed += `\n${text}`;
    if (!mayHoldExpression(text)) return;
    for (const node of parseExpressions(text)) {
      if (node.kind === "bare") this.written.add(`\${${node.name}}`);
      // One that reads the last response would read another one in a check.
      else if (
        (node.kind === "value" || node.kind === "math") &&
        !/!\{|\{(path|header|cookie)\[|\{_|["\n]/.test(node.typed)
      )
        this.written.add(node.typed);
    }
  }

  private async evaluated(expressions: Iterable<string>): Promise<Map<string, string>> {
    const texts = new Map<string, string>();
    for (const written of expressions) {
      // Its name may be of a concept or a loop that is over.
      const text = await this.scenario.evaluate(written).catch(() => "");
      if (text && text !== written) texts.set(written, text);
    }
    return texts;
  }
}

/** A short value may stand in a step by chance. If that is `likely`, it must stand beside its name, or in a path. */
function wasTyped(typed: string, name: string, value: string, likely: boolean): boolean {
  if (value.length >= MIN_TELLING)
    return [value, JSON.stringify(value), encodeURIComponent(value)].some((form) => typed.includes(form));
  const plain = (text: string): string => text.replace(/[^\w ]/g, (char) => (char < "\x80" ? `\\${char}` : char));
  const before = likely ? (name ? `${plain(name)}[\\s"':=>|\\\\]+` : "/") : "(?<![\\w.-])";
  return new RegExp(`${before}${plain(value)}(?![\\w.-])`).test(typed);
}

/** A text with each expression's value in it replaced by that expression, and what is left of the text. */
export function withExpressions(
  text: string,
  expressions: ReadonlyMap<string, string>,
): [template: string, rest: string] {
  const [written, value] =
    [...expressions]
      .filter(([, each]) => each.length >= MIN_TELLING && text.includes(each))
      .sort((a, b) => b[1].length - a[1].length)[0] ?? [];
  if (!written || !value) return [escapeLiteral(text).replace(/\$$/, "${:-$&}"), text];
  const pieces = text.split(value).map((piece) => withExpressions(piece, expressions));
  return [pieces.map(([template]) => template).join(written), pieces.map(([, rest]) => rest).join(" ")];
}

function* fieldsOf({ address, headers, body }: SentRequest): Generator<[name: string, value: string]> {
  const [path = "", query] = address.target.split(/\?(.*)/s);
  for (const part of path.split("/")) if (part) yield ["", decoded(part)];
  yield* new URLSearchParams(query);
  for (const [name, value] of headers) if (/^x-|key$|id$/i.test(name)) yield [name.toLowerCase(), value];
  for (const [name, value] of body?.fields ?? []) if (typeof value === "string") yield [name, value];
  if (!body || body.fields || body.size > MAX_BODY) return;
  const text = describeBody(body);
  const json = tryJson(text);
  if (json !== undefined) yield* leavesOf("", json);
  else if (!text.trimStart().startsWith("<")) yield* new URLSearchParams(text);
  else for (const [, name = "", value = ""] of text.matchAll(/([\w-]+)(?:>|=")([^<>"]+)/g)) yield [name, value.trim()];
}

function* leavesOf(name: string, value: Json): Generator<[string, string]> {
  if (Array.isArray(value)) for (const item of value) yield* leavesOf(name, item);
  else if (isObject(value)) for (const [key, item] of Object.entries(value)) yield* leavesOf(key, item);
  else yield [name, textOf(value)];
}
