import { isObject, type Json, keyOrders } from "../../base/data/json.js";
import type { Match } from "../../base/paths/match.js";

const WORDS: Record<string, string> = { true: "True", false: "False", null: "None" };
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** A match as Python writes it, which is what the specs of gauge-api-steps expect. Undefined for plain text. */
export function pythonText(match: Match): string | undefined {
  if (match.kind === "json") return typeof match.value === "string" ? undefined : repr(match.value);
  if (match.kind === "body" || !match.computed) return undefined;
  return match.computed === "boolean" ? WORDS[match.text] : match.text.replace(/^-?\d+$/, "$&.0");
}

function repr(value: Json): string {
  if (typeof value === "string") return stringRepr(value);
  if (Array.isArray(value)) return `[${value.map(repr).join(", ")}]`;
  if (!isObject(value)) return WORDS[String(value)] ?? String(value);
  const keys = keyOrders.get(value) ?? Object.keys(value);
  return `{${keys.map((key) => `${stringRepr(key)}: ${repr(value[key] ?? null)}`).join(", ")}}`;
}

function stringRepr(text: string): string {
  const escaped = text.replace(/[\\\n\r\t]/g, (char) => ESCAPES[char] ?? char);
  return text.includes("'") && !text.includes('"') ? `"${escaped}"` : `'${escaped.replaceAll("'", "\\'")}'`;
}
