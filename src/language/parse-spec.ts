import { errorAt, type Problem, type Span, startOf, warningAt } from "../base/problems/problem.js";
import { quote } from "../base/words.js";
import { type Element, readElements } from "./elements.js";
import type { ParseOptions, Prose, ScenarioSource, Spec, TableData } from "./model.js";
import { References } from "./references.js";
import { headerProblems } from "./tables.js";

/** Reads a spec from text whose line end is `\n`. It never throws: what is wrong is in `problems`. */
export async function parseSpec(text: string, file: string, options: ParseOptions = {}): Promise<Spec> {
  const { elements, lineCount, problems } = await readElements(text, file, options.multilineSteps);
  const builder = new SpecBuilder(file, lineCount, problems);
  for (const element of elements) builder.add(element);
  const { spec, tableFiles } = builder;
  builder.checkShape();

  const references = new References(problems, options.data, "column");
  const unread = new Set<Spec | ScenarioSource>();
  for (const [owner, { text: path, span }] of tableFiles) {
    owner.table = await references.readTable(path, span);
    if (!owner.table) unread.add(owner);
  }
  for (const owner of [spec, ...spec.scenarios]) {
    if (!owner.table) continue;
    if (!owner.table.rows.length) {
      const span = tableFiles.get(owner)?.span ?? owner.table.span;
      problems.push(errorAt(span, "This data table has no rows", "Add a row under the header, or remove the table."));
    }
    if (!tableFiles.has(owner)) references.checkCells(owner.table);
  }
  // A table that could not be read has unknown columns, and one error about it is enough.
  if (unread.has(spec)) return spec;
  const columns = spec.table?.header ?? [];
  references.checkSteps([...spec.contexts, ...spec.teardown], columns);
  for (const scenario of spec.scenarios) {
    // A list that grew has room for more, which a large suite would keep for each scenario.
    scenario.steps = scenario.steps.slice();
    if (unread.has(scenario)) continue;
    references.checkSteps(scenario.steps, scenario.table ? [...columns, ...scenario.table.header] : columns);
  }
  await references.finish();
  return spec;
}

export function emptySpec(file: string, problems: Problem[]): Spec {
  const parts = { tags: [], contexts: [], scenarios: [], teardown: [], prose: [], lookalikes: [] };
  return { file, name: "", span: startOf(file), ...parts, problems };
}

class SpecBuilder {
  readonly spec: Spec;
  readonly tableFiles = new Map<Spec | ScenarioSource, { text: string; span: Span }>();
  private section: "top" | "contexts" | "scenario" | "teardown" = "top";
  private hasHeading = false;
  private readonly scenarioLines = new Map<string, number>();
  private proseEnd = -1;

  constructor(
    file: string,
    private readonly lineCount: number,
    private readonly problems: Problem[],
  ) {
    this.spec = emptySpec(file, problems);
  }

  private get scenario(): ScenarioSource | undefined {
    return this.section === "scenario" ? this.spec.scenarios.at(-1) : undefined;
  }

  add(element: Element): void {
    const { spec } = this;
    if (element.kind === "step") {
      const { scenario, section } = this;
      const steps = section === "contexts" || section === "teardown" ? spec[section] : spec.lookalikes;
      (scenario?.steps ?? steps).push(element.step);
    } else if (element.kind === "lookalike") spec.lookalikes.push(element.step);
    else if (element.kind === "spec heading") this.addHeading(element.text, element.span);
    else if (element.kind === "scenario heading") this.addScenario(element.text, element.span);
    else if (element.kind === "tags") this.addTags(element.tags, element.span);
    else if (element.kind === "table") this.addTable(element.table, element.table.span);
    else if (element.kind === "table file") this.addTable(element.text, element.span);
    else if (element.kind === "prose") this.addProse((this.scenario ?? spec).prose, element.text, element.span.line);
    else if (element.kind === "teardown") this.startTeardown(element.text, element.span);
  }

  checkShape(): void {
    const { spec } = this;
    if (!this.hasHeading && !spec.scenarios.length) {
      this.error(spec.span, "This spec has no heading", 'Start it with a line such as "# Signing in".');
    } else if (!spec.scenarios.length) {
      this.error(spec.span, "This spec has no scenario", 'Add a line such as "## A wrong password" above the steps.');
    }
    for (const scenario of spec.scenarios) {
      if (scenario.steps.length) continue;
      this.error(scenario.span, "This scenario has no steps", 'A step is a line that starts with "* ".');
    }
  }

  private addHeading(name: string, span: Span): void {
    if (this.hasHeading) {
      this.error(span, "A file holds one spec, and this is a second heading", 'Start a scenario with "##".');
      return;
    }
    if (!name) this.error(span, "The spec's heading is empty", "Write a name after the #.");
    Object.assign(this.spec, { name, span });
    this.hasHeading = true;
    if (this.section === "top") this.section = "contexts";
  }

  private addScenario(name: string, span: Span): void {
    if (this.section === "top") {
      this.error(span, "This scenario has no spec heading above it", 'Start the file with a line such as "# Orders".');
    }
    const key = name.toLowerCase().normalize();
    const earlier = this.scenarioLines.get(key);
    if (!name) this.error(span, "The scenario's heading is empty", "Write a name after the ##.");
    else if (earlier) this.error(span, `Line ${earlier} has a scenario named ${quote(name)} too`, "Rename one.");
    else this.scenarioLines.set(key, span.line);
    const previous = this.spec.scenarios.at(-1);
    if (previous) previous.lastLine = span.line - 1;
    this.spec.scenarios.push({ name, span, lastLine: this.lineCount, tags: [], steps: [], prose: [] });
    this.section = "scenario";
  }

  private startTeardown(marker: string, span: Span): void {
    if (marker.length < 3) this.error(span, "A teardown line needs at least three underscores", "Write ___.");
    if (this.section !== "top") this.section = "teardown";
  }

  private addTags(tags: string[], span: Span): void {
    const owner = this.scenario ?? this.spec;
    if (owner.tags.length) this.error(span, "This is a second list of tags", "Put all the tags on one tags: line.");
    owner.tags = [...owner.tags, ...tags];
  }

  private addTable(table: TableData | string, span: Span): void {
    const owner = this.scenario ?? this.spec;
    const ignore = (why: string, hint: string): void => {
      this.problems.push(warningAt(span, `This table is ignored: ${why}`, hint));
    };
    const underStep = "If it is a step's argument, put it right under that step.";
    if (this.section === "top") ignore("it stands above the spec's heading", "Move it under the heading.");
    else if (this.section === "teardown") ignore("teardown has no data table", underStep);
    else if (owner.table || this.tableFiles.has(owner)) ignore("there is a data table already", underStep);
    else if (typeof table === "string") this.tableFiles.set(owner, { text: table, span });
    else {
      owner.table = table;
      this.problems.push(...headerProblems(table));
      if (!this.scenario?.steps.length) return;
      this.problems.push(
        warningAt(span, "This table belongs to no step, so the scenario runs once per row", underStep),
      );
    }
  }

  private addProse(prose: Prose[], text: string, line: number): void {
    const paragraph = this.proseEnd === line - 1 ? prose.at(-1) : undefined;
    if (paragraph) paragraph.text += `\n${text}`;
    else prose.push({ line, text });
    this.proseEnd = line + text.split("\n").length - 1;
  }

  private error(span: Span, message: string, hint: string): void {
    this.problems.push(errorAt(span, message, hint));
  }
}
