import { type Found, PICK_ONE, single } from "../base/paths/found.js";
import { savedText } from "../base/paths/match.js";
import { Failure, Missing } from "../base/problems/failure.js";
import { choiceHint } from "../base/problems/nearest.js";
import { isCredentialHeader } from "../base/secrets/secrets.js";
import { quote, showTime } from "../base/words.js";
import { describeBody } from "../http/body.js";
import type { Header } from "../http/headers.js";
import type { Response } from "../http/response.js";
import type { Definer } from "../runner/registry/library.js";
import type { Scenario } from "../runner/scenario/scenario.js";
import { switchedOff } from "../runner/scenario/unknown-value.js";
import { bodyOf, byCookie, byHeader, byJsonPath, byXPath, statusOf } from "./subjects/find.js";

export function recordedResponse({ http }: Scenario, name: string): Response {
  const response = http.recorded.get(name);
  if (response) return response;
  const hint = http.recorded.size
    ? choiceHint(name, [...http.recorded.keys()])
    : `Keep one with: * Record response as ${quote(name)}`;
  throw new Failure(`No response was recorded as ${quote(name)}`, { hint });
}

function partOf(response: Response, kind: string, argument: string): Found | Promise<Found> {
  if (kind === "header") return byHeader(response, argument);
  if (kind === "cookie") return byCookie(response, argument);
  return argument.startsWith("/") ? byXPath(response.content, argument) : byJsonPath(response.content, argument);
}

/** Headers as a JSON object. It lists them, so credentials among them become secrets. */
function headerObject(scenario: Scenario, headers: readonly Header[]): Record<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of headers) {
    if (isCredentialHeader(name)) scenario.mask(value);
    values.set(name, values.has(name) ? `${values.get(name)}, ${value}` : value);
  }
  return Object.fromEntries(values);
}

/** The names that gauge-api-steps keeps its own state under. */
async function stateValue(scenario: Scenario, name: string): Promise<string | undefined> {
  const { next } = scenario.http;
  if (name === "_headers") return JSON.stringify(headerObject(scenario, next.headers));
  if (name === "_body") {
    const { body } = next.build([]);
    return body ? describeBody(body) : "";
  }
  if (name === "_response") {
    const { status, reason, headers, text } = scenario.response;
    return JSON.stringify({ status, reason, headers: headerObject(scenario, headers), body: text });
  }
  if (name === "_opener") {
    const { name: client, baseUrl, timeout, followRedirects } = await scenario.http.client();
    return `client ${client}${baseUrl ? ` at ${baseUrl}` : ""}, timeout ${showTime(timeout)}, redirects ${followRedirects ? "followed" : "not followed"}`;
  }
  return undefined;
}

/** What `${path[…]}`, `${header[…]}` and the like find. Undefined for any other name. */
export async function responsePart(scenario: Scenario, name: string): Promise<Found | undefined> {
  const [, recorded, kind, argument = "", whole] =
    /^(?:response\[([^\]]*)\]\.)?(?:(path|header|cookie)\[(.*)\]|(status|body))$/s.exec(name) ?? [];
  if (!kind && (!whole || recorded === undefined)) return undefined;
  const response = recorded === undefined ? scenario.response : recordedResponse(scenario, recorded);
  try {
    const found = kind
      ? await partOf(response, kind, argument)
      : whole === "body"
        ? bodyOf(response)
        : statusOf(response);
    single(kind === "path" ? { ...found, pickHint: `${PICK_ONE}, keep them all as a list with "Save every"` } : found);
    return found;
  } catch (error) {
    throw (!(error instanceof Missing) && switchedOff(name, scenario.run)) || error;
  }
}

export function responsePlaceholders({ placeholder }: Definer): void {
  placeholder(async function (name) {
    if (name.startsWith("_")) return stateValue(this, name);
    const found = await responsePart(this, name);
    return found && savedText(single(found));
  });
}
