import { type Json, memberOf } from "../../../../base/data/json.js";
import { plainText } from "../../text.js";
import { listAt, pairsIn, textAt } from "../collection.js";
import { urlTemplate } from "../url.js";
import type { Variables } from "../variables.js";
import { isFresh, parsedTemplate } from "./json-text.js";
import { giveUp, known, type Meaning } from "./meaning.js";

/** What a test script can read of `pm.request`. `variables` must stay as they were when it was sent. */
export function sentRequest(request: Json | undefined, variables: Variables): Map<string, () => Meaning> {
  const filled = (template: string) => (): Meaning => {
    const text = variables.text(template);
    const plain = plainText(text);
    // A dynamic variable had a value that cannot be had again.
    return plain !== undefined
      ? known(plain)
      : isFresh(text)
        ? giveUp()
        : { kind: "text", text, type: "string", state: "set" };
  };
  const body = (): Meaning => parsedTemplate(textAt(memberOf(request, "body"), "raw") ?? "", variables);
  const members = new Map([
    ["pm.request.method", filled(textAt(request, "method") ?? "GET")],
    ["parsed pm.request.body.raw", body],
    ["parsed pm.request.body", body],
    ["parsed request.data", body],
  ]);
  const [, query = ""] = urlTemplate(request).split(/\?(.*)/s);
  for (const [name = "", value = ""] of query.split("&").map((field) => field.split(/=(.*)/s)))
    if (/^[\w{}.-]*$/.test(value)) members.set(`pm.request.url.query.get ${name.toLowerCase()}`, filled(value));
  for (const [name, value] of pairsIn(listAt(request, "header")))
    members.set(`pm.request.headers.get ${name.toLowerCase()}`, filled(value));
  return members;
}
