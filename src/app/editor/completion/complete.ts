import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  InsertTextFormat,
  type Position,
} from "vscode-languageserver";
import { place } from "../../../base/problems/problem.js";
import { commaList } from "../../../base/words.js";
import { parseStepText, quoteArgument } from "../../../language/step-text.js";
import { isFeaturePath } from "../../workspace/spec-files.js";
import { lineOf, type OpenFile } from "../documents.js";
import { rangeOn } from "../places.js";
import type { Results } from "../testing/results.js";
import { parametersAt, RESPONSE_VALUES, valuesAt } from "../values.js";
import { argumentChoices } from "./arguments.js";
import { type Choice, type Choices, type Cursor, recent } from "./cursor.js";
import { plainText, snippetText, type Template } from "./step-templates.js";
import { stepChoices } from "./steps.js";

export const TRIGGERS = ["*", " ", "{", '"', "<", ":", ",", "@", "$", ".", "/"];

const MAX_VALUES = 300;
const NEXT_ARGUMENT = { title: "", command: "jumpToNextSnippetPlaceholder" };

export interface Abilities {
  snippets: boolean;
  /** It is our extension, in VS Code. */
  extension: boolean;
}

/** What to offer is told from the line alone, so that a half-typed file completes as well as a whole one. */
export async function complete(
  file: OpenFile,
  { line, character }: Position,
  results: Results,
  { snippets, extension }: Abilities,
): Promise<CompletionList> {
  const text = lineOf(file, line);
  const before = text.slice(0, character);
  const cursor = {
    file,
    results,
    line: line + 1,
    before,
    after: text.slice(character),
    bullet: await bulletOf(file, before),
  };
  let found: Choices | undefined;
  for (const finder of [values, functions, featureTags, tags, endpoints, argumentChoices, parameters, stepChoices])
    found ??= await finder(cursor);
  const { typed = "", rest = "", choices = [], partial = false } = found ?? {};
  const at = cursor.before.length;
  const range = rangeOn(line, at - typed.length, at + rest.length);
  // In other languages, VS Code wraps a selected blank in a typed quote, brace or $, and does not replace it.
  const emptyBlanks = extension && !file.document.languageId.startsWith("specrun");
  const items = choices.map(({ insert, fills, ...item }, index): CompletionItem => {
    const plain = plainText(insert);
    const newText = snippets ? snippetText(insert, emptyBlanks) : plain;
    return {
      ...item,
      sortText: String(index).padStart(6, "0"),
      insertTextFormat: newText === plain ? InsertTextFormat.PlainText : InsertTextFormat.Snippet,
      textEdit: { range, newText },
      command: fills && extension ? NEXT_ARGUMENT : undefined,
    };
  });
  return { isIncomplete: partial || file.view.codeState === "loading", items };
}

async function bulletOf({ path, document }: OpenFile, before: string): Promise<string | undefined> {
  if (!isFeaturePath(path)) return /^\s*\*(?!\*)/.exec(before)?.[0];
  const { languageOf, stepKeywords } = await import("../../../language/gherkin.js");
  const words = before.trimStart();
  const keyword = stepKeywords(languageOf(document.getText())).find((each) => words.startsWith(each));
  return keyword && before.slice(0, before.length - words.length) + keyword;
}

/** The name that is being typed after `${` or `!{`, and its closing brace, which the cursor is to end up behind. */
function inExpression(
  { before, after }: Cursor,
  sign: "$" | "!",
): { typed: string; rest: string; end: string } | undefined {
  const start = before.lastIndexOf(`${sign}{`);
  const typed = before.slice(start + 2);
  if (start < 0 || before[start - 1] === sign || /[^\p{L}\p{M}\p{N}_.-]/u.test(typed)) return undefined;
  const [rest = ""] = /^[\p{L}\p{M}\p{N}_.-]*/u.exec(after) ?? [];
  const next = after[rest.length];
  return { typed, rest: next === "}" ? `${rest}}` : rest, end: next === ":" ? "" : "}" };
}

