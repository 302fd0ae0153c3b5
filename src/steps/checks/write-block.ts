import { isNested, isObject, type Json } from "../../base/data/json.js";
import { escapeLiteral, quoteLiteral, safeJson } from "./write-check.js";

const WIDTH = 100;

/** Writes a check whose expected JSON is a block under it. */
export class Template {
  /** No response can guess it. */
  private readonly mark = `v${Math.random().toString(36).slice(2)}v`;
  private readonly placed: string[] = [];

  /** A stand-in for `value`, which is written as the expression that gives it. */
  place(expression: string, value: Json): Json {
    return `${this.mark}${this.placed.push(typeof value === "string" ? JSON.stringify(expression) : expression) - 1}`;
  }

  includes(path: string, expected: Json): string {
    return this.step(`Assert ${path === "$" ? "body" : `jsonpath ${quoteLiteral(path)}`} includes`, expected);
  }

  schema(schema: Json): string {
    return this.step("Assert body matches schema", schema);
  }

  step(words: string, json: Json): string {
    const text = escapeLiteral(laidOut(json, "")).replace(
      new RegExp(`"${this.mark}(\\d+)"`, "g"),
      (_, at: string) => this.placed[Number(at)] ?? "",
    );
    return `${words}\n"""\n${text}\n"""`;
  }
}

/** What fits on a line stays on one. */
function laidOut(value: Json, margin: string): string {
  const inner = `${margin}  `;
  const members = Array.isArray(value)
    ? value.map((item) => laidOut(item, inner))
    : isObject(value) && Object.entries(value).map(([key, item]) => `${safeJson(key)}: ${laidOut(item, inner)}`);
  if (!members) return safeJson(value);
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const line = `${open}${members.join(", ")}${close}`;
  if (margin.length + line.length <= WIDTH && !line.includes("\n")) return line;
  const isPlainList = Array.isArray(value) && value.every((item) => !isNested(item));
  const lines = isPlainList ? filled(members, WIDTH - inner.length) : members;
  return `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${margin}${close}`;
}

/** As many items on each line as fit. */
function filled(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length + 3 <= width) lines[lines.length - 1] = `${last}, ${item}`;
    else lines.push(item);
  }
  return lines;
}
