import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import { place } from "../../base/problems/problem.js";
import { listed } from "../../base/words.js";
import { isConcept, phraseOf, type Target } from "../../runner/registry/registry.js";
import type { OpenFile } from "./documents.js";
import type { View } from "./project.js";
import { type SymbolAtCursor, symbolAt } from "./symbol.js";
import { RESPONSE_VALUES, shownText, type ValueSource } from "./values.js";

/** A paragraph, or lines to show as they are. */
type Part = string | { code: string };

const MAX_SOURCES = 3;
const MAX_STEPS = 20;

export async function hover(file: OpenFile, position: Position, markdown: boolean): Promise<Hover | null> {
  const subject = await symbolAt(file, position);
  const parts = subject ? partsOf(subject, file.view) : [];
  if (!subject || !parts.length) return null;
  const { redactor } = file.view.workspace;
  const shown = parts.map((part) => {
    const text = redactor.text(typeof part === "string" ? part : part.code);
    return !markdown ? text : typeof part === "string" ? text.replace(/[\\`*_[\]<>&#|~$]/g, "\\$&") : fenced(text);
  });
  const kind = markdown ? MarkupKind.Markdown : MarkupKind.PlainText;
  return { range: subject.range, contents: { kind, value: shown.join("\n\n") } };
}

/** The fence is longer than any in the text, so the text cannot end it. */
function fenced(text: string): string {
  const fence = "`".repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), 3));
  return `${fence}text\n${text}\n${fence}`;
}

function partsOf(subject: SymbolAtCursor, view: View): Part[] {
  if (subject.kind === "step") return subject.targets.flatMap(aboutStep);
  if (subject.kind === "value") return aboutValue(subject.name, subject.sources, view);
  if (subject.kind === "file") return [];
  const typed = subject.name.toLowerCase();
  // As in !{utc-90m}.
  const found = [typed, typed.replace(/-[\d.].*/, "")]
    .map((each) => view.functions.find(({ name }) => name.toLowerCase() === each))
    .find(Boolean);
  return found ? [{ code: found.usage }, found.help] : [];
}

function aboutStep(target: Target): Part[] {
  const phrase = { code: phraseOf(target) };
  if (isConcept(target)) {
    const steps = target.steps.slice(0, MAX_STEPS + 1).map(({ text }, at) => (at < MAX_STEPS ? `* ${text}` : "…"));
    return [phrase, `A concept, at ${place(target.heading.span)}. It runs:`, { code: steps.join("\n") }];
  }
  const { help, example, span } = target;
  return [
    phrase,
    ...(help ? [help] : []),
    ...(example ? ["Example:", { code: example }] : []),
    ...(span ? [`Defined at ${place(span)}`] : []),
  ];
}

function aboutValue(name: string, sources: readonly ValueSource[], { workspace }: View): Part[] {
  if (sources.length) {
    return sources.slice(0, MAX_SOURCES).flatMap((source, at) => {
      const text = shownText(source, workspace);
      const what = at ? `Otherwise: ${source.what}` : source.what;
      return [
        source.span ? `${what}, at ${place(source.span)}` : what,
        ...(text === undefined ? [] : [{ code: text }]),
      ];
    });
  }
  const shape = (text: string): string => text.replace(/^(response)\[[^\]]*\]/, "$1").replace(/\[.*/s, "[");
  const [usage, help] = RESPONSE_VALUES.find(([each]) => shape(each) === shape(name)) ?? [];
  if (help) return [{ code: `\${${usage}}` }, help];
  const environments = workspace.project.environments.defining(name);
  if (environments.length) return [`${name} is set only in the environment ${listed(environments)}.`];
  return [
    `No property, table or step that the editor knows sets ${name}. It needs a value by the time that this runs.`,
  ];
}
