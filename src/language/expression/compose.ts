import type { Json } from "../../base/data/json.js";
import { tryJson } from "../../base/data/parse-json.js";
import { Failure } from "../../base/problems/failure.js";
import { isSecretName } from "../../base/secrets/names.js";
import { quote } from "../../base/words.js";
import { joined, type Piece } from "./pieces.js";

/** JSON text in which a placed value stays a value: escaped inside a string, and one whole value outside. */
export function composeJson(pieces: readonly Piece[]): string {
  let text = "";
  let inString = false;
  let escaping = false;
  const alone = pieces.filter((piece) => piece.text.trim()).length === 1;
  for (const piece of pieces) {
    if (piece.kind === "typed") {
      for (const char of piece.text) {
        if (char === '"' && !escaping) inString = !inString;
        escaping = inString && char === "\\" && !escaping;
      }
      text += piece.text;
    } else if (inString) {
      if (escaping)
        throw new Failure("A value follows a lone \\ in a JSON string", { hint: "Write \\\\ for a backslash." });
      text += quote(piece.text).slice(1, -1);
    } else {
      const value = piece.kind === "placed" ? composeJson(piece.pieces) : piece.text;
      if (!alone && value.trim() && !/^\d+$/.test(value) && tryJson(value) === undefined) {
        const [, member = ""] = /"([^"]*)"\s*:\s*$/.exec(text.slice(-200)) ?? [];
        const shown = isSecretName(member) ? `The value of ${quote(member)}` : quote(value);
        throw new Failure(`${shown} stands outside quotes in JSON, and is not a JSON value`, {
          hint: 'If it is text, put its expression in quotes: "${name}".',
        });
      }
      text += value;
    }
  }
  return text;
}

/**
 * Reads YAML in which a placed value stays a value. Alone and unquoted it keeps its type; in a string it is text.
 * The parser sees a plain word in each value's place, so no value can change the structure.
 */
export async function composeYaml(pieces: readonly Piece[], what: string): Promise<Json> {
  const [only, ...others] = pieces.filter((piece) => piece.text.trim());
  if (only?.kind === "placed" && !others.length) return composeYaml(only.pieces, what);
  const mark = `v${Math.random().toString(36).slice(2)}v`;
  const text = pieces.map((piece, at) => (piece.kind === "typed" ? piece.text : `${mark}${at}v`)).join("");
  const [anywhere, alone] = [new RegExp(`${mark}(\\d+)v`, "g"), new RegExp(`^${mark}\\d+v$`)];
  const { parseYaml } = await import("../../base/data/parse-yaml.js");
  return parseYaml(text, what, (string, quoted) => {
    const filled = string.replace(anywhere, (_, at: string) => joined(pieces.slice(Number(at), Number(at) + 1)));
    const isString = (): boolean => pieces[Number(string.slice(mark.length, -1))]?.isString ?? false;
    const typed = !quoted && alone.test(string) && !isString() ? tryJson(filled) : undefined;
    return typed === undefined || typeof typed === "string" ? filled : typed;
  });
}
