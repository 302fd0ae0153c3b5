import { count, showTime } from "../../base/words.js";
import type { Prose } from "../../language/model.js";
import {
  type Exchange,
  type ReportedProblem,
  rowText,
  type ScenarioResult,
  type StepResult,
} from "../../runner/results/result.js";
import type { ScenarioEntry } from "../page-data.js";
import { wholeScenario } from "./data.js";
import { type Child, fold, h, table } from "./dom.js";
import { exchangeView } from "./exchange.js";
import { mark, tagList } from "./marks.js";
import { printedView, problemView } from "./problem.js";
import { proseView } from "./prose.js";

const SECTIONS = { context: "Before the scenario", scenario: "Scenario", teardown: "Teardown" };
/** A quoted value or a parameter in a step. */
const ARGUMENT = /("(?:[^"\\]|\\.)*"|<[^<>]+>)/;

export function scenarioView(entry: ScenarioEntry, open: boolean): HTMLElement {
  const { name, status, tags, specRow, ownRow, flaky, note, duration } = entry;
  const summary = [
    mark(status),
    h(
      "span",
      "title",
      h("span", "name", name),
      [specRow, ownRow].map((row) => row && [" ", h("span", "dim", rowText(row))]),
      flaky && [" ", h("span", "badge skipped", "flaky")],
      tagList(tags),
      note && h("span", "note", note),
    ),
    duration > 0 && status !== "skipped" && h("span", "time", showTime(duration)),
  ];
  return fold(`scenario ${status}`, summary, () => new ScenarioBody(wholeScenario(entry)).view(entry), open);
}

/** The steps and prose in the order of the file, with each problem under the step that had it. */
class ScenarioBody {
  private readonly unplaced: Set<ReportedProblem>;
  private readonly prose: Prose[];
  private latest: Exchange | undefined;

  constructor(private readonly scenario: ScenarioResult) {
    this.unplaced = new Set(scenario.problems);
    this.prose = [...scenario.prose];
  }

  view({ id }: ScenarioEntry): Child {
    const { steps, messages, earlierProblems = [], attempts, flaky, blocked, file, line } = this.scenario;
    const labelled = steps.some((step) => step.section !== "scenario");
    const intro = this.proseAbove(steps.find((step) => step.section === "scenario")?.line ?? 0);
    const sections = Object.entries(SECTIONS).map(([section, label]) => {
      const own = steps.filter((step) => step.section === section);
      const isMain = section === "scenario";
      return [
        labelled && own.length > 0 && h("h4", "label", label),
        own.map((step) => [isMain && this.proseAbove(step.line), this.step(step, [])]),
        isMain && this.proseAbove(Number.POSITIVE_INFINITY),
      ];
    });
    const earlier = flaky
      ? `Passed at attempt ${attempts}. What failed before`
      : count(attempts - 1, "earlier attempt");
    return [
      intro,
      blocked && h("p", "dim", "It did not start, because of this mistake in the spec."),
      sections,
      [...this.unplaced].map((problem) => problemView(problem)),
      printedView(messages),
      earlierProblems.length > 0 && fold("earlier", earlier, () => earlierProblems.map((each) => problemView(each))),
      h("p", "place", `${file}:${line} · `, h("a", { href: `#scenario-${id}` }, "Link to this scenario")),
    ];
  }

  private proseAbove(line: number): Child {
    return proseView(this.prose.splice(0, this.prose.filter((each) => each.line < line).length));
  }

  /** `callers` are the concepts that it is inside, the nearest first. */
  private step(step: StepResult, callers: readonly StepResult[]): HTMLElement {
    const { text, status, duration, block, table: [head, ...rows] = [], messages, exchanges = [], steps } = step;
    const words = text.split(ARGUMENT).map((part, at) => (at % 2 ? h("span", "argument", part) : part));
    const line = [mark(status), h("span", "words", words), duration >= 1 && h("span", "time", showTime(duration))];
    const before = this.unplaced.size;
    const inner = steps?.map((each) => this.step(each, [step, ...callers]));
    this.latest = exchanges.at(-1) ?? this.latest;
    return h(
      "div",
      `step ${status}`,
      inner
        ? fold("concept", line, () => inner, status === "failed" || this.unplaced.size < before)
        : h("div", "line", line),
      h(
        "div",
        "under",
        block !== undefined && h("pre", {}, block),
        head && table(head, rows),
        exchanges.map((exchange) => exchangeView(exchange)),
        printedView(messages),
        this.problemsAt([step, ...callers]),
      ),
    );
  }

  private problemsAt(path: readonly StepResult[]): Child {
    const own = [...this.unplaced].filter(({ span, calls = [] }) =>
      [span, ...calls].every((place, at) => place && place.file === path[at]?.file && place.line === path[at].line),
    );
    return own.map((problem) => {
      this.unplaced.delete(problem);
      return problemView({ ...problem, exchange: this.fuller(problem.exchange) }, true);
    });
  }

  /** A problem keeps only a little of a body. The step that sent the request has more. */
  private fuller(brief: Exchange | undefined): Exchange | undefined {
    const { latest } = this;
    const same = brief?.response && latest?.request?.url === brief.request?.url && latest?.duration === brief.duration;
    return same ? latest : brief;
  }
}
