import { place, type Span } from "../base/problems/problem.js";
import { showSize } from "../base/words.js";
import type { Exchange, ReportedProblem } from "../runner/results/result.js";
import { noPaint, type Paint, visible, visibleLines } from "./terminal.js";

const BODY_LINES = 12;
const BODY_LENGTH = 800;

/** A problem as lines of text. Only the first starts at the margin, so editors find exactly that one. */
export function problemLines(problem: ReportedProblem, paint: Paint = noPaint, rows: readonly string[] = []): string[] {
  const { severity, message, span, calls = [], details = [], diff, exchange, stack = [], hint } = problem;
  const colour = severity === "error" ? "red" : "yellow";
  const under = [
    ...(span?.text.trim() ? sourceLines(span, paint, colour) : []),
    ...calls.map((call) => `called from ${visible(`${call.file}:${call.line}: ${call.text.trim()}`)}`),
    ...rows.map((row) => `in ${visible(row)}`),
    ...details.flatMap(visibleLines),
    ...(diff ? [`${paint("green", "- expected")} ${paint("red", "+ actual")}`] : []),
    ...(diff ?? []).map((line) => paint(line[0] === "-" ? "green" : line[0] === "+" ? "red" : "dim", visible(line))),
    ...stack.map((frame) => paint("dim", visible(frame))),
    ...(exchange ? exchangeLines(exchange).map((line) => paint("dim", line)) : []),
    ...(hint ? visibleLines(hint).map((line, at) => (at ? `      ${line}` : `${paint("cyan", "hint:")} ${line}`)) : []),
  ];
  const first = `${span ? visible(place(span)) : "specrun"}: ${paint(colour, `${severity}:`)} ${paint("bold", visible(message))}`;
  return [first, ...under.map((line) => `    ${line}`)];
}

function sourceLines({ line, column, length, text }: Span, paint: Paint, colour: "red" | "yellow"): string[] {
  const source = `${paint("dim", `${line} |`)} ${visible(text)}`;
  if (!length || length >= text.trim().length) return [source];
  const before = visible(text.slice(0, column - 1)).replace(/[^\t]/gu, " ");
  return [
    source,
    `${paint("dim", `${" ".repeat(String(line).length)} |`)} ${before}${paint(colour, "^".repeat(length))}`,
  ];
}

function exchangeLines({ kind, request, response }: Exchange): string[] {
  if (kind === "received message" && response) {
    const fields = response.headers.map(([name, value]) => `< ${visible(`${name}: ${value}`)}`);
    const title = `< (received from ${visible(request?.url ?? "")})`;
    return [title, ...fields, ...bodyLines("<", response.body, response.size, BODY_LINES)];
  }
  if (kind === "received request" && request) {
    const title = `< ${visible(`${request.method} ${request.url}`)} (received by a mock)`;
    return [title, ...bodyLines("<", request.body, request.size, BODY_LINES)];
  }
  const lines = request
    ? [`> ${visible(`${request.method} ${request.url}`)}`, ...bodyLines(">", request.body, request.size, 3)]
    : [];
  if (!response) return lines;
  const status = request ? visible(`${response.status} ${response.reason}`) : "(simulated)";
  return [...lines, `< ${status}`, ...bodyLines("<", response.body, response.size, BODY_LINES)];
}

function bodyLines(mark: string, body: string | undefined, size: number, most: number): string[] {
  const whole = body?.trimEnd();
  if (!whole) return [];
  const lines = visibleLines(whole.slice(0, BODY_LENGTH));
  const more = whole.length > BODY_LENGTH || lines.length > most ? [`… (${showSize(size)} in all)`] : [];
  return [...lines.slice(0, most), ...more].map((line) => `${mark} ${line}`);
}
