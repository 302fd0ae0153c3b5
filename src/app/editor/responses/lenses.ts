import type { CodeLens, Command } from "vscode-languageserver";
import type { Step } from "../../../language/model.js";
import { Binder, type BoundConcept, type BoundStep } from "../../../runner/plan/bind.js";
import { lineKeys } from "../anchors.js";
import type { OpenFile } from "../documents.js";
import { rangeOf } from "../places.js";
import { COMMANDS, type Place, type ResponseRef } from "../protocol.js";
import { isSpec, stepsOf } from "../source.js";
import { likeliest, type Results } from "../testing/results.js";
import { outcomeOf, timeOf } from "./view.js";

/** Above each step that sends: a link that runs up to it, and one to what came the last time. */
export async function responseLenses(file: OpenFile, results: Results): Promise<CodeLens[]> {
  const source = await file.source();
  const ran = results.inFile(file.path);
  const { byLine } = lineKeys(source);
  const binder = new Binder(file.view.registry);
  const runnable = new Set(
    isSpec(source) ? [...source.contexts, ...source.scenarios.flatMap(({ steps }) => steps)] : [],
  );
  const sending = new Map<BoundConcept, boolean>();
  const sends = ({ definition, concept }: BoundStep): boolean => {
    if (concept && !sending.has(concept)) sending.set(concept, concept.steps.some(sends));
    return concept ? Boolean(sending.get(concept)) : definition?.kind === "send";
  };
  // The rows of an outline share their lines.
  const steps = new Map<number, Step>(stepsOf(source).map((step) => [step.span.line, step]));
  return [...steps].flatMap(([line, step]) => {
    const commands: Command[] = [];
    const [result, recorded] = likeliest(ran.get(byLine.get(line) ?? "")) ?? [];
    if (runnable.has(step) && (recorded || (binder.isKnown(step) && binder.bind([step]).steps.some(sends)))) {
      const place: Place = { uri: file.document.uri, line: line - 1 };
      commands.push({ title: "Run to here", command: COMMANDS.runToHere, arguments: [place] });
    }
    if (result && recorded) {
      const ref: ResponseRef = { test: result.id, exchange: recorded.id, from: file.path };
      // VS Code would draw $(name) in a server's words as an icon.
      const title = [outcomeOf(recorded.exchange).replace(/[^\p{L}\p{N} '-]/gu, ""), timeOf(recorded.exchange)];
      commands.push({ title: title.filter(Boolean).join(" · "), command: COMMANDS.showResponse, arguments: [ref] });
    }
    return commands.map((command) => ({ range: rangeOf(step.span), command }));
  });
}
