import { isObject, type Json, textOf } from "../../base/data/json.js";
import { isNumeric } from "../../base/data/numbers.js";
import { tryJson } from "../../base/data/parse-json.js";
import { timeIn } from "../../base/data/times.js";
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
/** A shorter text may name the records of other runs too. */
const MIN_UNIQUE = 8;
/** An argument or a JSON string that is a function between two pieces of plain text. */
const FRAMED_FUNCTION = /(?<=["\n])([^"\n\\{}$#!]{0,100})!\{[^{}]{1,100}\}([^"\n\\{}$#!]{0,100})(?=["\n]|$)/g;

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
  /** The ids of the records that it has created. */
  readonly createdIds = new Set<string>();
  /** Of the last request. */
  host = "";
  query = new URLSearchParams();
  /** The addresses of the records that it has created, and texts that name no other record. */
  private readonly created = new Set<string>();
  /** What functions have made, and the expressions under which Store keeps such values. */
  private readonly madeUp = new Set<string>();
  private typed = "";
  private readonly written = new Set<string>();

  constructor(
    private readonly scenario: Scenario,
    /** What any scenario of the run has generated or been given. */
    readonly generated: Set<string>,
  ) {}

  noteStep({ bound, definition }: PassedStep): void {
    const { files, values } = this.scenario;
    const [key = "", stored = ""] = bound.args.map((arg) => (arg && "text" in arg ? arg.text : ""));
    if (String(definition.phrase).startsWith("Store ") && stored.includes("!{")) this.madeUp.add(`\${${key}}`);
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
    this.query = new URLSearchParams(request.address.target.split(/\?(.*)/s)[1]);
    const typed = `${this.typed}\n${baseUrl}`;
    const known = new Set(this.expressions.values());
    const isRandom = /!\{(?!uuid|utc|time)/.test(typed);
    const plain = new Set(this.createdIds);
    for (const [written, value] of this.expressions) {
      if (this.madeUp.has(written)) this.madeUp.add(value);
      const parameter = this.scenario.values.parameter(written.slice(2, -1));
      const source = parameter?.authored ? parameter.text : parameter?.typed;
      if (source !== undefined && !mayHoldExpression(source)) plain.add(value);
    }
    const isDerived = (value: string): boolean =>
      [...known].some((each) => each === value || (each.length >= MIN_TELLING && value.includes(each)));
    for (const [name, value] of fieldsOf(request)) {
      if (wasTyped(typed, name, value, isRandom || known.has(value))) this.literal.add(`${name}=${value}`);
      else {
        this.computed.add(`${name}=${value}`);
        this.computedValues.add(value);
        this.remember(value);
        this.hasRandomNumber ||= isRandom && name !== "" && isNumeric(value) && !plain.has(value);
        if (name !== "" && typed.includes("!{") && !isDerived(value)) this.madeUp.add(value);
      }
    }
  }

  /** Notes a value of the record that a request to `address` has created. With `isId`, it is the record's own id. */
  noteCreated(address: string, text: string, isId: boolean): void {
    const isNew = isId && !this.computedValues.has(text) && !this.literal.has(`=${text}`);
    if (isNew) this.createdIds.add(text);
    if (isNew) this.created.add(`${address}/${text}`);
    const isUnique = text.length >= MIN_UNIQUE && !/\s/.test(text) && timeIn(text) === undefined;
    if (isUnique && (isNew || this.madeUp.has(text))) this.created.add(text);
  }

  /** Whether the last request, to `address`, names a record that this scenario has created. */
  isOwn(address: string): boolean {
    if (!this.created.size) return false;
    const segments = address.split("/");
    const starts = segments.map((_, at) => segments.slice(0, at + 1).join("/"));
    return [...starts, ...segments.map(decoded), ...this.query.values()].some((text) => this.created.has(text));
  }

  /** What was typed before and after the function that made a text, as in `new-!{uuid}@example.com`. */
  typedAround(text: string): [start: string, end: string] | undefined {
    if (!this.madeUp.has(text)) return undefined;
    return [...this.typed.matchAll(FRAMED_FUNCTION)]
      .map(([, start = "", end = ""]): [string, string] => [start, end])
      .filter(([start, end]) => text.startsWith(start) && text.endsWith(end))
      .sort((a, b) => b.join("").length - a.join("").length)[0];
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
