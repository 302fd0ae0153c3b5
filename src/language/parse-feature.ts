import type { Background, Examples, Feature, Rule, Scenario, Tag } from "@cucumber/messages";
import { limits } from "../base/problems/limits.js";
import { errorAt, lineSpan, type Span, warningAt } from "../base/problems/problem.js";
import { grouped } from "../base/words.js";
import { type Cells, FeatureSteps } from "./feature-steps.js";
import { readGherkin, stepKeywords } from "./gherkin.js";
import type { LineRange, ParseOptions, Prose, ScenarioSource, Spec, Step } from "./model.js";
import { emptySpec } from "./parse-spec.js";
import { References } from "./references.js";
import { headerProblems } from "./tables.js";

type Section = Feature | Rule | Background | Scenario | Examples;

/** What a rule gives to its scenarios. */
interface Inherited {
  tags: string[];
  steps: Step[];
  prose: Prose[];
  selectedBy: LineRange[];
}

/** Reads Gherkin into the model of a spec, from text whose line end is `\n`. Each row of examples is a scenario. */
export async function parseFeature(text: string, file: string, options: ParseOptions = {}): Promise<Spec> {
  const spec = emptySpec(file, []);
  const lines = text.split("\n");
  const feature = readGherkin(text, (line) => lineSpan(file, line, lines[line - 1] ?? ""), spec.problems);
  if (!feature) return spec;
  const references = new References(spec.problems, options.data, "column");
  new FeatureBuilder(spec, lines, new FeatureSteps(file, lines, references), feature).build();
  await references.finish();
  return spec;
}

class FeatureBuilder {
  private stepCount = 0;

  constructor(
    private readonly spec: Spec,
    private readonly lines: readonly string[],
    private readonly steps: FeatureSteps,
    private readonly feature: Feature,
  ) {}

  build(): void {
    const { spec, feature } = this;
    spec.span = this.spanOf(feature);
    spec.name = feature.name || spec.file.replace(/^.*\/|\.[^.]*$/g, "");
    spec.tags = namesOf(feature.tags);
    spec.prose = this.describe(feature);
    const nothing = { tags: [], steps: [], prose: [], selectedBy: [] };
    feature.children.forEach(({ background, scenario, rule }, at, all) => {
      const lastLine = lineBefore(all[at + 1]?.scenario ?? all[at + 1]?.rule, this.lines.length);
      if (background) spec.contexts = this.background(background, spec.prose);
      else if (scenario) this.addScenario(scenario, lastLine, nothing);
      else if (rule) this.addRule(rule, lastLine);
    });
    if (spec.scenarios.length) return;
    const hint = 'Add a line such as "Scenario: A wrong password" above the steps.';
    spec.problems.push(errorAt(spec.span, "This feature has no scenario", hint));
  }

  private background(background: Background, prose: Prose[]): Step[] {
    prose.push(...this.describe(background));
    return background.steps.map((step) => this.steps.read(step));
  }

  private addRule(rule: Rule, lastLine: number): void {
    const first = rule.children.find(({ scenario }) => scenario)?.scenario;
    const inherited: Inherited = {
      tags: namesOf(rule.tags),
      steps: [],
      prose: [{ line: rule.location.line, text: `${rule.keyword}: ${rule.name}` }, ...this.describe(rule)],
      selectedBy: [[firstLine(rule), lineBefore(first, lastLine)]],
    };
    rule.children.forEach(({ background, scenario }, at, all) => {
      if (background) inherited.steps = this.background(background, inherited.prose);
      else if (scenario) this.addScenario(scenario, lineBefore(all[at + 1]?.scenario, lastLine), inherited);
    });
  }

