import { textOf } from "../../../base/data/json.js";
import { Failure } from "../../../base/problems/failure.js";
import { MASK } from "../../../base/secrets/secrets.js";
import { lastLineOf, type Step } from "../../../language/model.js";
import { parseStepText } from "../../../language/step-text.js";
import { Binder } from "../../../runner/plan/bind.js";
import { isConcept } from "../../../runner/registry/registry.js";
import { writeChecks } from "../../../steps/checks/write-check.js";
import { isFeaturePath } from "../../workspace/spec-files.js";
import { type Anchor, lineNow } from "../anchors.js";
import { type Documents, linesOf } from "../documents.js";
import type { FileEdit, ResponseRef, ValueRef } from "../protocol.js";
import { withArguments } from "../refactor/heading.js";
import { sectionAt } from "../step-lines.js";
import type { Recorded, Results } from "../testing/results.js";
import { targetOf } from "./check-target.js";
import { findRecorded } from "./view.js";

type Choice = ResponseRef & { value: ValueRef };

/** In characters. A longer line would not be read by anyone. */
const MAX_STEP = 500;

/** The steps that check or save a value. The value comes from the masked response, so no secret can be in them. */
export async function checkOffers(choice: Choice, results: Results): Promise<string[]> {
  const [result, recorded] = findRecorded(results, choice) ?? [];
  const anchor = recorded && anchorFor(recorded, choice);
  const target = recorded && anchor && (await targetOf(recorded.exchange, choice.value));
  if (!result || !anchor || !target) return [];
  // A value that came from this row would be wrong for the next one.
  const text = textOf(target.value);
  const [column] = result.cells.find(([name, cell]) => cell === text && cell !== "" && /^[^{}:]+$/.test(name)) ?? [];
  const byColumn = column && !text.includes(MASK) ? writeChecks({ ...target, expression: `\${${column}}` }) : [];
  const steps = [...byColumn.slice(0, 1), ...writeChecks(target)].map(({ step }) => step);
  const written = isFeaturePath(anchor.path) ? steps.flatMap(asFeatureStep) : steps;
  return [...new Set(written)].filter((step) => step.length <= MAX_STEP && !step.includes(MASK));
}

/** Puts one of the offers under the request, after the checks that it has. */
export async function addCheck(
  choice: Choice & { step: string },
  results: Results,
  documents: Documents,
): Promise<FileEdit> {
  const [result, recorded] = findRecorded(results, choice) ?? [];
  const anchor = recorded && anchorFor(recorded, choice);
  const stale = new Failure("The request has changed since this response came. Run it again.");
  if (!result || !anchor || !(await checkOffers(choice, results)).includes(choice.step)) throw stale;
  const { project } = result;
  const source = await project.source(anchor.path);
  const line = lineNow(anchor, source);
  if (line === undefined) throw stale;
  const [request, ...later] = sectionAt(source, line).filter(({ span }) => span.line >= line);
  if (!request) throw stale;

  const { registry } = await project.view();
  const binder = new Binder(registry);
  let last = request;
  for (const step of later) {
    const [match] = binder.matches(step);
    const kind = match && !isConcept(match.target) ? match.target.kind : undefined;
    if (step.text.slice(step.keyword?.length ?? 0) === choice.step)
      throw new Failure(`This check is there already, on line ${step.span.line}.`);
    if (kind === "check" || kind === "save") last = step;
    else if (!/^(print|pretty print)\b/i.test(step.key)) break;
  }
  const lines = await linesOf(anchor.path, project, documents);
  const text = bulletAfter(last, last === request) + choice.step;
  return linesUnder(documents.uriOf(anchor.path), lines, lastLineOf(last), [text]);
}

/** `line` counts from 1. */
export function linesUnder(uri: string, lines: readonly string[], line: number, added: readonly string[]): FileEdit {
  const text = added.join("\n");
  return { uri, line, removedLines: 0, text: line < lines.length ? `${text}\n` : `\n${text}` };
}

/** The step in the file that the view was opened from, or else in the spec. */
function anchorFor({ checkedUnder }: Recorded, { from }: ResponseRef): Anchor | undefined {
  const inFile = (path: string | undefined): Anchor | undefined => checkedUnder.find((each) => each.path === path);
  return inFile(from) ?? inFile(checkedUnder.at(-1)?.path);
}

/** A star is a keyword in each of Gherkin's languages. */
function bulletAfter({ span, keyword }: Step, isFirstCheck: boolean): string {
  const indent = /^\s*/.exec(span.text)?.[0] ?? "";
  if (!keyword) return `${indent}* `;
  if (/^(Given|When|Then|And|But)\s/.test(keyword)) return `${indent}${isFirstCheck ? "Then" : "And"} `;
  return indent + (isFirstCheck ? "* " : keyword);
}

/** A feature has no escape but that of a quote, so some values cannot stand in one. */
function asFeatureStep(step: string): string[] {
  const texts = parseStepText(step).args.map((arg) => ("text" in arg ? arg.text : ""));
  if (texts.some((text) => /[\r\n]|\\("|$)|<[^<>]+>/.test(text))) return [];
  return [withArguments(step, (_, at) => `"${texts[at]?.replaceAll('"', '\\"')}"`)];
}