/** Each word in capitals is a blank. */
function usageTemplate(usage: string): Template {
  return usage.split(/(?<=[:[])([A-Z]+)\b/).map((part, at) => (at % 2 ? { blank: part } : part));
}

async function values(cursor: Cursor): Promise<Choices | undefined> {
  const name = inExpression(cursor, "$");
  if (!name) return undefined;
  const { file, line } = cursor;
  const { project } = file.view.workspace;
  const choices = new Map<string, Choice>();
  const { source, index } = await recent(file);
  const typed = name.typed.toLowerCase();
  const all = valuesAt(file, source, line, index.stored());
  const partial = all.length > MAX_VALUES;
  for (const value of partial ? all.filter((each) => each.name.toLowerCase().includes(typed)) : all) {
    if (choices.size >= MAX_VALUES) break;
    // A computer has many variables, and few have to do with tests.
    const isStray = !value.span && project.values.get(value.name)?.source === "os";
    if (choices.has(value.name) || (isStray && !(name.typed && value.name.startsWith(name.typed)))) continue;
    const detail = value.span ? `${value.what}, at ${place(value.span)}` : value.what;
    choices.set(value.name, {
      label: value.name,
      kind: CompletionItemKind.Variable,
      detail,
      insert: [value.name, name.end],
    });
  }
  const fromResponse = RESPONSE_VALUES.map(([usage, help]) => ({
    label: usage,
    kind: CompletionItemKind.Property,
    detail: help,
    insert: [...usageTemplate(usage), name.end],
  }));
  // With no letter typed, the computer's variables were left out.
  return { ...name, partial: partial || !typed, choices: [...choices.values(), ...fromResponse] };
}

function functions(cursor: Cursor): Choices | undefined {
  const typed = inExpression(cursor, "!");
  if (!typed) return undefined;
  const hasArguments = !typed.end;
  const choices = cursor.file.view.functions.map(({ name, usage, help, least }) => {
    const needed = usage
      .slice(2, -1)
      .split(":")
      .slice(0, hasArguments ? 1 : least + 1);
    const insert = [...usageTemplate(needed.join(":")), typed.end];
    return { label: name, kind: CompletionItemKind.Function, detail: usage, documentation: help, insert };
  });
  return { ...typed, choices };
}

async function featureTags({ file, before, after }: Cursor): Promise<Choices | undefined> {
  const [, typed] = (isFeaturePath(file.path) && /^\s*(?:@\S+\s+)*@([^\s@]*)$/.exec(before)) || [];
  if (typed === undefined) return undefined;
  const present = (before + after).split(/\s+/);
  const all = [...(await recent(file)).index.tags()].filter((tag) => !/\s/.test(tag) && !present.includes(`@${tag}`));
  const choices = all.sort().map((tag) => ({ label: tag, kind: CompletionItemKind.Keyword, insert: [tag] }));
  return { typed, rest: /^[^\s@]*/.exec(after)?.[0], choices };
}

async function tags({ file, line, before, after }: Cursor): Promise<Choices | undefined> {
  // A list goes on under a line that ends with a comma.
  let first = line - 1;
  while (
    first > 0 &&
    lineOf(file, first - 1)
      .trimEnd()
      .endsWith(",")
  )
    first--;
  const own = /^\s*tags\s*:/i.exec(before)?.[0];
  const goesOn = first < line - 1 && /^\s*tags\s*:/i.test(lineOf(file, first)) && !/^\s*[*#|]/.test(before);
  if (!own && !goesOn) return undefined;
  const list = before.slice(own?.length ?? 0);
  const typed = list.slice(list.lastIndexOf(",") + 1).trimStart();
  const present = commaList(list + after);
  const gap = !typed && /[:,]$/.test(before) ? " " : "";
  const choices = [...(await recent(file)).index.tags()]
    .filter((tag) => !present.includes(tag))
    .sort()
    .map((tag) => ({ label: tag, kind: CompletionItemKind.Keyword, insert: [gap, tag] }));
  return { typed, rest: typed && /^[^\s,]*/.exec(after)?.[0], choices };
}

async function endpoints({ file, before, after, bullet }: Cursor): Promise<Choices | undefined> {
  const [, typed] =
    (bullet && /^\s*(?:\w+\s+)?call\s+endpoint\s+["“]([^"”]*)$/i.exec(before.slice(bullet.length))) || [];
  if (typed === undefined) return undefined;
  const rest = /^[^"”]*(?=["”])/.exec(after)?.[0];
  const choices = (await file.view.endpoints()).map(({ name, summary }) => ({
    label: name,
    kind: CompletionItemKind.Reference,
    detail: summary,
    insert: [quoteArgument(name).slice(1, rest === undefined ? undefined : -1)],
  }));
  return { typed, rest, choices };
}

async function parameters({ file, line, before, after }: Cursor): Promise<Choices | undefined> {
  const [, lead, typed] = /^(.*)<([^<>"|]*)$/.exec(before) ?? [];
  if (lead === undefined || typed === undefined || /^[\s=]/.test(typed)) return undefined;
  // In a feature, a column may stand anywhere.
  const fits = /^\s*\|/.test(lead) || (/^\s*\*/.test(lead) && parseStepText(lead).unclosedAt === undefined);
  if (!fits && !isFeaturePath(file.path)) return undefined;
  const rest = /^[^<>"|]*>/.exec(after)?.[0];
  const choices = parametersAt((await recent(file)).source, line).map(({ name, what }) => ({
    label: name,
    kind: CompletionItemKind.Variable,
    detail: what,
    insert: [name, ">"],
  }));
  return { typed, rest, choices };
}
