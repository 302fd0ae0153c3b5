import type { Step as GherkinStep, Scenario } from "@cucumber/messages";
import { Failure } from "../base/problems/failure.js";
import { limits } from "../base/problems/limits.js";
import { nearest } from "../base/problems/nearest.js";
import { lineSpan, type Problem, type Span, warningAt } from "../base/problems/problem.js";
import { listed, quote } from "../base/words.js";
import { isOutlineKeyword } from "./gherkin.js";
import type { Argument, Step } from "./model.js";
import type { References } from "./references.js";
import { parseFeatureStepText, SLOT } from "./step-text.js";

/** A row of examples, by column. */
export type Cells = ReadonlyMap<string, string>;

const COLUMN = /<([^<>]+)>/g;
const NAME = /<([\p{L}_][\p{L}\p{M}\p{N}_ -]*)>/gu;

/** Turns a feature's steps into the model's, with a row of examples filled in. */
export class FeatureSteps {
  private filledSize = 0;

  constructor(
    private readonly file: string,
    private readonly lines: readonly string[],
    private readonly references: References,
  ) {}

  read({ location, keyword, text, docString, dataTable }: GherkinStep, cells?: Cells): Step {
    const step = this.step(location.line, keyword === "* " ? "" : keyword, text, cells);
    if (step.args.some(({ kind }) => kind !== "text")) this.references.checkSteps([step], []);
    const under: Argument[] = [];
    if (docString) under.push({ kind: "block", text: this.fill(docString.content, cells) });
    if (dataTable) {
      const [header = [], ...rows] = dataTable.rows.map((row) => row.cells.map(({ value }) => this.fill(value, cells)));
      const table = { header, rows, span: this.spanAt(dataTable.location.line), literal: true };
      under.push({ kind: "table", table });
      if (docString && docString.location.line > dataTable.location.line) under.reverse();
    }
    if (!under.length) return step;
    const lastLine = Math.max(dataTable?.rows.at(-1)?.location.line ?? 0, docString ? this.closingLine(docString) : 0);
    return { ...step, key: step.key + ` ${SLOT}`.repeat(under.length), args: [...step.args, ...under], lastLine };
  }

  private closingLine({ location, delimiter }: NonNullable<GherkinStep["docString"]>): number {
    let at = location.line;
    while (at < this.lines.length - 1 && !this.lines[at]?.trimStart().startsWith(delimiter)) at++;
    return at + 1;
  }

  /** A cell's own `<…>` stays as it is. */
  fill(text: string, cells: Cells | undefined): string {
    if (!cells || !text.includes("<")) return text;
    this.grow(text.length);
    return text.replace(COLUMN, (whole, name: string) => {
      const value = cells.get(name.normalize()) ?? whole;
      this.grow(value.length);
      return value;
    });
  }

  /** The steps that a line of description may have been meant as. */
  lookalikes(line: number, keywords: readonly string[]): Step[] {
    const text = (this.lines[line - 1] ?? "").trim();
    const keyword = keywords.find((each) => text.toLowerCase().startsWith(each.toLowerCase()));
    const starts = keyword ? [keyword.length] : [0, /^\S*\s*/.exec(text)?.[0].length ?? 0];
    return starts.map((start) => this.step(line, text.slice(0, start), text.slice(start).trim()));
  }

  /** Cucumber runs an outline without examples once, which is right only if it has no columns. */
  awaitExamples({ keyword, steps }: Scenario, language: string): boolean {
    return isOutlineKeyword(keyword, language) && steps.some((step) => namesIn(step).length > 0);
  }

  /** Any `<name>` may be markup, so it is doubted only if it is like a column, or if a column goes unused. */
  misspeltColumns({ steps }: Scenario, columns: readonly string[]): Problem[] {
    const texts = steps.flatMap(textsOf).join("\n").normalize();
    const unused = columns.some((column) => !texts.includes(`<${column}>`));
    return steps.flatMap((step) =>
      namesIn(step).flatMap((name) => {
        if (columns.includes(name)) return [];
        const near = nearest(name, columns);
        if (!near && !unused && !step.text.includes(`"<${name}>"`) && !step.text.includes(`/<${name}>`)) return [];
        const hint = near ? `Did you mean <${near}>?` : `The columns are ${listed(columns.map(quote))}.`;
        const message = `<${name}> is not a column of the examples, so it stays as it is`;
        return warningAt(this.spanAt(step.location.line), message, hint);
      }),
    );
  }

  tooLarge(limit: string): Failure {
    return new Failure(`With its examples filled in, this feature passes the limit of ${limit}`, {
      hint: "Split it into several files.",
    });
  }

  private step(line: number, keyword: string, template: string, cells?: Cells): Step {
    const words = this.fill(template, cells);
    const span = this.spanAt(line);
    // A step may have several spaces after its keyword.
    const lead = keyword && span.text.slice(span.column - 1, span.column - 1 + span.length - template.length);
    const shape = cells && words !== template ? shapeOf(template, cells) : words;
    const { key, args } = parseFeatureStepText(shape);
    const placed = args.map((arg) => {
      const offset = arg.offset + lead.length;
      if (arg.kind !== "text") return { ...arg, offset };
      const text = words.slice(arg.offset + 1, arg.offset + arg.length - 1).replaceAll('\\"', '"');
      return { kind: arg.kind, text, offset, length: arg.length };
    });
    return { text: lead + words, keyword: lead, key, args: placed, span };
  }

  private grow(size: number): void {
    this.filledSize += size;
    if (this.filledSize > limits.fileSize) throw this.tooLarge(`${limits.fileSize / 1024 / 1024} MB`);
  }

  private spanAt(line: number): Span {
    return lineSpan(this.file, line, this.lines[line - 1] ?? "");
  }
}

/** The filled step, with blanks for the cells that stand in quotes, so that a quote in a cell ends no argument. */
function shapeOf(template: string, cells: Cells): string {
  const quoted = parseFeatureStepText(template).args.filter(({ kind }) => kind === "text");
  return template.replace(COLUMN, (whole, name: string, at: number) => {
    const value = cells.get(name.normalize()) ?? whole;
    return quoted.some(({ offset, length }) => at > offset && at < offset + length) ? " ".repeat(value.length) : value;
  });
}

function textsOf({ text, docString, dataTable }: GherkinStep): string[] {
  const cells = dataTable?.rows.flatMap((row) => row.cells.map(({ value }) => value)) ?? [];
  return [text, docString?.content ?? "", ...cells];
}

/** Each `<name>` in a step that is not the start of an XML element. */
function namesIn(step: GherkinStep): string[] {
  const text = textsOf(step).join("\n").normalize();
  const closed = new Set(Array.from(text.matchAll(/<\/([^<>\s]+)/g), ([, name]) => name));
  const names = new Set(Array.from(text.matchAll(NAME), ([, name = ""]) => name));
  return [...names].filter((name) => !closed.has(name));
}
