import { isObject, memberOf, typeOf } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { nearest } from "../../base/problems/nearest.js";
import { listed, quote } from "../../base/words.js";
import type { Scenario } from "../../runner/scenario/scenario.js";
import { callEndpoint } from "./call.js";
import { Inputs } from "./caller.js";
import { openCatalog } from "./catalog.js";
import type { Config } from "./config-file.js";
import { type Endpoint, isTokenHeader, placeholdersIn, queryFields } from "./endpoint.js";
import { converted } from "./field-types.js";

type Pairs = readonly [name: string, value: string][];

/** The step `Call endpoint`. */
export async function callByName(scenario: Scenario, name: string, pairs: Pairs): Promise<void> {
  for (const pair of pairs) scenario.run.secrets.note(...pair);
  const catalog = await openCatalog(scenario);
  const endpoint = await catalog.endpoint(name.trim());
  for (const { message, span, hint } of scenario.files.takeWarnings()) scenario.warn(`${span?.file}: ${message}`, hint);
  const inputs = pairs.length ? inputsOf(endpoint, catalog.config(endpoint), pairs) : new Inputs();
  await callEndpoint(catalog, scenario, { endpoint, inputs });
}

/** A name fills a path parameter, else a query parameter or a header that is declared, else a body field. */
function inputsOf(endpoint: Endpoint, config: Config, pairs: Pairs): Inputs {
  const inputs = new Inputs();
  const path = placeholdersIn(endpoint.url);
  const query = [...queryFields(endpoint).map(({ name }) => name), ...Object.keys(config.query_params)];
  const headers = [...endpoint.headers.map(({ name }) => name), ...Object.keys(config.headers)];
  for (const [name, value] of pairs) {
    const configured = memberOf(config.body, name);
    const type = endpoint.bodyFields.find((field) => field.name === name)?.type;
    // Letter case tells the body field `version` from the header `Version`.
    const isHeader = type
      ? headers.includes(name)
      : isTokenHeader(name) || headers.some((header) => header.toLowerCase() === name.toLowerCase());
    if (path.includes(name)) inputs.path.set(name, value);
    else if (query.includes(name)) inputs.query.push([name, value]);
    else if (isHeader) inputs.headers.push([name, value]);
    else if (takesBody(endpoint, config)) {
      const found = typeOf(configured ?? "");
      inputs.body.set(name, converted(name, value, type ?? (found === "integer" ? "number" : found)));
    } else throw unknownName(endpoint, name, [...new Set([...path, ...query, ...headers])]);
  }
  return inputs;
}

/** Servers ignore the body of a GET, so a mistyped name would pass unnoticed there. */
function takesBody({ method, bodyFields }: Endpoint, { body }: Config): boolean {
  return !/^(GET|HEAD)$/.test(method) || bodyFields.length > 0 || (isObject(body) && Object.keys(body).length > 0);
}

function unknownName(endpoint: Endpoint, name: string, known: readonly string[]): Failure {
  const near = nearest(name, known);
  const takes = near ? `Did you mean ${quote(near)}?` : `It takes ${listed(known) || "no values"}.`;
  return new Failure(`${endpoint.name} has no parameter or header named ${quote(name)}, and takes no body`, {
    hint: `${takes} For one that is not declared, put a "With query" or "With header" step before the call.`,
  });
}
