import { problemOf } from "../base/problems/failure.js";
import { nearest } from "../base/problems/nearest.js";
import { errorAt, type Problem, type Span, warningAt } from "../base/problems/problem.js";
import { listed, quote } from "../base/words.js";
import { argumentSpan } from "./elements.js";
import type { Argument, DataSource, Step, TableData } from "./model.js";
import { cellReference } from "./tables.js";

function isText({ kind }: Argument): boolean {
  return kind === "text";
}

/** Checks that each `<name>` in a file's steps is known, and that each file that they name can be read. */
export class References {
  private readonly tableFiles: { path: string; span: Span }[] = [];

  constructor(
    private readonly problems: Problem[],
    private readonly data: DataSource | undefined,
    /** What a `<name>` may be here. */
    private readonly kind: "column" | "parameter",
  ) {}

  checkSteps(steps: readonly Step[], names: readonly string[]): void {
    for (const step of steps) {
      if (!names.length && step.args.every(isText)) continue;
      for (const arg of step.args) {
        if (arg.kind === "table") this.checkCells(arg.table, names);
        else if (arg.kind === "file") this.checkFile(arg.path, argumentSpan(step, arg));
        else if (arg.kind === "table file") this.tableFiles.push({ path: arg.path, span: argumentSpan(step, arg) });
        else if (arg.kind === "parameter" && !names.includes(arg.name)) {
          this.problems.push(this.unknownName(arg.name, names, argumentSpan(step, arg)));
        } else if (arg.kind === "text" && names.length) this.checkText(arg.text, names, () => argumentSpan(step, arg));
      }
    }
  }

  /** In a data table, which has no `names`, only `<file:…>` is special. */
  checkCells(table: TableData, names?: readonly string[]): void {
    for (const cell of table.rows.flat()) {
      const reference = cellReference(cell);
      if (!reference) continue;
      if ("path" in reference) this.checkFile(reference.path, table.span);
      else if (names && !names.includes(reference.name)) {
        const { message, hint } = this.unknownName(reference.name, names, table.span);
        this.problems.push(warningAt(table.span, `${message}, so the cell stays as it is`, hint));
      }
    }
  }

  async readTable(path: string, span: Span): Promise<TableData | undefined> {
    try {
      const read = await this.data?.table(path);
      for (const problem of read?.problems ?? []) this.problems.push(problem);
      return read?.table;
    } catch (error) {
      this.problems.push(problemOf(error, span));
      return undefined;
    }
  }

  /** Reads the `<table:…>` files met so far. */
  async finish(): Promise<void> {
    for (const { path, span } of this.tableFiles.splice(0)) await this.readTable(path, span);
  }

  /** Two mistakes that would leave a scenario running once, with none of its rows. */
  private checkText(text: string, names: readonly string[], span: () => Span): void {
    const quoted =
      text.includes("<") && names.find((name) => text.includes(`<${name}>`) && !text.includes(`</${name}>`));
    if (quoted)
      this.problems.push(
        warningAt(span(), `<${quoted}> is plain text inside quotes`, `For its value, write \${${quoted}}.`),
      );
    for (const [, used = ""] of text.matchAll(/\$\{([^{}]+)\}/g)) {
      const meant = !names.includes(used) && names.find((name) => name.toLowerCase() === used.toLowerCase());
      if (meant)
        this.problems.push(
          warningAt(
            span(),
            `\${${used}} is not the ${this.kind} ${meant}, since letter case counts`,
            `For that, write \${${meant}}.`,
          ),
        );
    }
  }

  private checkFile(path: string, span: Span): void {
    try {
      this.data?.text(path);
    } catch (error) {
      this.problems.push(problemOf(error, span));
    }
  }

  private unknownName(name: string, names: readonly string[], span: Span): Problem {
    const near = nearest(name, names);
    const where = this.kind === "column" ? "a column of a data table" : "a parameter of this concept";
    const known = names.length ? `The ${this.kind}s are ${listed(names.map(quote))}. ` : "";
    const hint = near ? `Did you mean <${near}>?` : `${known}For plain text, write it in quotes: "…".`;
    return { ...errorAt(span, `<${name}> is not ${where}`, hint), replacement: near && `<${near}>` };
  }
}
