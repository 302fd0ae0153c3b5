import { CompletionItemKind } from "vscode-languageserver";
import type { Step } from "../../../language/model.js";
import { looseKey, parseStepText, quoteArgument, SLOT } from "../../../language/step-text.js";
import { Binder } from "../../../runner/plan/bind.js";
import { isConcept, KEYWORD } from "../../../runner/registry/registry.js";
import { escapeLiteral } from "../../../steps/checks/write-check.js";
import { isFeaturePath } from "../../workspace/spec-files.js";
import { lineKeys } from "../anchors.js";
import { type PathChoice, pathsInBody, pathsInSchema } from "../responses/path-choices.js";
import { receivedIn } from "../responses/view.js";
import { stepsAbove } from "../step-lines.js";
import { likeliest } from "../testing/results.js";
import { type Choice, type Choices, type Cursor, recent } from "./cursor.js";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];
const SENDING = new RegExp(`^(?:request|open stream)( ${SLOT})?$`);

/** Inside the quotes of a method, an address or a JSON path. */
export async function argumentChoices(cursor: Cursor): Promise<Choices | undefined> {
  const { before, after, bullet } = cursor;
  const lead = bullet ? before.slice(bullet.length).trimStart().replace(KEYWORD, "") : "";
  const { unclosedAt } = parseStepText(lead);
  if (unclosedAt === undefined || lead[unclosedAt] !== '"') return undefined;
  const { key, args } = parseStepText(lead.slice(0, unclosedAt));
  const sending = SENDING.exec(looseKey(key));
  if (!sending && !/ jsonpath$/i.test(key)) return undefined;
  const [method] = args;
  const found = !sending
    ? await pathChoices(cursor)
    : method
      ? await addressChoices(cursor, method.kind === "text" ? method.text : "")
      : METHODS.map((label) => ({ label, kind: CompletionItemKind.EnumMember, insert: [label] }));

  const typed = lead.slice(unclosedAt + 1);
  const closed = parseStepText(lead + after).unclosedAt === undefined;
  const rest = (closed && /^(?:[^"\\]|\\.)*/.exec(after)?.[0]) || "";
  // What is typed in full needs no list, and Tab or Enter must not choose a longer one.
  const isFull = !rest && found.some(({ label }) => label === typed);
  const choices = (isFull ? [] : found).map(
    (choice): Choice =>
      closed
        ? { ...choice, fills: choice.insert.every((part) => typeof part === "string") }
        : { ...choice, insert: [...choice.insert, '"'] },
  );
  return { typed, rest, choices, partial: true };
}

async function addressChoices({ file }: Cursor, method: string): Promise<Choice[]> {
  const { operations = [] } = (await file.view.openApi()) ?? {};
  const baseUrl = await file.view.workspace.settings.text("base_url").catch(() => undefined);
  // If base_url has a path, that is taken to be the API's own.
  const needsBasePath = /^https?:\/\/[^/]+\/?$/i.test(baseUrl ?? "");
  const wanted = method.trim().toUpperCase();
  return operations
    .filter((operation) => operation.method === wanted || !METHODS.includes(wanted))
    .map(({ method, path, servers: [server = ""], summary, operationId }) => {
      const label = (needsBasePath ? server.replace(/^([^/]*:)?\/\/[^/]*/, "") : "") + path;
      return {
        label,
        kind: CompletionItemKind.Reference,
        detail: [method, summary ?? operationId].filter(Boolean).join(": "),
        insert: label.split(/\{([^{}]+)\}/).map((part, at) => (at % 2 ? { blank: part } : quoted(part, file.path))),
      };
    });
}

async function pathChoices(cursor: Cursor): Promise<Choice[]> {
  return (await pathsAbove(cursor)).map(({ path, detail }) => {
    const text = quoted(path, cursor.file.path);
    return { label: text, kind: CompletionItemKind.Field, detail, insert: [text] };
  });
}

/** Of the nearest request above: the paths in its last response, or else in its schema. */
async function pathsAbove({ file, line, results }: Cursor): Promise<PathChoice[]> {
  const { source } = await recent(file);
  const ran = results.inFile(file.path);
  const binder = new Binder(file.view.registry);
  for (const step of stepsAbove(source, line)) {
    const [, recorded] = likeliest(ran.get(lineKeys(source).byLine.get(step.span.line) ?? "")) ?? [];
    const received = recorded && receivedIn(recorded.exchange);
    const paths = received ? pathsInBody(received) : [];
    if (paths.length) return paths;
    const [match] = binder.matches(step);
    if (received || (match && !isConcept(match.target) && match.target.kind === "send")) return schemaPaths(step, file);
  }
  return [];
}

async function schemaPaths({ args: [method, url] }: Step, { view }: Cursor["file"]): Promise<PathChoice[]> {
  const api = await view.openApi();
  return api && method?.kind === "text" && url?.kind === "text" ? pathsInSchema(api, method.text, url.text) : [];
}

/** As it must stand between quotes. In a feature, only a quote is escaped. */
function quoted(text: string, path: string): string {
  const plain = escapeLiteral(text);
  return isFeaturePath(path) ? plain.replaceAll('"', '\\"') : quoteArgument(plain).slice(1, -1);
}
