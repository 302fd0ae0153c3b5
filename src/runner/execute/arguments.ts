import { percentEncode } from "../../base/encodings.js";
import { Failure } from "../../base/problems/failure.js";
import { withBracedNames } from "../../language/expression/braced-names.js";
import { composeJson } from "../../language/expression/compose.js";
import { evaluatePieces, evaluateValue } from "../../language/expression/evaluate.js";
import { mayHoldExpression } from "../../language/expression/parse.js";
import { flattened, joined, type Piece } from "../../language/expression/pieces.js";
import type { Argument, DataSource, TableData } from "../../language/model.js";
import { cellReference } from "../../language/tables.js";
import type { BoundStep } from "../plan/bind.js";
import type { Row } from "../plan/plan.js";
import { argumentFault } from "../registry/argument-kinds.js";
import type { Reading, StepDefinition } from "../registry/definitions.js";
import { Matcher, SavedText } from "../scenario/matcher.js";
import type { Scenario } from "../scenario/scenario.js";
import { MarkedTable, Table } from "../scenario/table.js";
import type { Parameter } from "../scenario/values.js";
import { placedAddress } from "./placed-address.js";

export type StepArgument = string | Table | Matcher | SavedText | undefined;

/** Turns what a spec says into what a step or a concept is given. */
export class ArgumentReader {
  constructor(
    private readonly scenario: Scenario,
    private readonly data: DataSource,
  ) {}

  /** Most arguments are plain text, and need no waiting. */
  forStep({ args }: BoundStep, definition: StepDefinition): StepArgument[] | Promise<StepArgument[]> {
    const { reads } = definition;
    const isBraced = reads?.url === "braced url" || reads?.value === "braced";
    return !isBraced && args.every(isPlain) ? args.map((arg) => arg.text) : this.evaluated(args, definition);
  }

  /** A concept's arguments are evaluated once, here. */
  async forConcept({ args }: BoundStep, names: readonly string[]): Promise<Map<string, Parameter>> {
    const parameters = new Map<string, Parameter>();
    for (const [at, arg] of args.entries()) {
      if (!arg) continue;
      const name = names[at] ?? "";
      const table = await this.table(arg);
      const pieces = table ? undefined : await this.pieces(arg).catch((error) => this.matcher(arg, error));
      if (pieces instanceof Matcher) {
        parameters.set(name, { text: `\${${pieces.placeholder}}`, authored: true, source: "parameter" });
        continue;
      }
      const text = pieces ? joined(pieces) : String(table);
      parameters.set(name, {
        text,
        pieces,
        table,
        typed: table ? text : this.typed(arg),
        authored: false,
        source: "parameter",
      });
      this.scenario.noteSecret(name, text);
    }
    return parameters;
  }

  /** A row's cells are the author's text, evaluated at each use. */
  forRow({ table, index }: Row): Map<string, Parameter> {
    const cells = table.header.map((name, at): [string, Parameter] => {
      const cell = table.rows[index]?.[at] ?? "";
      const reference = table.literal ? undefined : cellReference(cell);
      const text = reference && "path" in reference ? this.data.text(reference.path) : cell;
      return [name, { text, authored: true, source: "row" }];
    });
    return new Map(cells);
  }

  private async evaluated(args: BoundStep["args"], definition: StepDefinition): Promise<StepArgument[]> {
    const values: StepArgument[] = [];
    for (const arg of args) {
      const reading = definition.reads?.[definition.parameters[values.length] ?? "block"];
      const table = arg && arg.kind !== "text" ? await this.table(arg, reading) : undefined;
      const fault = arg?.kind === "parameter" && argumentFault(definition, values.length, table !== undefined);
      if (fault) throw fault;
      if (table) values.push(reading === "lenient" ? String(table) : table);
      else if (arg && reading === "expected") values.push(await this.expected(arg, definition));
      else values.push(arg && (await this.text(arg, reading, isAddress(definition, values.length))));
    }
    return values;
  }

  private async expected(arg: Argument, { origin }: StepDefinition): Promise<StepArgument> {
    const pieces = await this.pieces(arg).catch((error) => this.matcher(arg, error));
    if (pieces instanceof Matcher) return pieces;
    const [only, ...others] = flattened(pieces);
    const isSaved =
      origin === "built-in" && only?.kind === "data" && (only.isString ?? only.mayBeString) && !others.length;
    return isSaved ? new SavedText(only.text) : joined(pieces);
  }

