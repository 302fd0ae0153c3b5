import { isObject, type Json } from "../../base/data/json.js";
import { Failure } from "../../base/problems/failure.js";
import { mayHoldExpression } from "../../language/expression/parse.js";
import type { Caller } from "./caller.js";
import type { Endpoint } from "./endpoint.js";
import { converted } from "./field-types.js";

/** JSON has room for an expression only in a string, so what it gives takes the field's declared type. */
export async function bodyValue(caller: Caller, endpoint: Endpoint, name: string, value: Json): Promise<Json> {
  const result = await evaluated(caller, endpoint, name, value);
  const type = endpoint.bodyFields.find((field) => field.name === name)?.type;
  if (!type || typeof result !== "string" || result === value) return result;
  return inConfig(caller, endpoint, async () => converted(name, result, type));
}

/** A config's value with its expressions worked out, at any depth. */
export async function evaluated(caller: Caller, endpoint: Endpoint, name: string, value: Json): Promise<Json> {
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
