import { isObject, type Json } from "../../base/data/json.js";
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

  private step(words: string, json: Json): string {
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
  return margin.length + line.length <= WIDTH && !line.includes("\n")
    ? line
    : `${open}\n${inner}${members.join(`,\n${inner}`)}\n${margin}${close}`;
}