  private async text(arg: Argument, reading: Reading | undefined, isUrl: boolean): Promise<string> {
    if (reading === "as typed") return this.typed(arg);
    const pieces = await this.pieces(arg, reading === "lenient");
    if (reading === "braced url") return joined(await this.braced(pieces, percentEncode));
    if (reading === "braced") return joined(await withBracedNames(pieces, (name) => this.valueOrBraces(name)));
    if (reading === "xml") return (await import("../../language/expression/compose-xml.js")).composeXml(pieces);
    if (isUrl) return placedAddress(pieces, this.typed(arg), this.scenario);
    const isJson = reading === "json" || (reading === "json or text" && /^\s*[[{]/.test(joined(pieces)));
    return isJson ? composeJson(pieces) : joined(pieces);
  }

  /** What evaluating `arg` threw, if that is a `Matcher` which the author typed as all of it, maybe under other names. */
  private matcher(arg: Argument, error: unknown): Matcher {
    if (!(error instanceof Matcher)) throw error;
    for (let text = this.typed(arg); ; ) {
      const [, name] = /^\s*\$\{\s*([^{}]*?)\s*\}\s*$/.exec(text) ?? [];
      if (name === error.placeholder) return error;
      const value = name === undefined ? undefined : this.scenario.scope.lookup(name);
      if (!value?.authored) throw error;
      text = value.text;
    }
  }

  private braced(pieces: readonly Piece[], escaped = (text: string): string => text): Promise<Piece[]> {
    return withBracedNames(pieces, async (name) => escaped(await this.scenario.value(name)));
  }

  /** An expected text may really hold braces. If the name was mistyped, the check fails and shows them. */
  private async valueOrBraces(name: string): Promise<string> {
    return this.scenario.scope.lookup(name) ? this.scenario.value(name) : `{${name}}`;
  }

  private typed(arg: Argument): string {
    if (arg.kind === "file") return this.data.text(arg.path);
    if (arg.kind !== "parameter") return "text" in arg ? arg.text : "";
    const parameter = this.parameter(arg.name);
    return parameter.typed ?? parameter.text;
  }

  private async pieces(arg: Argument, lenient = false): Promise<readonly Piece[]> {
    const { scope } = this.scenario;
    if (arg.kind !== "parameter") return evaluatePieces(this.typed(arg), scope, lenient);
    return [await evaluateValue(arg.name, this.parameter(arg.name), scope)];
  }

  private parameter(name: string): Parameter {
    const parameter = this.scenario.values.parameter(name);
    if (parameter) return parameter;
    throw new Failure(`<${name}> has no value here`, { hint: "Contexts and teardown see only the spec's own table." });
  }

  private async table(arg: Argument, reading?: Reading): Promise<Table | undefined> {
    if (arg.kind === "parameter") return this.parameter(arg.name).table;
    if (arg.kind === "table") return this.filled(arg.table, reading);
    return arg.kind === "table file" ? this.filled((await this.data.table(arg.path)).table, reading) : undefined;
  }

  private async filled({ header, rows, literal }: TableData, reading?: Reading): Promise<Table> {
    const lines: (readonly Piece[])[][] = [];
    for (const source of [header, ...rows]) {
      const cells: (readonly Piece[])[] = [];
      for (const cell of source) {
        const pieces = await this.cell(cell, literal);
        cells.push(reading === "braced" ? await this.braced(pieces) : pieces);
      }
      lines.push(cells);
    }
    const texts = lines.map((cells) => cells.map(joined));
    if (reading !== "braced") return new Table(texts[0] ?? [], texts.slice(1));
    return new MarkedTable(
      texts,
      lines.map((cells) => cells.map(([first]) => (first?.kind === "typed" ? first.text : ""))),
    );
  }

  private async cell(cell: string, literal = false): Promise<readonly Piece[]> {
    const { scope, values } = this.scenario;
    const reference = literal ? undefined : cellReference(cell);
    if (reference && "path" in reference) return evaluatePieces(this.data.text(reference.path), scope);
    const parameter = reference && values.parameter(reference.name);
    return parameter ? [await evaluateValue(reference.name, parameter, scope)] : evaluatePieces(cell, scope);
  }
}

function isPlain(arg: Argument | undefined): arg is Argument & { kind: "text" } {
  return arg?.kind === "text" && !mayHoldExpression(arg.text);
}

/** The project's own steps get their text unchanged, since they need not send it as it is. */
function isAddress({ kind, origin, parameters }: StepDefinition, at: number): boolean {
  return parameters[at] === "url" && kind !== "check" && origin !== "project";
}
