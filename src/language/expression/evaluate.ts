import { type Json, textOf } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { once } from "../../base/once.js";
import { Failure, Missing } from "../../base/problems/failure.js";
import { limits } from "../../base/problems/limits.js";
import type { ProjectFiles } from "../../project/files.js";
import type { Binding } from "../../project/project.js";
import { callFunction, type ExpressionFunction } from "./call.js";
import { composeJson } from "./compose.js";
import { type ExpressionNode, mayHoldExpression, nestedTooDeep, parseExpressions, textsLikeMacros } from "./parse.js";
import { partOf, wholesOf } from "./parts.js";
import { dataPiece, joined, type Piece, placed, tooLarge } from "./pieces.js";

/** A binding that was evaluated already keeps its pieces, so its data stays data. */
export interface Value extends Binding {
  pieces?: readonly Piece[];
  /** It was saved from text, and not from a JSON number, list or the like. */
  mayBeString?: boolean;
}

/** What expressions are evaluated against. */
export interface Scope {
  readonly files: ProjectFiles;
  readonly functions: ReadonlyMap<string, ExpressionFunction>;
  /** A seed for the next piece of fake data. */
  nextSeed(): string;
  /** It may throw for a name that must not be used, unless the expression has a fallback and so is `optional`. */
  lookup(name: string, optional?: boolean): Value | undefined;
  /** A name that is worked out on use, such as `path[…]`, or a whole `{{…}}`. Undefined if it is none. */
  placeholder(name: string): Promise<string | undefined>;
  /** Throws, unless the unknown name is to stay as typed. `why` is given for a missing part of a known value. */
  unknown(name: string, lenient: boolean, why?: Failure): Promise<void>;
  /** What is wrong with text that looks like a macro, but is none. */
  malformed(text: string): Failure | undefined;
  /** Told of each value that is used, since its name may make it a secret. */
  used(name: string, text: string): void;
}

const arithmetic = once(() => import("./math.js"));
/** Values that multiply each other while holding a function cannot be shared, so their count is bounded. */
const MAX_EXPRESSIONS = 500_000;
/** Values as JSON, so that a large one is read once however many of its parts are used. */
const documents = new WeakMap<Value, Json | undefined>();

export async function evaluate(text: string, scope: Scope): Promise<string> {
  return mayHoldExpression(text) ? joined(await new Evaluation(scope).text(text)) : text;
}

/** With `lenient`, an unknown name stays as typed. */
export async function evaluatePieces(text: string, scope: Scope, lenient = false): Promise<Piece[]> {
  return new Evaluation(scope, lenient).text(text);
}

export async function evaluateValue(name: string, value: Value, scope: Scope): Promise<Piece> {
  return new Evaluation(scope).binding(name, value);
}

/** A part of a value, such as `cup.id`. Undefined if there is no `cup`. */
export async function evaluatePart(name: string, scope: Scope): Promise<string | undefined> {
  return (await new Evaluation(scope).part(name))?.text;
}

/** One argument's evaluation, from the inside out. That gives the order `$`, `#`, `!` wherever it can be seen. */
export class Evaluation {
  private readonly chain: string[] = [];
  private shared: Map<Value, Piece> | undefined;
  private depth = 0;
  private calls = 0;
  private count = 0;

  constructor(
    readonly scope: Scope,
    private readonly lenient = false,
  ) {}

  async text(text: string): Promise<Piece[]> {
    if (!mayHoldExpression(text)) return [{ kind: "typed", text }];
    const nodes = parseExpressions(text);
    for (const suspect of textsLikeMacros(nodes)) {
      const why = this.scope.malformed(suspect);
      if (why) await this.scope.unknown("", this.lenient, why);
    }
    return this.nodes(nodes);
  }

  async binding(name: string, value: Value): Promise<Piece> {
    let piece = this.shared?.get(value);
    if (value.pieces) piece = placed(value.pieces);
    else if (!value.authored) piece = dataPiece(value.text, value.mayBeString ?? value.source === "session file");
    else if (!piece) {
      if (this.chain.includes(name)) {
        const cycle = [...this.chain.slice(this.chain.indexOf(name)), name].join(" → ");
        throw new Failure(`These values refer to each other without end: ${cycle}`, {
          hint: "Give one of them a value that does not use the others.",
        });
      }
      const callsBefore = this.calls;
      this.chain.push(name);
      try {
        piece = placed(await this.text(value.text));
      } finally {
        this.chain.pop();
      }
      // A function may give something new each time. Anything else is worked out once.
      if (this.calls === callsBefore && this.chain.length) this.shared = (this.shared ?? new Map()).set(value, piece);
    }
    this.scope.used(name, piece.text);
    return piece;
  }

