import { textOf } from "../../../base/data/json.js";
import { Content } from "../../../base/paths/content.js";
import { single } from "../../../base/paths/found.js";
import type { Scenario } from "../../../runner/scenario/scenario.js";
import { matchValue } from "../../checks/values.js";
import { recordedResponse } from "../../placeholders.js";
import { checkedJson } from "../../prepare.js";
import { byGPath } from "../../subjects/gpath.js";
import { sendLateRequest } from "../bdd-for-all/late-request.js";
import { noteRead } from "./state.js";

/** What only JSONPath and XPath write. These stay with specrun's own `${path[…]}`. */
const NOT_GPATH =
  /^(?:[$/]|\.[^\s])|^[^{('"]*(?:\[\s*[*?]|\[[-\d\s]*[:,][-\d\s:,]*\](?!\s*,)|\.\.[\p{L}*]|\.\*(?:$|[.[])|\.#|\.`)/u;

/** Splits `JSON,GPATH` at the comma that is in no string and no bracket. */
function split(argument: string): [json: string | undefined, path: string] {
  let depth = 0;
  for (const { 0: token, index } of argument.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|[()[\]{},]/gs)) {
    if (token === "," && !depth) return [argument.slice(0, index), argument.slice(index + 1).trim()];
    if (token.length === 1 && token !== ",") depth += "([{".includes(token) ? 1 : -1;
  }
  return [undefined, argument.trim()];
}

/** `${path[GPATH]}`, `${path[.]}` and `${path[JSON,GPATH]}`. What is missing or null gives the empty text. */
export async function pathValue(scenario: Scenario, argument = ""): Promise<string | undefined> {
  const [json, path] = split(argument);
  if (json === undefined && NOT_GPATH.test(path)) return undefined;
  if (json !== undefined) checkedJson(json, "The text before the comma in ${path[…]}");
  else await sendLateRequest(scenario);
  const content = json === undefined ? scenario.response.content : new Content(json);
  if (path === ".") return content.text.trim();
  const found = await byGPath(content, path);
  const [match] = found.matches;
  const text = textOf((match && matchValue(match)) ?? "");
  // Given JSON is the author's own, so a field of it is a secret by its name, as any value is.
  if (json !== undefined) scenario.noteSecret(path, text);
  return noteRead(scenario, text, found);
}

/** `${response[NAME].path[GPATH]}`. It is specrun's own placeholder, so what is missing fails, as without the dialect. */
export async function recordedPathValue(scenario: Scenario, name = "", path = ""): Promise<string | undefined> {
  if (NOT_GPATH.test(path.trim())) return undefined;
  const found = await byGPath(recordedResponse(scenario, name).content, path.trim());
  return noteRead(scenario, textOf(matchValue(single(found))), found);
}
