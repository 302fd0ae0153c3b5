import { bracedNames } from "../../language/expression/braced-names.js";
import { type ExpressionNode, mayHoldExpression, parseExpressions } from "../../language/expression/parse.js";
import { wholesOf } from "../../language/expression/parts.js";
import type { Argument, DataSource, TableData } from "../../language/model.js";
import { cellReference } from "../../language/tables.js";
import type { Project } from "../../project/project.js";
import type { BoundConcept, BoundStep } from "./bind.js";

/** Other tools' ways to use a value: `${preload[NAME]}`, and the macros `{{.NAME}}`, `{{vars::NAME}}` and `{{cache::NAME}}`. */
const PRELOADED = /^preload[[(](.*?)[\])]/;
const IN_MACRO = /^(?:\.|vars::|cache::)([^:]+)/;

/** Finds the names that steps use, through concepts, properties and templates. A column among them means a run per row. */
export class NameFinder {
  private readonly inConcepts = new Map<BoundConcept, Set<string>>();
  private fromSettings: Set<string> | undefined;

  constructor(
    private readonly project: Project,
    private readonly data: DataSource,
  ) {}

  /** `own` is a scenario's table, whose columns hide the spec's, and whose cells may use them. */
  async usesColumn(steps: readonly BoundStep[], columns: readonly string[], own?: TableData): Promise<boolean> {
    const names = await this.inSteps(steps);
    for (const cell of own?.rows.flat() ?? []) this.inCell(cell, names, false);
    return columns.some((column) => names.has(column) && !own?.header.includes(column));
  }

  /** The names that one step reads, also through the settings of a request that it sends. */
  async readBy(step: BoundStep): Promise<Set<string>> {
    const names = await this.inSteps([step]);
    return step.definition?.kind === "send" ? new Set([...names, ...this.inSettings()]) : names;
  }

  /** Settings about requests are read by every scenario. */
  settingsUseColumn(columns: readonly string[]): boolean {
    return columns.some((column) => this.inSettings().has(column));
  }

  private inSettings(): Set<string> {
    if (this.fromSettings) return this.fromSettings;
    const names = new Set<string>();
    for (const [name, { text, authored }] of this.project.values) {
      if (authored && /^(base_url$|header\.|auth\.|client\.default\.)/.test(name)) this.inText(() => text, names);
    }
    this.fromSettings = names;
    return names;
  }

  private async inSteps(steps: readonly BoundStep[]): Promise<Set<string>> {
    const names = new Set<string>();
    for (const { args, definition, concept } of steps) {
      for (const [at, arg] of args.entries()) {
        const reading = definition?.reads?.[definition.parameters[at] ?? ""];
        if (arg) await this.inArgument(arg, names);
        if (arg?.kind === "text" && reading === "template path") this.inTemplate(arg.text, names);
        if (arg && (reading === "braced" || reading === "braced url")) this.inBraces(arg, names);
      }
      if (!concept) continue;
      const inside = this.inConcepts.get(concept) ?? (await this.inSteps(concept.steps));
      this.inConcepts.set(concept, inside);
      for (const name of inside) if (!concept.source.parameters.includes(name)) names.add(name);
    }
    return names;
  }

  private async inArgument(arg: Argument, names: Set<string>): Promise<void> {
    if (arg.kind === "parameter") names.add(arg.name);
    else if (arg.kind === "text" || arg.kind === "block") this.inText(() => arg.text, names);
    else if (arg.kind === "table")
      for (const cell of [arg.table.header, ...arg.table.rows].flat()) this.inCell(cell, names, true);
    else if (arg.kind === "file") this.inText(() => this.data.text(arg.path), names);
    else {
      const read = await this.data.table(arg.path).catch(() => undefined);
      for (const cell of read?.table.rows.flat() ?? []) this.inText(() => cell, names);
    }
  }

  private inBraces(arg: Argument, names: Set<string>): void {
    const texts = arg.kind === "table" ? [arg.table.header, ...arg.table.rows].flat() : "text" in arg ? [arg.text] : [];
    for (const name of texts.flatMap(bracedNames)) this.add(name, names);
  }

  private inCell(cell: string, names: Set<string>, mayName: boolean): void {
    const reference = cellReference(cell);
    if (reference && "name" in reference && mayName) names.add(reference.name);
    else this.inText(() => (reference && "path" in reference ? this.data.text(reference.path) : cell), names);
  }

  private inTemplate(path: string, names: Set<string>): void {
    // The path stands among the names, so that a template that includes itself is read once.
    if (names.size === names.add(`\0${path}`).size) return;
    const { files } = this.project;
    this.inText(() => files.readText(files.resolve(path)), names);
  }

  private inText(read: () => string, names: Set<string>): void {
    try {
      const text = read();
      if (mayHoldExpression(text)) this.inNodes(parseExpressions(text), names);
    } catch {
      // What cannot be read or parsed fails its step, with its place, when that runs.
    }
  }

  private inNodes(nodes: readonly ExpressionNode[], names: Set<string>): void {
    for (const node of nodes) {
      if (node.kind === "text") continue;
      if (node.kind === "bare") {
        if (!node.escaped) this.add(node.name, names);
        continue;
      }
      const inner = node.kind === "value" ? node.name : node.body;
      const plain = inner.every((part) => part.kind === "text")
        ? inner
            .map((part) => part.text)
            .join("")
            .trim()
        : "";
      if (node.kind === "value" && plain) this.add(PRELOADED.exec(plain)?.[1]?.trim() ?? plain, names);
      const inMacro = node.kind === "macro" ? IN_MACRO.exec(plain)?.[1] : undefined;
      if (inMacro) for (const name of [inMacro, ...inMacro.split(".", 1)]) this.add(name, names);
      if (node.kind === "function" && /^template:/i.test(plain))
        this.inTemplate(plain.slice("template:".length), names);
      this.inNodes(node.kind === "value" ? [...inner, ...(node.fallback ?? [])] : inner, names);
    }
  }

  private add(name: string, names: Set<string>): void {
    if (names.size === names.add(name.normalize()).size) return;
    const value = this.project.values.get(name);
    if (value?.authored) this.inText(() => value.text, names);
    // ${cup.id} uses the column cup.
    const [whole] = value ? [] : wholesOf(name);
    if (whole) this.add(whole, names);
  }
}
