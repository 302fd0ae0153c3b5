import { percentEncode } from "../expression/functions.js";
import { mayHoldExpression } from "../expression/parse.js";
import { resolveAddress } from "../http/address.js";
import type { Conversation } from "../http/conversation.js";
import { type Header, headerValue, mediaTypeOf, withoutHeader } from "../http/headers.js";
import type { RequestDraft } from "../http/request.js";
import { Failure } from "../problems/failure.js";
import { isObject, type Json, type JsonObject, jsonText, memberOf, textOf } from "../query/json.js";
import { tryJson } from "../query/parse-json.js";
import type { Scenario } from "../scenario/scenario.js";
import { quote } from "../support/words.js";
import type { Catalog } from "./catalog.js";
import { type Endpoint, hostPlaceholders, isTokenHeader, PLACEHOLDER, placeholdersIn } from "./endpoint.js";
import { BadInput, converted } from "./field-types.js";

/** What a table, a gateway's caller or the menu lays over a config. It is data, and is never evaluated. */
export class Inputs {
  readonly path = new Map<string, string>();
  readonly query: [name: string, value: string][] = [];
  readonly headers: Header[] = [];
  readonly body = new Map<string, Json>();
}

/** Who makes a call. Expressions are evaluated in the scenario, and the request goes through `http`. */
export interface Caller {
  catalog: Catalog;
  scenario: Scenario;
  http: Conversation;
}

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
  return url;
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

async function prepareBody(caller: Caller, endpoint: Endpoint, configured: Json, inputs: Inputs): Promise<void> {
  const draft = caller.http.next;
  const isForm = /^(application\/x-www-form-urlencoded|multipart\/)/.test(mediaTypeOf(endpoint.contentType));
  const given = Object.fromEntries(inputs.body);
  const noFields = (): Failure =>
    new BadInput(`The body of ${endpoint.name} is not a JSON object, so it has no field ${Object.keys(given)[0]}`, {
      hint: "Give either the whole body or its fields.",
    });

  if (draft.body || draft.graphql) {
    const content = draft.body?.content;
    if (draft.body) draft.body.type ??= endpoint.contentType || undefined;
    if (!inputs.body.size) return;
    const own = typeof content === "string" ? tryJson(content) : undefined;
    if (!isObject(own)) throw noFields();
    draft.body = { ...draft.body, content: jsonText({ ...own, ...given }) };
    return;
  }
  if (!isObject(configured)) {
    if (inputs.body.size) throw noFields();
    if (configured === null || draft.form.length) return;
    const content = textOf(await evaluated(caller, endpoint, "body", configured));
    draft.body = { content, type: endpoint.contentType || undefined };
    return;
  }

  const fields = new Map<string, Json>();
  for (const [name, value] of isForm || !draft.form.length ? Object.entries(configured) : []) {
    if (inputs.path.has(name) || draft.form.some(([prepared]) => prepared === name)) continue;
    fields.set(name, inputs.body.has(name) ? null : await bodyValue(caller, endpoint, name, value));
  }
  const body = { ...Object.fromEntries(fields), ...given };
  if (isForm || draft.form.length) addForm(draft, body, isForm ? endpoint.contentType : "");
  else if (Object.keys(body).length || (/^P/.test(endpoint.method) && /json/i.test(endpoint.contentType)))
    draft.body = { content: jsonText(body), type: endpoint.contentType || "application/json" };
}

function addForm(draft: RequestDraft, fields: JsonObject, contentType: string): void {
  draft.form.push(...draft.form.splice(0).filter(([name]) => !Object.hasOwn(fields, name)));
  for (const [name, value] of Object.entries(fields))
    for (const each of [value].flat()) draft.form.push([name, textOf(each ?? "")]);
  if (/^multipart/i.test(contentType) && headerValue(draft.headers, "content-type") === undefined)
    draft.setHeader("Content-Type", contentType);
}

/** JSON has room for an expression only in a string, so what it gives takes the field's declared type. */
async function bodyValue(caller: Caller, endpoint: Endpoint, name: string, value: Json): Promise<Json> {
  const result = await evaluated(caller, endpoint, name, value);
  const type = endpoint.bodyFields.find((field) => field.name === name)?.type;
  if (!type || typeof result !== "string" || result === value) return result;
  return inConfig(caller, endpoint, async () => converted(name, result, type));
}

async function evaluated(caller: Caller, endpoint: Endpoint, name: string, value: Json): Promise<Json> {
  if (typeof value === "string") {
    const { scenario } = caller;
    const text = mayHoldExpression(value) ? await inConfig(caller, endpoint, () => scenario.evaluate(value)) : value;
    scenario.run.secrets.note(name, text);
    return text;
  }
  if (Array.isArray(value)) return Promise.all(value.map((item) => evaluated(caller, endpoint, name, item)));
  if (!isObject(value)) return value;
  const members = Object.entries(value).map(async ([key, item]) => [key, await evaluated(caller, endpoint, key, item)]);
  return Object.fromEntries(await Promise.all(members));
}

/** Says which config a failure comes from. */
async function inConfig<T>({ catalog }: Caller, endpoint: Endpoint, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const file = catalog.files.display(catalog.configPath(endpoint.name));
    throw new Failure(`In ${file}: ${error.message}`, error.explanation);
  }
}