  private addScenario(scenario: Scenario, lastLine: number, inherited: Inherited): void {
    const { scenarios, problems } = this.spec;
    const span = this.spanOf(scenario);
    const source: ScenarioSource = {
      name: scenario.name || `${scenario.keyword} at line ${span.line}`,
      span,
      lastLine,
      tags: [...new Set([...inherited.tags, ...namesOf(scenario.tags)])],
      steps: [],
      prose: [...inherited.prose, ...this.describe(scenario)],
      selectedBy: [...inherited.selectedBy, [firstLine(scenario), lineBefore(scenario.examples[0], lastLine)]],
    };
    const skip = (skipReason: string, hint: string): void => {
      problems.push(warningAt(span, `This scenario is skipped, since it has ${skipReason}`, hint));
      scenarios.push({ ...source, skipReason: `It has ${skipReason}` });
    };
    if (!scenario.steps.length) skip("no steps", "Write its steps, each after a word such as Given, When or Then.");
    else if (scenario.examples.some(({ tableBody }) => tableBody.length)) this.addRows(scenario, source, inherited);
    else if (scenario.examples.length || this.steps.awaitExamples(scenario, this.feature.language)) {
      const message = "This outline has no examples, so it cannot run";
      problems.push(errorAt(span, message, 'Under its steps, put "Examples:" and a table with a header and a row.'));
      scenarios.push(source);
    } else scenarios.push({ ...source, steps: this.stepsOf(scenario, inherited) });
  }

  private addRows(scenario: Scenario, outline: ScenarioSource, inherited: Inherited): void {
    const { scenarios, problems } = this.spec;
    let firstRow = 1;
    scenario.examples.forEach((examples, at, all) => {
      const { tableHeader, tableBody } = examples;
      const prose = [...outline.prose, ...this.describe(examples)];
      if (!tableHeader || !tableBody.length) {
        problems.push(warningAt(this.spanOf(examples), "These examples have no rows", "Add a row under the header."));
        return;
      }
      const header = tableHeader.cells.map(({ value }) => value.normalize());
      const span = this.spanOf(tableHeader);
      problems.push(
        ...headerProblems({ header: header.filter(Boolean), rows: [], span }),
        ...this.steps.misspeltColumns(scenario, header),
      );
      const tags = [...new Set([...outline.tags, ...namesOf(examples.tags)])];
      const selectedBy: LineRange[] = [...(outline.selectedBy ?? []), [firstLine(examples), span.line]];
      tableBody.forEach((row, index) => {
        const values = row.cells.map(({ value }) => value);
        const cells: Cells = new Map(header.map((column, cell) => [column, values[cell] ?? ""]));
        scenarios.push({
          name: this.steps.fill(outline.name, cells),
          span: this.spanOf(row),
          lastLine: (tableBody[index + 1]?.location.line ?? lineBefore(all[at + 1], outline.lastLine) + 1) - 1,
          tags,
          table: { header, rows: [values], span, literal: true, firstRow: firstRow++ },
          steps: this.stepsOf(scenario, inherited, cells),
          prose,
          selectedBy,
          outline,
        });
      });
    });
  }

  private stepsOf(scenario: Scenario, inherited: Inherited, cells?: Cells): Step[] {
    this.stepCount += inherited.steps.length + scenario.steps.length;
    if (this.stepCount > limits.stepsInFeature) throw this.steps.tooLarge(`${grouped(limits.stepsInFeature)} steps`);
    return [...inherited.steps, ...scenario.steps.map((step) => this.steps.read(step, cells))];
  }

  /** Gherkin takes any line under a heading as its description, also a step whose keyword is misspelt. */
  private describe({ description, location }: Section): Prose[] {
    if (!description) return [];
    const keywords = stepKeywords(this.feature.language);
    const texts = description.split("\n").map((text) => text.trim());
    let { line } = location;
    for (const text of texts.filter(Boolean)) {
      do line++;
      while (line < this.lines.length && this.lines[line - 1]?.trim() !== text);
      this.spec.lookalikes.push(...this.steps.lookalikes(line, keywords));
    }
    return [{ line: location.line + 1, text: texts.join("\n") }];
  }

  private spanOf({ location: { line } }: Pick<Section, "location">): Span {
    return lineSpan(this.spec.file, line, this.lines[line - 1] ?? "");
  }
}

function namesOf(tags: readonly Tag[]): string[] {
  return tags.map(({ name }) => name.slice(1));
}

/** A section starts at its tags. */
function firstLine({ tags, location }: Rule | Scenario | Examples): number {
  return (tags[0]?.location ?? location).line;
}

function lineBefore(next: Rule | Scenario | Examples | undefined, otherwise: number): number {
  return next ? firstLine(next) - 1 : otherwise;
}
