import { type Json, memberOf, textOf } from "../../base/data/json.js";
import { percentEncode } from "../../base/encodings.js";
import { quote } from "../../base/words.js";
import { resolveAddress } from "../../http/address.js";
import { headerValue, withoutHeader } from "../../http/headers.js";
import type { RequestDraft } from "../../http/request.js";
import type { Caller, Inputs } from "./caller.js";
import { evaluated } from "./config-values.js";
import { type Endpoint, hostPlaceholders, isTokenHeader, PLACEHOLDER, placeholdersIn } from "./endpoint.js";
import { BadInput } from "./field-types.js";
import { prepareBody } from "./request-body.js";

/**
 * Fills in the conversation's next request, and gives its URL. Inputs win over With and Use steps, and those over the
 * config. A config's value is evaluated only if it is sent.
 */
export async function prepareRequest(caller: Caller, endpoint: Endpoint, inputs: Inputs): Promise<string> {
  const { catalog, http } = caller;
  const config = catalog.config(endpoint);
  const draft = http.next;
  const texts = async (name: string, value: Json): Promise<[string, string][]> => {
    const values = [await evaluated(caller, endpoint, name, value)].flat();
    return values.filter((each) => each !== "" && each !== null).map((each) => [name, textOf(each)]);
  };

  const url = await urlOf(caller, endpoint, async (name) => {
    const value = inputs.path.get(name) ?? (await texts(name, memberOf(config.path_params, name) ?? ""))[0]?.[1];
    return checkedSegment(caller, endpoint, name, value);
  });

  const prepared = draft.query.splice(0).filter(([name]) => !inputs.query.some(([given]) => given === name));
  const taken = new Set([...prepared, ...inputs.query].map(([name]) => name));
  for (const [name, value] of Object.entries(config.query_params))
    if (!taken.has(name) && !inputs.path.has(name)) draft.query.push(...(await texts(name, value)));
  for (const pair of [...prepared, ...inputs.query.filter(([, value]) => value)]) draft.query.push(pair);

  for (const [name, value] of Object.entries(config.headers)) {
    const given = headerValue([...inputs.headers, ...draft.headers, ...http.headers], name) !== undefined;
    if (!given && !(draft.withoutAuthentication && isTokenHeader(name))) draft.setHeaders(await texts(name, value));
  }
  for (const [name] of inputs.headers) draft.headers = withoutHeader(draft.headers, name);
  draft.setHeaders(inputs.headers.filter(([, value]) => value));

  await prepareBody(caller, endpoint, config.body, inputs);
  return withoutQuery(url, draft.query);
}

/** A value in the doc's own address gives way to one of the same name. */
function withoutQuery(url: string, replaced: RequestDraft["query"]): string {
  const [start = "", query] = url.split(/\?(.*)/s);
  if (!query) return url;
  const kept = query.split("&").filter((pair) => !replaced.some(([name]) => new URLSearchParams(pair).has(name)));
  return kept.length ? `${start}?${kept.join("&")}` : start;
}

/** The origin that an endpoint's requests go to. */
export async function originOf(caller: Caller, endpoint: Endpoint): Promise<string> {
  const inHost = hostPlaceholders(endpoint);
  const url = await urlOf(caller, endpoint, async (name) => {
    if (!inHost.includes(name)) return name;
    const value = memberOf(caller.catalog.config(endpoint).path_params, name) ?? "";
    return checkedSegment(caller, endpoint, name, textOf(await evaluated(caller, endpoint, name, value)));
  });
  return originOfUrl(caller, url);
}

export async function originOfUrl({ http }: Caller, url: string): Promise<string> {
  return resolveAddress(url, (await http.client()).baseUrl).origin.text;
}

async function urlOf(caller: Caller, endpoint: Endpoint, fill: (name: string) => Promise<string>): Promise<string> {
  let { url } = endpoint;
  const baseUrl = endpoint.server === undefined ? undefined : (await caller.http.client()).baseUrl;
  if (baseUrl && endpoint.server !== undefined) {
    // A base_url with no path of its own changes only the server, and the API's base path stays.
    const bare = /^\/(\?|$)/.test(resolveAddress("", baseUrl).target);
    url = bare ? url.replace(/^https?:\/\/[^/]*/i, "") : url.slice(endpoint.server.length);
  }
  const values = new Map<string, string>();
  for (const name of placeholdersIn(url)) values.set(name, percentEncode(await fill(name)));
  // An escaped value holds no character that could start an expression.
  const filled = url.replace(PLACEHOLDER, (_, name: string) => values.get(name) ?? "");
  return filled.includes("${") ? caller.scenario.evaluate(filled) : filled;
}

function checkedSegment({ catalog }: Caller, endpoint: Endpoint, name: string, value: string | undefined): string {
  if (!value) {
    throw new BadInput(`The path parameter ${name} of ${endpoint.name} has no value`, {
      hint: `Give it one in the call, or under "path_params" in ${catalog.files.display(catalog.configPath(endpoint.name))}.`,
    });
  }
  if (value !== "." && value !== "..") return value;
  throw new BadInput(`The path parameter ${name} cannot be ${quote(value)}`, {
    hint: "A server would take it for a way to another path.",
  });
}
