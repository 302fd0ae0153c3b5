import { errorAt, lineSpan, type Problem, type Span, warningAt } from "../base/problems/problem.js";
import { commaList } from "../base/words.js";
import { lex, type Token } from "./lexer.js";
import { opensBlock } from "./markdown-ranges.js";
import type { InlineArgument, Step, TableData } from "./model.js";
import { parseStepText, SLOT } from "./step-text.js";
import { readTable } from "./tables.js";

/** The parts that specs and concept files are both made of. */
export type Element =
  | { kind: "spec heading" | "scenario heading" | "table file" | "teardown" | "prose"; text: string; span: Span }
  | { kind: "step" | "lookalike"; step: Step }
  | { kind: "tags"; tags: string[]; span: Span }
  | { kind: "table"; table: TableData };

export interface Elements {
  elements: Element[];
  lineCount: number;
  problems: Problem[];
}

const OTHER_BULLET = /^\s*(?:[-+•–]|\d+[.)])\s+(\S.*)$/;
/** A line that ends in an argument, plain or in bold, and may have lost its star. */
const NO_BULLET = /^\s*(?:\*\*|\\\* )?([A-Za-z].*")(?:\*\*)?\s*$/;

/** Joins lines that belong together: a table's rows, a tag list, and a step with its block or table. */
export async function readElements(text: string, file: string, multilineSteps = false): Promise<Elements> {
  const { lines, tokens } = await lex(text, multilineSteps);
  const elements: Element[] = [];
  const problems: Problem[] = [];
  const strayQuotes: Span[] = [];
  let takesTable: Step | undefined;

  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    if (token.kind === "blank" || token.kind === "hidden") continue;
    const span = lineSpan(file, token.line, lines[token.line - 1] ?? "");
    const owner = takesTable;
    takesTable = undefined;
    const first = at;
    if (token.kind === "row" || token.kind === "tags") while (tokens[at + 1]?.kind === token.kind) at++;

    if (token.kind === "step") {
      const step = readStep(token.text, span, problems);
      if (token.last > token.line) step.lastLine = token.last;
      if (token.block) {
        step.key += ` ${SLOT}`;
        step.args = [...step.args, { kind: "block", text: token.block.text }];
      } else takesTable = step;
      elements.push({ kind: "step", step });
    } else if (token.kind === "row") {
      const table = readTable(file, token.line, lines.slice(token.line - 1, token.line + at - first), problems);
      if (owner) {
        owner.key += ` ${SLOT}`;
        owner.args = [...owner.args, { kind: "table", table }];
        owner.lastLine = token.line + at - first;
      } else elements.push({ kind: "table", table });
    } else if (token.kind === "tags") {
      const tags = tokens.slice(first, at + 1).flatMap((line) => commaList(line.text));
      elements.push({ kind: "tags", tags, span });
    } else {
      elements.push({ kind: token.kind, text: token.text, span });
      if (token.kind !== "prose") continue;
      if (opensBlock(token.text.trim())) strayQuotes.push(span);
      problems.push(...proseWarnings(token.text, span));
      // As in a Hurl file. The step would run without it.
      if (
        owner?.span.line === token.line - 1 &&
        /^\s*(?:[[{]\s*$|\[?\s*\{\s*")/.test(token.text) &&
        /^(?:Request|POST|PUT|PATCH|Send)\b/i.test(owner.text)
      ) {
        const hint =
          'For a body, put "* With JSON body" above the request, and the JSON under that between two lines of """.';
        problems.push(warningAt(span, "This JSON is only text for the reader, so it is not sent", hint));
      }
      const item = (OTHER_BULLET.exec(token.text) ?? NO_BULLET.exec(token.text))?.[1];
      if (item) elements.push({ kind: "lookalike", step: readStep(item.trimEnd(), span, []) });
    }
  }
  problems.push(...strayQuoteProblems(strayQuotes));
  return { elements, lineCount: lines.length, problems };
}

export function readStep(text: string, span: Span, problems: Problem[]): Step {
  const { key, args, unclosedAt } = parseStepText(text);
  const step = { text, key, args, span };
  if (!text) problems.push(errorAt(span, "This step is empty", "Write the step after the *, or delete the line."));
  if (unclosedAt !== undefined) {
    const [opener, closer] = text[unclosedAt] === "<" ? ["<", ">"] : ['"', '"'];
    const hint = /^<[\d"]/.test(text.slice(unclosedAt))
      ? 'For "less than", put a space after the <.'
      : `End it with ${closer}. For a plain ${opener}, write \\${opener}.`;
    const rest = argumentSpan(step, { offset: unclosedAt, length: text.length - unclosedAt });
    problems.push(errorAt(rest, `This ${opener} is never closed`, hint));
  }
  return step;
}

export function argumentSpan(step: Step, { offset, length }: Pick<InlineArgument, "offset" | "length">): Span {
  const start = step.span.text.indexOf(step.text, step.span.column - 1);
  // A step that goes on over several lines is not all on its first.
  return start < 0 ? step.span : { ...step.span, column: start + offset + 1, length };
}

/** Prose that was likely meant as something else. */
function proseWarnings(text: string, span: Span): Problem[] {
  const [, file] = /^\s*table\s*:\s*(\S+\.(?:xlsx?|ods|numbers|txt|jsonl|ndjson))\s*$/i.exec(text) ?? [];
  if (file) return [warningAt(span, `${file} is not read as a data table`, "Save it as a .csv or .tsv file.")];
  // A sentence such as "Tag: the label that a reader gives." has more words, or a full stop.
  const [, tags] =
    /^\s*tag\s*:\s*((?:[^\s,.]+(?:\.\w+)*(?: [^\s,.]+)?(?:\s*,\s*|\s*$))+)$/i.exec(text.slice(0, 200)) ?? [];
  if (tags) {
    const line = `tags: ${tags.trim()}`;
    return [
      {
        ...warningAt(span, "This line sets no tags, since it starts with tag and not tags", `Write: ${line}`),
        replacement: line,
      },
    ];
  }
  const [, ticks, rest = ""] = /^\s*(`{3,})([^`\n]*(?:\n.*)?)$/s.exec(text) ?? [];
  if (!ticks) return [];
  const hint = "A fence hides all the lines up to the next line of backticks. Close each one.";
  if (!rest.includes("\n")) return [warningAt(span, "This fence has no partner", hint)];
  const opensAnother = rest.split("\n").some((line) => line.trimStart().startsWith(ticks) && /\w/.test(line));
  return opensAnother ? [warningAt(span, "This fence runs on over the start of another one", hint)] : [];
}

/** An odd number means that some block ran on to the next one's opening line, and swallowed the steps between. */
function strayQuoteProblems(spans: readonly Span[]): Problem[] {
  const hint = 'A block opens with """ on the line right under its step, and closes with """ on a line of its own.';
  if (spans.length % 2) return [errorAt(spans.at(-1), 'This """ has no partner, so a block is not closed', hint)];
  return spans.filter((_, at) => at % 2 === 0).map((span) => warningAt(span, "This block belongs to no step", hint));
}
