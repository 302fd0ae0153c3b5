import { resolve } from "node:path";
import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Range,
} from "vscode-languageserver";
import { isError, type Problem, type Span, startOf } from "../../base/problems/problem.js";
import { Binder } from "../../runner/plan/bind.js";
import { NameFinder } from "../../runner/plan/columns.js";
import { misplacedSteps } from "../../runner/plan/misplaced.js";
import { planSpec } from "../../runner/plan/plan.js";
import { explainUnknownSteps } from "../workspace/dialects.js";
import { distinct } from "../workspace/prepare.js";
import { documentProblems, isDocument } from "../workspace/read.js";
import type { OpenFile } from "./documents.js";
import { misspeltValues } from "./misspelt-values.js";
import { rangeOf } from "./places.js";
import type { View } from "./project.js";
import { isSpec } from "./source.js";

type Placed = Problem & { span: Span };

const MAX_IN_A_FILE = 1000;
const CODE_STATE_HINTS = {
  untrusted: "It may be in this project's step code, which is loaded only once you trust the workspace.",
  broken: "It may be known once the error in this project's step code or properties is mended.",
};

/** What `specrun check` finds in open files and in the concepts, step code and properties of their projects, by path. */
export async function diagnose(files: readonly OpenFile[]): Promise<Map<string, Diagnostic[]>> {
  const found = new Map<string, Diagnostic[]>();
  for (const project of new Set(files.map((file) => file.project))) {
    const own = files.filter((file) => file.project === project);
    const view = await project.view();
    for (const problem of await problemsIn(own, view)) {
      const path = resolve(project.root, problem.span.file);
      const list = found.get(path) ?? [];
      if (list.length < MAX_IN_A_FILE) list.push(diagnosticOf(problem, view));
      found.set(path, list);
    }
  }
  return found;
}

export async function quickFixes(file: OpenFile, { start, end }: Range): Promise<CodeAction[]> {
  const { view, document } = file;
  const name = view.workspace.files.display(file.path);
  return (await problemsIn([file], view)).flatMap((problem) => {
    const { span, replacement } = problem;
    if (replacement === undefined || span.file !== name || span.line <= start.line || span.line > end.line + 1)
      return [];
    return {
      title: `Change to: ${view.workspace.redactor.text(replacement)}`,
      kind: CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [diagnosticOf(problem, view)],
      edit: { changes: { [document.uri]: [{ range: rangeOf(span), newText: replacement }] } },
    };
  });
}

async function problemsIn(files: readonly OpenFile[], view: View): Promise<Placed[]> {
  const { workspace, registry, conceptFiles } = view;
  const binder = new Binder(registry);
  const names = new NameFinder(workspace.project, workspace.parseOptions.data);
  const lists = [
    view.problems,
    registry.problems,
    ...conceptFiles.flatMap((file) => [file.problems, binder.lookalikeWarnings(file.lookalikes)]),
    ...registry.concepts.map((concept) => binder.bindConcept(concept).problems),
  ];
  for (const { path, source, project } of files) {
    const spec = await source();
    lists.push(await misspeltValues([spec], workspace, () => project.index()));
    if (!isSpec(spec)) lists.push(spec.problems);
    else if (isDocument(spec, { path, walked: true })) lists.push(documentProblems(spec, binder));
    else {
      const planned = await planSpec({ spec, path, scenarios: spec.scenarios, rows: [] }, binder, names);
      lists.push(planned.problems, misplacedSteps(planned, false));
    }
  }
  if (binder.lacksHints) await explainUnknownSteps(binder, workspace.library);

  const tops = files.map(({ path }) => startOf(workspace.files.display(path)));
  const placed = lists.flat().flatMap((problem): Problem[] => {
    // What has no place, such as a wrong setting, is shown where it will be seen.
    if (!problem.span) return tops.map((span) => ({ ...problem, span }));
    const step = binder.unknown.get(problem);
    if (!step) return [problem];
    if (view.codeState === "loading") return [];
    if (view.codeState)
      return [
        { severity: "warning", message: problem.message, span: step.span, hint: CODE_STATE_HINTS[view.codeState] },
      ];
    // The span of a step that goes on over several lines is only its first.
    return [step.span.text.includes(step.text) ? problem : { ...problem, replacement: undefined }];
  });
  return distinct(placed).filter((problem): problem is Placed => problem.span !== undefined);
}

function diagnosticOf(problem: Placed, { workspace }: View): Diagnostic {
  const { message, details = [], hint } = workspace.redactor.problem(problem);
  return {
    range: rangeOf(problem.span),
    severity: isError(problem) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: "specrun",
    message: [message, ...details, ...(hint ? [hint] : [])].join("\n"),
  };
}