  /** Undefined if `name` starts with no known name. Throws `Missing` if that value lacks the part. */
  async part(name: string): Promise<Piece | undefined> {
    const whole = wholesOf(name).find((each) => this.scope.lookup(each));
    const value = whole === undefined ? undefined : this.scope.lookup(whole);
    if (whole === undefined || !value) return undefined;
    if (!documents.has(value)) documents.set(value, value.pieces ? documentOf(value.pieces) : tryJson(value.text));
    const written = documents.get(value);
    // In the author's JSON only the wanted part is evaluated, since another may need a value that is not there yet.
    const isLive = value.authored && !value.pieces;
    const authored = isLive && written !== undefined;
    const document = isLive && !authored ? documentOf([await this.binding(whole, value)]) : written;
    const found = partOf(document, whole, name);
    const piece = await this.binding(name, { text: textOf(found), authored, source: value.source });
    // A part of a secret is one too.
    this.scope.used(whole, piece.text);
    return typeof found === "string" && !(authored && mayHoldExpression(found)) ? { ...piece, isString: true } : piece;
  }

  private async nodes(nodes: readonly ExpressionNode[]): Promise<Piece[]> {
    const pieces: Piece[] = [];
    let size = 0;
    for (const node of nodes) {
      const piece = node.kind === "text" ? ({ kind: "typed", text: node.text } as const) : await this.node(node);
      size += piece.text.length;
      if (size > limits.expressionSize && node.kind !== "text") throw tooLarge();
      pieces.push(piece);
    }
    return pieces;
  }

  private async node(node: Exclude<ExpressionNode, { kind: "text" }>): Promise<Piece> {
    if (++this.count > MAX_EXPRESSIONS) throw tooLarge();
    if (++this.depth > limits.expressionNesting) throw nestedTooDeep();
    try {
      if (node.kind === "bare") return await this.bare(node.name, node.escaped);
      if (node.kind === "value") return await this.value(node);
      const body = await this.nodes(node.body);
      if (node.kind === "math") return dataPiece((await arithmetic()).calculate(body));
      if (node.kind === "macro") return await this.named(`{{${joined(body).trim()}}}`, node.typed);
      this.calls++;
      return await callFunction(body, this);
    } finally {
      this.depth--;
    }
  }

  private async bare(name: string, escaped: boolean): Promise<Piece> {
    const value = this.scope.lookup(name);
    if (value && !escaped) return this.binding(name, value);
    return { kind: "typed", text: `${escaped && !value ? "$$" : "$"}${name}` };
  }

  private async value(node: Extract<ExpressionNode, { kind: "value" }>): Promise<Piece> {
    const [only] = node.name;
    const name = (
      node.name.length === 1 && only?.kind === "text" ? only.text : joined(await this.nodes(node.name))
    ).trim();
    const value = this.scope.lookup(name, node.fallback !== undefined);
    if (value) return this.binding(name, value);
    if (!node.fallback) return this.named(name, node.typed);
    try {
      const found = await this.scope.placeholder(name);
      const piece = found === undefined ? await this.part(name) : dataPiece(found, true);
      if (piece) return piece;
    } catch (error) {
      if (!(error instanceof Missing)) throw error;
    }
    const fallback = placed(await this.nodes(node.fallback));
    this.scope.used(name, fallback.text);
    return fallback;
  }

  private async named(name: string, typed: string): Promise<Piece> {
    const found = await this.scope.placeholder(name);
    if (found !== undefined) return dataPiece(found, true);
    let why: Failure | undefined;
    try {
      const part = await this.part(name);
      if (part) return part;
    } catch (error) {
      if (!(error instanceof Missing)) throw error;
      why = error;
    }
    await this.scope.unknown(name, this.lenient, why);
    return dataPiece(typed);
  }
}

/** Evaluated text as JSON, in which data cannot add members. Undefined if it is not JSON. */
function documentOf(pieces: readonly Piece[]): Json | undefined {
  try {
    return tryJson(composeJson(pieces));
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}
